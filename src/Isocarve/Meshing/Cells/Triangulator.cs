using System.Runtime.CompilerServices;

namespace Isocarve;

internal interface ITriangleScore
{
    /// <summary>How good the triangle of three polygon corners is, given in rising order. Negative infinity forbids it.</summary>
    double Of(int a, int b, int c);
}

/// <summary>Cuts a small polygon into the triangles whose worst score is highest, by dynamic programming over its diagonals.</summary>
internal sealed class Triangulator
{
    public const int MaxCorners = 32;

    private readonly double[] best = new double[MaxCorners * MaxCorners];
    private readonly byte[] apex = new byte[MaxCorners * MaxCorners];
    private readonly int[] triangles = new int[3 * MaxCorners];
    private int count;

    /// <summary>The corners of the last polygon's triangles, wound as the polygon is.</summary>
    public ReadOnlySpan<int> Triangles => triangles.AsSpan(0, count);

    /// <summary>Twice a triangle's area over its longest side: its least height, negative if it faces away from <paramref name="normal"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Height(Double3 a, Double3 b, Double3 c, Double3 normal)
    {
        var ab = b - a;
        var bc = c - b;
        var ac = c - a;
        double longest = Scalar.Max(ab.Dot(ab), Scalar.Max(bc.Dot(bc), ac.Dot(ac)));
        return longest == 0 ? 0 : ab.Cross(ac).Dot(normal) / Math.Sqrt(longest);
    }

    /// <summary>Returns the worst score.</summary>
    public double Solve<TScore>(int corners, in TScore score) where TScore : struct, ITriangleScore
    {
        for (int a = corners - 2; a >= 0; a--)
        {
            best[a * MaxCorners + a + 1] = double.PositiveInfinity;
            for (int c = a + 2; c < corners; c++)
            {
                int span = a * MaxCorners + c;
                best[span] = double.NegativeInfinity;
                apex[span] = (byte)(a + 1);
                for (int b = a + 1; b < c; b++)
                {
                    double worst = Scalar.Min(best[a * MaxCorners + b], best[b * MaxCorners + c]);
                    if (worst > best[span])
                        worst = Scalar.Min(worst, score.Of(a, b, c));
                    if (worst > best[span])
                    {
                        best[span] = worst;
                        apex[span] = (byte)b;
                    }
                }
            }
        }

        count = 0;
        Collect(0, corners - 1);
        return best[corners - 1];
    }

    private void Collect(int a, int c)
    {
        if (c - a < 2)
            return;

        int b = apex[a * MaxCorners + c];
        triangles[count] = a;
        triangles[count + 1] = b;
        triangles[count + 2] = c;
        count += 3;
        Collect(a, b);
        Collect(b, c);
    }
}
