using System.Numerics;
using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Single-precision arithmetic for vertices. Every step is cast, since Mono may otherwise keep more bits than .NET does.</summary>
internal static unsafe class Floats
{
    /// <summary>A loop of its own lets the processor overlap the roots and divisions, which Mono's use of registers otherwise prevents.</summary>
    public static void Normalize(Vector3* vector, Vector3* end)
    {
        for (; vector < end; vector++)
        {
            float scale = (float)(1 / (float)Math.Sqrt(SquaredLength(vector)));
            vector->X *= scale;
            vector->Y *= scale;
            vector->Z *= scale;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SquaredLength(Vector3* v) => (float)((float)((float)(v->X * v->X) + (float)(v->Y * v->Y)) + (float)(v->Z * v->Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Lerp(float a, float b, float fraction) => (float)(a + (float)((float)(b - a) * fraction));
}
