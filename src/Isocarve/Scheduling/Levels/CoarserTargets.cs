using System.Numerics;

namespace Isocarve;

/// <summary>
/// Finds, for each vertex of a chunk's mesh, the nearest point on the surface that the next level has there, with its creases cut off.
/// A vertex on a side of the chunk stays on that side, so the neighbour there gives it the same target.
/// </summary>
internal sealed class CoarserTargets(ChunkLayout layout, MeshOptions options)
{
    private readonly ChunkFolder folder = new(layout);
    private readonly ChunkMesher3D mesher = new(MeshRules.Far(new() { Style = MeshStyle.Smooth, BlendMaterials = true }));
    private readonly ChunkGrid grid = new(layout);
    private readonly Dictionary<ChunkKey, Chunk> only = [];
    private readonly TerrainMesh coarse = new();

    /// <summary>The triangles of each coarse cell form a list: its first, and each one's next. Both are numbers plus one.</summary>
    private readonly int[] firstInCell = new int[layout.Size * layout.Size * layout.Size / 8];
    private Buffer<int> nextInCell = new();

    private int Half => layout.Size / 2;

    /// <summary>Fills a finished mesh's <see cref="TerrainMesh.CoarserPositions"/>.</summary>
    public void Find(Chunk chunk, int level, double voxelSize, TerrainMesh mesh)
    {
        // The chunk is folded into the first eighth of an empty one, whose other cells are then ignored.
        only[default] = chunk;
        grid.Chunks[default] = folder.Fold(new(default, 1), layout.Empty, only);
        only.Clear();
        coarse.Reset(default);
        mesher.Build(grid, default, coarse);
        SortIntoCells();

        double cell = 2 << level;
        double flip = options.Space == MeshSpace.LeftHanded ? -1 : 1;
        var targets = mesh.CoarserBuffer.Reset(mesh.VertexCount);
        for (int i = 0; i < targets.Length; i++)
        {
            // Rounding to the lattice undoes the rounding of world units, so a vertex on a side is found to be on it.
            Double3 position = mesh.Positions[i];
            var inCells = (position with { Z = position.Z * flip } / voxelSize - Double3.All(0.5)) / cell;
            var target = (Nearest(Crossing.Snap(inCells * 4) / 4) * cell + Double3.All(0.5)) * voxelSize;
            targets[i] = (Vector3)(target with { Z = target.Z * flip });
        }
    }

    private static Double3 OnSegment(Double3 point, Double3 a, Double3 b) =>
        a.Is(b) ? a : Double3.Lerp(a, b, Scalar.Clamp((point - a).Dot(b - a) / (b - a).Dot(b - a), 0, 1));

    private Double3 CornerAt(int index) => (Double3)coarse.Positions[coarse.Indices[index]] - Double3.All(0.5);

    private int NumberOf(int x, int y, int z) => x + Half * (y + Half * z);

    private void SortIntoCells()
    {
        Array.Clear(firstInCell, 0, firstInCell.Length);
        nextInCell.Reset(coarse.Indices.Length / 3);
        for (int triangle = 0; triangle < nextInCell.Count; triangle++)
        {
            var (x, y, z) = Int3.Floor((CornerAt(3 * triangle) + CornerAt(3 * triangle + 1) + CornerAt(3 * triangle + 2)) / 3);
            if (x >= Half || y >= Half || z >= Half)
                continue;

            nextInCell[triangle] = firstInCell[NumberOf(x, y, z)];
            firstInCell[NumberOf(x, y, z)] = triangle + 1;
        }
    }

    /// <summary>A bit for each of the chunk's six sides that a point is on or beyond.</summary>
    private int SidesOf(Double3 point)
    {
        int sides = 0;
        for (int axis = 0; axis < 3; axis++)
            sides |= (point[axis] <= 0 ? 1 : point[axis] >= Half ? 2 : 0) << (2 * axis);
        return sides;
    }

    /// <summary>A point with no coarser surface within a cell stays where it is, and so does one beyond a side, which its neighbour cannot see.</summary>
    private Double3 Nearest(Double3 point)
    {
        if (!point.Is(point.Clamp(0, Half)))
            return point;

        int sides = SidesOf(point);
        var low = Int3.Floor((point - Double3.All(1)).Clamp(0, Half - 1));
        var high = Int3.Floor((point + Double3.All(1)).Clamp(0, Half - 1));
        var best = (Point: point, Square: 1.0);
        foreach (var (x, y, z) in new KeyRange(new(low.X, low.Y, low.Z), new(high.X, high.Y, high.Z)))
        {
            for (int next = firstInCell[NumberOf(x, y, z)]; next != 0; next = nextInCell[next - 1])
                TryTriangle(point, sides, 3 * (next - 1), ref best);
        }

        return best.Point;
    }

    private void TryTriangle(Double3 point, int sides, int first, ref (Double3 Point, double Square) best)
    {
        var normal = (CornerAt(first + 1) - CornerAt(first)).Cross(CornerAt(first + 2) - CornerAt(first));
        bool isOver = sides == 0;
        for (int corner = 0; corner < 3; corner++)
        {
            var from = CornerAt(first + corner);
            var to = CornerAt(first + (corner + 1) % 3);
            isOver &= (to - from).Cross(point - from).Dot(normal) >= 0;
            if ((SidesOf(from) & sides) == sides)
                Try(point, OnSegment(point, from, (SidesOf(to) & sides) == sides ? to : from), ref best);
        }

        if (isOver)
            Try(point, point - normal * ((point - CornerAt(first)).Dot(normal) / normal.Dot(normal)), ref best);
    }

    private static void Try(Double3 point, Double3 candidate, ref (Double3 Point, double Square) best)
    {
        double square = (candidate - point).Dot(candidate - point);
        if (square < best.Square)
            best = (candidate, square);
    }
}
