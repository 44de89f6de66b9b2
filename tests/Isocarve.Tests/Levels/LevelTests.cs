namespace Isocarve.Tests;

public class LevelTests
{
    private static readonly Landscape Hills = new() { Seed = 5, HillHeight = 8, HillWidth = 96, Octaves = 3, Layers = [new(1, 1), new(2, 0)] };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    [Theory, MemberData(nameof(Seeds))]
    public void Every_frame_is_closed_and_the_last_is_a_fresh_build_of_the_same_levels(int seed)
    {
        var random = new Random(seed);
        var options = new MeshOptions { Style = (MeshStyle)(seed % 4), BlendMaterials = seed % 7 == 6 };
        var terrain = (Terrain3D)RandomEdits.Build(3, seed, edits: 12, chunkSize: seed % 3 == 2 ? 16 : 8);
        var edits = new RandomEdits(seed + 100);
        Double3 Anywhere() => new Double3(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5) * (20 << random.Next(4));

        var detail = new DetailOptions { DetailDistance = random.Next(8), ViewDistance = double.PositiveInfinity };
        using var scheduler = MeshScheduler.WithLevels(terrain, detail, options, threads: seed % 5 == 0 ? 2 : 0);
        terrain.Fill(new Sphere(new(-40, -40, -40), 2), 1);
        terrain.Fill(new Sphere(new(40, 40, 40), 2), 1);
        var screen = new Screen(scheduler).Finish();
        for (int turn = 0; turn < 8; turn++)
        {
            scheduler.SetViewers(turn % 3 == 2 ? [Anywhere(), Anywhere()] : [Anywhere()]);
            for (int frame = 0; frame < 150; frame++)
            {
                int delivered = screen.Deliveries;
                if (frame % 50 == 10)
                    edits.Apply(terrain);
                screen.Step();
                if (screen.Deliveries == delivered)
                    continue;

                screen.AssertNoOverlap();
                Assert.Equal(0, screen.All.OpenEdges);
            }

            screen.Finish().All.AssertClosed(mayPinch: true);
        }

        Assert.Equal(FreshBuild((Terrain3D)terrain.Copy(), scheduler.Levels!.Tree, screen.Meshes.Keys, options), screen.Fingerprints);
    }

    [Theory]
    [InlineData(MeshStyle.Sharp), InlineData(MeshStyle.Smooth), InlineData(MeshStyle.Midpoint), InlineData(MeshStyle.Blocks)]
    public void Far_hills_keep_their_shape_and_grass_and_near_ones_are_the_full_mesh(MeshStyle style)
    {
        var (terrain, options, viewer) = (Map(), new MeshOptions { Style = style }, new Double3(6, 14, 9));
        var full = Soup.Of(terrain, options);
        using var scheduler = MeshScheduler.WithLevels(terrain, new() { DetailDistance = 24 }, options, threads: 0);
        scheduler.Viewer = viewer;
        var screen = new Screen(scheduler).Finish();
        var seen = screen.All;

        seen.AssertClosed(mayPinch: style == MeshStyle.Blocks);
        Assert.Equal(1, seen.Pieces);
        Assert.Equal(3, screen.Meshes.Keys.Max(node => node.Level));
        Assert.InRange(seen.Triangles.Count, 1000, full.Triangles.Count / 4);
        Assert.InRange(seen.Volume / full.Volume, 0.93, 1.07);
        Assert.InRange(seen.AreaOf(1) / full.AreaOf(1), 0.8, 1.3);
        bool IsNear(Triangle triangle) => (triangle.Centre - viewer).Length < 24;
        Assert.Equal(full.Where(IsNear).Triangles.ToHashSet(), seen.Where(IsNear).Triangles.ToHashSet());
    }

    [Fact]
    public void A_far_box_keeps_its_creases()
    {
        var terrain = new Terrain3D(new() { ChunkSize = 8 });
        terrain.Fill(new Box(new(0.3, 0.2, 0.1), new(100, 41, 37)), 1);
        using var scheduler = MeshScheduler.WithLevels(terrain, new() { DetailDistance = 12 }, threads: 0);
        Assert.Equal(100 * 41 * 37, new Screen(scheduler).Finish().All.Volume, 30.0);
    }

    [Theory, InlineData(8, 150), InlineData(32, 1000)]
    public void A_thin_wall_is_seen_from_afar_until_it_is_taken_down(int chunkSize, int distance)
    {
        var terrain = Map(chunkSize);
        var wall = new Box(new(131, -16, 80), new(1, 48, 40));
        terrain.Fill(wall, 3, VoxelShape.Block);
        using var scheduler = MeshScheduler.WithLevels(terrain, new() { DetailDistance = 16 }, threads: 0);
        scheduler.Viewer = new(131 - distance, 14, 100);
        var screen = new Screen(scheduler).Finish();
        screen.All.AssertClosed();
        Assert.Equal(32, screen.All.Points.Max(point => point.Y), 0.01);
        Assert.InRange(screen.All.AreaOf(3), 2 * 40 * 24, 2 * 41 * 41);

        terrain.Carve(new Box(new(130, 8, 78), new(3, 48, 44)));
        terrain.Generate(Hills, new Bounds3(new(120, -20, 70), new(140, 20, 130)));
        Assert.All(screen.Finish().Meshes.Keys, node => Assert.True(node.Level > 0 || node.Key.X * chunkSize < 64));
    }

    [Fact]
    public void A_viewer_who_hovers_on_a_boundary_rebuilds_nothing()
    {
        using var scheduler = MeshScheduler.WithLevels(Map(16), new() { DetailDistance = 24 }, threads: 0);
        var screen = new Screen(scheduler);
        for (int x = 0; x < 40; x += 3)
        {
            void Hover()
            {
                foreach (double offset in (double[])[0, 6])
                {
                    scheduler.Viewer = new(x + offset, 9, 50);
                    screen.Finish();
                }
            }

            Hover();
            Hover();
            int settled = screen.Deliveries;
            Hover();
            Assert.Equal(settled, screen.Deliveries);
        }
    }

    [Fact]
    public void The_view_can_be_limited_up_and_down_and_reports_its_progress()
    {
        var terrain = new Terrain3D(new() { ChunkSize = 8 });
        terrain.Fill(new Cylinder(new(0, -200, 0), new(0, 200, 0), 20), 1);
        using var scheduler = MeshScheduler.WithLevels(terrain, new() { DetailDistance = 64, ViewUp = 100, ViewDown = 20 }, threads: 0);
        var screen = new Screen(scheduler);
        var progress = new List<double> { scheduler.Progress };
        while (scheduler.Pending > 0)
        {
            screen.Step();
            progress.Add(scheduler.Progress);
        }

        Assert.InRange(screen.All.Points.Max(point => point.Y), 100, 120);
        Assert.InRange(screen.All.Points.Min(point => point.Y), -32, -20);
        Assert.Equal((0, 1), (progress[0], progress[^1]));
        Assert.Contains(progress, share => share is > 0.4 and < 0.6);
    }

    [Fact]
    public void Colliders_are_those_of_the_full_surface_and_go_with_their_chunks()
    {
        var terrain = Map();
        terrain.Fill(new Box(new(20, -9, 0), new(9, 20, 60)), 3, VoxelShape.Block);
        var colliders = new Dictionary<ChunkKey, string>();
        static string Text(CollisionMesh collider) => string.Join(' ', collider.Positions.ToArray()) + string.Join(' ', collider.Indices.ToArray());
        using var scheduler = MeshScheduler.WithLevels(terrain, new() { DetailDistance = 16 }, threads: 0, colliders: true);
        foreach (var viewer in (Double3[])[default, new(40, 0, 30), new(100, 0, 100)])
        {
            scheduler.Viewer = viewer;
            terrain.Carve(new Sphere(viewer, 5));
            scheduler.Finish(update =>
            {
                Assert.True(update.Level == 0 || update.Collider is null);
                if (update.Collider is { } collider)
                    colliders[update.Key] = Text(collider);
            });

            var (mesher, expected) = (new Mesher(), new CollisionMesh());
            foreach (var key in terrain.GetChunks())
            {
                mesher.Build(terrain, key, expected);
                Assert.Equal(scheduler.Levels!.IsVisible(new(key, 0)) ? Text(expected) : "", colliders.GetValueOrDefault(key, ""));
            }
        }
    }

    [Fact]
    public void Targets_lie_on_the_coarser_surface_and_neighbours_agree_on_them()
    {
        var ball = new Sphere(new(0.3, 0.2, 0.1), 21);
        var (terrain, coarser) = (new Terrain3D(new() { ChunkSize = 8 }), new Terrain3D(new() { VoxelSize = 2 }));
        terrain.Fill(ball, 1);
        coarser.Fill(ball.Moved(Double3.All(0.5)), 1);
        var probe = new Probe3D(coarser, new() { Style = MeshStyle.Smooth });
        var targets = new Dictionary<Double3, Double3>();
        using var scheduler = MeshScheduler.WithLevels(terrain, new() { CoarserPositions = true }, threads: 0);
        scheduler.Finish(update =>
        {
            for (int i = 0; i < update.Mesh.Positions.Length; i++)
            {
                var target = update.Mesh.Origin + update.Mesh.CoarserPositions[i];
                targets.TryAdd(update.Mesh.Origin + update.Mesh.Positions[i], target);
                Assert.InRange((targets[update.Mesh.Origin + update.Mesh.Positions[i]] - target).Length, 0, 1e-5);
            }
        });

        double OffCoarser(Double3 point) => probe.FindNearest(point + Double3.All(0.5), 2, out var hit) ? Math.Abs(hit.Distance) : 2;
        Assert.InRange(targets.Keys.Average(OffCoarser), 0.02, 0.1);
        Assert.InRange(targets.Values.Count(target => OffCoarser(target) > 0.003), 0, targets.Count / 200);
        Assert.All(targets, pair => Assert.InRange((pair.Key - pair.Value).Length, 0, 2));
    }

    private static Terrain3D Map(int chunkSize = 8)
    {
        var bounds = new Bounds3(new(0, -48, 0), new(160, 48, 160));
        var terrain = new Terrain3D(new() { ChunkSize = chunkSize }, bounds);
        terrain.Generate(Hills, bounds);
        return terrain;
    }

    /// <summary>Folds a whole terrain at once, and meshes every leaf of a tree that is near some chunks, with no scheduler.</summary>
    private static Dictionary<NodeKey, string> FreshBuild(Terrain3D terrain, LevelTree tree, IEnumerable<NodeKey> near, MeshOptions options)
    {
        var layout = terrain.Grid.Layout;
        var edits = new FarEdits();
        edits.StartKeeping(terrain.GetChunks());
        var fold = new FoldJob(terrain.Grid, edits, _ => layout.Empty);
        fold.TryStart(int.MaxValue);
        fold.Run();
        fold.Finish();

        ChunkGrid[] grids = [terrain.Grid, .. Enumerable.Range(0, NodeKey.MaxLevel).Select(_ => new ChunkGrid(layout))];
        foreach (var (node, chunk) in fold.Changed)
            grids[node.Level][node.Key] = chunk;

        var leaves = new HashSet<NodeKey>(near);
        foreach (var (grid, level) in grids.Select((grid, level) => (grid, level)))
        {
            foreach (var key in grid.Chunks.Keys)
            {
                leaves.Add(new(key, level));
                foreach (var parent in new NodeKey(key, level).ParentsAround)
                    leaves.Add(new(parent, level + 1));
            }
        }

        var (mesher, mesh, fingerprints) = (new Mesher(options), new TerrainMesh(), new Dictionary<NodeKey, string>());
        foreach (var leaf in leaves.Where(leaf => leaf.Level <= NodeKey.MaxLevel && tree.IsLeaf(leaf)))
        {
            mesher.Build(grids[leaf.Level], grids[Math.Max(leaf.Level - 1, 0)], 1, leaf, tree.BorderOf(leaf), mesh);
            if (!mesh.IsEmpty)
                fingerprints[leaf] = Screen.Fingerprint(mesh);
        }

        return fingerprints;
    }
}
