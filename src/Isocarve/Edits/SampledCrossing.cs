namespace Isocarve;

/// <summary>Values at voxel samples that are negative inside a solid.</summary>
internal interface ISampledField
{
    /// <summary>The samples that may be read.</summary>
    VoxelRange Range { get; }

    double this[Int3 sample] { get; }
}

/// <summary>Estimates crossings from sampled values: the position by linear interpolation, the normal from the gradient.</summary>
internal static class SampledCrossing
{
    public static Crossing On<TField>(in TField field, Int3 start, int axis) where TField : struct, ISampledField
    {
        double position = Position(field, start, axis);
        return Crossing.At(position, Normal(field, start, axis, position), soft: true);
    }

    public static double Position<TField>(in TField field, Int3 start, int axis) where TField : struct, ISampledField
    {
        double atStart = field[start];
        double span = atStart - field[start + Int3.Along(axis)];
        return span == 0 ? 0.5 : atStart / span;
    }

    /// <summary>The normal towards the edge's end, of any length but zero.</summary>
    public static Double3 Normal<TField>(in TField field, Int3 start, int axis, double position) where TField : struct, ISampledField
    {
        var end = start + Int3.Along(axis);
        double rise = field[end] - field[start];
        return Towards(Double3.Lerp(Gradient(field, start), Gradient(field, end), position), axis, rise);
    }

    /// <summary>Turns a gradient towards the end of an edge, along which the values change by <paramref name="rise"/>.</summary>
    public static Double3 Towards(Double3 gradient, int axis, double rise)
    {
        var normal = gradient * (rise < 0 ? -1 : 1);

        // Central differences span two voxels, so beside a thin feature they can point the wrong way along the edge itself.
        return normal[axis] > 0 ? normal : normal + Double3.Along(axis, (rise == 0 ? 1 : Math.Abs(rise)) - normal[axis]);
    }

    private static Double3 Gradient<TField>(in TField field, Int3 sample) where TField : struct, ISampledField =>
        new(Slope(field, sample, 0), Slope(field, sample, 1), Slope(field, sample, 2));

    private static double Slope<TField>(in TField field, Int3 sample, int axis) where TField : struct, ISampledField
    {
        int back = sample[axis] > field.Range.Min[axis] ? 1 : 0;
        int ahead = sample[axis] < field.Range.Max[axis] ? 1 : 0;
        return (field[sample + Int3.Along(axis, ahead)] - field[sample - Int3.Along(axis, back)]) * (back + ahead == 2 ? 0.5 : 1);
    }
}
