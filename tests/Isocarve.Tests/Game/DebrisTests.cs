namespace Isocarve.Tests;

public class DebrisTests
{
    [Fact]
    public void A_protected_material_holds_up_what_is_joined_to_it()
    {
        var terrain = new Terrain2D();
        terrain.Fill(new Box2(new(-40, 0), new(80, 10)), 1);
        terrain.Fill(new Box2(new(-40, 0), new(2, 2)), 2);
        terrain.SetProtected(2);
        var finder = new PieceFinder(terrain);
        Assert.Equal(300, Assert.Single(finder.FindLoose(terrain.Carve(new Box2(default, new(10, 10))))).Voxels);
        Assert.Equal((1, 2), (finder.FindAllLoose().Count, finder.CountPieces()));
    }

    [Fact]
    public void Cutting_a_mushrooms_stem_across_a_chunk_border_frees_its_cap_and_leaves_the_wall()
    {
        var terrain = new Terrain3D();
        terrain.Palette.Add("soil", 0x7A5A3C);
        terrain.Fill(new Box(new(0, 0, 0), new(64, 4, 64)), 1);
        terrain.Fill(new Cylinder(new(32, 2, 32), new(32, 40, 32), 2.5), 2);
        terrain.Fill(new Cylinder(new(32, 39.7, 32), new(32, 44.2, 32), 9), 3);
        terrain.Fill(new Box(new(42, 2, 10), new(3, 50, 40)), 4);
        var finder = new PieceFinder(terrain) { IsAnchor = (place, _) => place.Y == 0 };
        Assert.Empty(finder.FindLoose(terrain.Carve(new Sphere(new(34, 20, 32), 2))));

        var cut = terrain.Carve(new Box(new(27, 30.2, 27), new(10, 4, 10)));
        var (before, hash, volume) = (terrain.Summarize(), terrain.ComputeHash(), Soup.Of(terrain).Volume);
        var piece = Assert.Single(finder.FindLoose(cut));
        Assert.Equal(hash, terrain.ComputeHash());

        double cap = Math.PI * 81 * 4.5, stem = Math.PI * 6.25 * 5.5;
        Assert.Equal(1, piece.Volume / (cap + stem), 0.01);
        Assert.Equal(0, (piece.CenterOfMass - new Double3(32, (cap * 41.95 + stem * 36.95) / (cap + stem), 32)).Length, 0.02);
        Soup.Of(piece.Terrain).AssertClosed();
        Assert.Equal(("soil", piece.Voxels), (piece.Terrain.Palette[1].Name, piece.Terrain.Summarize().FilledVoxels));

        Assert.Equal(before.VoxelsOf(3), terrain.Remove(piece).Removed(3));
        Assert.Equal((before.FilledVoxels - piece.Voxels, before.VoxelsOf(4)), (terrain.Summarize().FilledVoxels, terrain.Summarize().VoxelsOf(4)));
        Assert.Equal(volume, Soup.Of(terrain).Volume + piece.Volume, 1e-3);
        Assert.Equal(1, finder.CountPieces());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Pieces_are_those_of_the_mesh_and_add_up_to_the_terrain(int dimensions)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var terrain = RandomEdits.Build(dimensions, seed, 12, blocks: seed % 2 == 0);
            var finder = new PieceFinder(terrain);
            var pieces = finder.FindAllLoose();
            Assert.Equal((pieces.Count, terrain.Summarize().FilledVoxels), (finder.CountPieces(), pieces.Sum(piece => piece.Voxels)));

            // Each solid has one outer shell, which encloses a positive volume. Blocks can touch without being joined, so they are left out.
            if (seed % 2 == 1)
            {
                Assert.Equal(Soup.Of(terrain, new MeshOptions { Style = MeshStyle.Smooth, Depth = 1, BackCap = true }).Shells.Count(shell => shell.Volume > 0),
                    pieces.Count);
            }

            foreach (var piece in pieces)
                terrain.Remove(piece);
            Assert.Empty(terrain.GetChunks());
        }
    }

    [Fact]
    public void A_thin_diagonal_rod_is_one_piece_and_blocks_on_a_diagonal_are_apart()
    {
        var terrain = new Terrain3D(new() { ChunkSize = 8 });
        terrain.Fill(new Capsule(new(0.5, -9.5, -9.5), new(0.5, 10.5, 10.5), 0.3), 1);
        Assert.Equal((21, 1), (terrain.Summarize().FilledVoxels, new PieceFinder(terrain).CountPieces()));
        Assert.Equal(21, new PieceFinder(terrain, new() { Style = MeshStyle.Blocks }).CountPieces());
    }

    [Fact]
    public void The_search_stays_within_its_budget_and_near_the_edit()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Box(new(-400, -100, -400), new(800, 100, 800)), 1);
        terrain.Fill(new Sphere(new(200, 20, 0), 3), 1);
        int looked = 0;
        var finder = new PieceFinder(terrain) { MaxVoxels = 5000, IsAnchor = (_, _) => ++looked < 0 };
        Assert.Empty(finder.FindLoose(terrain.Carve(new Sphere(new(1, 0, 1), 5))));
        Assert.InRange(looked, 1, 20_000);
        Assert.Empty(finder.FindLoose(default));
        Assert.Single(finder.FindAllLoose());
    }

    [Fact]
    public void A_piece_may_hold_whole_solid_chunks()
    {
        var terrain = new Terrain2D(new() { ChunkSize = 8, VoxelSize = 2 });
        var piece = Assert.Single(new PieceFinder(terrain).FindLoose(terrain.Fill(new Box2(new(-30.4, 10), new(100, 60)), 1)));
        Assert.Equal((1500, 6000, 19.6, 40),
            (piece.Voxels, Math.Round(piece.Volume, 1), Math.Round(piece.CenterOfMass.X, 3), Math.Round(piece.CenterOfMass.Y, 3)));
    }
}
