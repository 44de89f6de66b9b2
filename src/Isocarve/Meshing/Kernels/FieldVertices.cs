using System.Numerics;
using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>The edge along an axis from a sample of a field.</summary>
internal readonly record struct FieldEdge(int X, int Y, int Z, int Axis);

/// <summary>Turns a 3D field's crossed edges into vertices, by the rules of <see cref="SampledCrossing"/> in single precision.</summary>
internal static unsafe class FieldVertices
{
    private const float Margin = (float)Crossing.Margin;

    /// <summary>Adding this to a float under 1 and taking it away again rounds the float to the lattice of crossings.</summary>
    private const float Rounder = (1 << 23) / Crossing.Steps;

    public static void Add(ScalarField field, ReadOnlySpan<FieldEdge> edges, bool midpoints, TerrainMesh mesh)
    {
        mesh.AddVertices(edges.Length);
        mesh.MaterialBuffer.Span.Fill(1);
        fixed (float* values = field.Values)
        fixed (Vector3* positions = mesh.PositionBuffer.Items, normals = mesh.NormalBuffer.Items)
            Fill(values, field.Size, field.Iso, field.SolidAbove ? -1 : 1, edges, midpoints, (float*)positions, (float*)normals);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Fill(float* values, Int3 size, float iso, float outwards, ReadOnlySpan<FieldEdge> edges, bool midpoints, float* position, float* normal)
    {
        nint row = size.X, layer = row * size.Y;
        nint* strides = stackalloc nint[] { 1, row, layer };
        uint innerX = (uint)Math.Max(size.X - 3, 0), innerY = (uint)Math.Max(size.Y - 3, 0), innerZ = (uint)Math.Max(size.Z - 3, 0);
        foreach (ref readonly var edge in edges)
        {
            float* start = values + edge.X + edge.Y * row + edge.Z * layer, end = start + strides[edge.Axis];
            float rise = (float)(*end - *start), t = (float)((float)(iso - *start) / rise);
            if (!(t > Margin && t < 1 - Margin))
                t = t > 0.5f ? 1 - Margin : Margin;

            (position[0], position[1], position[2]) = ((float)((float)edge.X + 0.5f), (float)((float)edge.Y + 0.5f), (float)((float)edge.Z + 0.5f));
            position[edge.Axis] = (float)(position[edge.Axis] + (midpoints ? 0.5f : (float)((float)(t + Rounder) - Rounder)));

            // Twice the gradient, by central differences.
            float x, y, z;
            if ((uint)(edge.X - 1) < innerX && (uint)(edge.Y - 1) < innerY && (uint)(edge.Z - 1) < innerZ)
            {
                x = Floats.Lerp((float)(start[1] - start[-1]), (float)(end[1] - end[-1]), t);
                y = Floats.Lerp((float)(start[row] - start[-row]), (float)(end[row] - end[-row]), t);
                z = Floats.Lerp((float)(start[layer] - start[-layer]), (float)(end[layer] - end[-layer]), t);
            }
            else
            {
                x = Floats.Lerp(Slope(start, edge.X, size.X, 1), Slope(end, edge.X + (edge.Axis == 0 ? 1 : 0), size.X, 1), t);
                y = Floats.Lerp(Slope(start, edge.Y, size.Y, row), Slope(end, edge.Y + (edge.Axis & 1), size.Y, row), t);
                z = Floats.Lerp(Slope(start, edge.Z, size.Z, layer), Slope(end, edge.Z + (edge.Axis >> 1), size.Z, layer), t);
            }

            float squared = Floats.SquaredLength(x, y, z), scale = (float)(outwards / Floats.Sqrt(squared));
            (normal[0], normal[1], normal[2]) = ((float)(x * scale), (float)(y * scale), (float)(z * scale));
            if (!((float)((float)(normal[edge.Axis] * outwards) * rise) > 0 && squared > 1e-30f))
                *(Vector3*)normal = (Vector3)(Mend(new(x, y, z), edge.Axis, 2 * ((double)*end - *start)) * outwards);
            position += 3;
            normal += 3;
        }
    }

    /// <summary>Twice the slope along one axis, one-sided at the field's border.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Slope(float* sample, int place, int count, nint stride) => place == 0 ? (float)(2 * (float)(sample[stride] - *sample))
        : place == count - 1 ? (float)(2 * (float)(*sample - sample[-stride])) : (float)(sample[stride] - sample[-stride]);

    /// <summary>The direction of a gradient that disagrees with the edge's own rise, or whose size is too extreme for floats.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Double3 Mend(Double3 gradient, int axis, double rise)
    {
        gradient = double.IsFinite(gradient.Length) ? gradient : default;
        return (gradient[axis] * rise > 0 ? gradient : gradient + Double3.Along(axis, rise - gradient[axis])).Normalized();
    }
}
