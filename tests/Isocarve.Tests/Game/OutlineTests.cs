using Clipper2Lib;

namespace Isocarve.Tests;

public class OutlineTests
{
    /// <summary>Keeping points further apart than Box2D's 0.005 moves an outline by up to this.</summary>
    private const double Spacing = 0.006;

    public static TheoryData<string, int, int> Awkward =>
        new() { { "checkerboard", 72, 0 }, { "touching", -1, 0 }, { "island", 2, 1 }, { "tangent", 1, 1 }, { "speck", 1, 0 }, { "hook", 1, 0 } };

    [Theory]
    [InlineData(MeshStyle.Sharp, 0)]
    [InlineData(MeshStyle.Sharp, 0.3)]
    [InlineData(MeshStyle.Midpoint, 0.01)]
    [InlineData(MeshStyle.Blocks, 0.01)]
    public void Chains_follow_the_mesh_with_the_solid_on_their_left_and_join_up_across_chunks(MeshStyle style, double tolerance)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var terrain = (Terrain2D)RandomEdits.Build(2, seed, 14);
            var options = new MeshOptions { Style = style, OutlineTolerance = tolerance };
            var (chains, soup) = (CheckedChains(terrain, options), Soup.Of(terrain, options));
            double area = chains.Sum(chain => chain.Sides.Sum(side => side.From.Cross(side.To))) / 2;
            Assert.Equal(soup.Area, area, tolerance * soup.OutlineLength + 0.02);

            var sides = chains.SelectMany(chain => chain.Sides).ToList();
            foreach (var (point, _) in soup.Unmatched)
            {
                double distance = sides.Min(side => Capsule.FromSegment(point - side.From.WithZ(0), (side.To - side.From).WithZ(0)).Length);
                Assert.InRange(distance, 0, tolerance + Spacing);
            }

            var polygons = new Mesher(options).BuildPolygons(terrain);
            Assert.Equal(soup.Area, polygons.Sum(polygon => Area(polygon.Points) + polygon.Holes.Sum(Area)), tolerance * soup.OutlineLength + 0.02);
            Assert.Equal(new PieceFinder(terrain, options).CountPieces(), polygons.Count);
        }
    }

    [Theory, MemberData(nameof(Awkward))]
    public void Awkward_shapes_give_no_repeated_point_and_no_flat_loop(string name, int pieces, int holes)
    {
        var terrain = new Terrain2D(new() { ChunkSize = 8 });
        var (solid, empty) = name switch
        {
            "touching" => (new Circle(new(3.5, 8.5), 5).Union(new Circle(new(13.5, 8.5), 5)), null),
            "island" => (new Circle(new(8, 8), 12), new Circle(new(8, 8), 8).Subtract(new Circle(new(8, 8), 3))),
            "tangent" => (new Box2(new(-9, -9), new(30, 30)), new Circle(new(4.5, 3.5), 4)),
            "speck" => ((IShape2D)new Circle(new(8.5, 8.5), 0.004), (IShape2D?)null),
            _ => (new Circle(default, 0), null),
        };
        terrain.Fill(solid, 1);
        terrain.Carve(empty ?? new Circle(default, 0));
        if (name == "checkerboard")
            terrain.SetVoxels(new(2, 2), new(12, 12), [.. Enumerable.Range(0, 144).Select(i => (byte)((i + i / 12) % 2))], VoxelShape.Block);
        if (name == "hook")
            terrain.SetVoxels(new(2, 2), new(3, 3), [1, 1, 1, 1, 0, 1, 1, 1, 0], VoxelShape.Block);

        Assert.NotEmpty(CheckedChains(terrain, new() { OutlineTolerance = 0.2 }));
        var polygons = new Mesher().BuildPolygons(terrain);
        Assert.Equal((pieces < 0 ? Soup.Of(terrain).Pieces : pieces, holes), (polygons.Count, polygons.Sum(polygon => polygon.Holes.Count)));
        Assert.All(polygons.SelectMany(polygon => polygon.Holes.Append(polygon.Points)),
            ring => Assert.True(ring.Distinct().Count() == ring.Count && Area(ring) != 0));
    }

    [Fact]
    public void A_floor_is_one_segment_a_chunk_and_a_box_is_four_corners()
    {
        var terrain = new Terrain2D(new() { VoxelSize = 0.25 });
        terrain.Fill(Box2.Centered(new(0, -20.3), new(200, 44), rotation: 1), 1);
        terrain.Paint(new Circle(new(3, 2), 2), 2);
        var outlines = new Outlines();
        new Mesher().Build(terrain, new(0, 0), outlines);
        var floor = Assert.Single(outlines.Chains.ToArray());
        Assert.Equal((2, false), (floor.Count, floor.IsLoop));
        Assert.True(floor.Before.X > outlines.Points[0].X && outlines.Points[1].X > floor.After.X);
        Assert.Equal(4, Assert.Single(new Mesher().BuildPolygons(terrain)).Points.Count);
    }

    [Theory]
    [InlineData(MeshStyle.Sharp)]
    [InlineData(MeshStyle.Blocks)]
    public void A_field_gives_the_outline_of_its_mesh(MeshStyle style)
    {
        var random = new Random(3);
        foreach (int width in (int[])[9, 64, 65, 130])
        {
            float[] values =
                [.. Enumerable.Range(0, width * 20).Select(i => i < width || i >= width * 19 || (i + 1) % width < 2 ? 1 : random.NextSingle() - 0.5f)];
            var (mesher, mesh, outlines) = (new Mesher(new() { Style = style, OutlineTolerance = 0 }), new TerrainMesh(), new Outlines());
            mesher.Build(ScalarField.Distances(values, new Int2(width, 20)), mesh);
            mesher.Build(ScalarField.Distances(values, new Int2(width, 20)), outlines);
            var loops = outlines.Chains.ToArray().Select(chain => Array.ConvertAll(outlines.PointsOf(chain).ToArray(), point => (Double2)point)).ToList();
            Assert.Equal(Soup.Of(mesh).Area, loops.Sum(Area), style == MeshStyle.Blocks ? 2 : 1e-2);

            mesher.Build(ScalarField.Distances(values.AsSpan(width * 3, width * 9), new Int2(width, 9)), outlines);
            Assert.All(outlines.Chains.ToArray().Where(chain => !chain.IsLoop), chain => Assert.True(outlines.PointsOf(chain)[^1].Y is 0.5f or 8.5f));
        }
    }

    private static double Area(IEnumerable<Double2> ring) => Clipper.Area(new PathD(ring.Select(point => new PointD(point.X, point.Y))));

    private static List<Run> CheckedChains(Terrain2D terrain, MeshOptions options)
    {
        var (mesher, outlines, runs) = (new Mesher(options), new Outlines(), new List<Run>());
        foreach (var key in terrain.GetChunks())
        {
            mesher.Build(terrain, key, outlines);
            foreach (var chain in outlines.Chains)
            {
                runs.Add(new([.. outlines.PointsOf(chain).ToArray().Select(point => outlines.Origin + point)],
                    chain.IsLoop, outlines.Origin + chain.Before, outlines.Origin + chain.After));
            }
        }

        foreach (var run in runs)
        {
            Assert.True(run.Points.Distinct().Count() == run.Points.Length && run.Points.Length >= (run.IsLoop ? 3 : 2));
            var next = run.IsLoop ? run : Assert.Single(runs, other => !other.IsLoop && other.Points[0] == run.Points[^1]);
            Assert.True(run.IsLoop || next.Points[^1] != run.Points[0] || run.Points.Length + next.Points.Length > 4);
            Assert.True(run.IsLoop || (next.IsNear(run.After, options.OutlineTolerance) && run.IsNear(next.Before, options.OutlineTolerance)));
            Assert.True(run.After != run.Points[^1] && run.Before != run.Points[0]);
        }

        return runs;
    }

    private sealed record Run(Double2[] Points, bool IsLoop, Double2 Before, Double2 After)
    {
        public IEnumerable<(Double2 From, Double2 To)> Sides => Points.Zip(IsLoop ? [.. Points[1..], Points[0]] : Points[1..]);

        public bool IsNear(Double2 point, double tolerance) =>
            Sides.Any(side => Capsule.FromSegment((point - side.From).WithZ(0), (side.To - side.From).WithZ(0)).Length <= tolerance + 2 * Spacing);
    }
}
