namespace Isocarve;

/// <summary>A set of material numbers, where 0 stands for empty space.</summary>
internal readonly record struct MaterialSet(ulong A, ulong B, ulong C, ulong D)
{
    public static MaterialSet All => new(~0UL, ~0UL, ~0UL, ~0UL);

    public static MaterialSet Solids => All.Without(Only(0));

    public static MaterialSet Only(byte material) => new(Bit(material, 0), Bit(material, 1), Bit(material, 2), Bit(material, 3));

    public static MaterialSet Of(IEnumerable<byte> materials) => materials.Aggregate(default(MaterialSet), (set, material) => set.With(Only(material)));

    public bool Contains(byte material) => Bits.Has(material < 128 ? material < 64 ? A : B : material < 192 ? C : D, material & 63);

    public MaterialSet With(MaterialSet other) => new(A | other.A, B | other.B, C | other.C, D | other.D);

    public MaterialSet Without(MaterialSet other) => new(A & ~other.A, B & ~other.B, C & ~other.C, D & ~other.D);

    /// <summary>Those of a row's masked samples whose material is in the set.</summary>
    public ulong Select(SamplePlanes samples, int row, ulong mask)
    {
        ulong selected = 0;
        while (mask != 0)
        {
            byte material = samples.MaterialAt(row, Bits.Lowest(mask));
            ulong same = samples.Holding(row, material) & mask;
            selected |= Contains(material) ? same : 0;
            mask &= ~same;
        }

        return selected;
    }

    private static ulong Bit(byte material, int word) => (material >> 6) == word ? 1UL << (material & 63) : 0;
}
