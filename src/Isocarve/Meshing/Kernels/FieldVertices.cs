using System.Numerics;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace Isocarve;

/// <summary>The edge along an axis from a sample of a field.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct FieldEdge(int X, int Y, int Z, int Axis);

/// <summary>
/// Turns a 3D field's crossed edges into vertices, by the rules of <see cref="SampledCrossing"/> in single precision. A batch's
/// values and slopes are first copied side by side, so that the divisions and roots can then be done several at a time.
/// </summary>
internal readonly unsafe struct FieldVertices(float iso, float outwards, bool midpoints)
{
    private const float Margin = (float)Crossing.Margin;

    /// <summary>A gradient whose square is smaller is too near the least float for its direction to be trusted.</summary>
    private const float LeastSquared = 1e-30f;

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
                int count = Math.Min(Batch, edges.Length - first);
                int done = 0;
                Gather(values, field.Size, all + first, count, batch);
#if NET
                if (Lanes.IsSupported)
                    done = rules.PlaceLanes(batch, all + first, count, positions + first, normals + first);
#endif
                rules.PlaceEach(batch + done, all + first + done, count - done, positions + first + done, normals + first + done);
            }
        }
    }

    /// <summary>The slopes are twice the gradient, by central differences.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Gather(float* values, Int3 size, FieldEdge* edge, int count, float* batch)
    {
        nint row = size.X;
        nint layer = row * size.Y;
        nint* strides = stackalloc nint[] { 1, row, layer };

        // An edge that starts from 1 to this far along each axis has neighbours all round both its ends.
        uint innerX = (uint)Math.Max(size.X - 3, 0);
        uint innerY = (uint)Math.Max(size.Y - 3, 0);
        uint innerZ = (uint)Math.Max(size.Z - 3, 0);
        for (var past = edge + count; edge < past; edge++, batch++)
        {
            nint axis = edge->Axis;
            float* start = values + edge->X + edge->Y * row + edge->Z * layer;
            float* end = start + strides[axis];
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
    private static float Slope(float* sample, nint place, int count, nint stride)
    {
        if (place == 0)
            return (float)(2 * (float)(sample[stride] - *sample));
        if (place == count - 1)
            return (float)(2 * (float)(*sample - sample[-stride]));
        return (float)(sample[stride] - sample[-stride]);
    }

    /// <summary>The direction of a gradient that disagrees with the edge's own rise, or whose size is too extreme for floats.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Double3 Mend(float* batch, float share, int axis)
    {
        double Along(int slopes) => Floats.Lerp(batch[slopes], batch[End + slopes], share);
        var gradient = new Double3(Along(X), Along(Y), Along(Z));
        if (!double.IsFinite(gradient.Length))
            gradient = default;

        double rise = 2 * ((double)batch[End] - *batch);
        bool agrees = gradient[axis] * rise > 0;
        return (agrees ? gradient : gradient + Double3.Along(axis, rise - gradient[axis])).Normalized();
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
            float slope = (float)(((float*)normals)[edges->Axis] * outwards);
            bool agrees = (float)(slope * (float)(batch[End] - *batch)) > 0;
            if (!agrees)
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
    private static Vector<float> Lerp(float* slopes, Vector<float> share) =>
        Vector.Load(slopes) + (Vector.Load(slopes + End) - Vector.Load(slopes)) * share;

    /// <summary>Keeps shares off the ends. Positive floats are in the order of their bits, and ints have one least and greatest everywhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Clamp(Vector<float> shares)
    {
        var raised = Vector.Max(shares.As<float, int>(), Lanes.All(Margin).As<float, int>());
        return Vector.Min(raised, Lanes.All(1 - Margin).As<float, int>()).As<int, float>();
    }

    /// <summary>An edge in each group of lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Load(FieldEdge* edge) =>
        Shuffles.Join(Vector128.Load((float*)edge), Shuffles.HasTwoGroups ? Vector128.Load((float*)(edge + 4)) : default);

    /// <summary>Does what <see cref="PlaceEach"/> does, and returns how many it placed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int PlaceLanes(float* batch, FieldEdge* edges, int count, Vector3* positions, Vector3* normals)
    {
        for (nint i = 0; i + Lanes.Count <= count; i += Lanes.Count)
        {
            // Each holds an edge, until they are transposed. That only moves the bits, which are those of ints.
            var x = Load(edges + i);
            var y = Load(edges + i + 1);
            var z = Load(edges + i + 2);
            var axes = Load(edges + i + 3);
            Shuffles.Transpose(ref x, ref y, ref z, ref axes);
            var axis = axes.As<float, int>();

            var start = Vector.Load(batch + i);
            var rise = Vector.Load(batch + End + i) - start;
            var exact = (Lanes.All(iso) - start) / rise;
            var share = Clamp(exact);
            var along = midpoints ? Lanes.All(0.5f) : share + Lanes.All(Rounder) - Lanes.All(Rounder);
            Lanes.Of(x.As<float, int>(), y.As<float, int>(), z.As<float, int>()).OnEdges(axis, along).Store(positions + i);

            var gradient = new Lanes(Lerp(batch + X + i, share), Lerp(batch + Y + i, share), Lerp(batch + Z + i, share));
            var squared = gradient.SquaredLength;
            var sign = Lanes.All(outwards);
            var normal = gradient * (sign / Vector.SquareRoot(squared));
            normal.Store(normals + i);

            var agrees = Vector.GreaterThan(normal.Along(axis) * sign * rise, Vector<float>.Zero);
            var isLong = Vector.GreaterThan(squared, Lanes.All(LeastSquared));
            var isNumber = Vector.Equals(exact, exact);
            if ((agrees & isLong & isNumber) != Vector<int>.AllBitsSet)
                PlaceEach(batch + i, edges + i, Lanes.Count, positions + i, normals + i);
        }

        return count - count % Lanes.Count;
    }
#endif
}
