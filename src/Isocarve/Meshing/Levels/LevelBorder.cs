namespace Isocarve;

/// <summary>Which of the 26 places around a chunk are drawn at the next finer level, and which at the next coarser.</summary>
/// <param name="Finer">A bit for each, by <see cref="BitOf"/>.</param>
/// <param name="Coarser">The same.</param>
internal readonly record struct LevelBorder(uint Finer, uint Coarser)
{
    public bool IsEmpty => (Finer | Coarser) == 0;

    public static uint BitOf(Int3 step) => 1u << (step.X + 1 + 3 * (step.Y + 1) + 9 * (step.Z + 1));

    public static Int3 StepOf(int bit) => new(bit % 3 - 1, bit / 3 % 3 - 1, bit / 9 - 1);

    /// <summary>The places that a box within a chunk touches. The chunk runs from 0 to <paramref name="size"/>.</summary>
    public static uint Touched(Int3 min, Int3 max, int size)
    {
        // Each factor has a bit for each step along its axis, so the product has one for each combination.
        uint Steps(int low, int high, int apart) => (low <= 0 ? 1u : 0) | (1u << apart) | (high >= size ? 1u << (2 * apart) : 0);
        return Steps(min.X, max.X, 1) * Steps(min.Y, max.Y, 3) * Steps(min.Z, max.Z, 9);
    }

    public static uint TouchedByCell(Int3 cell, int size) => Touched(cell, cell + new Int3(1, 1, 1), size);

    /// <summary>Whether a cell of the chunk, or one just before it, touches another level.</summary>
    public bool IsAtBorder(Int3 cell, int size) => ((Finer | Coarser) & TouchedByCell(cell, size)) != 0;

    /// <summary>The cells of one of the chunk's rows that touch some places.</summary>
    public static ulong CellsTouching(uint places, int y, int z, int size)
    {
        bool Touches(int x) => (places & TouchedByCell(new(x, y, z), size)) != 0;
        return Touches(1) ? Bits.Below(size) : (Touches(0) ? 1UL : 0) | (Touches(size - 1) ? 1UL << (size - 1) : 0);
    }
}
