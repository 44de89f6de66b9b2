namespace Isocarve;

/// <summary>A crossing unpacked for a cell to work with. Normals point to the side of the edge's end.</summary>
internal struct Cut
{
    public double Position;
    public Double3 Normal;
    public bool IsSoft;

    /// <summary>The material of the skin, or 0 if there is none.</summary>
    public byte Skin;
    public double SkinPosition;
    public Double3 SkinNormal;

    public Cut(Crossing crossing, Skin skin = default)
    {
        (Position, Normal, IsSoft, Skin) = (crossing.Position, crossing.Normal, crossing.IsSoft, skin.Material);
        if (skin.Exists)
            (SkinPosition, SkinNormal) = (skin.Border.Position, skin.Border.Normal);
    }
}
