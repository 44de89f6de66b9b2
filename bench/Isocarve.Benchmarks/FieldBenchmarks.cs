using BenchmarkDotNet.Attributes;

namespace Isocarve.Benchmarks;

/// <summary>From a float field to an indexed mesh with normals, or to outlines.</summary>
public class FieldBenchmarks
{
    private Action run = () => { };

    [Params("hills34", "caves34", "hills256", "outline2048")]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => run = Workloads.Named(Name).Run;

    [Benchmark]
    public void Build() => run();
}
