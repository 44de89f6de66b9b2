namespace Isocarve;

/// <summary>Greedy meshing: joins the faces of blocks that lie in one plane and share a material into rectangles.</summary>
internal sealed class FaceMerger
{
    private const int Side = 32;

    /// <summary>For each axis, way of facing, layer and row, a bit for each face that waits to be drawn.</summary>
    private readonly uint[] faces = new uint[6 * Side * Side];

    public void Add(Int3 start, int axis, bool solidStart) =>
        faces[((2 * axis + (solidStart ? 1 : 0)) * Side + start[axis]) * Side + start[(axis + 2) % 3]] |= 1u << start[(axis + 1) % 3];

    public void Emit(SamplePlanes samples, TerrainMesh mesh)
    {
        for (int row = 0; row < faces.Length; row++)
        {
            while (faces[row] != 0)
                EmitRectangle(row, samples, mesh);
        }
    }

    private void EmitRectangle(int row, SamplePlanes samples, TerrainMesh mesh)
    {
        int axis = row / (2 * Side * Side), u = Bits.Lowest(faces[row]), v = row % Side, width = 1, height = 0;
        bool solidStart = row / (Side * Side) % 2 == 1;
        Int3 alongU = Int3.Along((axis + 1) % 3), alongV = Int3.Along((axis + 2) % 3);
        var start = Int3.Along(axis, row / Side % Side) + alongU * u + alongV * v;
        var block = solidStart ? start : start + Int3.Along(axis);
        byte material = samples[block].Material;

        bool Joins(int across, int up) => Bits.Has(faces[row + up], u + across) && samples[block + alongU * across + alongV * up].Material == material;

        bool RowJoins(int up)
        {
            int across = 0;
            while (across < width && Joins(across, up))
                across++;
            return across == width;
        }

        while (Joins(width, 0))
            width++;
        for (; v + height < Side && RowJoins(height); height++)
            faces[row + height] &= ~(uint)(Bits.Below(width) << u);
        BlockFaces.AddRectangle(mesh, start, axis, solidStart, material, width, height);
    }
}
