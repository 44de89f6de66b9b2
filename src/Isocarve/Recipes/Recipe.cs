namespace Isocarve;

/// <summary>Says where a <see cref="Recipe"/>'s ground is of a material.</summary>
/// <param name="Material">From 1 to 255.</param>
/// <param name="Where">The rule holds where this is below 0. Only the last rule has none.</param>
public readonly record struct MaterialRule(byte Material, Formula? Where = null);

/// <summary>
/// Endless ground for 2D or 3D: a solid, and rules for its materials. Any part can be generated on its own, in any order and on any
/// thread. It is a value, and unless it holds a function or shape of the game's own, it has bytes and the same bits on every runtime.
/// </summary>
public sealed class Recipe : ITerrainGenerator, IGround, IEquatable<Recipe>
{
    private readonly MaterialRule[] rules;
    private readonly Lazy<ulong> fingerprint;

    /// <summary>Makes a recipe, which may have up to <see cref="Limits.RecipeParts"/> distinct parts.</summary>
    /// <param name="solid">The ground is where this is below 0.</param>
    /// <param name="materials">From 1 to 255 rules. The first that holds at a point gives its material.</param>
    /// <param name="seed">Changes every noise in it.</param>
    /// <param name="voxelShape">Whether the ground is round or of blocks.</param>
    public Recipe(Formula solid, IEnumerable<MaterialRule> materials, int seed = 0, VoxelShape voxelShape = VoxelShape.Round)
    {
        Solid = Guard.NotNull(solid);
        Seed = seed;
        VoxelShape = (VoxelShape)Guard.InRange((int)voxelShape, 0, 1, nameof(voxelShape));
        rules = [.. Guard.NotNull(materials).Take(byte.MaxValue + 1)];
        Guard.InRange(rules.Length, 1, byte.MaxValue, "The number of material rules");
        for (int i = 0; i < rules.Length; i++)
        {
            Guard.Material(rules[i].Material, $"materials[{i}]");
            if (rules[i].Where is null != (i == rules.Length - 1))
                throw Guard.OutOfRange(nameof(materials), $"materials[{i}]: The last rule takes all that is left, so it alone has no condition.");
        }

        Materials = Array.AsReadOnly(rules);
        Cost = FormulaProgram.PartsOf(solid, rules).Sum(part => part.Operation.Cost);

        // The form that runs may have a few more parts, and has to keep to the limits too.
        var form = new HeightForm();
        FormulaProgram.PartsOf(form.Of(solid), rules.SkipLast(1).Select(rule => rule with { Where = form.Of(rule.Where!) }));
        fingerprint = new(() => RecipeCodec.Write(this, new()).Written.Aggregate(0UL, (hash, value) => Bits.Mix(hash, value)));
    }

    /// <summary>The ground is where this is below 0.</summary>
    public Formula Solid { get; }

    /// <summary>The first rule that holds at a point gives its material.</summary>
    public IReadOnlyList<MaterialRule> Materials { get; }

    /// <summary>Changes every noise in it.</summary>
    public int Seed { get; }

    /// <summary>Whether the ground is round or of blocks.</summary>
    public VoxelShape VoxelShape { get; }

    /// <summary>A hash of <see cref="ToBytes"/>, which is the same in every run, on every runtime and in later releases.</summary>
    /// <exception cref="InvalidOperationException">It holds a function or a shape of the game's own.</exception>
    public ulong Fingerprint => fingerprint.Value;

    /// <summary>About how many simple shapes' worth of work one sample takes.</summary>
    internal double Cost { get; }

    MaterialSet IGround.UsedMaterials => MaterialSet.Of(rules.Select(rule => rule.Material));

    /// <summary>Reads what <see cref="ToBytes"/> wrote.</summary>
    /// <exception cref="InvalidDataException">The bytes are cut, damaged, past a limit or from a newer version. Nothing else is thrown.</exception>
    public static Recipe FromBytes(ReadOnlySpan<byte> bytes)
    {
        try
        {
            var reader = new ByteReader(bytes);
            var recipe = RecipeCodec.Read(ref reader);
            reader.RequireEnd();
            return recipe;
        }
        catch (ArgumentException refusal)
        {
            throw ByteReader.Invalid(refusal);
        }
    }

    /// <summary>The recipe as bytes, with any heightmap in full. Equal recipes give the same bytes.</summary>
    /// <exception cref="InvalidOperationException">It holds a function or a shape of the game's own.</exception>
    public byte[] ToBytes() => RecipeCodec.Write(this, new()).ToArray();

    /// <inheritdoc/>
    public bool Equals(Recipe? other) =>
        other is not null && Seed == other.Seed && VoxelShape == other.VoxelShape && Solid.Equals(other.Solid) && rules.SequenceEqual(other.rules);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Recipe);

    /// <inheritdoc/>
    public override int GetHashCode() => rules.Aggregate(HashCode.Combine(Solid, Seed, VoxelShape), HashCode.Combine);

    void ITerrainGenerator.Generate(Terrain terrain, Bounds3 region) => terrain.WriteGround(this, terrain.World.Clip(region, nameof(region)));

    IEnumerable<(string Name, string Value)> IGround.Describe()
    {
        yield return ("the generator", nameof(Recipe));
        yield return (nameof(Seed), FormattableString.Invariant($"{Seed}"));
        if (FormulaProgram.PartsOf(Solid, rules).TrueForAll(part => part.Operation.HasBytes))
            yield return (nameof(Fingerprint), FormattableString.Invariant($"{Fingerprint:x16}"));
    }

    GroundSampler IGround.NewSampler(int dimensions, double voxelSize, int level) =>
        new RecipeSampler(new(this, new(Seed, dimensions, voxelSize, level)), VoxelShape, dimensions, voxelSize);
}
