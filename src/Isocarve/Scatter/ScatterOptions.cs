namespace Isocarve;

/// <summary>Where a <see cref="Scatterer"/> puts its points.</summary>
public sealed record ScatterOptions
{
    /// <summary>Another seed gives other points.</summary>
    public int Seed { get; init; }

    /// <summary>The least distance between two points as seen from above, in world units. It must be a sixteenth of a voxel or more.</summary>
    public double Spacing { get; init => field = Guard.Positive(value, "spacing"); } = 2;

    /// <summary>The materials to put points on. The default is null, for all.</summary>
    public IReadOnlyCollection<byte>? Materials { get; init; }

    /// <summary>The least slope, in degrees from 0 for a floor to 180 for a ceiling. The default is 0.</summary>
    public double MinSlope { get; init => field = Guard.InRange(value, 0, 180, "minSlope"); }

    /// <summary>The greatest slope. The default is 45.</summary>
    public double MaxSlope { get; init => field = Guard.InRange(value, 0, 180, "maxSlope"); } = 45;
}

/// <summary>A place on the surface for a plant or a rock, in the terrain's own axes.</summary>
/// <param name="Position">In world units. Z is 0 in 2D.</param>
/// <param name="Normal">The unit normal of the triangle there.</param>
/// <param name="Material">The material there.</param>
/// <param name="Variety">Random bits that belong to the place, for choosing a model, its size and its turn.</param>
public readonly record struct ScatterPoint(Double3 Position, Double3 Normal, byte Material, ulong Variety);
