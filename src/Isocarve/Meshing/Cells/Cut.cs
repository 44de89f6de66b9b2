namespace Isocarve;

/// <summary>A crossing unpacked for a square to work with. Its normal points to the side of the edge's end.</summary>
internal struct Cut(Crossing crossing)
{
    public double Position = crossing.Position;
    public Double3 Normal = crossing.Normal;
    public bool IsSoft = crossing.IsSoft;
}
