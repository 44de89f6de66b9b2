using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Looks at the cells around a cube's face before its feature is settled (see <see cref="Crease"/>). The crease's two sides may go on
/// smoothly there. A third surface across the crease is a corner, which the feature must stop short of, and anything else rules
/// out leaving the face. Both cubes of the face see the same crossings, and so get the same answer.
/// </summary>
internal sealed class Surroundings
{
    /// <summary>Features further into a corner than this are packed into this much room, in their order.</summary>
    private const double Room = 1.0 / 16;

    /// <summary>Recent answers, since the face's other cube soon asks the same.</summary>
    private readonly Answer[] answers = new Answer[256];
    private ChunkGrid? grid;
    private long turn;
    private Int3 corner;
    private int across;
    private Double3 from, fromNormal, to, toNormal, feature, along;

    /// <summary>The furthest that the feature has to move along the crease, either way.</summary>
    private double back, ahead;

    /// <summary>Starts on a terrain that will not change until the next call. Without one, features keep to their faces.</summary>
    public void Begin(ChunkGrid? terrain) => (grid, turn) = (terrain, turn + 1);

    /// <summary>Chooses the face, by its first corner in the world and the axis across it.</summary>
    public void MoveTo(Int3 faceCorner, int axis) => (corner, across) = (faceCorner, axis);

    /// <summary>Finds the face's feature on the crease between two crossings, if that is safe. All is in the face's own axes.</summary>
    public bool TryFeature(in Double3 start, in Double3 startNormal, in Double3 end, in Double3 endNormal, out Double3 found)
    {
        ref var answer = ref answers[corner.X * 3 + corner.Y * 41 + corner.Z * 109 + across & 255];
        if (answer.Turn != turn || answer.Corner != corner || answer.Across != across)
        {
            (from, fromNormal, to, toNormal) = (start, startNormal, end, endNormal);
            answer.Exists = grid is not null && Crease.TryPropose(from, fromNormal, to, toNormal, out feature, out along)
                && TrySettle(grid) && Crease.TryAccept(from, to, ref feature);
            (answer.Turn, answer.Corner, answer.Across, answer.Feature) = (turn, corner, across, feature);
        }

        found = answer.Feature;
        return answer.Exists;
    }

    private bool TrySettle(ChunkGrid terrain)
    {
        var around = new VoxelRange(corner - new Int3(1, 1, 1), corner + new Int3(2, 2, 2) - Int3.Along(across));
        back = ahead = 0;
        foreach (var key in terrain.Owners(around))
        {
            var origin = terrain.Layout.Origin(key);
            if (terrain[key] is { IsUniform: false } chunk && !Allows(chunk, around.RelativeTo(origin), corner - origin))
                return false;
        }

        feature += along * (back + ahead);
        return !(back < 0 && ahead > 0);
    }

    /// <summary>Checks the surface's edges that a chunk owns and that lie within a range.</summary>
    private bool Allows(Chunk chunk, in VoxelRange around, Int3 face)
    {
        var (samples, own) = (chunk.Samples, around.Intersect(chunk.Layout.Cells));
        var (solid, side) = (samples.Solid, chunk.Layout.Side);
        ulong inside = own.RowMask, beforeLast = inside & Bits.Below(around.Max.X);
        for (int z = own.Min.Z; z <= own.Max.Z; z++)
        {
            for (int y = own.Min.Y, row = chunk.Layout.Row(y, z); y <= own.Max.Y; y++, row++)
            {
                ulong near = solid[row], wantedX = (near ^ near >> 1) & beforeLast;
                ulong wantedY = y < around.Max.Y ? (near ^ solid[row + 1]) & inside : 0, wantedZ = z < around.Max.Z ? (near ^ solid[row + side]) & inside : 0;
                if ((wantedX | wantedY | wantedZ) == 0)
                    continue;
                if (samples.HasBlocks && HasBlock(samples.Blocks, row, side, wantedX, wantedY, wantedZ))
                    return false;

                var (crossedX, crossedY, crossedZ) = samples.CrossedEdges(y, z);
                int first = chunk.Crossings.RowStart(y, z), second = first + Bits.Count(crossedX), third = second + Bits.Count(crossedY);
                var place = new Int3(0, y, z) - face;
                if (!Allows(chunk, first, crossedX, wantedX, near, place, 0) || !Allows(chunk, second, crossedY, wantedY, near, place, 1)
                    || !Allows(chunk, third, crossedZ, wantedZ, near, place, 2))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static bool HasBlock(ulong[] blocks, int row, int side, ulong alongX, ulong alongY, ulong alongZ) =>
        ((alongX | alongY | alongZ) & blocks[row] | alongX & blocks[row] >> 1 | alongY & blocks[row + 1] | alongZ & blocks[row + side]) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Allows(Chunk chunk, int first, ulong crossed, ulong wanted, ulong solid, Int3 row, int axis)
    {
        while (wanted != 0)
        {
            int x = Bits.Pop(ref wanted);
            if (!Allows(ref chunk.Crossings[first + Bits.Count(crossed & Bits.Below(x))], (int)(solid >> x), row.X + x, row.Y, row.Z, axis))
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool Allows(ref Crossing crossing, int solidStart, int x, int y, int z, int axis)
    {
        var point = Cube.ToFace(new Double3(x, y, z) + Double3.Along(axis, crossing.Position), across);
        var normal = Cube.ToFace(crossing.NormalFrom(solidStart), across);
        return Crease.OnOneSurface(from, fromNormal, point, normal, 0.1) | Crease.OnOneSurface(to, toNormal, point, normal, 0.1)
            || AllowsCorner(point, normal);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool AllowsCorner(Double3 point, Double3 normal)
    {
        normal *= normal.Dot(from + to - point * 2) < 0 ? -1 : 1;
        double distance = normal.Dot(feature - point), speed = normal.Dot(along);
        double travel = distance < Room ? (Room * Room / (2 * Room - distance) - distance) / speed : 0;
        (back, ahead) = (Scalar.Min(back, travel), Scalar.Max(ahead, travel));
        return !(Scalar.Min(normal.Dot(from - point), normal.Dot(to - point)) < -Crossing.Margin || (distance < Room && Math.Abs(speed) < 0.5));
    }

    private struct Answer
    {
        public long Turn;
        public Int3 Corner;
        public int Across;
        public bool Exists;
        public Double3 Feature;
    }
}
