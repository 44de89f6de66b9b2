using System.Diagnostics;
using System.Runtime.InteropServices;
using Isocarve;

namespace Dig;

/// <summary>The rules: what happens in each frame.</summary>
internal sealed class Game : IDisposable
{
    private const double SecondsBetweenUses = 0.2;

    /// <summary>After a stall, the game slows down for a frame, so that nothing jumps.</summary>
    private const double LongestFrame = 0.05;

    private double rest;

    public Game(World world, Session session)
    {
        WarmUp();
        World = world;
        Session = session;
        Rubble = new(world.Terrain);

        var saved = world.Streamer.GameData.Span;
        Player = new(world.Terrain, saved.IsEmpty ? null : MemoryMarshal.Read<Double3>(saved));
    }

    public World World { get; }

    public Session Session { get; }

    public Player Player { get; }

    public Rubble Rubble { get; }

    /// <summary>What the last frame spent on walking, editing, sharing, streaming and uploading the terrain.</summary>
    public TimeSpan TerrainTime { get; private set; }

    public void Update(Controls controls, double seconds)
    {
        long start = Stopwatch.GetTimestamp();
        seconds = Math.Min(seconds, LongestFrame);
        Player.Update(controls, seconds);

        rest -= seconds;
        if (rest <= 0 && controls.Tool is { } tool && Player.TryAim(out var hit))
        {
            Session.Apply(tool.EditAt(World.Terrain, hit.Point, hit.Normal));
            RememberPlayer();
            rest = SecondsBetweenUses;
        }

        Session.Update(Player.Eye);
        World.Update(Player.Eye);
        TerrainTime = Stopwatch.GetElapsedTime(start);

        while (Session.Fallen.TryDequeue(out var piece))
            Rubble.Add(piece);
        Rubble.Update(seconds);
    }

    public void Dispose()
    {
        RememberPlayer();
        Rubble.Dispose();
    }

    /// <summary>.NET compiles code when it first runs, which would stall the first dig. So each tool is tried on a scrap of the world.</summary>
    private static void WarmUp()
    {
        using var scrap = new World(new MemoryChunkStore(), viewDistance: 0);
        using var session = new HostSession(scrap.Terrain, address: null);
        foreach (var tool in (HandTool[])[Controls.Fill, Controls.Block, Controls.Dig])
        {
            scrap.Chunks.Finish();
            session.Apply(tool.EditAt(scrap.Terrain, point: new(0, 1, -10)));
            session.Update(eye: default);
        }
    }

    /// <summary>The place is saved in one transaction with the edits, so the player never wakes up inside ground that they dug away.</summary>
    private void RememberPlayer() => World.Streamer.GameData = MemoryMarshal.AsBytes([Player.Feet]).ToArray();
}
