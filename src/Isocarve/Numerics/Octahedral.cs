using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// A direction as two whole numbers (Cigolle et al. 2014). It is scaled until |x| + |y| + |z| is <see cref="Scale"/>, which puts it on an
/// octahedron. The half where z is positive keeps its x and y, and the other half is folded out over the corners of their square.
/// </summary>
internal static class Octahedral
{
    public const int Scale = short.MaxValue;

    /// <summary>Gives a direction that is not yet of unit length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Unfold(int u, int v, out int x, out int y, out int z)
    {
        // A sign is 0 or -1, and (n ^ sign) - sign then negates n without a branch.
        int signU = u >> 31;
        int signV = v >> 31;
        int sizeU = (u ^ signU) - signU;
        int sizeV = (v ^ signV) - signV;
        z = Scale - sizeU - sizeV;

        int fold = z & (z >> 31);
        x = ((sizeU + fold) ^ signU) - signU;
        y = ((sizeV + fold) ^ signV) - signV;
    }
}
