using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Isocarve;

/// <summary>
/// Where and at what angle a boundary crosses the edge between two samples, in six bytes.
/// The normal is stored pointing to the side of the edge's end, whatever lies there, so it stays valid when the materials change.
/// </summary>
/// <param name="Packed">The position in the low 15 bits, and <see cref="IsSoft"/> in the top one.</param>
/// <param name="U">The normal, in <see cref="Octahedral"/> coordinates. The six axis directions are exact.</param>
/// <param name="V">See <paramref name="U"/>.</param>
[StructLayout(LayoutKind.Sequential, Pack = 2)]
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct Crossing(ushort Packed, short U, short V)
{
    /// <summary>Steps in a voxel. Every mesh vertex lies on this lattice, so chunk-local floats hold it exactly.</summary>
    public const int Steps = 32768;

    /// <summary>How far vertices keep from samples and cell borders, in voxels. It rules out collapsed triangles.</summary>
    public const double Margin = 1.0 / 1024;

    public const int FirstStep = Steps / 1024;
    public const int LastStep = Steps - FirstStep;

    public int Step => Packed & (Steps - 1);

    /// <summary>The position along the edge, between 0 and 1.</summary>
    public double Position => Step * (1.0 / Steps);

    /// <summary>Whether the normal was estimated from samples. No sharp feature is built between two such crossings.</summary>
    public bool IsSoft => Packed >= Steps;

    public Double3 Normal => NormalFrom(1);

    public static Crossing Midpoint(int axis, bool soft = false) => At(0.5, Double3.Along(axis, 1), soft);

    public static Crossing At(double position, Double3 normal, bool soft) => AtStep(StepOf(position), normal, soft);

    public static int StepOf(double position) => (int)(Scalar.Clamp(position, Margin, 1 - Margin) * Steps + 0.5);

    /// <summary>A crossing whose normal may have any length but zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Crossing AtStep(int step, Double3 normal, bool soft)
    {
        // The reverse of Octahedral.Unfold.
        double scale = Octahedral.Scale / (Math.Abs(normal.X) + Math.Abs(normal.Y) + Math.Abs(normal.Z));
        int u = (int)(Math.Abs(normal.X) * scale + 0.5);
        int v = Math.Min((int)(Math.Abs(normal.Y) * scale + 0.5), Octahedral.Scale - u);
        int fold = (normal.Z < 0 ? 1 : 0) * (Octahedral.Scale - u - v);
        int signU = 1 - 2 * (normal.X < 0 ? 1 : 0);
        int signV = 1 - 2 * (normal.Y < 0 ? 1 : 0);
        return new((ushort)(soft ? step | Steps : step), (short)((u + fold) * signU), (short)((v + fold) * signV));
    }

    /// <summary>Rounds a point to the lattice of <see cref="Steps"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double3 Snap(Double3 point) =>
        new Double3(Math.Floor(point.X * Steps + 0.5), Math.Floor(point.Y * Steps + 0.5), Math.Floor(point.Z * Steps + 0.5)) * (1.0 / Steps);

    // The generated comparison goes through EqualityComparer, which Mono does not see through.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(Crossing other) => (Packed == other.Packed) & (U == other.U) & (V == other.V);

    public override int GetHashCode() => Packed ^ (U << 8) ^ (V << 16);

    /// <summary>The unit normal out of the solid, on a surface edge whose start is solid if the lowest bit is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double3 NormalFrom(int solidStart)
    {
        Unfold(out int x, out int y, out int z);
        double scale = (2 * (solidStart & 1) - 1) / Math.Sqrt(x * x + y * y + z * z);
        return new(x * scale, y * scale, z * scale);
    }

    /// <summary>The normal's direction, not yet of unit length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Unfold(out int x, out int y, out int z) => Octahedral.Unfold(U, V, out x, out y, out z);
}
