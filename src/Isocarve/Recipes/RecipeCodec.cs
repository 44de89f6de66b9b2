namespace Isocarve;

/// <summary>
/// A recipe as bytes: a version, the seed and the voxel shape, then each distinct part after its inputs, then the solid and the rules.
/// A part is its kind, its settings and its inputs' numbers. It can name only earlier parts, so there are no loops.
/// </summary>
internal static class RecipeCodec
{
    private const int Version = 1;

    public static ByteWriter Write(Recipe recipe, ByteWriter writer)
    {
        var parts = FormulaProgram.PartsOf(recipe.Solid, recipe.Materials);
        var numbers = Enumerable.Range(0, parts.Count).ToDictionary(number => parts[number]);
        writer.Byte(Version).Integer(recipe.Seed).Byte((int)recipe.VoxelShape).Count(parts.Count);
        foreach (var part in parts)
        {
            part.Operation.WriteSettings(writer.Byte((int)part.Operation.Kind));
            foreach (var input in part.Inputs)
                writer.Count(numbers[input]);
        }

        writer.Count(numbers[recipe.Solid]).Byte(recipe.Materials.Count);
        foreach (var (material, where) in recipe.Materials)
        {
            writer.Byte(material);
            if (where is not null)
                writer.Count(numbers[where]);
        }

        return writer;
    }

    /// <summary>Throws <see cref="InvalidDataException"/> for bytes that are no recipe, and <see cref="ArgumentException"/> for a bad value.</summary>
    public static Recipe Read(ref ByteReader reader)
    {
        int version = reader.Byte();
        if (version != Version)
            throw ByteReader.Invalid($"The recipe is damaged, or from a newer Isocarve: its version is {version}.");

        int seed = reader.Integer();
        var shape = (VoxelShape)reader.Count(1, "a voxel's shape");
        int count = reader.Count(Limits.RecipeParts, "the number of a recipe's parts");
        var parts = new List<Formula>();
        while (parts.Count < count)
            parts.Add(ReadPlacedPart(ref reader, parts));

        var solid = ReadNumbered(ref reader, parts);
        var rules = new MaterialRule[reader.Byte()];
        for (int i = 0; i < rules.Length; i++)
            rules[i] = new(reader.Byte(), i < rules.Length - 1 ? ReadNumbered(ref reader, parts) : null);
        return new(solid, rules, seed, shape);
    }

    private static Formula ReadPlacedPart(ref ByteReader reader, List<Formula> earlier)
    {
        try
        {
            var model = ReadModel(ref reader);
            var inputs = new Formula[model.Inputs.Length];
            for (int i = 0; i < inputs.Length; i++)
                inputs[i] = ReadNumbered(ref reader, earlier);
            return new(model.Operation, inputs);
        }
        catch (Exception error) when (error is ArgumentException or InvalidDataException)
        {
            throw ByteReader.Invalid($"Part {earlier.Count} of the recipe: {error.Message}");
        }
    }

    private static Formula ReadNumbered(ref ByteReader reader, List<Formula> earlier) => earlier[reader.Count(earlier.Count - 1, "a part's number")];

    /// <summary>Makes the operation as a game would, on stand-ins for its inputs, so that its settings pass the same checks.</summary>
    private static Formula ReadModel(ref ByteReader reader)
    {
        var any = Formula.X;
        var kind = (OperationKind)reader.Byte();
        return kind switch
        {
            OperationKind.X => Formula.X,
            OperationKind.Y => Formula.Y,
            OperationKind.Z => Formula.Z,
            OperationKind.Constant => reader.Number(),
            OperationKind.HasZ => new(new HasZ()),
            OperationKind.CaveReach => Formula.ReachOfCaves(reader.Number()),
            OperationKind.Add => any + any,
            OperationKind.Subtract => any - any,
            OperationKind.Multiply => any * any,
            OperationKind.Negate => -any,
            OperationKind.Abs => any.Abs(),
            OperationKind.Sqrt => any.Sqrt(),
            OperationKind.Least => any.Union(any, reader.Number()),
            OperationKind.Mix => Formula.Mix(any, any, any),
            OperationKind.Angle => new(new Angle(), any, any),
            OperationKind.Terraces => any.Terraces(reader.Number(), reader.Number()),
            OperationKind.Curve => ReadCurve(ref reader),
            OperationKind.Fractal => Formula.Fractal(reader.Number(), reader.Integer(), ReadFlag(ref reader), reader.Byte(), reader.Number()),
            OperationKind.Ridged => Formula.Ridged(reader.Number(), reader.Integer(), ReadFlag(ref reader), reader.Byte(), reader.Number()),
            OperationKind.Cellular => Formula.Cellular(reader.Number(), reader.Integer(), ReadFlag(ref reader), ReadFlag(ref reader)),
            OperationKind.Shape => ReadShape(ref reader),
            OperationKind.Heightmap => new(HeightGrid.Read(ref reader), any, any),
            _ => throw ByteReader.Invalid($"The data is damaged, or from a newer Isocarve: {(int)kind} is not a kind of part."),
        };
    }

    private static bool ReadFlag(ref ByteReader reader) => reader.Count(1, "a flag") == 1;

    private static Formula ReadCurve(ref ByteReader reader)
    {
        bool isEased = ReadFlag(ref reader);
        var points = new Double2[reader.Count(Curve.MaxPoints, "the number of a curve's points")];
        for (int i = 0; i < points.Length; i++)
            points[i] = reader.Vector(2).XY;
        return Formula.X.Curve(points, isEased);
    }

    private static Formula ReadShape(ref ByteReader reader)
    {
        int dimensions = (int)Guard.InRange(reader.Byte(), 2, 3, "A shape's dimensions");
        var shape = new ShapeCodec(dimensions).Read(ref reader);
        return dimensions == 3 ? Formula.Of(shape) : Formula.Of((IShape2D)shape);
    }
}
