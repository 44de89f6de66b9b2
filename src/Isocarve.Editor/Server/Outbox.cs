using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Threading.Channels;

namespace Isocarve.Editor;

/// <summary>What a tab has not been told yet. It keeps only the names of stale meshes, so a slow tab skips meshes and never queues them.</summary>
internal sealed class Outbox
{
    private const int UsualFrame = 4 << 20;

    /// <summary>Only so many chunks of a piece are shown under the pointer.</summary>
    private const int MostStencilChunks = 512;

    private readonly Channel<bool> news = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private readonly HashSet<MeshKey> stale = [];
    private readonly ArrayBufferWriter<byte> arrays = new(), frame = new();
    private readonly Mesher mesher = new();
    private readonly TerrainMesh mesh = new();
    private readonly ChunkMarkers markers = new();
    private Double3? stencilPlace;
    private bool stateChanged;

    public FrameHeader Header { get; private set; } = new();

    public OverlaySettings Overlays { get; set; } = new(Samples: false, Crossings: false);

    public bool HasNewStencil { get; set; }

    public void Wake() => news.Writer.TryWrite(true);

    public ValueTask<bool> WaitForNews(CancellationToken ending) => news.Reader.ReadAsync(ending);

    public void Tell(IEnumerable<MeshKey> meshes, bool forgetOthers = false)
    {
        if (forgetOthers)
            stale.Clear();
        stale.UnionWith(meshes);
        stateChanged = true;
        Wake();
    }

    /// <summary>The next frame, valid until the one after.</summary>
    public ReadOnlyMemory<byte> TakeFrame(Workspace workspace, Toolbox tools)
    {
        var document = workspace.Document;
        if (stale.Count == 0)
            workspace.UpdateMeshes(finishes: false);
        arrays.ResetWrittenCount();
        AddStencil(workspace, tools);
        foreach (var key in stale)
        {
            if (arrays.WrittenCount > UsualFrame)
                break;

            markers.Collect(document.Terrain, key, Overlays);
            AddMesh(key.ToString(), document.Meshes[key], document.Terrain.Settings.VoxelSize);
            stale.Remove(key);
        }

        int remaining = stale.Count + document.Meshes.Pending;
        Header.Remaining = remaining;
        Header.State = stateChanged ? workspace.Describe() : null;
        Header.Cursor = Header.Acknowledged is not null && tools.Cursor is { } cursor ? Point.From(cursor) : null;
        Header.Region = tools.Region;
        stateChanged = false;
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(Header, Protocol.Json);
        Header = new();
        frame.ResetWrittenCount();
        frame.Write(BitConverter.GetBytes(json.Length));
        WritePadded(frame, json);
        frame.Write(arrays.WrittenSpan);
        if (remaining > 0)
            Wake();
        return frame.WrittenMemory;
    }

    /// <summary>Typed arrays in the page must start at a multiple of four.</summary>
    private static void WritePadded<T>(ArrayBufferWriter<byte> target, ReadOnlySpan<T> items) where T : struct
    {
        target.Write(MemoryMarshal.AsBytes(items));
        target.Write(stackalloc byte[-target.WrittenCount & 3]);
    }

    private void AddStencil(Workspace workspace, Toolbox tools)
    {
        var terrain = workspace.Document.Terrain;
        var brush = tools.Brush;

        // What a small stencil draws depends on where it lies among the samples.
        bool hasMoved = brush is { Tool: <= Tool.Paint, Radius: < Stencils.SmallRadius, Blocks: false } && tools.Cursor != stencilPlace;
        if (!HasNewStencil && !hasMoved)
            return;

        HasNewStencil = false;
        stencilPlace = tools.Cursor;
        var piece = brush.Tool == Tool.Paste && workspace.Clipboard.Piece?.Dimensions == terrain.Dimensions ? workspace.Clipboard.Piece : null;
        var (stencil, center) = piece is not null ? (piece, default) : Stencils.Preview(terrain, brush, stencilPlace ?? default);
        double voxelSize = terrain.Settings.VoxelSize;
        float scale = piece is null ? 1 : (float)(voxelSize / piece.Settings.VoxelSize);
        markers.Collect(stencil, default, overlays: null);
        foreach (var key in stencil.GetChunks().Take(MostStencilChunks))
        {
            mesher.Build(stencil, key, mesh);
            var kept = KeptMesh.Of(mesh);
            var placed = kept with { Origin = kept.Origin * scale - center * voxelSize, Positions = Array.ConvertAll(kept.Positions, point => point * scale) };
            AddMesh("stencil", placed, voxelSize);
        }
    }

    /// <summary>The arrays are in world units, relative to the origin.</summary>
    private void AddMesh(string key, KeptMesh kept, double voxelSize)
    {
        Header.Meshes.Add(new(
            key, Point.From(kept.Origin / voxelSize), kept.Positions.Length, kept.Indices.Length, markers.Samples.Count, markers.Crossings.Count / 2,
            kept.Occlusion.Length));
        WritePadded<Vector3>(arrays, kept.Positions);
        WritePadded<Vector3>(arrays, kept.Normals);
        WritePadded<int>(arrays, kept.Indices);
        WritePadded<Vector4>(arrays, CollectionsMarshal.AsSpan(markers.Samples));
        WritePadded<Vector3>(arrays, CollectionsMarshal.AsSpan(markers.Crossings));
        WritePadded<byte>(arrays, kept.Materials);
        WritePadded<byte>(arrays, kept.Occlusion);
    }
}
