namespace Isocarve;

/// <summary>The bytes of the edits that are made with a brush: the brush, and then the edit's own numbers.</summary>
internal static class StrokeCodec
{
    private const double Cost = 8;

    public static ByteWriter Stroke(EditKind kind, int dimensions, Brush brush) => EditCodec.Start(kind, dimensions)
        .Vector(brush.Center, dimensions).Number(brush.Radius).Number(brush.Strength).Number(brush.Falloff).Vector(brush.Travel, dimensions);

    public static ByteWriter Coat(int dimensions, Brush brush, byte material, SurfaceRule rule) => Stroke(EditKind.PaintSurface, dimensions, brush)
        .Byte(material).Number(Guard.NotNull(rule).MinSlope).Number(rule.MaxSlope).Number(rule.MinHeight).Number(rule.MaxHeight);

    public static ParsedEdit Read(EditKind kind, int dimensions, ref ByteReader reader)
    {
        var brush = new Brush(reader.Vector(dimensions), reader.Number(), reader.Number(), reader.Number()).Dragged(reader.Vector(dimensions));
        ParsedEdit Reaching(double reach, Func<Terrain, EditReport> run) => new(dimensions, brush.Bounds.Grown(Double3.All(Math.Abs(reach))), Cost, run);
        switch (kind)
        {
            case EditKind.Smooth:
                return Reaching(0, terrain => terrain.Sculptor.Smooth(brush));
            case EditKind.Flatten:
                var point = Guard.Finite(reader.Vector(dimensions), "point");
                var normal = Guard.Finite(reader.Vector(dimensions), "normal");
                return Reaching(0, terrain => terrain.Sculptor.Flatten(brush, point, normal));
            case EditKind.Grow:
                double distance = Guard.Finite(reader.Number(), "distance");
                return Reaching(distance, terrain => terrain.Sculptor.Grow(brush, distance));
            case EditKind.Roughen:
                double height = Guard.Finite(reader.Number(), "height");
                double size = Guard.Positive(reader.Number(), "size");
                int seed = reader.Integer();
                return Reaching(height * Sculptor.NoiseReach, terrain => terrain.Sculptor.Roughen(brush, height, size, seed));
            case EditKind.Ramp:
                return Reaching(0, terrain => terrain.Sculptor.Ramp(brush));
            default:
                byte material = Guard.Material(reader.Byte(), "material");
                var rule = new SurfaceRule { MinSlope = reader.Number(), MaxSlope = reader.Number(), MinHeight = reader.Number(), MaxHeight = reader.Number() };
                rule.Validate();
                return Reaching(0, terrain => terrain.Sculptor.Paint(brush, material, rule)) with { Material = material };
        }
    }
}
