namespace Isocarve;

/// <summary>
/// A grid of values, one at the centre of each voxel, and the value at which the surface lies.
/// X runs fastest, then Y, then Z. The values are not copied, and must be finite.
/// </summary>
public readonly ref struct ScalarField
{
    private ScalarField(ReadOnlySpan<float> values, Int3 size, int dimensions, float iso, bool solidAbove)
    {
        CheckLength(values.Length, size, nameof(values));
        Values = values;
        Size = size;
        Dimensions = dimensions;
        Iso = (float)Guard.Finite(iso);
        SolidAbove = solidAbove;
    }

    internal ReadOnlySpan<float> Values { get; }

    internal Int3 Size { get; }

    internal int Dimensions { get; }

    internal float Iso { get; }

    internal bool SolidAbove { get; }

    /// <summary>A field that is solid at or above <paramref name="iso"/>.</summary>
    public static ScalarField Densities(ReadOnlySpan<float> values, Int3 size, float iso = 0.5f) => new(values, size, 3, iso, solidAbove: true);

    /// <inheritdoc cref="Densities(ReadOnlySpan{float}, Int3, float)"/>
    public static ScalarField Densities(ReadOnlySpan<float> values, Int2 size, float iso = 0.5f) => new(values, size.WithZ(1), 2, iso, solidAbove: true);

    /// <summary>A field that is solid below <paramref name="iso"/>.</summary>
    public static ScalarField Distances(ReadOnlySpan<float> values, Int3 size, float iso = 0) => new(values, size, 3, iso, solidAbove: false);

    /// <inheritdoc cref="Distances(ReadOnlySpan{float}, Int3, float)"/>
    public static ScalarField Distances(ReadOnlySpan<float> values, Int2 size, float iso = 0) => new(values, size.WithZ(1), 2, iso, solidAbove: false);

    internal static void CheckLength(int length, Int3 size, string name)
    {
        if (size is not { X: > 0, Y: > 0, Z: > 0 })
            throw Guard.OutOfRange(nameof(size), $"size must be at least 1 on each axis, but is {size.X} x {size.Y} x {size.Z}.");
        if ((double)size.X * size.Y * size.Z != length)
            throw Guard.OutOfRange(name, $"A size of {size.X} x {size.Y} x {size.Z} does not match the {length} {name}.");
    }

    internal void CheckDimensions(int dimensions)
    {
        if (Values.IsEmpty)
            throw Guard.OutOfRange("field", $"The field has no values: make it with Densities or Distances.");
        if (dimensions != Dimensions)
            throw Guard.OutOfRange("field", $"A {dimensions}D field is needed here, but this one is {Dimensions}D.");
    }

    internal void CheckFinite()
    {
        for (int i = 0; i < Values.Length; i++)
        {
            if (!float.IsFinite(Values[i]))
                throw Guard.OutOfRange("field", $"The field's value at ({i % Size.X}, {i / Size.X % Size.Y}, {i / Size.X / Size.Y}) is {Values[i]}.");
        }
    }
}
