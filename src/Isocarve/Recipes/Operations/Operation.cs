namespace Isocarve;

/// <summary>What one part of a <see cref="Formula"/> does with its inputs, of which there are at most three. It is a value.</summary>
/// <param name="Kind">Names it in a recipe's bytes.</param>
internal abstract record Operation(OperationKind Kind)
{
    /// <summary>Whether it is free of noise and sampled data, so that a bend in its surface is a crease that was meant.</summary>
    public virtual bool IsPlain => true;

    /// <summary>About how many simple shapes' worth of work one value takes.</summary>
    public virtual double Cost => 0.1;

    public virtual bool HasBytes => true;

    /// <summary>Writes at least the wanted results. It may write others too, but only from the inputs beside them.</summary>
    public abstract void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results);

    /// <summary>Bounds the results, given bounds on the inputs.</summary>
    public abstract ValueRange RangeOf(Inputs<ValueRange> inputs);

    /// <summary>The operation as one thread runs it in a world.</summary>
    public virtual Operation InWorld(RecipeWorld world) => this;

    /// <summary>Writes what <see cref="RecipeCodec"/> needs besides the kind and the inputs.</summary>
    public virtual void WriteSettings(ByteWriter writer)
    {
    }
}

/// <summary>What a recipe is run for.</summary>
internal readonly record struct RecipeWorld(int Seed, int Dimensions, double VoxelSize = 1, int Level = 0);

internal readonly record struct Inputs<T>(T A, T B, T C);

/// <summary>These numbers are part of the format.</summary>
internal enum OperationKind
{
    X = 1,
    Y = 2,
    Z = 3,
    Constant = 4,
    HasZ = 5,
    Add = 6,
    Subtract = 7,
    Multiply = 8,
    Negate = 9,
    Abs = 10,
    Sqrt = 11,
    Least = 12,
    Mix = 13,
    Angle = 14,
    Terraces = 15,
    Curve = 16,
    Fractal = 17,
    Ridged = 18,
    Cellular = 19,
    Shape = 20,
    Heightmap = 21,
    CaveReach = 22,

    /// <summary>It has no bytes.</summary>
    Function = 0,
}
