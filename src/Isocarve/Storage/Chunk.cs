namespace Isocarve;

/// <summary>The samples and crossings of one cube or square of cells, in coordinates local to it. See <see cref="ChunkLayout"/>.</summary>
internal sealed class Chunk
{
    // What a chunk takes: an entry in its grid, a word of samples and an index for each row, notes for each layer, and its objects' headers.
    private const int EntryBytes = 64, RowBytes = 10, LayerBytes = 16, ObjectBytes = 850, CrossingBytes = 6;

    public Chunk(ChunkLayout layout) : this(layout, new SamplePlanes(layout))
    {
    }

    /// <summary>Use <see cref="ChunkLayout.Uniform"/>, which shares these.</summary>
    public Chunk(ChunkLayout layout, Voxel voxel) : this(layout, new SamplePlanes(layout, voxel)) => IsUniform = true;

    private Chunk(ChunkLayout layout, SamplePlanes samples)
    {
        Layout = layout;
        Samples = samples;
        Crossings = new(layout);
        Roughness = new(layout);
        Revisions = new(layout);
    }

    public ChunkLayout Layout { get; }

    public SamplePlanes Samples { get; }

    public CrossingList Crossings { get; }

    public Roughness Roughness { get; }

    public Revisions Revisions { get; }

    public bool IsUniform { get; }

    /// <summary>Whether it can have a mesh. A 2D mesh shows the whole solid, but a 3D mesh only its surface.</summary>
    public bool IsDrawn => Layout.Dimensions == 2 ? this != Layout.Empty : !IsUniform;

    /// <summary>A frozen chunk is shared and never changes: an edit puts a new chunk in its place.</summary>
    public bool IsFrozen => IsUniform || Pins > 0;

    /// <summary>How many readers need the chunk to stay as it is. See <see cref="ChunkGrid.Pin"/>.</summary>
    public int Pins { get; set; }

    /// <summary>About how much memory it takes, with its entry in a grid.</summary>
    public long Bytes => IsUniform ? EntryBytes : LeastBytes(Layout, 1, 1, 0) + Samples.ExtraBytes + Crossings.Bytes + NoteBytes;

    private long NoteBytes => Roughness.Bytes + Revisions.LastCells.Bytes;

    /// <summary>The memory that some chunks need, of which only the <paramref name="mixed"/> ones are not uniform.</summary>
    public static long LeastBytes(ChunkLayout layout, long chunks, long mixed, long crossings) =>
        chunks * EntryBytes + mixed * (RowBytes * layout.Rows + LayerBytes * layout.Layers + ObjectBytes) + CrossingBytes * crossings;

    /// <summary>The edge from a sample to the next along an axis.</summary>
    public Edge EdgeAt(Int3 start, int axis)
    {
        var edge = new Edge(Samples[start], Samples[start + Int3.Along(axis)]);
        if (!edge.IsCrossed)
            return edge;

        int index = IndexOf(start, axis);
        return new(edge.Start, edge.End, Crossings[index], Crossings.SkinAt(index));
    }

    /// <summary>The index of a crossed edge's crossing.</summary>
    public int IndexOf(Int3 start, int axis)
    {
        var (alongX, alongY, alongZ) = Samples.CrossedEdges(start.Y, start.Z);
        ulong before = Bits.Below(start.X);
        return Crossings.RowStart(start.Y, start.Z) + axis switch
        {
            0 => Bits.Count(alongX & before),
            1 => Bits.Count(alongX) + Bits.Count(alongY & before),
            _ => Bits.Count(alongX) + Bits.Count(alongY) + Bits.Count(alongZ & before),
        };
    }

    /// <summary>Visits the crossed edges that start in a range of samples.</summary>
    public void VisitEdges<TVisitor>(VoxelRange range, Int3 origin, ref TVisitor visitor) where TVisitor : struct, IEdgeVisitor
    {
        for (int z = range.Min.Z; z <= range.Max.Z && !IsUniform; z++)
        {
            for (int y = range.Min.Y; y <= range.Max.Y; y++)
            {
                int index = Crossings.RowStart(y, z);
                int end = Crossings.RowStart(y + 1, z);
                for (int axis = 0; index < end; axis++)
                {
                    for (ulong edges = Samples.CrossedEdges(y, z, axis); edges != 0; index++)
                    {
                        var start = new Int3(Bits.Pop(ref edges), y, z);
                        if (start.X >= range.Min.X && start.X <= range.Max.X)
                        {
                            visitor.Visit(origin + start, axis,
                                new(Samples[start], Samples[start + Int3.Along(axis)], Crossings[index], Crossings.SkinAt(index)));
                        }
                    }
                }
            }
        }
    }

    /// <summary>Whether the solid's surface passes through any of a range of cells.</summary>
    public bool HasSurfaceIn(VoxelRange cells)
    {
        for (int z = cells.Min.Z; z <= cells.Max.Z && !IsUniform; z++)
        {
            for (int y = cells.Min.Y; y <= cells.Max.Y; y++)
            {
                if ((Samples.SurfaceCells(y, z) & cells.RowMask) != 0)
                    return true;
            }
        }

        return false;
    }

    public Chunk CopyFrom(Chunk source)
    {
        Samples.CopyFrom(source.Samples, keepSpare: false);
        Crossings.CopyFrom(source.Crossings);
        Roughness.CopyFrom(source.Roughness);
        Revisions.CopyFrom(source.Revisions);
        return this;
    }
}

internal interface IEdgeVisitor
{
    void Visit(Int3 start, int axis, in Edge edge);
}
