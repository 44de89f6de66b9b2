using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Turns a 3D field's crossed edges into vertices, by the rules of <see cref="SampledCrossing"/> in single precision.</summary>
internal readonly unsafe struct FieldVertices(float* values, Int3 size, float iso, bool solidAbove, bool midpoints)
{
    /// <summary>Adds a vertex for each of the edges along an axis that start at <paramref name="first"/> plus a bit's number along X.</summary>
    public void Add(TerrainMesh mesh, Int3 first, int axis, ulong edges)
    {
        int vertex = mesh.AddVertices(Bits.Count(edges)), layer = size.X * size.Y, y = first.Y, z = first.Z, dx = axis == 0 ? 1 : 0;
        var positions = mesh.PositionBuffer.Items;
        var normals = mesh.NormalBuffer.Items;
        Slope startY = new(y, size.Y, size.X), endY = new(axis == 1 ? y + 1 : y, size.Y, size.X);
        Slope startZ = new(z, size.Z, layer), endZ = new(axis == 2 ? z + 1 : z, size.Z, layer);
        float* row = values + y * size.X + z * layer;
        int stride = axis == 0 ? 1 : axis == 1 ? size.X : layer;
        for (; edges != 0; vertex++)
        {
            int x = first.X + Bits.Pop(ref edges);
            float* start = row + x, end = start + stride;
            float rise = (float)(*end - *start), t = (float)((float)(iso - *start) / rise);
            t = t > (float)Crossing.Margin ? t < 1 - (float)Crossing.Margin ? t : 1 - (float)Crossing.Margin : (float)Crossing.Margin;
            positions[vertex] = Floats.OnEdge(x, y, z, axis, midpoints ? Crossing.Steps / 2 : (int)(float)(t * Crossing.Steps + 0.5f));

            float nx = Floats.Lerp(new Slope(x, size.X, 1).At(start), new Slope(x + dx, size.X, 1).At(end), t);
            float ny = Floats.Lerp(startY.At(start), endY.At(end), t), nz = Floats.Lerp(startZ.At(start), endZ.At(end), t);
            if (!((float)((axis == 0 ? nx : axis == 1 ? ny : nz) * rise) > 0 && Floats.SquaredLength(nx, ny, nz) is > 1e-30f and < 1e30f))
                (nx, ny, nz) = Mend(nx, ny, nz, axis, (double)*end - *start);
            normals[vertex] = Floats.Unit(nx, ny, nz, !solidAbove);
        }
    }

    /// <summary>Makes a gradient agree with the edge's own rise, and brings one of extreme size into the range of floats.</summary>
    private static (float, float, float) Mend(float x, float y, float z, int axis, double rise)
    {
        var gradient = new Double3(x, y, z);
        gradient = double.IsFinite(gradient.Length) ? gradient : default;
        gradient = (gradient[axis] * rise > 0 ? gradient : gradient + Double3.Along(axis, rise - gradient[axis])).Normalized();
        return ((float)gradient.X, (float)gradient.Y, (float)gradient.Z);
    }

    /// <summary>A central difference along one axis, or a one-sided one at the field's border.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Slope(int place, int count, int stride)
    {
        private readonly int back = place > 0 ? -stride : 0, ahead = place + 1 < count ? stride : 0;
        private readonly float scale = (uint)(place - 1) < (uint)(count - 2) ? 0.5f : 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float At(float* sample) => (float)((float)(sample[ahead] - sample[back]) * scale);
    }
}
