namespace Isocarve;

/// <summary>An edit that has been read and checked, as far as that can be done without a terrain.</summary>
/// <param name="Dimensions">Those of the terrain it is for, or 0 for any.</param>
/// <param name="Bounds">The box it works in, if it has one.</param>
/// <param name="Cost">The work for each voxel of the box, where a simple shape is 1.</param>
/// <param name="Run">Makes the edit.</param>
internal sealed record ParsedEdit(int Dimensions, Bounds3? Bounds, double Cost, Func<Terrain, EditReport> Run)
{
    public byte Material { get; init; }

    /// <summary>The one voxel that it works on, if it has no box.</summary>
    public Int3? Place { get; init; }
}

/// <summary>Edits as bytes. The first is twice the edit's kind, plus 1 in 3D.</summary>
internal static class EditCodec
{
    /// <summary>Only the bytes tell it from <see cref="EditKind.Generate"/>, so that a server which refuses that kind refuses this too.</summary>
    public const EditKind FromRecipe = (EditKind)12;

    private const double LandscapeCost = 4;

    public static ByteWriter Start(EditKind kind, int dimensions) => new ByteWriter().Byte(2 * (int)kind + dimensions - 2);

    public static ByteWriter Shape(EditKind kind, int dimensions, object shape) => new ShapeCodec(dimensions).Write(shape, Start(kind, dimensions));

    public static ByteWriter Landscape(int dimensions, Landscape land, Bounds3 region) => Guard.NotNull(land, "landscape").Layers.Aggregate(
        Start(EditKind.Generate, dimensions).Vector(region.Min, dimensions).Vector(region.Max, dimensions).Integer(land.Seed).Number(land.Level)
            .Number(land.HillHeight).Number(land.HillWidth).Byte(land.Octaves).Number(land.Caves).Number(land.CaveSpacing).Byte(land.Layers.Count),
        (writer, layer) => writer.Byte(layer.Material).Number(layer.Thickness));

    public static ByteWriter Recipe(int dimensions, Recipe recipe, Bounds3 region) =>
        RecipeCodec.Write(Guard.NotNull(recipe), Start(FromRecipe, dimensions).Vector(region.Min, dimensions).Vector(region.Max, dimensions));

    /// <summary>Throws <see cref="InvalidDataException"/> for bytes that are no edit, and <see cref="ArgumentException"/> for a bad value in one.</summary>
    public static ParsedEdit Read(ReadOnlySpan<byte> bytes)
    {
        var reader = new ByteReader(bytes);
        var (kind, dimensions) = bytes.IsEmpty ? throw ByteReader.Invalid($"The edit is empty.") : ((EditKind)(reader.Byte() >> 1), 2 + (bytes[0] & 1));
        var edit = kind switch
        {
            >= EditKind.Fill and <= EditKind.Convert => ReadStencil(kind, dimensions, ref reader),
            (>= EditKind.Smooth and <= EditKind.Grow) or (>= EditKind.Roughen and <= EditKind.PaintSurface) => StrokeCodec.Read(kind, dimensions, ref reader),
            EditKind.SetVoxel => SetVoxel(dimensions, new(reader.Integer(), reader.Integer(), dimensions == 3 ? reader.Integer() : 0), ReadVoxel(ref reader)),
            EditKind.Generate => ReadLandscape(dimensions, ReadRegion(dimensions, ref reader), ref reader),
            FromRecipe => Generate(dimensions, ReadRegion(dimensions, ref reader), RecipeCodec.Read(ref reader)),
            EditKind.Stamp => StampCodec.ReadStamp(dimensions, ref reader),
            EditKind.Remove => StampCodec.ReadRemove(dimensions, ref reader),
            EditKind.SetProtected => Protect(Guard.Material(reader.Byte(), "material"), reader.Count(1, "a flag") == 1),
            _ => throw ByteReader.Invalid($"The data is damaged, or from a newer Isocarve: {(int)kind} is not an edit."),
        };
        reader.RequireEnd();
        return edit;
    }

    private static Bounds3 ReadRegion(int dimensions, ref ByteReader reader) =>
        Guard.Ordered(new(reader.Vector(dimensions), reader.Vector(dimensions)), "region");

    private static ParsedEdit Generate(int dimensions, Bounds3 region, Recipe recipe) =>
        new(dimensions, region, Math.Max(recipe.Cost / 8, LandscapeCost), terrain => terrain.WriteGround(recipe, terrain.World.Clip(region, nameof(region))));

    private static Voxel ReadVoxel(ref ByteReader reader) => new(reader.Byte(), (VoxelShape)reader.Count(1, "a voxel's shape"));

    private static ParsedEdit SetVoxel(int dimensions, Int3 place, Voxel voxel) =>
        new(dimensions, null, 1, terrain => terrain.WriteVoxel(place, voxel)) { Material = voxel.Material, Place = place };

    private static ParsedEdit Protect(byte material, bool isProtected) => new(0, null, 1, terrain =>
    {
        terrain.SetProtected(material, isProtected);
        return default;
    })
    { Material = material };

    private static ParsedEdit ReadStencil(EditKind kind, int dimensions, ref ByteReader reader)
    {
        var shape = new ShapeCodec(dimensions).Read(ref reader);
        var traits = Metric<IShape3D>.Of(shape);
        var affected = kind switch
        {
            EditKind.Replace => MaterialSet.Only(reader.Byte()),
            EditKind.Paint => MaterialSet.Solids,
            _ => MaterialSet.All,
        };
        var voxel = kind switch
        {
            EditKind.Fill or EditKind.Convert => ReadVoxel(ref reader),
            EditKind.Carve => default,
            _ => new(reader.Byte()),
        };
        if (kind is EditKind.Fill or EditKind.Paint)
            Guard.Material(voxel.Material, "material");

        // Large shapes cost by their surface, so a few parts are free.
        return new(dimensions, shape.Bounds, Math.Max(ShapeCodec.Cost(shape) / 8, 1), terrain => kind == EditKind.Convert
            ? terrain.ApplyConversion(shape, traits, voxel.Shape)
            : terrain.ApplyStencil(shape, traits, voxel, affected, keepsBlocks: kind is EditKind.Paint or EditKind.Replace))
        { Material = kind == EditKind.Convert ? (byte)0 : voxel.Material };
    }

    private static ParsedEdit ReadLandscape(int dimensions, Bounds3 region, ref ByteReader reader)
    {
        var landscape = new Landscape
        {
            Seed = reader.Integer(),
            Level = reader.Number(),
            HillHeight = reader.Number(),
            HillWidth = reader.Number(),
            Octaves = reader.Byte(),
            Caves = reader.Number(),
            CaveSpacing = reader.Number(),
        };
        var layers = new Layer[reader.Byte()];
        for (int i = 0; i < layers.Length; i++)
            layers[i] = new(reader.Byte(), reader.Number());
        landscape = landscape with { Layers = layers };
        return new(dimensions, region, LandscapeCost, terrain => terrain.WriteGround(landscape, terrain.World.Clip(region, nameof(region))));
    }
}
