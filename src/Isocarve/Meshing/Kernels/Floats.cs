using System.Numerics;
using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Single-precision arithmetic for vertices. Every step is cast, since Mono may otherwise keep more bits than .NET does.</summary>
internal static class Floats
{
    /// <summary>The point some steps along the edge that starts at a sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 OnEdge(int x, int y, int z, int axis, int step)
    {
        float along = (float)(step * (1f / Crossing.Steps) + 0.5f);
        return new((float)((float)x + (axis == 0 ? along : 0.5f)), (float)((float)y + (axis == 1 ? along : 0.5f)), (float)((float)z + (axis == 2 ? along : 0.5f)));
    }

    /// <summary>The unit vector in a direction, or in the opposite one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 Unit(float x, float y, float z, bool forwards)
    {
        float scale = (float)((forwards ? 1f : -1f) / Sqrt(SquaredLength(x, y, z)));
        return new((float)(x * scale), (float)(y * scale), (float)(z * scale));
    }

#if NET
    public static float Sqrt(float value) => float.Sqrt(value);
#else
    public static float Sqrt(float value) => (float)Math.Sqrt(value);
#endif

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SquaredLength(float x, float y, float z) => (float)((float)((float)(x * x) + (float)(y * y)) + (float)(z * z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Lerp(float a, float b, float fraction) => (float)(a + (float)((float)(b - a) * fraction));
}
