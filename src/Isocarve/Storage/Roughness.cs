using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Notes at edit time which of a 3D chunk's cells may hold a crease, so that the sharp style meshes the others as fast as the smooth one.
/// </summary>
internal sealed class Roughness(ChunkLayout layout)
{
    /// <summary>How many cells away the triangles of a rough cell look: to the other cube of each face.</summary>
    public const int Reach = 1;

    /// <summary>How many cells apart features may be that are lifted out of their faces together.</summary>
    public const int LiftGroupSpan = 2;

    /// <summary>
    /// The reach beside a flat side, where a feature may be lifted. That looks at the face's other cube (1), at the rest of its group, at the
    /// cells whose triangles the lifted ones can meet (2), and at what shapes those (1). It is less than the smallest chunk.
    /// </summary>
    public const int LiftReach = 1 + LiftGroupSpan + 2 + 1;

    [ThreadStatic]
    private static Finder? finder;

    /// <summary>The cells in which two neighbouring crossings may have a crease between them.</summary>
    public CellSet Rough { get; } = new(layout);

    /// <summary>Those of them whose crossings are all round and exact, and in which two lie on one plane.</summary>
    public CellSet FlatSided { get; } = new(layout);

    public long Bytes => Rough.Bytes + FlatSided.Bytes;

    public void CopyFrom(Roughness source)
    {
        Rough.CopyFrom(source.Rough);
        FlatSided.CopyFrom(source.FlatSided);
    }

    /// <summary>Looks again at some of the chunk's cells.</summary>
    /// <param name="chunk">The chunk.</param>
    /// <param name="range">The cells.</param>
    /// <param name="touched">A plane of samples. Only the cells with one of those as a corner are looked at.</param>
    /// <param name="ballEdges">For each row and axis, edges that are known to lie on one wide ball. A cell with no others is not rough.</param>
    public void Update(Chunk chunk, VoxelRange range, ulong[] touched, ulong[]? ballEdges)
    {
        var cubes = finder ??= new();
        for (int z = range.Min.Z; z <= range.Max.Z; z++)
        {
            for (int y = range.Min.Y; y <= range.Max.Y; y++)
            {
                int row = layout.Row(y, z);
                var corners = CellRow.Of(chunk.Samples.Solid, row, layout.Side);
                ulong mask = CellRow.Of(touched, row, layout.Side).Any & range.RowMask;
                var blocks = CellRow.Of(chunk.Samples.Blocks, row, layout.Side);
                ulong cut = corners.Cut & corners.Without(blocks).Any & mask;
                if (cut == 0 && !Bits.Has(Rough.RowsIn(z), y))
                    continue;

                if (ballEdges is not null)
                    cut &= corners.CutBesides(ballEdges, 3 * row, 3 * layout.Side);
                var (rough, flatSided) = cut == 0 ? (0, 0) : cubes.Find(chunk, y, z, corners, cut);
                Rough.Set(y, z, mask, rough);
                FlatSided.Set(y, z, mask, flatSided & ~blocks.Any);
            }
        }
    }

    public void UpdateAll(Chunk chunk)
    {
        Rough.Clear();
        FlatSided.Clear();
        if (layout.Dimensions == 3 && chunk.Crossings.AnyIsExact(0, chunk.Crossings.All.Length))
            Update(chunk, layout.Cells, layout.FullPlane, ballEdges: null);
    }

    private sealed class Finder
    {
        private readonly CrossingReader reader = new();
        private readonly Tangent[] tangents = new Tangent[Cube.Edges];

        public (ulong Rough, ulong FlatSided) Find(Chunk chunk, int y, int z, CellRow corners, ulong cut)
        {
            ulong rough = 0;
            ulong flatSided = 0;
            var crossings = chunk.Crossings;
            if (!crossings.AnyIsExact(crossings.RowStart(y, z), crossings.RowStart(y + 2, z))
                && !crossings.AnyIsExact(crossings.RowStart(y, z + 1), crossings.RowStart(y + 2, z + 1)))
            {
                return (rough, flatSided);
            }

            reader.MoveTo(chunk, y, z);
            while (cut != 0)
            {
                int x = Bits.Pop(ref cut);
                int solid = corners.CornersAt(x);
                ulong soft = reader.Read(x, solid, tangents);

                // An ambiguous face may go either way.
                var (mayCrease, hasFlatSide) = Compare(solid, CubeLoops.RouteOf(solid, joinedFaces: 0), soft);
                if (CubeLoops.AmbiguousFaces(solid) != 0)
                {
                    var joined = Compare(solid, CubeLoops.RouteOf(solid, CubeLoops.AmbiguousFaces(solid)), soft);
                    mayCrease |= joined.MayCrease;
                    hasFlatSide |= joined.HasFlatSide;
                }

                rough |= (mayCrease ? 1UL : 0) << x;
                flatSided |= (mayCrease & hasFlatSide & (soft == 0) ? 1UL : 0) << x;
            }

            return (rough, flatSided);
        }

        /// <summary>Compares each crossing with the next of its loop.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private (bool MayCrease, bool HasFlatSide) Compare(int solid, in Route route, ulong soft)
        {
            bool mayCrease = false;
            bool hasFlatSide = false;
            for (ulong edges = Cube.CutEdges(solid); edges != 0;)
            {
                int edge = Bits.Pop(ref edges);
                int next = Route.At(route.Nexts, edge);
                var chord = new Chord(tangents[edge], tangents[next]);
                mayCrease |= chord.MayCrease & (((soft >> edge) & (soft >> next) & 1) == 0);
                hasFlatSide |= chord.IsFlat;
            }

            return (mayCrease, hasFlatSide);
        }
    }
}
