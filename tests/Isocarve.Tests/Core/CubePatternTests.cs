namespace Isocarve.Tests;

public class CubePatternTests
{
    [Theory]
    [InlineData(MeshStyle.Smooth, 2), InlineData(MeshStyle.Smooth, -1), InlineData(MeshStyle.Smooth, 0), InlineData(MeshStyle.Sharp, -1)]
    public void All_6561_patterns_of_empty_round_and_block_are_closed(MeshStyle style, int corner)
    {
        var random = new Random(5);
        var (mesher, mesh) = (new Mesher(new() { Style = style }), new TerrainMesh());
        for (int pattern = 1; pattern < 6561; pattern++)
        {
            var terrain = new Terrain3D(new() { ChunkSize = 8 });
            int blocks = 0, rounds = 0;
            for (int i = 0, rest = pattern; i < 8; i++, rest /= 3)
            {
                var place = new Int3(corner, corner, corner) + Cube.Offset(i);
                var jitter = new Double3(random.NextDouble(), random.NextDouble(), random.NextDouble()) * 0.1;
                if (rest % 3 == 1)
                    rounds += terrain.Fill(new Sphere(place.Sample + jitter, 0.2 + 0.6 * random.NextDouble()), 1).Changed ? 1 : 0;
                if (rest % 3 == 2)
                    blocks += terrain.SetVoxel(place, new(2, VoxelShape.Block)).Changed ? 1 : 0;
            }

            var soup = Mesh(terrain, mesher, mesh);
            soup.AssertClosed(mayPinch: blocks > 1);
            Assert.InRange(soup.Volume, blocks - 1e-9, rounds == 0 ? blocks + 1e-9 : 27);
            Assert.True(rounds > 0 || soup.Triangles.Count == 2 * soup.Area, "A block's face is two triangles.");
            Assert.Equal(0, soup.Crossings);
        }
    }

    [Theory, InlineData(0), InlineData(1), InlineData(2)]
    public void No_pattern_of_two_round_cells_pinches_an_edge(int axis)
    {
        var random = new Random(axis);
        var (mesher, mesh) = (new Mesher(), new TerrainMesh());
        var size = new Int3(2, 2, 2) + Int3.Along(axis);
        for (int pattern = 1; pattern < 4096; pattern++)
        {
            // Radii above one half join diagonal neighbours, so ambiguous faces go both ways.
            var terrain = new Terrain3D(new() { ChunkSize = 8 });
            for (ulong bits = (ulong)pattern; bits != 0;)
            {
                int i = Bits.Pop(ref bits);
                terrain.Fill(
                    new Sphere(new Double3(i % size.X, i / size.X % size.Y, i / size.X / size.Y) + Double3.All(2.5), 0.1 + 0.8 * random.NextDouble()), 1);
            }

            Mesh(terrain, mesher, mesh).AssertClosed();
        }
    }

    [Fact]
    public void No_round_cell_passes_through_itself_wherever_its_crossings_lie()
    {
        var random = new Random(1);
        var rules = new MeshRules(new() { Style = MeshStyle.Smooth });
        var (mesher, square, cube, mesh, vertices) = (new CubeMesher(rules), new SquareCell(rules), new CubeCell(), new TerrainMesh(), new int[12]);
        for (int trial = 0; trial < 256 * 100; trial++)
        {
            // Leaning normals make ambiguous faces go both ways. Every other trial is one of the two cases in which all six are ambiguous.
            int solid = trial % 2 == 0 ? trial / 2 % 256 : trial % 4 == 1 ? 0b01101001 : 0b10010110;
            mesh.Reset(default);
            cube.Reset(solid, blocks: 0);
            for (int edge = 0; edge < 12; edge++)
            {
                var along = Double3.Along(Cube.AxisOf(edge), 1);
                var lean = new Double3(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
                var crossing = Crossing.At(random.NextDouble() * 1.4 - 0.2, along + lean, soft: false);
                var point = Cube.EdgeStarts[edge] + along * crossing.Position;
                cube.Crossings[edge] = new() { Point = (Float3)point, Normal = (Float3)crossing.NormalFrom(solid >> Cube.StartOf(edge)) };
                vertices[edge] = mesh.AddVertex(point, along, 1);
            }

            cube.Examine(square, soft: 0);
            mesher.Add(cube, material: 1, default, vertices, mesh);
            mesh.EndPart(MeshPart.Surface, 1);
            Assert.Equal(0, Soup.Of(mesh).Crossings);
        }
    }

    [Fact]
    public void Ground_meets_a_wall_of_blocks_flush()
    {
        foreach (double level in new[] { 0.32, 0.5, 0.85, 1.0 })
        {
            var terrain = new Terrain3D();
            terrain.Fill(new Box(new(-8.2, -4, -8.2), new(16.4, 4 + level, 16.4)), 1);
            terrain.Fill(new Box(new(-2, -2, -2), new(4, 8, 4)), 2, VoxelShape.Block);
            terrain.Fill(new Box(new(2, -2, -2), new(2, 8, 1)), 2, VoxelShape.Block);
            var soup = Soup.Of(terrain);
            soup.AssertClosed();
            Assert.Equal(16.4 * 16.4 * (4 + level) + 18 * (6 - level), soup.Volume, level == 0.5 ? 0.3 : 0.02);
            Assert.Equal(18 + 20 * (6 - level), soup.AreaOf(2), 0.03);
        }
    }

    [Fact]
    public void Each_block_keeps_its_material_down_to_the_ground()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Box(new(-8, -4, -8), new(16, 4.7, 16)), 1);
        terrain.Fill(new Box(new(0, 0, 0), new(2, 1, 2)), 2, VoxelShape.Block);
        terrain.Fill(new Box(new(0, 1, 0), new(2, 2, 2)), 3, VoxelShape.Block);
        var soup = Soup.Of(terrain);
        Assert.Equal(8 * 0.3, soup.AreaOf(2), 1e-3);
        Assert.Equal(8 * 2 + 4, soup.AreaOf(3), 1e-3);
    }

    private static Soup Mesh(Terrain3D terrain, Mesher mesher, TerrainMesh mesh) => new(terrain.GetChunks().SelectMany(key =>
    {
        mesher.Build(terrain, key, mesh);
        return Soup.Of(mesh).Triangles;
    }));
}
