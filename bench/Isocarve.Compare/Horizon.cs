using System.Diagnostics;
using System.Runtime.CompilerServices;
using Isocarve.Formats;

namespace Isocarve.Benchmarks;

/// <summary>Plays a streamed world with levels of detail, at 60 frames a second, and says what that costs.</summary>
internal sealed class Horizon : IDisposable
{
    private const double Frame = 1.0 / 60;
    private static readonly TimeSpan Budget = TimeSpan.FromMilliseconds(1);

    private readonly Terrain3D terrain = new();
    private readonly TerrainStreamer streamer;
    private readonly MeshScheduler scheduler;
    private readonly Action<ChunkUpdate> deliver;
    private readonly Dictionary<(ChunkKey Key, int Level), int> triangles = new(1 << 14);

    public Horizon(ITerrainGenerator generator, double view, int threads)
    {
        streamer = new(terrain, generator, new MemoryChunkStore());
        scheduler = MeshScheduler.WithLevels(terrain, new() { DetailDistance = 128, ViewDistance = view }, threads: threads);
        deliver = update => triangles[(update.Key, update.Level)] = update.Mesh.Indices.Length / 3;
    }

    private string Size => $"{triangles.Values.Sum() / 1e6:F2} million triangles, {streamer.Bytes >> 20} MB";

    /// <summary>Runs frames until the view from a place is whole.</summary>
    public string Load(Double3 viewer)
    {
        var watch = Stopwatch.StartNew();
        scheduler.Viewer = viewer;
        for (int frame = 1; scheduler.Pending > 0; frame++)
        {
            scheduler.Update(Budget * 4, deliver);
            WaitFor(watch, frame);
        }

        return $"{Size}, whole in {watch.Elapsed.TotalSeconds:F1} s";
    }

    /// <summary>Follows a path for some seconds, and digs into whatever is under it five times a second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string Fly(Func<double, Double3> path, double seconds)
    {
        var (watch, probe) = (Stopwatch.StartNew(), new Probe3D(terrain));
        var times = new double[(int)(seconds / Frame)];
        long allocated = 0;
        for (int frame = 0; frame < times.Length; frame++)
        {
            long start = Stopwatch.GetTimestamp();
            scheduler.Viewer = path(frame * Frame);
            if (frame % 12 == 0 && probe.Raycast(scheduler.Viewer, new(0, -1, 0), 64, out var hit))
                terrain.Carve(new Sphere(hit.Point, 4));

            long before = GC.GetAllocatedBytesForCurrentThread();
            scheduler.Update(Budget, deliver);
            allocated += GC.GetAllocatedBytesForCurrentThread() - before;
            times[frame] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            WaitFor(watch, frame + 1);
        }

        Array.Sort(times);
        return $"{times[times.Length * 99 / 100]:F1} ms in 99 frames of 100, {times[^1]:F1} at most, {allocated / seconds / 1024:F0} KB a second; {Size}";
    }

    /// <summary>Prints the figures. The first is taken before the runtime has compiled anything, so call it first.</summary>
    public static void Print(Action<string, string> show)
    {
        var hills = new Landscape { Seed = 7, Layers = [new(1, 1), new(2, 4), new(3, 0)] };
        var start = new Double3(5, 24, 9);
        foreach (var (name, land) in new[] { ("hills", hills), ("hills with caves", hills with { Caves = 0.2 }) })
        {
            foreach (double view in (double[])[4096, 4096, 40960])
            {
                using var loading = new Horizon(land, view, threads: 2);
                show($"{name} to {view:N0} voxels", loading.Load(start));
            }

            using var flying = new Horizon(land, view: 4096, threads: 1);
            flying.Load(start);
            show("  flying and digging, the first 10 s", flying.Fly(time => start + new Double3(24, 0, 18) * time, 10));
            show("  the next 30 s", flying.Fly(time => start + new Double3(24, 0, 18) * (10 + time), 30));
        }

        var planet = TerrainFile.ReadGenerator(Path.Combine("samples", "worlds", "planet.json")).Generator;
        foreach (double height in (double[])[8000, 3000, 2080])
        {
            using var loading = new Horizon(planet, view: 40960, threads: 2);
            show($"the planet from {height - 2000:N0} voxels up", loading.Load(new(0, height, 0)));
        }

        using var falling = new Horizon(planet, view: 40960, threads: 1);
        falling.Load(new(0, 8000, 0));
        show("  falling from 6,000 to 80 in 30 s", falling.Fly(time => new(0, 2080 + 5920 * Math.Pow(1 - time / 30, 3), 0), 30));
    }

    public void Dispose()
    {
        scheduler.Dispose();
        streamer.Dispose();
    }

    private static void WaitFor(Stopwatch watch, int frame) => Thread.Sleep(TimeSpan.FromSeconds(Math.Max(frame * Frame - watch.Elapsed.TotalSeconds, 0)));
}
