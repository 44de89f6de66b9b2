namespace Isocarve;

internal enum SegmentKind : byte
{
    Round,

    /// <summary>Half of a block's side, between its crossing and the centre of the square.</summary>
    BlockSide,

    /// <summary>From a block's crossing to where the round surface meets the block, short of the centre.</summary>
    ShortBlockSide,

    /// <summary>From the centre of the square on to where the round surface meets the block.</summary>
    Step,
}

/// <summary>A straight piece of the solid's outline within a square, with the solid on its left.</summary>
internal struct Segment
{
    public Double3 From, To, FromNormal, ToNormal;
    public SegmentKind Kind;

    /// <summary>Whether the end is a sharp feature.</summary>
    public bool FromFeature, ToFeature;

    /// <summary>Where these differ, the material changes at <see cref="Junction"/>.</summary>
    public byte FromMaterial, ToMaterial;
    public Double3 Junction, JunctionNormal;

    public readonly bool HasJunction => FromMaterial != ToMaterial;

    public void Reverse()
    {
        (From, To, FromNormal, ToNormal) = (To, From, ToNormal, FromNormal);
        (FromFeature, ToFeature, FromMaterial, ToMaterial) = (ToFeature, FromFeature, ToMaterial, FromMaterial);
    }
}
