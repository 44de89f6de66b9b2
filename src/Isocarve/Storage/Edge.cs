using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Everything known about the edge between two samples. It has a crossing when their materials differ.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct Edge(Voxel Start, Voxel End, Crossing Crossing = default, Skin Skin = default)
{
    public bool IsCrossed => Start.Material != End.Material;

    public bool IsSurface => Start.IsSolid != End.IsSolid;

    public bool HasBlock => Start.IsBlock || End.IsBlock;

    /// <summary>The material that a surface edge shows.</summary>
    public byte SurfaceMaterial => Skin.Exists ? Skin.Material : (byte)(Start.Material | End.Material);

    /// <summary>The unit normal towards the lower material, so out of the solid on a surface edge.</summary>
    public Double3 Outward => Start.Material > End.Material ? Crossing.Normal : -Crossing.Normal;
}

/// <summary>
/// A layer of another material, thinner than a voxel, between a 3D surface and the solid sample under it.
/// It lets a border between materials reach the surface where it was painted. The default is no skin.
/// </summary>
/// <param name="Material">What the surface shows.</param>
/// <param name="Border">Where the sample's own material ends.</param>
internal readonly record struct Skin(byte Material, Crossing Border)
{
    /// <summary>A thinner skin is dropped, so that filling the same shape with another material replaces all of it.</summary>
    public const int LeastSteps = Crossing.Steps / 64;

    public bool Exists => Material != 0;

    public static Skin Between(byte material, Crossing border, Crossing surface, bool solidStart) =>
        (solidStart ? surface.Step - border.Step : border.Step - surface.Step) >= LeastSteps ? new(material, border) : default;
}
