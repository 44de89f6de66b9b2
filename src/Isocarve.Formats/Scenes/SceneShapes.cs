using System.Text.Json;

namespace Isocarve.Formats;

/// <summary>Reads a scene's shapes.</summary>
internal static class SceneShapes
{
    public static IShape2D Read2D(SceneObject keys)
    {
        Double2 Point(string key) => keys[key].Vector(2).XY;
        var kind = keys["shape"];
        IShape2D shape = kind.Text() switch
        {
            "circle" => new Circle(Point("center"), keys["radius"].Number()),
            "box" => Box2.Centered(Point("center"), Point("size"), keys.Optional("rotation")?.Number() ?? 0),
            "capsule" => new Capsule2(Point("from"), Point("to"), keys["radius"].Number()),
            "polygon" => new Polygon(keys["points"].Items().Select(point => point.Vector(2).XY)),
            "union" => Union(Parts(keys, Read2D), keys, Shapes.Union),
            "subtract" => Parts(keys, Read2D).Aggregate(Shapes.Subtract),
            "intersect" => Parts(keys, Read2D).Aggregate(Shapes.Intersect),
            _ => throw kind.Expected("a 2D shape: circle, box, capsule, polygon, union, subtract or intersect"),
        };

        shape = keys.Optional("scale") is { } scale ? shape.Scaled(Scale(scale, 2).XY) : shape;
        shape = keys.Optional("turn") is { } turn ? shape.Turned(turn.Number()) : shape;
        return keys.Optional("move") is { } move ? shape.Moved(move.Vector(2).XY) : shape;
    }

    public static IShape3D Read3D(SceneObject keys)
    {
        Double3 Point(string key) => keys[key].Vector(3);
        var kind = keys["shape"];
        IShape3D shape = kind.Text() switch
        {
            "sphere" => new Sphere(Point("center"), keys["radius"].Number()),
            "box" => Box.Centered(Point("center"), Point("size"), keys.Optional("rotation")?.Vector(3) ?? default),
            "capsule" => new Capsule(Point("from"), Point("to"), keys["radius"].Number()),
            "cylinder" => new Cylinder(Point("from"), Point("to"), keys["radius"].Number()),
            "union" => Union(Parts(keys, Read3D), keys, Shapes.Union),
            "subtract" => Parts(keys, Read3D).Aggregate(Shapes.Subtract),
            "intersect" => Parts(keys, Read3D).Aggregate(Shapes.Intersect),
            _ => throw kind.Expected("a 3D shape: sphere, box, capsule, cylinder, union, subtract or intersect"),
        };

        shape = keys.Optional("scale") is { } scale ? shape.Scaled(Scale(scale, 3)) : shape;
        shape = keys.Optional("turn") is { } turn ? shape.Turned(turn.Vector(3)) : shape;
        return keys.Optional("move") is { } move ? shape.Moved(move.Vector(3)) : shape;
    }

    /// <summary>One number for all axes, or one for each.</summary>
    public static Double3 Scale(SceneValue scale, int dimensions) =>
        scale.Json.ValueKind == JsonValueKind.Array ? scale.Vector(dimensions) : new Double3(1, 1, 1) * scale.Number();

    private static List<TShape> Parts<TShape>(SceneObject keys, Func<SceneObject, TShape> read)
    {
        var list = keys["shapes"];
        return list.Items() is { Count: >= 1 and <= 64 } items
            ? items.ConvertAll(item => item.Object(read))
            : throw list.Error($"A combination takes from 1 shape up to the limit of 64.");
    }

    private static TShape Union<TShape>(List<TShape> parts, SceneObject keys, Func<TShape, TShape, double, TShape> join)
    {
        double blend = keys.Optional("blend")?.Number() ?? 0;
        return parts.Aggregate((sum, part) => join(sum, part, blend));
    }
}
