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
        var middle = start.Sample + Double3.Along(axis, 0.5);
        var normal = Double3.Along(axis, solidStart ? 1 : -1);
        if (mixed == 0)
        {
            int first = mesh.VertexCount;
            for (int quarter = 0; quarter < 4; quarter++)
                mesh.AddVertex(Corner(start, axis, solidStart ? quarter : 3 - quarter), normal, material);
            mesh.AddTriangle(first, first + 1, first + 2);
            mesh.AddTriangle(first, first + 2, first + 3);
            return;
        }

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

    /// <summary>The cell that holds a quarter of the face, counting counter-clockwise about the edge.</summary>
    public static Int3 CellOf(Int3 start, int axis, int quarter) =>
        start - Int3.Along((axis + 1) % 3, 1 - (quarter + 1 >> 1 & 1)) - Int3.Along((axis + 2) % 3, 1 - (quarter >> 1));

    private static Double3 Corner(Int3 start, int axis, int quarter) => CellOf(start, axis, quarter).ToDouble() + Double3.All(1);
}
