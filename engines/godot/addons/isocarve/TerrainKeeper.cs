#nullable enable
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using Godot;

namespace Isocarve;

/// <summary>What the 2D and 3D nodes share: it opens the terrain, keeps its chunks and debris, and emits the signals.</summary>
internal sealed class TerrainKeeper(Node node)
{
    /// <summary>Debris stays frozen until the ground's shapes have lost it, but for no more seconds than this.</summary>
    private const double LongestHold = 0.25;

    /// <summary>Duplicating a node copies its chunks too. This metadata lets the copy find and free them.</summary>
    private const string Mark = "isocarve";

    /// <summary>Signals wait here until the library's call has returned, so that a listener may do as it likes.</summary>
    private readonly Queue<Action> signals = new();
    private readonly List<(Node Body, double Age)> debris = [];
    private Terrain? terrain;
    private ChunkViews<IChunkView>? chunks;
    private DebrisWatcher? watcher;
    private object[] signature = [];
    private byte[] data = [];

    public Terrain Terrain
    {
        get
        {
            terrain ??= Owner.Open(OpenSave());
            return terrain;
        }

        set
        {
            Stop();
            terrain = value;
        }
    }

    /// <summary>The .carve file that is saved with the scene, or none. Setting it opens the terrain again.</summary>
    public byte[] Data
    {
        get => data;
        set
        {
            data = value ?? [];
            Close();
        }
    }

    public bool HasStarted => chunks is not null;

    public int Pending => chunks?.Scheduler.Pending ?? 1;

    private ITerrainNode Owner => (ITerrainNode)node;

    private IsocarveScatter[] Scatter => [.. Owner.Settings.Scatter.Where(layer => layer?.Mesh is not null)];

    public void KeepInScene()
    {
        using var bytes = new MemoryStream();
        Terrain.Save(bytes);
        data = bytes.ToArray();
    }

    public bool Use(ToolKind kind, Double3 point, Double3 normal, double radius, int material)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(material);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(material, byte.MaxValue);
        return Terrain.Apply(new HandTool(kind, radius, (byte)material).EditAt(Terrain, point, normal)).Changed;
    }

    public void Adopt(Node child)
    {
        child.SetMeta(Mark, true);
        node.AddChild(child);
    }

    public void NoteRebuilt(Node chunk) => signals.Enqueue(() => node.EmitSignal(IsocarveTerrain3D.SignalName.ChunkRebuilt, chunk));

    public void Finish()
    {
        Start().Finish();
        EmitSignals();
    }

    /// <summary>In a game, the first call meshes everything, so that nothing falls through the ground.</summary>
    public void Process(double seconds)
    {
        if (Engine.IsEditorHint())
            FollowInspector();
        else if (!HasStarted)
            Start().Finish();

        DropDebris();
        Start().Update(TimeSpan.FromMilliseconds(Owner.Settings.MillisecondsPerFrame));
        AgeDebris(seconds);
        EmitSignals();
    }

    /// <summary>Frees all that it made, and keeps the terrain.</summary>
    public void Stop()
    {
        if (chunks is null)
            return;

        terrain!.Edited -= NoteEdit;
        chunks.Dispose();
        chunks = null;
        watcher?.Dispose();
        watcher = null;
        signals.Clear();
        foreach (var (body, _) in debris)
            Conversions.Free(body);
        debris.Clear();
    }

    /// <summary>Lets go of the terrain too.</summary>
    public void Close()
    {
        Stop();
        terrain = null;
    }

    private MemoryStream? OpenSave()
    {
        if (data.Length > 0)
            return new(data);
        return string.IsNullOrEmpty(Owner.Settings.Save) ? null : Conversions.Open(Owner.Settings.Save);
    }

    private ChunkViews<IChunkView> Start()
    {
        if (chunks is null)
        {
            foreach (var copied in node.GetChildren().Where(child => child.HasMeta(Mark)))
                copied.QueueFree();

            var scatter = Scatter;
            chunks = new(Owner.NewScheduler(), _ => Owner.NewChunk(scatter));
            chunks.Scheduler.Scatter = [.. scatter.Select(layer => layer.OptionsFor(Terrain))];
            chunks.Settled += box => signals.Enqueue(() => Owner.Emit(IsocarveTerrain3D.SignalName.Settled, box));
            Terrain.Edited += NoteEdit;
            if (Owner.Settings.DebrisVoxels > 0 && !Engine.IsEditorHint())
                watcher = new(new PieceFinder(Terrain, Owner.Options) { MaxVoxels = Owner.Settings.DebrisVoxels });
        }

        chunks.Scheduler.SetViewers(Owner.FindViewers());
        return chunks;
    }

    /// <summary>Godot does not say when an exported property changes or the save is imported again, so each of the editor's frames looks.</summary>
    private void FollowInspector()
    {
        string save = Owner.Settings.Save;
        ulong savedAt = Godot.FileAccess.FileExists(save + ".import") ? Godot.FileAccess.GetModifiedTime(save + ".import") : 0;
        object[] now = [Owner.Signature, save, savedAt, Owner.Settings.Style, .. Scatter.Select(layer => layer.Signature)];
        if (signature.Length > 0 && !now.SequenceEqual(signature))
            Close();
        signature = now;
    }

    private void NoteEdit(EditReport edit)
    {
        if (edit.SurfaceBounds is { } box)
            signals.Enqueue(() => Owner.Emit(IsocarveTerrain3D.SignalName.Edited, box));
    }

    private void DropDebris()
    {
        foreach (var piece in watcher?.TakeLoose() ?? [])
        {
            Terrain.Remove(piece);
            var body = Owner.NewDebris(piece);
            Adopt(body);
            debris.Add((body, 0));
            signals.Enqueue(() => node.EmitSignal(IsocarveTerrain3D.SignalName.Fell, body));
        }
    }

    private void AgeDebris(double seconds)
    {
        for (int i = debris.Count - 1; i >= 0; i--)
        {
            var (body, age) = debris[i];
            debris[i] = (body, age + seconds);
            if (age > Owner.Settings.DebrisSeconds || !GodotObject.IsInstanceValid(body))
            {
                Conversions.Free(body);
                debris.RemoveAt(i);
            }
            else if (age <= LongestHold && (Pending == 0 || age + seconds > LongestHold))
            {
                // Bodies of both dimensions have this property.
                body.Set(RigidBody3D.PropertyName.Freeze, false);
            }
        }
    }

    /// <summary>What a listener causes waits for the next frame, or one that edits at each edit would never return.</summary>
    private void EmitSignals()
    {
        for (int left = signals.Count; left > 0 && signals.Count > 0; left--)
            signals.Dequeue()();
    }
}
