using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Greedy meshing: joins the faces of blocks that lie in one plane and share a material into rectangles. A plane's faces are bits, a word
/// to a strip. A rectangle is a run of bits in one strip, grown over the next strips for as long as they have all of those bits.
/// </summary>
internal sealed unsafe class FaceMerger(BlockQuads quads)
{
    private const int Side = 32;

    /// <summary>Each plane is followed by empty strips, which end a rectangle that reaches its side.</summary>
    private const int PlaneStride = 2 * Side;

    /// <summary>The faces of one material, by facing, layer and strip. Strips across X run along Y, and the others along X.</summary>
    private readonly uint[] strips = new uint[BlockQuad.Facings * Side * PlaneStride];

    /// <summary>The strips that hold faces. Those of each plane are in order.</summary>
    private readonly int[] filled = new int[BlockQuad.Facings * Side * Side + 1];

    /// <summary>For each material, the last of its rows in <see cref="rows"/>, counted from 1.</summary>
    private readonly int[] lastRows = new int[256];
    private Buffer<Row> rows = new();
    private Buffer<int> order = new();
    private int filledCount;

    /// <summary>Takes the faces on the edges along an axis that start in a row of samples. Rows must come in the order of Z, then Y.</summary>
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

            order.Count = 0;
            for (int number = lastRows[material]; number != 0; number = rows[number - 1].Previous)
                order.Add(number - 1);
            for (int i = order.Count - 1; i >= 0; i--)
            {
                var row = rows[order[i]];
                Load(row.Faces, row.Solid, row.Y, row.Z, row.Axis);
            }

            MergeLoaded((byte)material);
            lastRows[material] = 0;
        }

        rows.Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StripAt(int facing, int layer, int strip) => (facing * Side + layer) * PlaneStride + strip;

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
                Mark(StripAt(facing: (int)(solid >> x) & 1, layer: x, strip: z), 1u << y);
            }

            return;
        }

        int backwards = axis == 1 ? StripAt(facing: 2, layer: y, strip: z) : StripAt(facing: 4, layer: z, strip: y);
        Mark(backwards, faces & ~solid);
        Mark(backwards + Side * PlaneStride, faces & solid);
    }

    /// <summary>The strip is always written to the list, and kept only if it is new there. A branch on that could not be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mark(int strip, uint faces)
    {
        uint before = strips[strip];
        strips[strip] = before | faces;
        filled[filledCount] = strip;
        filledCount += (before == 0) & (faces != 0) ? 1 : 0;
    }

    private void MergeLoaded(byte material)
    {
        fixed (uint* all = strips)
        {
            foreach (int at in filled.AsSpan(0, filledCount))
            {
                uint* strip = all + at;
                while (*strip != 0)
                    TakeRectangle(strip, (uint)at, material);
            }
        }

        filledCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeRectangle(uint* strip, uint at, byte material)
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
        int number = (int)(at % PlaneStride);
        int layer = (int)(at / PlaneStride % Side);
        byte facing = (byte)(at / PlaneStride / Side);

        // Across Y, strips run along X, which is V there. Across the other axes they run along U.
        if ((facing >> 1) == 1)
            quads.Add(new(layer, U: number, V: first, (byte)height, (byte)length, facing, material));
        else
            quads.Add(new(layer, U: first, V: number, (byte)length, (byte)height, facing, material));
    }

    /// <summary>The faces of one material on a row's edges along one axis, and the number of that material's row before.</summary>
    private readonly record struct Row(uint Faces, uint Solid, int Previous, byte Y, byte Z, byte Axis);
}
