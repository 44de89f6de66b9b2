using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Traces the outline of a coarse cell that touches the next finer level, a face at a time, so that both sides of each face agree.
/// <code>
///     +-------+---+---+     F: a face against the finer level. It takes the four fine cells' own outlines.
///     |       |   |   |     S: a face with a corner on the finer level. Both its cells are like this one, and
///     C   S   F---+---+        solve it by one plain rule, with the finer level's samples wherever it has them.
///     |       |   |   |     C: a face clear of the finer level. It keeps the outline that it has in any other cell.
///     +-------+---+---+
/// </code>
/// The two levels need not agree on anything, so far ground may leave out caves, or lag behind an edit, and still be closed.
/// Points within the cell are named in half steps, from 0 to 2 along each axis.
/// </summary>
internal sealed class TransitionCell(CellOutline coarseCells)
{
    /// <summary>For a surface that only closes the mesh, where nothing says what it is made of.</summary>
    public const byte MadeUpMaterial = 1;

    /// <summary>The bits of the cell's eight corners.</summary>
    private const uint Corners = 0b101_000_101_000_000_000_101_000_101;

    private static readonly Int3[] Points = [.. Enumerable.Range(0, 27).Select(number => new Int3(number % 3, number / 3 % 3, number / 9))];

    /// <summary>For each set of a cube's corners, the same as points.</summary>
    private static readonly uint[] PointsOfCorners = [.. Enumerable.Range(0, Cube.Cases).Select(ToPoints)];

    private readonly PlainFace plainFace = new(coarseCells.Rules);
    private Buffer<RimStep> steps = new();
    private CellOutline? fineCells;
    private ChunkGrid? fineGrid;
    private Chunk chunk = ChunkLayout.Of(3, 32).Empty;
    private Chunk? recentFine;
    private Int3 origin, cell, recentOrigin;
    private uint finer, lastTouched;

    /// <summary>A bit for each point of the cell: whether it is on the finer level, and whether it is solid. Only corners and fine points are read.</summary>
    private uint finePoints, solidPoints;

    public void Begin(ChunkGrid coarse, ChunkKey key, ChunkGrid fine, CellOutline fineOutlines, uint finerPlaces)
    {
        chunk = coarse[key];
        origin = coarse.Layout.Origin(key);
        fineGrid = fine;
        fineCells = fineOutlines;
        finer = finerPlaces;
        recentFine = null;
        lastTouched = 0;
        coarseCells.Begin(coarse);
        fineOutlines.Begin(fine);
    }

    /// <summary>The steps of a cell's outline, in any order. They are good until the next call.</summary>
    public Span<RimStep> Trace(Int3 local)
    {
        cell = local;
        steps.Count = 0;
        if (!ReadPoints())
            return default;

        int clearFaces = 0;
        for (int face = 0; face < Cube.Faces; face++)
        {
            if (IsFine(CentreOf(face)))
                AddFineFace(face);
            else if (HasFineCorner(face))
                AddPlainFace(face);
            else
                clearFaces |= 1 << face;
        }

        foreach (var (step, face) in clearFaces != 0 && !chunk.IsUniform ? coarseCells.Read(origin + cell) : default)
        {
            if (Bits.Has((ulong)clearFaces, face))
                steps.Add(step);
        }

        return steps.Span;
    }

    private static uint BitOf(Int3 point) => 1u << (point.X + 3 * point.Y + 9 * point.Z);

    private static uint ToPoints(int corners)
    {
        uint points = 0;
        for (ulong rest = (ulong)corners; rest != 0;)
            points |= BitOf(Cube.Offset(Bits.Pop(ref rest)) * 2);
        return points;
    }

    private static Int3 Halved(Int3 point) => new(point.X >> 1, point.Y >> 1, point.Z >> 1);

    private static Int3 CentreOf(int face) => new Int3(1, 1, 1) + Cube.StepThrough(face);

    private static Int3 CornerOf(int face, int corner) => Cube.Offset(Cube.CornerOf(face, corner)) * 2;

    private bool IsFine(Int3 point) => (finePoints & BitOf(point)) != 0;

    private bool IsSolid(Int3 point) => (solidPoints & BitOf(point)) != 0;

    private bool HasFineCorner(int face) => IsFine(CornerOf(face, 0)) || IsFine(CornerOf(face, 1)) || IsFine(CornerOf(face, 2)) || IsFine(CornerOf(face, 3));

    private Int3 FinePlace(Int3 point) => (origin + cell) * 2 + point;

    /// <summary>Returns whether any surface passes through the cell.</summary>
    [MethodImpl(Compile.AtOnce)]
    private bool ReadPoints()
    {
        uint touched = LevelBorder.TouchedByCell(cell, chunk.Layout.Size);
        if (touched != lastTouched)
            FindFinePoints();
        lastTouched = touched;

        solidPoints = ReadCoarseCorners() | ReadFinePoints();
        return solidPoints != 0 && solidPoints != (finePoints | Corners);
    }

    /// <summary>The solid ones among the corners that are not on the finer level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint ReadCoarseCorners()
    {
        var layout = chunk.Layout;
        int corners = CellRow.Of(chunk.Samples.Solid, layout.Row(cell.Y, cell.Z), layout.Side).CornersAt(cell.X);
        return PointsOfCorners[corners] & ~finePoints;
    }

    /// <summary>The solid ones among the fine points. They are read a row along X at a time, since each such row lies within one chunk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint ReadFinePoints()
    {
        const uint RowOfPoints = 0b111;
        var layout = chunk.Layout;
        var corner = FinePlace(default);
        uint solid = 0;
        for (uint rest = finePoints; rest != 0;)
        {
            int number = Bits.Lowest(rest);
            var point = Points[number];
            var place = corner + point;

            // A row of three starts at an even sample, so it ends within the layer that its chunk repeats.
            bool isLastInRow = point.X == 2;
            var local = place - recentOrigin;
            bool isInRecent = (uint)local.Y <= layout.Size && (uint)local.Z <= layout.Size && (uint)local.X <= layout.Size - (isLastInRow ? 0 : 2);
            if (recentFine is null || !isInRecent)
            {
                recentFine = fineGrid![layout.Owner(place)];
                recentOrigin = layout.Origin(layout.Owner(place));
                local = place - recentOrigin;
            }

            uint row = rest & (RowOfPoints << (number - point.X));
            solid |= (uint)((recentFine.Samples.Solid[layout.Row(local.Y, local.Z)] >> local.X) << number) & row;
            rest &= ~row;
        }

        return solid;
    }

    /// <summary>They are the same for all cells that touch the same neighbours.</summary>
    private void FindFinePoints()
    {
        finePoints = 0;
        foreach (var point in Points)
        {
            var inChunk = cell * 2 + point;
            finePoints |= (finer & LevelBorder.Touched(inChunk, inChunk, 2 * chunk.Layout.Size)) != 0 ? BitOf(point) : 0;
        }
    }

    /// <summary>The fine cells lie on the other side of the face, so their steps are turned round.</summary>
    private void AddFineFace(int face)
    {
        int axis = face >> 1;
        for (int quarter = 0; quarter < 4; quarter++)
        {
            var inFace = Int3.Along((axis + 1) % 3, quarter & 1) + Int3.Along((axis + 2) % 3, quarter >> 1);
            var corner = inFace + Int3.Along(axis, (face & 1) == 0 ? -1 : 2);
            RimVertex InCell(RimVertex point) => point with { Position = (corner.ToDouble() + point.Position) * 0.5 };
            foreach (var (step, fineFace) in fineCells!.Read(FinePlace(corner)))
            {
                if (fineFace == (face ^ 1))
                    steps.Add(new RimStep(InCell(step.To), InCell(step.From)));
            }
        }
    }

    /// <summary>Walks round the face, counter-clockwise as seen from outside the cell, by half steps along the sides that the finer level splits.</summary>
    private void AddPlainFace(int face)
    {
        int turn = (face & 1) == 0 ? -1 : 1;
        plainFace.Clear();
        for (int side = 0; side < 4; side++)
        {
            var from = CornerOf(face, turn * side);
            var to = CornerOf(face, turn * (side + 1));
            var middle = Halved(from + to);
            if (IsFine(middle))
            {
                AddCrossing(from, middle, side);
                AddCrossing(middle, to, side);
            }
            else
            {
                AddCrossing(from, to, side);
            }
        }

        plainFace.Join(face >> 1, ref steps);
    }

    private void AddCrossing(Int3 from, Int3 to, int side)
    {
        if (IsSolid(from) == IsSolid(to))
            return;

        var start = Int3.Min(from, to);
        var way = Int3.Max(from, to) - start;
        int axis = way.X != 0 ? 0 : way.Y != 0 ? 1 : 2;
        bool isHalf = way[axis] == 1;
        var rules = isHalf ? fineCells!.Rules : coarseCells.Rules;
        var edge = isHalf ? fineGrid!.EdgeAt(FinePlace(start), axis) : CoarseEdge(start, axis);

        var crossing = rules.Style == MeshStyle.Blocks ? Crossing.Midpoint(axis) : edge.Crossing;
        double position = rules.Style == MeshStyle.Midpoint ? 0.5 : crossing.Position;
        var place = (start.ToDouble() + way.ToDouble() * position) * 0.5;
        plainFace.Add(new(place, crossing.NormalFrom(IsSolid(start) ? 1 : 0), rules.MaterialOf(edge)), crossing.IsSoft, entersSolid: IsSolid(to), side);
    }

    /// <summary>The stored edge, unless the finer level says otherwise of one end. Then a surface is put halfway.</summary>
    private Edge CoarseEdge(Int3 start, int axis)
    {
        var end = start + Int3.Along(axis, 2);
        var stored = chunk.EdgeAt(cell + Halved(start), axis);
        if (stored.Start.IsSolid == IsSolid(start) && stored.End.IsSolid == IsSolid(end))
            return stored;

        var solid = new Voxel(MaterialNear(FinePlace(IsFine(start) ? start : end)));
        return new(IsSolid(start) ? solid : default, IsSolid(end) ? solid : default, Crossing.Midpoint(axis, soft: true));
    }

    /// <summary>A far chunk knows only its surface's materials, so the plug of a cave takes one from the finer level's solid beside it.</summary>
    private byte MaterialNear(Int3 place)
    {
        for (int step = 0; step < 27; step++)
        {
            if (fineGrid!.VoxelAt(place + LevelBorder.StepOf(step)) is { IsSolid: true } voxel)
                return voxel.Material;
        }

        return MadeUpMaterial;
    }
}
