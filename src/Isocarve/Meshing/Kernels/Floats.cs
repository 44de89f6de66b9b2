using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Single-precision arithmetic for vertices. Every step is cast, since Mono may otherwise keep more bits than .NET does.</summary>
internal static unsafe class Floats
{
    /// <summary>Writes the unit vector in a direction, times a sign. Returns the direction's squared length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float StoreUnit(float x, float y, float z, float sign, float* target)
    {
        float squared = (float)((float)((float)(x * x) + (float)(y * y)) + (float)(z * z));
#if NET
        float scale = sign / float.Sqrt(squared);
#else
        float scale = (float)(sign / (float)Math.Sqrt(squared));
#endif
        target[0] = x * scale;
        target[1] = y * scale;
        target[2] = z * scale;
        return squared;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Lerp(float a, float b, float fraction) => (float)(a + (float)((float)(b - a) * fraction));
}
