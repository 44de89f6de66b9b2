using static Isocarve.EditCodec;
using static Isocarve.StrokeCodec;

namespace Isocarve;

/// <summary>
/// A built-in edit as a value, to send to other players or keep in a replay. Applying it gives the same bits as the terrain's method
/// of the same name, on every runtime. A shape may have up to 128 parts and 4,096 points.
/// </summary>
public sealed class TerrainEdit : IEquatable<TerrainEdit>
{
    private readonly byte[] bytes;
    private readonly ParsedEdit parsed;

    private TerrainEdit(ParsedEdit parsed, byte[] bytes) => (this.parsed, this.bytes) = (parsed, bytes);

    /// <summary>
    /// Two releases with the same number give the same bits for every edit. Compare it when peers meet, as <see cref="TerrainHost"/> does.
    /// Release 0.1.0 counts as 1: its brushes differ.
    /// </summary>
    public static int RulesVersion => 2;

    /// <summary>What it does. Check this before applying a player's edit: some kinds ignore or lift protection.</summary>
    public EditKind Kind => (bytes[0] >> 1) == (int)FromRecipe ? EditKind.Generate : (EditKind)(bytes[0] >> 1);

    /// <summary>The material that it fills, paints, replaces with, sets or protects. It is 0 for the other kinds.</summary>
    public byte Material => parsed.Material;

    internal int Length => bytes.Length;

    /// <summary>Reads what <see cref="ToBytes"/> wrote.</summary>
    /// <exception cref="InvalidDataException">The bytes are empty, cut, damaged or absurd. Nothing else is thrown.</exception>
    public static TerrainEdit FromBytes(ReadOnlySpan<byte> bytes)
    {
        try
        {
            return new(Read(bytes), bytes.ToArray());
        }
        catch (ArgumentException refusal)
        {
            throw ByteReader.Invalid(refusal);
        }
    }

    /// <inheritdoc cref="Terrain3D.Fill"/>
    public static TerrainEdit Fill(IShape3D shape, byte material, VoxelShape voxelShape = VoxelShape.Round) =>
        Of(Shape(EditKind.Fill, 3, shape), new(material, voxelShape));

    /// <inheritdoc cref="Terrain3D.Fill"/>
    public static TerrainEdit Fill(IShape2D shape, byte material, VoxelShape voxelShape = VoxelShape.Round) =>
        Of(Shape(EditKind.Fill, 2, shape), new(material, voxelShape));

    /// <inheritdoc cref="Terrain3D.Carve"/>
    public static TerrainEdit Carve(IShape3D shape) => Of(Shape(EditKind.Carve, 3, shape));

    /// <inheritdoc cref="Terrain3D.Carve"/>
    public static TerrainEdit Carve(IShape2D shape) => Of(Shape(EditKind.Carve, 2, shape));

    /// <inheritdoc cref="Terrain3D.Paint"/>
    public static TerrainEdit Paint(IShape3D shape, byte material) => Of(Shape(EditKind.Paint, 3, shape).Byte(material));

    /// <inheritdoc cref="Terrain3D.Paint"/>
    public static TerrainEdit Paint(IShape2D shape, byte material) => Of(Shape(EditKind.Paint, 2, shape).Byte(material));

    /// <inheritdoc cref="Terrain3D.Replace"/>
    public static TerrainEdit Replace(IShape3D shape, byte material, byte replacement) =>
        Of(Shape(EditKind.Replace, 3, shape).Byte(material).Byte(replacement));

    /// <inheritdoc cref="Terrain3D.Replace"/>
    public static TerrainEdit Replace(IShape2D shape, byte material, byte replacement) =>
        Of(Shape(EditKind.Replace, 2, shape).Byte(material).Byte(replacement));

    /// <inheritdoc cref="Terrain3D.Convert"/>
    public static TerrainEdit Convert(IShape3D shape, VoxelShape voxelShape) => Of(Shape(EditKind.Convert, 3, shape), new(1, voxelShape));

    /// <inheritdoc cref="Terrain3D.Convert"/>
    public static TerrainEdit Convert(IShape2D shape, VoxelShape voxelShape) => Of(Shape(EditKind.Convert, 2, shape), new(1, voxelShape));

    /// <inheritdoc cref="Terrain3D.Smooth"/>
    public static TerrainEdit Smooth(Brush brush) => Of(Stroke(EditKind.Smooth, 3, brush));

    /// <inheritdoc cref="Terrain3D.Smooth"/>
    public static TerrainEdit Smooth(Brush2 brush) => Of(Stroke(EditKind.Smooth, 2, brush.Solid));

    /// <inheritdoc cref="Terrain3D.Flatten"/>
    public static TerrainEdit Flatten(Brush brush, Double3 point, Double3 normal) => Of(Stroke(EditKind.Flatten, 3, brush).Vector(point, 3).Vector(normal, 3));

    /// <inheritdoc cref="Terrain2D.Flatten"/>
    public static TerrainEdit Flatten(Brush2 brush, Double2 point, Double2 normal) =>
        Of(Stroke(EditKind.Flatten, 2, brush.Solid).Vector(point.WithZ(0), 2).Vector(normal.WithZ(0), 2));

    /// <inheritdoc cref="Terrain3D.Grow"/>
    public static TerrainEdit Grow(Brush brush, double distance) => Of(Stroke(EditKind.Grow, 3, brush).Number(distance));

    /// <inheritdoc cref="Terrain3D.Grow"/>
    public static TerrainEdit Grow(Brush2 brush, double distance) => Of(Stroke(EditKind.Grow, 2, brush.Solid).Number(distance));

    /// <inheritdoc cref="Terrain3D.Roughen"/>
    public static TerrainEdit Roughen(Brush brush, double height, double size, int seed = 0) =>
        Of(Stroke(EditKind.Roughen, 3, brush).Number(height).Number(size).Integer(seed));

    /// <inheritdoc cref="Terrain3D.Roughen"/>
    public static TerrainEdit Roughen(Brush2 brush, double height, double size, int seed = 0) =>
        Of(Stroke(EditKind.Roughen, 2, brush.Solid).Number(height).Number(size).Integer(seed));

    /// <inheritdoc cref="Terrain3D.Ramp"/>
    public static TerrainEdit Ramp(Brush brush) => Of(Stroke(EditKind.Ramp, 3, brush));

    /// <inheritdoc cref="Terrain3D.Ramp"/>
    public static TerrainEdit Ramp(Brush2 brush) => Of(Stroke(EditKind.Ramp, 2, brush.Solid));

    /// <inheritdoc cref="Terrain3D.PaintSurface"/>
    public static TerrainEdit PaintSurface(Brush brush, byte material, SurfaceRule rule) => Of(Coat(3, brush, material, rule));

    /// <inheritdoc cref="Terrain3D.PaintSurface"/>
    public static TerrainEdit PaintSurface(Brush2 brush, byte material, SurfaceRule rule) => Of(Coat(2, brush.Solid, material, rule));

    /// <inheritdoc cref="Terrain3D.SetVoxel"/>
    public static TerrainEdit SetVoxel(Int3 place, Voxel voxel) => Of(Start(EditKind.SetVoxel, 3).Integer(place.X).Integer(place.Y).Integer(place.Z), voxel);

    /// <inheritdoc cref="Terrain3D.SetVoxel"/>
    public static TerrainEdit SetVoxel(Int2 place, Voxel voxel) => Of(Start(EditKind.SetVoxel, 2).Integer(place.X).Integer(place.Y), voxel);

    /// <inheritdoc cref="Terrain3D.Generate(Landscape, Bounds3)"/>
    public static TerrainEdit Generate(Landscape landscape, Bounds3 region) => Of(Landscape(3, landscape, region));

    /// <inheritdoc cref="Terrain3D.Generate(Landscape, Bounds3)"/>
    public static TerrainEdit Generate(Landscape landscape, Bounds2 region) => Of(Landscape(2, landscape, region.Flat));

    /// <summary>Replaces the voxels of a region with a recipe's ground. The recipe may hold no function or shape of the game's own.</summary>
    public static TerrainEdit GenerateFrom(Recipe recipe, Bounds3 region) => Of(Recipe(3, recipe, region));

    /// <inheritdoc cref="GenerateFrom(Isocarve.Recipe, Bounds3)"/>
    public static TerrainEdit GenerateFrom(Recipe recipe, Bounds2 region) => Of(Recipe(2, recipe, region.Flat));

    /// <summary>Stamps a copy of a terrain as it is now, of up to 64 MB in memory. See <see cref="Terrain3D.Stamp"/>.</summary>
    public static TerrainEdit Stamp(Terrain3D source, Double3 position = default, Double3 rotation = default, double scale = 1) =>
        Of(StampCodec.Stamp(Guard.NotNull(source), position, rotation, scale));

    /// <inheritdoc cref="Stamp(Terrain3D, Double3, Double3, double)"/>
    public static TerrainEdit Stamp(Terrain2D source, Double2 position = default, double rotation = 0, double scale = 1) =>
        Of(StampCodec.Stamp(Guard.NotNull(source), position.WithZ(0), new(0, 0, rotation), scale));

    /// <summary>Removes a piece as <see cref="Terrain.Remove"/> does, but leaves protected voxels, since a peer can send any piece.</summary>
    public static TerrainEdit Remove(Piece piece) => Of(StampCodec.Remove(Guard.NotNull(piece).Terrain));

    /// <inheritdoc cref="Terrain.SetProtected"/>
    public static TerrainEdit SetProtected(byte material, bool isProtected = true) =>
        Of(Start(EditKind.SetProtected, 2).Byte(material).Byte(isProtected ? 1 : 0));

    /// <summary>The box that it works in on a terrain, in world units with Z at 0 in 2D, or null if it has no place.</summary>
    public Bounds3? GetBounds(Terrain terrain)
    {
        double voxelSize = Guard.NotNull(terrain).Settings.VoxelSize;
        var box = parsed.Place is { } place ? Bounds3.Around(place.Sample * voxelSize, Double3.All(voxelSize / 2)) : parsed.Bounds;
        return parsed.Dimensions == 2 ? box?.XY.Flat : box;
    }

    /// <summary>The edit as a few dozen bytes, or with a stamp or piece, as many more as a save of that.</summary>
    public byte[] ToBytes() => [.. bytes];

    /// <inheritdoc/>
    public bool Equals(TerrainEdit? other) => other is not null && bytes.AsSpan().SequenceEqual(other.bytes);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as TerrainEdit);

    /// <inheritdoc/>
    public override int GetHashCode() => (int)Checksum.Of(bytes);

    internal EditReport ApplyTo(Terrain terrain, long maxVoxels)
    {
        if (parsed.Dimensions != 0 && parsed.Dimensions != terrain.Dimensions)
            throw ByteReader.Invalid($"The edit is for a {parsed.Dimensions}D terrain, and this one is {terrain.Dimensions}D.");

        try
        {
            var range = parsed.Bounds is { } box ? terrain.World.Clip(box, "edit") : VoxelRange.None;
            double work = range.IsEmpty ? 0 : Limits.Spanned(range.Min.ToDouble(), range.Max.ToDouble(), terrain.Dimensions) * parsed.Cost;
            return work <= maxVoxels
                ? parsed.Run(terrain)
                : throw ByteReader.Invalid($"The edit is worth {work:G3} voxels of work, over the limit of {maxVoxels:N0}.");
        }
        catch (ArgumentException refusal)
        {
            throw ByteReader.Invalid(refusal);
        }
    }

    private static TerrainEdit Of(ByteWriter writer, Voxel voxel) => Of(writer.Byte(voxel.Material).Byte((int)voxel.Shape));

    private static TerrainEdit Of(ByteWriter writer)
    {
        try
        {
            return new(Read(writer.Written), writer.ToArray());
        }
        catch (InvalidDataException tooLarge)
        {
            throw new ArgumentException(tooLarge.Message, tooLarge);
        }
    }
}
