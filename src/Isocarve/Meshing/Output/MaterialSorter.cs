namespace Isocarve;

/// <summary>Sorts a mesh's triangles by their first vertex's material. Neighbours mostly share theirs, so it moves a run at a time.</summary>
internal sealed class MaterialSorter
{
    private readonly int[] slots = new int[256];
    private Buffer<Run> runs = new();
    private Buffer<int> spare = new();

    /// <summary>Where the runs end among the mesh's indices.</summary>
    private int noted;

    public void Reset() => runs.Count = noted = 0;

    /// <summary>Notes the triangles added since the last call. If they are known to have one material, that saves looking at each.</summary>
    public void Note(TerrainMesh mesh, byte onlyMaterial)
    {
        int end = mesh.IndexBuffer.Count;
        while (noted < end)
        {
            byte material = onlyMaterial != 0 ? onlyMaterial : mesh.MaterialBuffer[mesh.IndexBuffer[noted]];
            int count = onlyMaterial != 0 ? end - noted : RunLength(mesh.Indices[noted..], mesh.MaterialBuffer.Items, material);
            if (runs.Count > 0 && runs[runs.Count - 1].Material == material)
                runs[runs.Count - 1].Count += count;
            else
                runs.Add(new Run { Start = noted, Count = count, Material = material });
            noted += count;
        }
    }

    /// <summary>Sorts the triangles from an index on, and gives each material a range.</summary>
    public void Sort(TerrainMesh mesh, MeshPart part, int start)
    {
        noted = Math.Max(noted, start);
        Note(mesh, onlyMaterial: 0);
        Array.Clear(slots, 0, slots.Length);
        foreach (var run in runs.Span)
            slots[run.Material] += run.Count;

        for (int material = 1, next = start; material < slots.Length; material++)
        {
            int count = slots[material];
            if (count > 0)
                mesh.RangeBuffer.Add(new MeshRange((byte)material, part, next, count));
            slots[material] = next;
            next += count;
        }

        if (runs.Count > 1)
            Move(mesh, start);
        Reset();
    }

    private static int RunLength(ReadOnlySpan<int> indices, byte[] materials, byte material)
    {
        int length = 0;
        while (length < indices.Length && materials[indices[length]] == material)
            length += 3;
        return length;
    }

    private void Move(TerrainMesh mesh, int start)
    {
        spare.MatchRoom(mesh.IndexBuffer);
        var sorted = spare.Reset(mesh.IndexBuffer.Count);
        mesh.Indices[..start].CopyTo(sorted);
        foreach (var run in runs.Span)
        {
            mesh.Indices.Slice(run.Start, run.Count).CopyTo(sorted[slots[run.Material]..]);
            slots[run.Material] += run.Count;
        }

        (mesh.IndexBuffer, spare) = (spare, mesh.IndexBuffer);
    }

    private struct Run
    {
        public int Start, Count;
        public byte Material;
    }
}
