namespace Isocarve;

/// <summary>Enumerates a box of chunk keys, both corners included, without allocating.</summary>
internal struct KeyRange(ChunkKey min, ChunkKey max)
{
    public ChunkKey Current { get; private set; } = min with { X = min.X - 1 };

    public readonly KeyRange GetEnumerator() => this;

    public bool MoveNext()
    {
        var (x, y, z) = Current;
        Current = x < max.X ? new(x + 1, y, z) : y < max.Y ? new(min.X, y + 1, z) : new(min.X, min.Y, z + 1);
        return Current.X <= max.X && Current.Y <= max.Y && Current.Z <= max.Z;
    }
}
