namespace Isocarve;

/// <summary>
/// Draws blocks where only blocks meet. A block's face belongs to the edge that pierces it, and its corners are the centres of the
/// four cells around that edge. It is two triangles, unless some of those cells have round voxels: they draw their own quarters,
/// and the rest fans from the middle of the face, so no T-junction is left.
/// </summary>
internal static class BlockFaces
{
    /// <param name="mesh">Takes the triangles.</param>
    /// <param name="start">The edge's first sample.</param>
    /// <param name="axis">The edge's axis.</param>
    /// <param name="solidStart">Whether the block is at the edge's start.</param>
    /// <param name="material">The block's material.</param>
    /// <param name="mixed">A bit for each quarter, by <see cref="CellOf"/>, that its cell draws.</param>
    public static void Add(TerrainMesh mesh, Int3 start, int axis, bool solidStart, byte material, int mixed = 0)
    {
        if (mixed == 0)
        {
            AddRectangle(mesh, start, axis, solidStart, material, 1, 1);
            return;
        }

        Double3 middle = start.Sample + Double3.Along(axis, 0.5), normal = Double3.Along(axis, solidStart ? 1 : -1);
        for (int quarter = 0; quarter < 4; quarter++)
        {
            int next = quarter + 1 & 3;
            bool fromMixed = (mixed >> quarter & 1) != 0, toMixed = (mixed >> next & 1) != 0;
            if (fromMixed && toMixed)
                continue;

            Double3 from = Corner(start, axis, quarter), to = Corner(start, axis, next), halfway = (from + to) * 0.5;
            int a = mesh.AddVertex(fromMixed ? halfway : from, normal, material), b = mesh.AddVertex(toMixed ? halfway : to, normal, material);
            mesh.AddTriangle(mesh.AddVertex(middle, normal, material), solidStart ? a : b, solidStart ? b : a);
        }
    }

    /// <summary>Adds the faces of several edges as one, counted along the next two axes.</summary>
    public static void AddRectangle(TerrainMesh mesh, Int3 start, int axis, bool solidStart, byte material, int width, int height)
    {
        Int3 corner = start + Int3.Along(axis), u = Int3.Along(axis == 2 ? 0 : axis + 1, width), v = Int3.Along(axis == 0 ? 2 : axis - 1, height);
        int first = mesh.AddVertices(4);
        var positions = mesh.PositionBuffer.Items.AsSpan(first, 4);
        (positions[0], positions[2]) = (ToVector(corner), ToVector(corner + u + v));
        (positions[1], positions[3]) = (ToVector(corner + (solidStart ? u : v)), ToVector(corner + (solidStart ? v : u)));
        var normal = ToVector(Int3.Along(axis, solidStart ? 1 : -1));
        for (int vertex = first; vertex < first + 4; vertex++)
            (mesh.NormalBuffer[vertex], mesh.MaterialBuffer[vertex]) = (normal, material);
        var indices = mesh.IndexBuffer.Extend(6);
        (indices[0], indices[1], indices[2], indices[3], indices[4], indices[5]) = (first, first + 1, first + 2, first, first + 2, first + 3);
    }

    /// <summary>The cell that holds a quarter of the face, counting counter-clockwise about the edge.</summary>
    public static Int3 CellOf(Int3 start, int axis, int quarter) =>
        start - Int3.Along((axis + 1) % 3, 1 - (quarter + 1 >> 1 & 1)) - Int3.Along((axis + 2) % 3, 1 - (quarter >> 1));

    private static System.Numerics.Vector3 ToVector(Int3 place) => new(place.X, place.Y, place.Z);

    private static Double3 Corner(Int3 start, int axis, int quarter) => CellOf(start, axis, quarter).ToDouble() + Double3.All(1);
}
