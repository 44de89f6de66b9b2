using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml.Linq;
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

    [Fact]
    public void A_3MF_is_manifold_by_index_where_blocks_touch_and_PrusaSlicer_keeps_its_painting()
    {
        var terrain = new Terrain3D();
        var random = new Random(3);
        terrain.SetVoxels(default, new(6, 6, 6), [.. Enumerable.Range(0, 216).Select(_ => (byte)(random.Next(2) * random.Next(1, 5)))], VoxelShape.Block);
        TerrainFile.Write(terrain, scratch["out.3mf"]);
        Programs.Run("prusa-slicer", ["--datadir", scratch["settings"], "--export-3mf", "-o", scratch["again.3mf"], scratch["out.3mf"]], ("LC_ALL", "C.UTF-8"));
        List<XElement> Triangles(string name)
        {
            using var archive = ZipFile.OpenRead(scratch[name]);
            return [.. XElement.Load(archive.GetEntry("3D/3dmodel.model")!.Open()).Descendants().Where(element => element.Name.LocalName == "triangle")];
        }

        static string? Corner(XElement triangle, int corner) => (string?)triangle.Attribute($"v{corner % 3 + 1}");
        var sides = Triangles("out.3mf").SelectMany(triangle => Enumerable.Range(0, 3).Select(i => (Corner(triangle, i), Corner(triangle, i + 1)))).ToList();
        Assert.NotEqual(0, Soup.Of(terrain).PinchedEdges);
        Assert.Equal(sides.Count, sides.Distinct().Count());
        Assert.Equal(sides.ToHashSet(), sides.Select(side => (side.Item2, side.Item1)).ToHashSet());

        static string Paint(XElement triangle) => triangle.Attributes().FirstOrDefault(found => found.Name.LocalName == "mmu_segmentation")?.Value ?? "";
        Assert.Equal(["", "0C", "1C", "8"], Triangles("again.3mf").Select(Paint).Distinct().Order(StringComparer.Ordinal));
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
