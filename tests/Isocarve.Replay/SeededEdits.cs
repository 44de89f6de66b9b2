namespace Isocarve.Replay;

/// <summary>Edits of every kind with shapes of every kind, from a generator that is the same on every runtime.</summary>
internal sealed class SeededEdits(ulong seed, int dimensions)
{
    private ulong state = seed;

    public TerrainEdit Next()
    {
        bool flat = dimensions == 2;
        var (material, other, form) = ((byte)(1 + Pick(4)), (byte)Pick(5), Pick(4) == 0 ? VoxelShape.Block : VoxelShape.Round);
        var (at, by, radius) = (Point(), Point() * 0.2, Number(0.5, 2));
        var (brush, flatBrush) = (new Brush(at, radius, Number(0, 1)).Dragged(by), new Brush2(Flat(at), radius).Dragged(Flat(by)));
        var land = new Landscape { Seed = Pick(99), HillHeight = 2, HillWidth = 5, Caves = 0.5, CaveSpacing = 4, Layers = [new(material, 0.7), new(1, 0)] };
        return Pick(24) switch
        {
            < 7 => flat ? TerrainEdit.Fill(Shape2D(), material, form) : TerrainEdit.Fill(Shape3D(), material, form),
            < 13 => flat ? TerrainEdit.Carve(Shape2D()) : TerrainEdit.Carve(Shape3D()),
            < 15 => flat ? TerrainEdit.Paint(Shape2D(), material) : TerrainEdit.Paint(Shape3D(), material),
            15 => flat ? TerrainEdit.Replace(Shape2D(), material, other) : TerrainEdit.Replace(Shape3D(), other, material),
            16 => flat ? TerrainEdit.Convert(Shape2D(), form) : TerrainEdit.Convert(Shape3D(), form),
            17 => flat ? TerrainEdit.Smooth(flatBrush) : TerrainEdit.Smooth(brush),
            18 => flat ? TerrainEdit.Flatten(flatBrush, Flat(at), Flat(by)) : TerrainEdit.Flatten(brush, at, by),
            19 => flat ? TerrainEdit.Grow(flatBrush, Number(-0.4, 0.4)) : TerrainEdit.Grow(brush, Number(-0.4, 0.4)),
            20 => flat
                ? TerrainEdit.SetVoxel(new Int2(Pick(9), -Pick(9)), new(other, form))
                : TerrainEdit.SetVoxel(new Int3(Pick(9), -Pick(9), 0), new(other, form)),
            21 => TerrainEdit.SetProtected(4, Pick(3) == 0),
            _ => flat
                ? TerrainEdit.Generate(land, new Bounds2(Flat(at), Flat(at) + new Double2(4, 4)))
                : TerrainEdit.Generate(land, new Bounds3(at, at + new Double3(4, 4, 4))),
        };
    }

    private static Double2 Flat(Double3 point) => new(point.X, point.Y);

    private IShape3D Shape3D() => Pick(14) switch
    {
        < 3 => new Sphere(Point(), Number(0.2, 2)),
        < 6 => Box.Centered(Point(), Size(), Point() * 20),
        6 => new Capsule(Point(), Point(), Number(0.1, 0.8)),
        7 => new Cylinder(Point(), Point(), Number(0.1, 0.8)),
        8 => new Box(default, Size()).Union(new Sphere(default, 1), 0.6).Moved(Point()),
        9 => new Box(default, Size()).Subtract(new Sphere(default, 1)).Turned(Point() * 20).Moved(Point()),
        10 => new Sphere(default, 1.5).Intersect(new Box(default, Size())).Moved(Point()),
        11 => new Sphere(default, 1).Scaled(Size() * 0.5).Moved(Point()),
        12 => Box.Centered(Point(), Size() * 0.3, Point() * 20).Dragged(Point() * 0.2),
        _ => new Box(Point(), Size()),
    };

    private IShape2D Shape2D() => Pick(10) switch
    {
        < 2 => new Circle(Flat(Point()), Number(0.2, 2)),
        < 4 => Box2.Centered(Flat(Point()), Flat(Size()), Number(0, 180)),
        4 => new Capsule2(Flat(Point()), Flat(Point()), Number(0.1, 0.8)),
        5 => new Polygon(Flat(Point()), Flat(Point()), Flat(Point()), Flat(Point())),
        6 => new Box2(default, Flat(Size())).Union(new Circle(default, 1), 0.6).Moved(Flat(Point())),
        7 => new Box2(default, Flat(Size())).Subtract(new Circle(default, 1)).Turned(Number(0, 360)).Moved(Flat(Point())),
        8 => new Circle(default, 1).Intersect(new Box2(default, Flat(Size()))).Scaled(Flat(Size())).Moved(Flat(Point())),
        _ => Box2.Centered(Flat(Point()), Flat(Size()), 30).Dragged(Flat(Point())),
    };

    private Double3 Point() => new(Number(-6, 6), Number(-6, 6), Number(-6, 6));

    private Double3 Size() => new(Number(0.4, 3), Number(0.4, 3), Number(0.4, 3));

    private double Number(double low, double high) => low + (high - low) * Pick(1 << 30) / (1 << 30);

    private int Pick(int count) => (int)(((state = state * 6364136223846793005 + 1442695040888963407) >> 33) % (ulong)count);
}
