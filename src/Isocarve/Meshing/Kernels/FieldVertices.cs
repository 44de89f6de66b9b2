using System.Numerics;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace Isocarve;

/// <summary>The edge along an axis from a sample of a field.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct FieldEdge(int X, int Y, int Z, int Axis);

/// <summary>
/// Turns a 3D field's crossed edges into vertices, by the rules of <see cref="SampledCrossing"/> in single precision. A batch's
/// values and slopes are first copied side by side, so that the divisions and roots can then be done eight at a time.
/// </summary>
internal readonly unsafe struct FieldVertices(float iso, float outwards, bool midpoints)
{
    private const float Margin = (float)Crossing.Margin, LeastSquared = 1e-30f;

    /// <summary>Adding this to a float under 1 and taking it away again rounds the float to the lattice of crossings.</summary>
    private const float Rounder = (1 << 23) / Crossing.Steps;

    // Where a batch keeps the value at each edge's start, then the slopes there along X, Y and Z, and the same for its end.
    private const int Batch = 128, X = Batch, Y = 2 * Batch, Z = 3 * Batch, End = 4 * Batch;

    public static void Add(ScalarField field, ReadOnlySpan<FieldEdge> edges, bool midpoints, TerrainMesh mesh)
    {
        int firstVertex = mesh.AddVertices(edges.Length);
        var rules = new FieldVertices(field.Iso, field.SolidAbove ? -1 : 1, midpoints);
        float* batch = stackalloc float[2 * End];
        fixed (float* values = field.Values)
        fixed (FieldEdge* all = edges)
        fixed (Vector3* positions = mesh.PositionBuffer.Span[firstVertex..], normals = mesh.NormalBuffer.Span[firstVertex..])
        {
            for (int first = 0; first < edges.Length; first += Batch)
            {
                int count = Math.Min(Batch, edges.Length - first), done = 0;
                Gather(values, field.Size, all + first, count, batch);
#if NET
                if (Avx2.IsSupported)
                    done = rules.PlaceEights(batch, all + first, count, positions + first, normals + first);
#endif
                rules.PlaceEach(batch + done, all + first + done, count - done, positions + first + done, normals + first + done);
            }
        }
    }

    /// <summary>The slopes are twice the gradient, by central differences.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Gather(float* values, Int3 size, FieldEdge* edge, int count, float* batch)
    {
        nint row = size.X, layer = row * size.Y;
        uint innerX = (uint)Math.Max(size.X - 3, 0), innerY = (uint)Math.Max(size.Y - 3, 0), innerZ = (uint)Math.Max(size.Z - 3, 0);
        for (var past = edge + count; edge < past; edge++, batch++)
        {
            nint axis = edge->Axis;
            float* start = values + edge->X + edge->Y * row + edge->Z * layer, end = start + (axis - 1 >> 8 & 1 | -(axis & 1) & row | -(axis >> 1) & layer);
            batch[0] = *start;
            batch[End] = *end;
            if ((uint)(edge->X - 1) >= innerX || (uint)(edge->Y - 1) >= innerY || (uint)(edge->Z - 1) >= innerZ)
            {
                batch[X] = Slope(start, edge->X, size.X, 1);
                batch[Y] = Slope(start, edge->Y, size.Y, row);
                batch[Z] = Slope(start, edge->Z, size.Z, layer);
                batch[End + X] = Slope(end, edge->X + (axis == 0 ? 1 : 0), size.X, 1);
                batch[End + Y] = Slope(end, edge->Y + (axis & 1), size.Y, row);
                batch[End + Z] = Slope(end, edge->Z + (axis >> 1), size.Z, layer);
                continue;
            }

            batch[X] = start[1] - start[-1];
            batch[Y] = start[row] - start[-row];
            batch[Z] = start[layer] - start[-layer];
            batch[End + X] = end[1] - end[-1];
            batch[End + Y] = end[row] - end[-row];
            batch[End + Z] = end[layer] - end[-layer];
        }
    }

    /// <summary>Twice the slope along one axis, one-sided at the field's border.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Slope(float* sample, nint place, int count, nint stride) => place == 0 ? (float)(2 * (float)(sample[stride] - *sample))
        : place == count - 1 ? (float)(2 * (float)(*sample - sample[-stride])) : (float)(sample[stride] - sample[-stride]);

    /// <summary>The direction of a gradient that disagrees with the edge's own rise, or whose size is too extreme for floats.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Double3 Mend(float* batch, float share, int axis)
    {
        double Along(int slopes) => Floats.Lerp(batch[slopes], batch[End + slopes], share);
        var (gradient, rise) = (new Double3(Along(X), Along(Y), Along(Z)), 2 * ((double)batch[End] - *batch));
        gradient = double.IsFinite(gradient.Length) ? gradient : default;
        return (gradient[axis] * rise > 0 ? gradient : gradient + Double3.Along(axis, rise - gradient[axis])).Normalized();
    }

    /// <summary>Each step is a loop of its own, with few enough variables for Mono to keep them in registers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void PlaceEach(float* batch, FieldEdge* edges, int count, Vector3* positions, Vector3* normals)
    {
        float* shares = stackalloc float[Batch];
        Divide(batch, batch + count, shares);
        Place(shares, shares + count, edges, positions);
        Point(batch, batch + count, shares, normals);
        Floats.Normalize(normals, normals + count);
        for (int i = 0; i < count; i++, batch++, edges++, normals++)
        {
            if (!((float)((float)(((float*)normals)[edges->Axis] * outwards) * (float)(batch[End] - *batch)) > 0))
                *normals = (Vector3)(Mend(batch, shares[i], edges->Axis) * outwards);
        }
    }

    private void Divide(float* batch, float* end, float* share)
    {
        for (; batch < end; batch++, share++)
        {
            *share = (float)(iso - *batch) / (float)(batch[End] - *batch);
            if (!(*share > Margin && *share < 1 - Margin))
                *share = *share > 0.5f ? 1 - Margin : Margin;
        }
    }

    private void Place(float* share, float* end, FieldEdge* edge, Vector3* position)
    {
        for (; share < end; share++, edge++, position++)
        {
            float along = midpoints ? 0.5f : (float)((float)(*share + Rounder) - Rounder);
            position->X = (float)edge->X + 0.5f;
            position->Y = (float)edge->Y + 0.5f;
            position->Z = (float)edge->Z + 0.5f;
            ((float*)position)[edge->Axis] += along;
        }
    }

    /// <summary>A gradient that is too small for floats becomes zero, and so is mended.</summary>
    private void Point(float* batch, float* end, float* share, Vector3* normal)
    {
        for (; batch < end; batch++, share++, normal++)
        {
            normal->X = Floats.Lerp(batch[X], batch[End + X], *share) * outwards;
            normal->Y = Floats.Lerp(batch[Y], batch[End + Y], *share) * outwards;
            normal->Z = Floats.Lerp(batch[Z], batch[End + Z], *share) * outwards;
            if (!(Floats.SquaredLength(normal) > LeastSquared))
                *normal = default;
        }
    }

#if NET
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Lerp(float* slopes, Vector256<float> t) =>
        Vector256.Load(slopes) + (Vector256.Load(slopes + End) - Vector256.Load(slopes)) * t;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Pair(FieldEdge* edge) => Vector256.Create(Vector128.Load((int*)edge), Vector128.Load((int*)(edge + 4)));

    /// <summary>Returns how many it placed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int PlaceEights(float* batch, FieldEdge* edges, int count, Vector3* positions, Vector3* normals)
    {
        for (nint i = 0; i + Lanes.Count <= count; i += Lanes.Count)
        {
            Vector256<int> a = Pair(edges + i), b = Pair(edges + i + 1), c = Pair(edges + i + 2), d = Pair(edges + i + 3);
            Vector256<int> evenXY = Avx2.UnpackLow(a, c), oddXY = Avx2.UnpackLow(b, d), evenZ = Avx2.UnpackHigh(a, c), oddZ = Avx2.UnpackHigh(b, d);
            Vector256<int> x = Avx2.UnpackLow(evenXY, oddXY), y = Avx2.UnpackHigh(evenXY, oddXY);
            Vector256<int> z = Avx2.UnpackLow(evenZ, oddZ), axis = Avx2.UnpackHigh(evenZ, oddZ);

            Vector256<float> start = Vector256.Load(batch + i), rise = Vector256.Load(batch + End + i) - start, sign = Vector256.Create(outwards);
            var t = Avx.Min(Avx.Max((Vector256.Create(iso) - start) / rise, Vector256.Create(Margin)), Vector256.Create(1 - Margin));
            var along = midpoints ? Vector256.Create(0.5f) : t + Vector256.Create(Rounder) - Vector256.Create(Rounder);
            Lanes.OnEdges(x, y, z, axis, along).Store((float*)(positions + i));

            var gradient = new Lanes(Lerp(batch + X + i, t), Lerp(batch + Y + i, t), Lerp(batch + Z + i, t));
            var squared = gradient.SquaredLength;
            var normal = gradient * (sign / Vector256.Sqrt(squared));
            normal.Store((float*)(normals + i));

            var sound = Vector256.GreaterThan(normal.Along(axis) * sign * rise, default) & Vector256.GreaterThan(squared, Vector256.Create(LeastSquared));
            if (sound.ExtractMostSignificantBits() != 0xFF)
                PlaceEach(batch + i, edges + i, Lanes.Count, positions + i, normals + i);
        }

        return count & -Lanes.Count;
    }
#endif
}
