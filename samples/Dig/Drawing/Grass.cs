using System.Numerics;
using Isocarve;

namespace Dig;

/// <summary>Makes a tuft of blades, a triangle each, on every scattered point.</summary>
internal static class Grass
{
    private const int BladesInTuft = 3, MostVertices = ushort.MaxValue;
    private const float HalfWidth = 0.035f, ShadeAtRoot = 0.35f, ShadeAtTip = -0.25f;

    private static readonly Vector3[] Positions = new Vector3[MostVertices], Normals = new Vector3[MostVertices];

    // These are the same for every chunk.
    private static readonly MaterialBlend[] Blends = [.. Enumerable.Repeat(new MaterialBlend(new(Land.Grass), Vector3.UnitX), MostVertices)];
    private static readonly float[] Shades = [.. Enumerable.Range(0, MostVertices).Select(vertex => vertex % 3 == 2 ? ShadeAtTip : ShadeAtRoot)];
    private static readonly ushort[] Indices = [.. Enumerable.Range(0, MostVertices).Select(vertex => (ushort)vertex)];
    private static readonly Vector3[] Ways = [.. Enumerable.Range(0, 256).Select(angle => new Vector3(MathF.Cos(angle), 0, MathF.Sin(angle)))];

    public static GpuMesh Grow(IReadOnlyList<ScatterPoint> tufts, Double3 origin)
    {
        int count = 0;
        for (int i = 0; i < Math.Min(tufts.Count, MostVertices / 3 / BladesInTuft); i++)
        {
            var tuft = tufts[i];
            var root = (Vector3)(tuft.Position - origin);
            for (int blade = 0; blade < BladesInTuft; blade++)
            {
                // Each blade takes two of the point's random bytes.
                ulong random = tuft.Variety >> (16 * blade);
                var lean = Ways[(byte)random];
                float height = 0.25f + (byte)(random >> 8) / 800f;

                var across = Vector3.Cross(lean, Vector3.UnitY) * HalfWidth;
                Positions[count] = root - across;
                Positions[count + 1] = root + across;
                Positions[count + 2] = root + (Vector3.UnitY + lean / 2) * height;
                Normals.AsSpan(count, 3).Fill((Vector3)tuft.Normal);
                count += 3;
            }
        }

        return new(Positions.AsSpan(..count), Normals.AsSpan(..count), Blends.AsSpan(..count), Shades.AsSpan(..count), Indices.AsSpan(..count));
    }
}
