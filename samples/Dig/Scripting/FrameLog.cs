using Isocarve;

namespace Dig;

/// <summary>Prints what a script's frames cost since the last report, and the state of the world.</summary>
internal sealed class FrameLog
{
    private readonly List<double> milliseconds = [];

    public void Add(Game game) => milliseconds.Add(game.TerrainTime.TotalMilliseconds);

    public void Report(Game game)
    {
        milliseconds.Sort();
        double Percentile(int percent) => milliseconds.ElementAtOrDefault((milliseconds.Count - 1) * percent / 100);
        Console.WriteLine($"frames {milliseconds.Count}, terrain ms: median {Percentile(50):F2}, 99th {Percentile(99):F2}, worst {Percentile(100):F2}");
        milliseconds.Clear();

        long managed = GC.GetTotalMemory(forceFullCollection: true);
        Console.WriteLine($"MB: chunks {game.World.Streamer.Bytes >> 20}, managed {managed >> 20}, process {Environment.WorkingSet >> 20}");

        var feet = game.Player.Feet;
        double fall = game.Rubble.Boulders.Select(boulder => boulder.Start.Y - boulder.Center.Y).DefaultIfEmpty().Max();
        Console.WriteLine($"player {feet.X:F1} {feet.Y:F1} {feet.Z:F1}, boulders {game.Rubble.Boulders.Count}, longest fall {fall:F1}");
        Console.WriteLine($"hash {HashOfStart(game.World.Terrain):x16}");
    }

    /// <summary>Covers 64 voxels each way from the middle of the world.</summary>
    private static ulong HashOfStart(Terrain3D terrain) => terrain.CopyRegion(new(new(-64, -64, -64), new(64, 64, 64))).ComputeHash();
}
