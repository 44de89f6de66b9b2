using System.Globalization;
using System.Text.RegularExpressions;
using Isocarve.Formats;

namespace Isocarve.Tests;

/// <summary>Exported files, as other people's programs read them.</summary>
public sealed class OtherProgramsTests : IDisposable
{
    private static readonly MeshOptions Solid = new() { Depth = 4, BackCap = true };
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory, InlineData("tower.json"), InlineData("level.json"), InlineData("empty"), InlineData("far")]
    public void The_Khronos_validator_accepts_glb(string name)
    {
        string tools = Path.Combine(Files.Root, "tools");
        Programs.Require(Directory.Exists(Path.Combine(tools, "node_modules", "gltf-validator")), "Run 'npm ci' in tools/ to get the glTF validator.");
        Assert.Contains("0 errors, 0 warnings", Programs.Run("node", [Path.Combine(tools, "validate-gltf.js"), Export(name, ".glb").Path]));
    }

    [Theory, InlineData("shapes.json"), InlineData("level.json")]
    public void Admesh_finds_nothing_to_mend_in_stl(string name)
    {
        var (path, soup) = Export(name, ".stl");
        string report = Programs.Run("admesh", [path]);
        foreach (string fault in new[] { "Total disconnected facets", "Degenerate facets", "Edges fixed", "Facets added", "Backwards edges" })
            Assert.Equal(0, Number(report, fault));
        Assert.Equal(1, Number(report, "Volume") / soup.Volume, 1e-3);
    }

    [Theory, InlineData(".obj"), InlineData(".glb"), InlineData(".stl"), InlineData(".3mf")]
    public void Assimp_reads_every_triangle(string extension)
    {
        var (path, soup) = Export("tower.json", extension);
        string report = Programs.Run("assimp", ["info", path, "--raw"]);
        Assert.Equal(soup.Triangles.Count, Number(report, "Faces"));
        Assert.Equal(extension != ".stl", report.Contains("brick", StringComparison.Ordinal));
    }

    [Theory, InlineData("shapes.json", ".3mf"), InlineData("level.json", ".3mf"), InlineData("shapes.json", ".obj")]
    public void PrusaSlicer_finds_a_manifold_of_the_same_volume(string name, string extension)
    {
        var (path, soup) = Export(name, extension);
        string report = Programs.Run("prusa-slicer", ["--datadir", scratch["settings"], "--info", path], ("LC_ALL", "C.UTF-8"));
        Assert.Contains("manifold = yes", report);
        Assert.Equal(1, Number(report, "volume") / soup.Volume, 1e-3);
    }

    private static double Number(string report, string label) =>
        double.Parse(Regex.Match(report, label + @"\s*[:=]\s*([\d.]+)").Groups[1].Value, CultureInfo.InvariantCulture);

    private (string Path, Soup Soup) Export(string name, string extension)
    {
        var terrain = name.EndsWith(".json", StringComparison.Ordinal) ? TerrainFile.Read(Files.Sample(name)) : new Terrain3D();
        if (name == "far")
            ((Terrain3D)terrain).Fill(new Sphere(new(-6455808, 2400, 1920960), 9), 1);
        TerrainFile.Write(terrain, scratch["out" + extension], new() { Mesh = Solid });
        return (scratch["out" + extension], Soup.Of(terrain, Solid));
    }
}
