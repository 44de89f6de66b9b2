using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Threading.Channels;

namespace Isocarve.Editor;

/// <summary>What a tab has not been told yet. Chunks are meshed only as they are sent, so a slow tab skips meshes and never queues them.</summary>
internal sealed class Outbox
{
    private const int UsualFrame = 4 << 20;

    private readonly Channel<bool> news = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private readonly HashSet<ChunkKey> stale = [];
    private readonly ArrayBufferWriter<byte> arrays = new(), frame = new();
    private readonly TerrainMesh mesh = new();
    private readonly ChunkMarkers markers = new();
    private bool stateChanged;

    public FrameHeader Header { get; private set; } = new();

    public OverlaySettings Overlays { get; set; } = new(Samples: false, Crossings: false);

    /// <summary>The brush, if its shape is still to be sent.</summary>
    public BrushSettings? Stencil { get; set; }

    public void Wake() => news.Writer.TryWrite(true);

    public ValueTask<bool> WaitForNews(CancellationToken ending) => news.Reader.ReadAsync(ending);

    public void Tell(IEnumerable<ChunkKey> chunks, bool forgetOthers = false)
    {
        if (forgetOthers)
            stale.Clear();
        stale.UnionWith(chunks);
        stateChanged = true;
        Wake();
    }

    /// <summary>The next frame, valid until the one after.</summary>
    public ReadOnlyMemory<byte> TakeFrame(Workspace workspace)
    {
        var document = workspace.Document;
        arrays.ResetWrittenCount();
        AddStencil(document.Terrain);
        foreach (var key in stale)
        {
            if (arrays.WrittenCount > UsualFrame)
                break;

            document.Mesher.Build(document.Terrain, key, mesh);
            markers.Collect(document.Terrain, key, Overlays);
            AddMesh($"{key.X},{key.Y},{key.Z}", document.Terrain.Settings.VoxelSize);
            stale.Remove(key);
        }

        (Header.State, Header.Remaining, stateChanged) = (stateChanged ? workspace.Describe() : null, stale.Count, false);
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(Header, Protocol.Json);
        Header = new();
        frame.ResetWrittenCount();
        frame.Write(BitConverter.GetBytes(json.Length));
        WritePadded(frame, json);
        frame.Write(arrays.WrittenSpan);
        if (stale.Count > 0)
            Wake();
        return frame.WrittenMemory;
    }

    /// <summary>Typed arrays in the page must start at a multiple of four.</summary>
    private static void WritePadded<T>(ArrayBufferWriter<byte> target, ReadOnlySpan<T> items) where T : struct
    {
        target.Write(MemoryMarshal.AsBytes(items));
        target.Write(stackalloc byte[-target.WrittenCount & 3]);
    }

    private void AddStencil(Terrain terrain)
    {
        if (Stencil is null)
            return;

        (var stencil, Header.StencilOffset) = Stencil.Preview(terrain);
        var mesher = new Mesher();
        markers.Collect(stencil, default, new(Samples: false, Crossings: false));
        foreach (var key in stencil.GetChunks())
        {
            mesher.Build(stencil, key, mesh);
            AddMesh("stencil", terrain.Settings.VoxelSize);
        }

        Stencil = null;
    }

    /// <summary>The arrays are in world units, relative to the origin.</summary>
    private void AddMesh(string key, double voxelSize)
    {
        Header.Meshes.Add(
            new(key, Point.From(mesh.Origin / voxelSize), mesh.Positions.Length, mesh.Indices.Length, markers.Samples.Count, markers.Crossings.Count / 2));
        WritePadded(arrays, mesh.Positions);
        WritePadded(arrays, mesh.Normals);
        WritePadded(arrays, mesh.Indices);
        WritePadded<Vector4>(arrays, CollectionsMarshal.AsSpan(markers.Samples));
        WritePadded<Vector3>(arrays, CollectionsMarshal.AsSpan(markers.Crossings));
        WritePadded(arrays, mesh.Materials);
    }
}
