using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>A voxel's place, or a size in voxels, in 3D.</summary>
/// <param name="X">Right.</param>
/// <param name="Y">Up.</param>
/// <param name="Z">Towards the viewer.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
public readonly record struct Int3(int X, int Y, int Z)
{
    internal int this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    internal Int2 XY => new(X, Y);

    /// <summary>The voxel's centre, in voxels.</summary>
    internal Double3 Sample => new(X + 0.5, Y + 0.5, Z + 0.5);

    /// <summary>Adds two places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Int3 operator +(Int3 a, Int3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>Subtracts two places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Int3 operator -(Int3 a, Int3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>Scales a place.</summary>
    public static Int3 operator *(Int3 a, int scale) => new(a.X * scale, a.Y * scale, a.Z * scale);

    /// <inheritdoc/>
    public override int GetHashCode() => (int)Bits.Mix(0, this);

    internal static Int3 Floor(Double3 point) => new((int)Math.Floor(point.X), (int)Math.Floor(point.Y), (int)Math.Floor(point.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Int3 Along(int axis, int length = 1) => new(axis == 0 ? length : 0, axis == 1 ? length : 0, axis == 2 ? length : 0);

    internal static Int3 Min(Int3 a, Int3 b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    internal static Int3 Max(Int3 a, Int3 b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Double3 ToDouble() => new(X, Y, Z);
}

/// <summary>A voxel's place, or a size in voxels, in 2D.</summary>
/// <param name="X">Right.</param>
/// <param name="Y">Up.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
public readonly record struct Int2(int X, int Y)
{
    internal Int3 WithZ(int z) => new(X, Y, z);
}
