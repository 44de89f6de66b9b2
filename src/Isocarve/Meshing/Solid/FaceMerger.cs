using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Greedy meshing: joins the faces of blocks that lie in one plane and share a material into rectangles. A plane's faces are bits, a word
/// to a strip. A rectangle is a run of bits in one strip, grown over the next strips for as long as they have all of those bits.
/// </summary>
internal sealed unsafe class FaceMerger(BlockQuads quads)
{
    private const int Side = 32;
    private const int Planes = BlockQuad.Facings * Side;

    /// <summary>Each plane is followed by an empty strip, which ends a rectangle that reaches its side.</summary>
    private const int PlaneStride = Side + 1;

    /// <summary>The faces of one material, by facing, layer and strip. Strips across X run along Y, and the others along X.</summary>
    private readonly uint[] strips = new uint[Planes * PlaneStride];

    /// <summary>For each plane, a bit for each strip that has been given faces.</summary>
    private readonly uint[] filled = new uint[Planes];

    /// <summary>For each material, the last of its rows in <see cref="rows"/>, counted from 1.</summary>
    private readonly int[] lastRows = new int[256];
    private Buffer<Row> rows = new();

    /// <summary>Takes the faces on the edges along an axis that start in a row of samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(SamplePlanes samples, int row, int y, int z, int axis, ulong faces)
    {
        ulong solid = samples.Solid[row];
        if (samples.OnlyMaterial == 0)
        {
            SetAside(samples, row, y, z, axis, faces);
            return;
        }

        Load((uint)faces, (uint)solid, y, z, axis);
    }

    /// <summary>Merges all that it has taken, a material at a time.</summary>
    public void Merge(SamplePlanes samples)
    {
        if (samples.OnlyMaterial != 0)
        {
            MergeLoaded(samples.OnlyMaterial);
            return;
        }

        for (int material = 1; material < lastRows.Length; material++)
        {
            if (lastRows[material] == 0)
                continue;

            for (int number = lastRows[material]; number != 0; number = rows[number - 1].Previous)
            {
                var row = rows[number - 1];
                Load(row.Faces, row.Solid, row.Y, row.Z, row.Axis);
            }

            MergeLoaded((byte)material);
            lastRows[material] = 0;
        }

        rows.Count = 0;
    }

    /// <summary>Splits a row's faces by their blocks' materials, for <see cref="Merge"/> to load in turn.</summary>
    private void SetAside(SamplePlanes samples, int row, int y, int z, int axis, ulong faces)
    {
        while (faces != 0)
        {
            byte material = samples.SolidEndOf(row, Bits.Lowest(faces), axis).Material;
            ulong alike = faces & samples.EdgesHolding(row, axis, material);
            rows.Add(new Row((uint)alike, (uint)samples.Solid[row], lastRows[material], (byte)y, (byte)z, (byte)axis));
            lastRows[material] = rows.Count;
            faces &= ~alike;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(uint faces, uint solid, int y, int z, int axis)
    {
        if (axis == 0)
        {
            // Each of a row's faces across X lies in a plane of its own.
            for (ulong rest = faces; rest != 0;)
            {
                int x = Bits.Pop(ref rest);
                int facing = (int)(solid >> x) & 1;
                Mark(plane: facing * Side + x, strip: z, 1u << y);
            }

            return;
        }

        int backwards = BlockQuad.FacingOf(axis, solidStart: false) * Side + (axis == 1 ? y : z);
        int strip = axis == 1 ? z : y;
        Mark(backwards, strip, faces & ~solid);
        Mark(backwards + Side, strip, faces & solid);
    }

    /// <summary>It is called with no faces too, since a branch on that could not be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mark(int plane, int strip, uint faces)
    {
        strips[plane * PlaneStride + strip] |= faces;
        filled[plane] |= (faces != 0 ? 1u : 0) << strip;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MergeLoaded(byte material)
    {
        fixed (uint* all = strips)
        {
            for (int plane = 0; plane < Planes; plane++)
            {
                for (ulong rest = filled[plane]; rest != 0;)
                {
                    int number = Bits.Pop(ref rest);
                    uint* strip = all + plane * PlaneStride + number;
                    while (*strip != 0)
                        TakeRectangle(strip, plane, number, material);
                }

                filled[plane] = 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeRectangle(uint* strip, int plane, int number, byte material)
    {
        // Adding a word's lowest bit to it clears its lowest run.
        uint bits = *strip;
        uint run = bits & ~(bits + (bits & (0 - bits)));
        *strip = bits ^ run;
        int height = 1;
        for (; (strip[height] & run) == run; height++)
            strip[height] ^= run;

        int first = Bits.Lowest(run);
        int length = Bits.Count(run);
        int layer = (int)((uint)plane % Side);
        byte facing = (byte)((uint)plane / Side);

        // Across Y, strips run along X, which is V there. Across the other axes they run along U.
        if (facing / 2 == 1)
            quads.Add(new(layer, U: number, V: first, (byte)height, (byte)length, facing, material));
        else
            quads.Add(new(layer, U: first, V: number, (byte)length, (byte)height, facing, material));
    }

    /// <summary>The faces of one material on a row's edges along one axis, and the number of that material's row before.</summary>
    private readonly record struct Row(uint Faces, uint Solid, int Previous, byte Y, byte Z, byte Axis);
}
