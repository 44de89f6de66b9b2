using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>A growable array that hands out spans and references, and keeps its capacity when cleared.</summary>
/// <remarks>It is a mutable struct: keep it in a field that is not read-only, and never copy it.</remarks>
internal struct Buffer<T>()
{
    public T[] Items = [];
    public int Count;

    public readonly Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Items, 0, Count);
    }

    public readonly ArraySegment<T> Segment => new(Items, 0, Count);

    public readonly ref T this[int index] => ref Items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in T item)
    {
        Reserve(1);
        Items[Count++] = item;
    }

    public void Add(ReadOnlySpan<T> items) => items.CopyTo(Extend(items.Length));

    /// <summary>Adds room for some items and returns it, holding whatever was there before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Extend(int count)
    {
        Reserve(count);
        Count += count;
        return Items.AsSpan(Count - count, count);
    }

    /// <summary>Adds one item, and returns what was there before: for a pool of objects, one to use again, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T? NextOrNull()
    {
        Reserve(1);
        return Items[Count++];
    }

    public readonly T SetLast(T item) => Items[Count - 1] = item;

    /// <summary>Replaces the contents with room for some items, holding whatever was there before.</summary>
    public Span<T> Reset(int count)
    {
        Count = 0;
        return Extend(count);
    }

    /// <summary>Makes sure that this many more items fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int count)
    {
        if (Count + count > Items.Length)
            Grow(count);
    }

    /// <summary>Replaces the contents of a long-lived buffer: its first array fits exactly, and later ones have a quarter to spare.</summary>
    public void Assign(ReadOnlySpan<T> items)
    {
        if (items.Length > Items.Length)
            Items = new T[Items.Length == 0 ? items.Length : items.Length + items.Length / 4];
        items.CopyTo(Reset(items.Length));
    }

    /// <summary>Makes as much room as another buffer has.</summary>
    public void MatchRoom(in Buffer<T> other)
    {
        if (Items.Length < other.Items.Length)
            Array.Resize(ref Items, other.Items.Length);
    }

    private void Grow(int count) => Array.Resize(ref Items, Math.Max(checked(Count + count), (int)Math.Min(Items.Length * 2L, 0x7FEFFFFF)));
}
