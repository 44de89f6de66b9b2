namespace Isocarve.Tests;

/// <summary>Seeded edits of every kind, crowded around a chunk corner. A third of them are snapped so that they pass exactly through samples.</summary>
internal sealed class RandomEdits(int seed, double extent = 9)
{
    private readonly Random random = new(seed);
    private bool snapped;

    public bool Blocks { get; init; } = true;

    public static Terrain NewTerrain(int dimensions, int chunkSize = 8) =>
        dimensions == 2 ? new Terrain2D(new() { ChunkSize = chunkSize }) : new Terrain3D(new() { ChunkSize = chunkSize });

    public static Terrain Build(int dimensions, int seed, int edits, int chunkSize = 8, bool blocks = true)
    {
        var terrain = NewTerrain(dimensions, chunkSize);
        var source = new RandomEdits(seed, dimensions == 2 ? 14 : 7) { Blocks = blocks };
        for (int i = 0; i < edits; i++)
            source.Apply(terrain);
        return terrain;
    }

    public double Number(double low, double high) => low + random.NextDouble() * (high - low) is var x && snapped ? Math.Round(x * 2) / 2 : x;

    public byte Material() => (byte)(random.Next(5) switch { 0 => 7, 1 => 200, var small => small - 1 });

    public Double3 Point() => new(Number(-extent, extent), Number(-extent, extent), Number(-extent, extent));

    public Double3 Degrees() => snapped ? new(45 * random.Next(4), 90 * random.Next(2), 45 * random.Next(4)) : new(Number(0, 90), Number(0, 90), Number(0, 90));

    public IShape3D Shape3D() => Next(5) switch
    {
        0 => new Sphere(Point(), Number(0.3, 6)),
        1 => Box.Centered(Point(), new(Number(0.5, 10), Number(0.5, 10), Number(0.5, 10)), Degrees()),
        2 => new Capsule(Point(), Point(), Number(0.3, 3)),
        3 => new Cylinder(Point(), Point() + new Double3(0.25, 0, 0), Number(0.5, 4)),
        _ => new Box(Point(), new(Number(0.5, 8), Number(0.5, 8), Number(0.5, 8))),
    };

    public IShape2D Shape2D() => Next(4) switch
    {
        0 => new Circle(Point().XY, Number(0.3, 7)),
        1 => Box2.Centered(Point().XY, new(Number(0.5, 14), Number(0.5, 14)), Degrees().Z),
        2 => new Capsule2(Point().XY, Point().XY, Number(0.3, 3)),
        _ => new Polygon(Point().XY, Point().XY, Point().XY, Point().XY),
    };

    public EditReport Apply(Terrain terrain) => terrain is Terrain2D flat ? Apply(flat) : Apply((Terrain3D)terrain);

    public EditReport Paint(Terrain terrain) =>
        terrain is Terrain2D flat ? flat.Paint(Shape2D(), Material()) : ((Terrain3D)terrain).Paint(Shape3D(), Material());

    private EditReport Apply(Terrain3D terrain) => random.Next(16) switch
    {
        < 5 => terrain.Fill(Shape3D(), Material()),
        < 8 => terrain.Carve(Shape3D()),
        8 => terrain.Fill(Shape3D(), Material(), AnyShape()),
        9 => Paint(terrain),
        10 => terrain.Replace(Shape3D(), MaterialOrEmpty(), MaterialOrEmpty()),
        11 => terrain.Convert(Shape3D(), AnyShape()),
        12 => terrain.SetVoxel(new(random.Next(-3, 3), random.Next(-3, 3), random.Next(-3, 3)), new(MaterialOrEmpty(), AnyShape())),
        13 => terrain.Smooth(new(Point(), Number(2, 6), Number(0, 1))),
        14 => terrain.Grow(new(Point(), Number(2, 6)), Number(-1.5, 1.5)),
        _ => terrain.Flatten(new(Point(), Number(2, 6), Number(0, 1)), Point() * 0.3, Point() + new Double3(0, 0.1, 0)),
    };

    private EditReport Apply(Terrain2D terrain) => random.Next(16) switch
    {
        < 5 => terrain.Fill(Shape2D(), Material()),
        < 8 => terrain.Carve(Shape2D()),
        8 => terrain.Fill(Shape2D(), Material(), AnyShape()),
        9 => Paint(terrain),
        10 => terrain.Replace(Shape2D(), MaterialOrEmpty(), MaterialOrEmpty()),
        11 => terrain.Convert(Shape2D(), AnyShape()),
        12 => terrain.SetVoxel(new(random.Next(-3, 3), random.Next(-3, 3)), new(MaterialOrEmpty(), AnyShape())),
        13 => terrain.Smooth(new(Point().XY, Number(2, 6), Number(0, 1))),
        14 => terrain.Grow(new(Point().XY, Number(2, 6)), Number(-1.5, 1.5)),
        _ => terrain.Flatten(new(Point().XY, Number(2, 6), Number(0, 1)), Point().XY * 0.3, Point().XY + new Double2(0, 0.1)),
    };

    private int Next(int kinds)
    {
        snapped = random.Next(3) == 0;
        return random.Next(kinds);
    }

    private byte MaterialOrEmpty() => random.Next(3) == 0 ? (byte)0 : Material();

    private VoxelShape AnyShape() => random.Next(3) > 0 && Blocks ? VoxelShape.Block : VoxelShape.Round;
}
