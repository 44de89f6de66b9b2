using BenchmarkDotNet.Attributes;

namespace Isocarve.Benchmarks;

/// <summary>From a float field to an indexed mesh with normals.</summary>
public class FieldBenchmarks
{
    private readonly float[] hills = Fields.Hills(34), caves = Fields.Caves(34);
    private readonly Mesher mesher = new();
    private readonly TerrainMesh mesh = new();

    [Benchmark]
    public void Hills34() => mesher.Build(ScalarField.Distances(hills, new Int3(34, 34, 34)), mesh);

    [Benchmark]
    public void Caves34() => mesher.Build(ScalarField.Distances(caves, new Int3(34, 34, 34)), mesh);
}
