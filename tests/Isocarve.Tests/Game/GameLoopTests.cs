namespace Isocarve.Tests;

/// <summary>The parts that stand between a terrain and any game's frame.</summary>
public class GameLoopTests
{
    [Fact]
    public void Views_are_kept_for_meshes_and_for_colliders_out_of_sight()
    {
        var terrain = new Terrain3D();
        using var streamer = new TerrainStreamer(terrain, new Landscape(), new MemoryChunkStore(), new() { ViewChunks = 1, ColliderChunks = 1, Threads = 0 });
        var made = new List<View>();
        using var views = new ChunkViews<View>(new(terrain, threads: 0, colliders: true), _ => new(made));
        void Go(Double3 viewer, params Double3[] bodies)
        {
            streamer.KeepColliders(bodies);
            do
                streamer.Update(viewer);
            while (streamer.IsLoading);
            views.Finish();
        }

        Go(default, new Double3(900, 0, 0));
        Assert.Equal([false, true], views.All.Select(view => view.HasMesh).Distinct().Order());
        Go(new(0, 900, 0));
        Assert.Empty(views.All);
        Assert.All(made, view => Assert.Equal(1, view.Disposals));
    }

    [Fact]
    public void Scatter_from_the_workers_is_a_scatterers_and_settling_covers_the_new_meshes()
    {
        var terrain = RandomEdits.Build(3, seed: 3, 12, blocks: true);
        var options = new ScatterOptions { Spacing = 1 };
        using var views = new ChunkViews<View>(new(terrain, threads: 2) { Scatter = [options] }, _ => new([]) { ReadsScatter = true });
        var settled = new List<Bounds3>();
        views.Settled += settled.Add;
        views.Finish();
        views.Finish();

        var points = new List<ScatterPoint>();
        Assert.Contains(views.All, view => view.Points.Length > 0);
        foreach (var view in views.All)
        {
            new Scatterer(options).Find(terrain, view.Key, points);
            Assert.Equal(points, view.Points);
        }

        var box = Assert.Single(settled);
        Assert.All(Soup.Of(terrain).Points, point => Assert.Equal(box, box.Union(new(point, point))));
        Assert.Throws<InvalidOperationException>(() => views.Scheduler.Scatter = []);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Each_kind_of_scatter_gets_its_own_points_in_the_schedulers_style(int dimensions)
    {
        var terrain = RandomEdits.Build(dimensions, seed: 3, 12, blocks: true);
        var look = new MeshOptions { Style = MeshStyle.Midpoint };
        ScatterOptions[] kinds = [new() { Spacing = 1 }, new() { Spacing = 0.5, Seed = 2, MaxSlope = 80 }];
        using var scheduler = new MeshScheduler(terrain, look, threads: 0) { Scatter = kinds };
        var expected = new List<ScatterPoint>();
        int[] counts = new int[kinds.Length];
        scheduler.Finish(update =>
        {
            foreach (var (kind, options) in kinds.Index())
            {
                new Scatterer(options, look).Find(terrain, update.Key, expected);
                Assert.Equal(expected, update.GetScatterPoints(kind));
                counts[kind] += expected.Count;
            }
        });

        Assert.DoesNotContain(0, counts);
    }

    [Fact]
    public void Edits_and_undoing_are_announced_and_a_handler_cannot_edit()
    {
        var terrain = new Terrain3D();
        using var host = new TerrainHost(terrain);
        var added = new List<long>();
        terrain.Edited += edit =>
        {
            added.Add(edit.Added(1) - edit.Removed(1));
            Assert.Throws<InvalidOperationException>(() => terrain.Carve(new Sphere(default, 9)));
        };
        host.Apply(TerrainEdit.Fill(new Box(default, new(2, 2, 2)), 1));
        terrain.Carve(new Sphere(new(99, 0, 0), 2));
        host.Undo();
        Assert.Equal([8, -8], added);
    }

    [Fact]
    public void A_piece_cut_at_both_ends_is_found_once_and_what_is_built_in_the_air_stays()
    {
        var terrain = new Terrain3D();
        using var watcher = new DebrisWatcher(new(terrain) { IsAnchor = (place, _) => Math.Abs(place.X) > 18 });
        terrain.Fill(new Box(new(-20, 0, 0), new(40, 2, 2)), 1);
        terrain.Fill(new Sphere(new(0, 20, 0), 3), 1);
        Assert.Empty(watcher.TakeLoose());

        terrain.Carve(new Sphere(new(-10, 1, 1), 3));
        terrain.Carve(new Sphere(new(10, 1, 1), 3));
        Assert.Equal(0, Assert.Single(watcher.TakeLoose()).CenterOfMass.X, 0.01);
        Assert.Empty(watcher.TakeLoose());
    }

    [Fact]
    public void Copied_ranges_hold_the_same_triangles_and_no_spare_vertex()
    {
        var terrain = RandomEdits.Build(3, seed: 5, 20, blocks: true);
        TerrainMesh mesh = new(), part = new();
        foreach (var chunk in terrain.GetChunks())
        {
            new Mesher(new() { TextureSize = 4, AmbientOcclusion = true }).Build(terrain, chunk, mesh);
            foreach (var range in mesh.Ranges)
            {
                mesh.CopyRange(range, part);
                Assert.Equal(Corners(mesh).Skip(range.Start).Take(range.Count), Corners(part));
                Assert.Equal(part.Positions.Length, part.Indices.ToArray().Distinct().Count());
            }
        }

        static IEnumerable<object> Corners(TerrainMesh of) =>
            of.Indices.ToArray().Select(i => (object)(of.Origin + of.Positions[i], of.Normals[i], of.TextureCoordinates[i], of.Occlusion[i]));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Each_tool_does_what_it_is_named_for(int dimensions)
    {
        foreach (var kind in Enum.GetValues<ToolKind>())
        {
            var terrain = Terrain.Create(dimensions, new() { VoxelSize = 0.5 }, null);
            terrain.Apply(new HandTool(ToolKind.Fill, 4).EditAt(terrain, default));
            double Size() => dimensions == 3 ? Soup.Of(terrain).Volume : Soup.Of(terrain).Area;
            double before = Size();
            terrain.Apply(new HandTool(kind, 2, Material: 2).EditAt(terrain, new(0.1, 4, 0.1), new(0, 1, 0)));

            int growth = Math.Abs(Size() - before) < 0.05 ? 0 : Math.Sign(Size() - before);
            if (kind != ToolKind.Smooth)
                Assert.Equal(kind switch { ToolKind.Paint => 0, ToolKind.Dig or ToolKind.Lower => -1, _ => 1 }, growth);
            Assert.Equal(kind is ToolKind.Fill or ToolKind.Block or ToolKind.Paint, terrain.Summarize().VoxelsOf(2) > 0);
            Assert.Equal(kind == ToolKind.Block, terrain.Summarize().VoxelsOf(2) == 1);
        }
    }

    [Fact]
    public void A_streamer_saves_by_itself_only_when_asked_to()
    {
        foreach (var interval in (TimeSpan?[])[null, TimeSpan.Zero])
        {
            var terrain = new Terrain3D();
            var options = new StreamOptions { ViewChunks = 1, Threads = 0, SaveEvery = interval };
            using var streamer = new TerrainStreamer(terrain, new Landscape(), new MemoryChunkStore(), options);
            terrain.Fill(new Sphere(new(8, 8, 8), 3), 9);
            streamer.Update(new Double3(8, 8, 8));
            streamer.Update(new Double3(8, 8, 8));
            Assert.Equal(interval is null, streamer.HasUnsavedEdits);
        }
    }

    [Fact]
    public void Spare_updates_give_up_their_largest_buffers_but_not_the_busiest()
    {
        var spares = new SpareUpdates();
        var updates = Enumerable.Range(0, 100).Select(_ => new ChunkUpdate()).ToList();
        foreach (var (index, update) in updates.Index())
        {
            update.Mesh.IndexBuffer.Reserve(index % 2 == 0 ? 1000 : 1 << 19);
            spares.Return(update);
        }

        var kept = updates.Select(_ => spares.Take()).Intersect(updates).ToList();
        Assert.InRange(kept.Sum(update => update.Bytes), 40 << 20, 48 << 20);
        Assert.Equal(50, kept.Count(update => update.Bytes == 4000));
        Assert.Same(updates[^1], kept[0]);
    }

    [Fact]
    public void A_2D_terrain_of_small_voxels_is_aimed_at_from_any_distance()
    {
        Assert.True(ToolStroke.TryAim(new Terrain2D(new() { VoxelSize = 0.01 }), new(3, 4, 500), new(0, 0, -1), out var hit));
        Assert.Equal(new Double3(3, 4, 0), hit.Point);
    }

    private sealed class View : IChunkView
    {
        public View(List<View> made) => made.Add(this);

        public bool ReadsScatter { get; init; }

        public ChunkKey Key { get; private set; }

        public bool HasMesh { get; private set; }

        public ScatterPoint[] Points { get; private set; } = [];

        public int Disposals { get; private set; }

        public void Show(ChunkUpdate update)
        {
            Key = update.Key;
            HasMesh = !update.Mesh.IsEmpty;
            Points = ReadsScatter ? [.. update.GetScatterPoints(0)] : [];
        }

        public void Dispose() => Disposals++;
    }
}
