using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Enumerates a box of chunk keys, both corners included, without allocating.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct KeyRange(ChunkKey min, ChunkKey max)
{
    private int x = min.X - 1, y = min.Y, z = min.Z;

    public readonly ChunkKey Current => new(x, y, z);

    public readonly KeyRange GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (++x > max.X)
        {
            x = min.X;
            if (++y > max.Y)
            {
                y = min.Y;
                z++;
            }
        }

        return x <= max.X && y <= max.Y && z <= max.Z;
    }
}
