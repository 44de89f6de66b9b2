namespace Isocarve;

/// <summary>The built-in shapes as bytes. A 2D shape comes back as a 3D one that ignores Z.</summary>
internal sealed class ShapeCodec(int dimensions)
{
    private const int MaxParts = 128, MaxPoints = 4096;

    private int parts, points;

    /// <summary>These numbers are part of the format.</summary>
    private enum Kind
    {
        Ball = 1,
        Box = 2,
        Capsule = 3,
        Cylinder = 4,
        Polygon = 5,
        Combined = 6,
        Placed = 7,
        Dragged = 8,
    }

    /// <summary>About how many simple shapes' worth of work one distance takes.</summary>
    public static double Cost(object shape) => shape switch
    {
        LiftedShape lifted => Cost(lifted.Shape),
        PlacedShape placed => (1 + Cost(placed.Shape)) * Math.Min(placed.Stretch, 16),
        CombinedShape combined => Cost(combined.First) + Cost(combined.Second),
        DraggedShape dragged => 50.0 * dragged.Stretches * Cost(dragged.Shape),
        Polygon polygon => 1 + (polygon.Points.Count + polygon.Holes.Sum(hole => hole.Count)) / 4.0,
        _ => 1,
    };

    /// <summary>A shape's bytes, or null if it is not built in or could not be read back.</summary>
    public static byte[]? TryPack(object shape, int dimensions)
    {
        try
        {
            byte[] bytes = new ShapeCodec(dimensions).Write(shape, new()).ToArray();
            var reader = new ByteReader(bytes);
            new ShapeCodec(dimensions).Read(ref reader);
            return bytes;
        }
        catch (Exception error) when (error is ArgumentException or InvalidDataException)
        {
            return null;
        }
    }

    public ByteWriter Write(object shape, ByteWriter writer)
    {
        ByteWriter Start(Kind kind) => writer.Byte((int)kind);
        return shape switch
        {
            LiftedShape lifted => Write(lifted.Shape, writer),
            Sphere sphere => Start(Kind.Ball).Vector(sphere.Center, 3).Number(sphere.Radius),
            Circle circle => Start(Kind.Ball).Vector(circle.Center.WithZ(0), 2).Number(circle.Radius),
            Box box => Start(Kind.Box).Vector(box.Center, 3).Vector(box.Size, 3).Vector(box.Degrees, 3),
            Box2 box => Start(Kind.Box).Vector(box.Center.WithZ(0), 2).Vector(box.Size.WithZ(0), 2).Number(box.Degrees),
            Capsule capsule => Start(Kind.Capsule).Vector(capsule.From, 3).Vector(capsule.To, 3).Number(capsule.Radius),
            Capsule2 capsule => Start(Kind.Capsule).Vector(capsule.From.WithZ(0), 2).Vector(capsule.To.WithZ(0), 2).Number(capsule.Radius),
            Cylinder cylinder => Start(Kind.Cylinder).Vector(cylinder.From, 3).Vector(cylinder.To, 3).Number(cylinder.Radius),
            Polygon polygon => polygon.Holes.Prepend(polygon.Points).Aggregate(Start(Kind.Polygon).Count(polygon.Holes.Count), WriteRing),
            CombinedShape both => Write(both.Second, Write(both.First, Start(Kind.Combined).Byte((int)both.Kind).Number(both.Blend))),
            PlacedShape placed => Write(placed.Shape, Start(Kind.Placed).Vector(placed.Scale, 3).Vector(placed.Degrees, 3).Vector(placed.Offset, dimensions)),
            DraggedShape dragged => Write(dragged.Shape, Start(Kind.Dragged).Vector(dragged.Travel, dimensions)),
            _ => throw new ArgumentException($"Only built-in shapes can be sent, and {Guard.NotNull(shape).GetType().Name} is not one.", nameof(shape)),
        };
    }

    public IShape3D Read(ref ByteReader reader)
    {
        if (++parts > MaxParts)
            throw ByteReader.Invalid($"The shape has more parts than the limit of {MaxParts}.");

        var kind = (Kind)reader.Byte();
        switch (kind, dimensions)
        {
            case (Kind.Ball, 3):
                return new Sphere(reader.Vector(3), reader.Number());
            case (Kind.Ball, 2):
                return new LiftedShape(new Circle(reader.Vector(2).XY, reader.Number()));
            case (Kind.Box, 3):
                return Box.Centered(reader.Vector(3), reader.Vector(3), reader.Vector(3));
            case (Kind.Box, 2):
                return new LiftedShape(Box2.Centered(reader.Vector(2).XY, reader.Vector(2).XY, reader.Number()));
            case (Kind.Capsule, 3):
                return new Capsule(reader.Vector(3), reader.Vector(3), reader.Number());
            case (Kind.Capsule, 2):
                return new LiftedShape(new Capsule2(reader.Vector(2).XY, reader.Vector(2).XY, reader.Number()));
            case (Kind.Cylinder, 3):
                return new Cylinder(reader.Vector(3), reader.Vector(3), reader.Number());
            case (Kind.Polygon, 2):
                var rings = new Double2[reader.Count(MaxPoints / 3, "the number of holes") + 1][];
                for (int i = 0; i < rings.Length; i++)
                    rings[i] = ReadRing(ref reader);
                return new LiftedShape(Polygon.WithHoles(rings[0], rings.Skip(1)));
            case (Kind.Combined, _):
                var how = (Combination)reader.Count((int)Combination.Intersect, "a combination");
                double blend = reader.Number();
                return Shapes.Combine(how, Read(ref reader), Read(ref reader), blend);
            case (Kind.Placed, _):
                var scale = reader.Vector(3);
                var degrees = reader.Vector(3);
                var offset = reader.Vector(dimensions);
                return Shapes.Place(Read(ref reader), scale, dimensions == 3 ? degrees : new(0, 0, degrees.Z), offset);
            case (Kind.Dragged, _):
                var travel = Guard.Finite(reader.Vector(dimensions), "travel");
                return new DraggedShape(Read(ref reader), travel);
            default:
                throw ByteReader.Invalid($"The data is damaged: {(int)kind} is not a {dimensions}D shape.");
        }
    }

    private static ByteWriter WriteRing(ByteWriter writer, IReadOnlyList<Double2> ring) =>
        ring.Aggregate(writer.Count(ring.Count), (_, point) => writer.Number(point.X).Number(point.Y));

    private Double2[] ReadRing(ref ByteReader reader)
    {
        var ring = new Double2[reader.Count(MaxPoints - points, "the number of a polygon's points")];
        points += ring.Length;
        for (int i = 0; i < ring.Length; i++)
            ring[i] = reader.Vector(2).XY;
        return ring;
    }
}
