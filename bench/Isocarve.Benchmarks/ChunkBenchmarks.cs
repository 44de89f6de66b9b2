using BenchmarkDotNet.Attributes;

namespace Isocarve.Benchmarks;

/// <summary>Remeshing one stored chunk of 32 voxels a side. Only the box has creases.</summary>
public class ChunkBenchmarks
{
    private readonly Terrain3D hills = new(), sphere = new(), box = new();
    private readonly Terrain2D plane = new();
    private readonly TerrainMesh mesh = new();
    private Mesher mesher = new();
    private Mesher flatMesher = new();

    [Params(MeshStyle.Sharp, MeshStyle.Smooth, MeshStyle.Blocks)]
    public MeshStyle Style { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        (mesher, flatMesher) = (new(new() { Style = Style }), new(new() { Style = Style }));
        hills.LoadField(ScalarField.Distances(Fields.Hills(34), new Int3(34, 34, 34)), 1);
        sphere.Fill(new Sphere(new(16.2, 16.3, 16.4), 13), 1);
        box.Fill(Box.Centered(new(16.2, 16.3, 16.4), new(18, 14, 12), new(20, 30, 40)), 1);
        plane.LoadField(ScalarField.Distances(Fields.Plane(128), new Int2(128, 128)), 1);
    }

    [Benchmark]
    public void Hills() => mesher.Build(hills, default, mesh);

    [Benchmark]
    public void Sphere() => mesher.Build(sphere, default, mesh);

    [Benchmark]
    public void TurnedBox() => mesher.Build(box, default, mesh);

    [Benchmark]
    public void Plane2D() => flatMesher.Build(plane, new(1, 1), mesh);
}
