using System.Text.Json;
using Isocarve.Cli;

namespace Isocarve.Tests;

public sealed class CommandTests : IDisposable
{
    private const string Scene = """
        { "dimensions": 3, "voxelSize": 0.5, "materials": [{ "name": "ro\u001bck", "color": "#8a8f98" }],
          "edits": [{ "op": "fill", "shape": "box", "center": [1, 0, 0], "size": [4, 2, 1], "material": 1 }] }
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Build_writes_the_file_and_passes_its_options_on()
    {
        var (code, _, errors) = Run("build", scratch.Write("a.JSON", Scene), "-o", scratch["a.STL"], "--style", "blocks", "--chunk-size", "8");
        Assert.Equal((0, ""), (code, errors));
        Assert.Equal(84 + 50 * 2 * 2 * (8 * 4 + 8 * 2 + 4 * 2), new FileInfo(scratch["a.STL"]).Length);
        Assert.Equal(["a.JSON", "a.STL"], scratch.Names);
    }

    [Fact]
    public void A_viewer_gives_fewer_triangles_in_one_closed_mesh_at_any_voxel_size()
    {
        string ball = scratch.Write("a.json", """
            { "dimensions": 3, "voxelSize": 0.3, "materials": [{ "name": "rock" }],
              "edits": [{ "op": "fill", "shape": "sphere", "center": [1, 0, 0], "radius": 15, "material": 1 }] }
            """);
        List<string[]> Faces(params string[] options)
        {
            Assert.Equal(0, Run(["build", ball, "-o", scratch["a.obj"], "--chunk-size", "8", .. options]).Code);
            var lines = File.ReadLines(scratch["a.obj"]).Where(line => line.StartsWith("f ", StringComparison.Ordinal));
            return [.. lines.Select(line => line.Split(' ')[1..].Select(corner => corner.Split('/')[0]).ToArray())];
        }

        var faces = Faces("--viewer", "-14,0,0", "--detail", "8");
        var edges = faces.SelectMany(face => face.Select((point, i) => (From: point, To: face[(i + 1) % 3]))).ToHashSet();
        Assert.All(edges, edge => Assert.Contains((edge.To, edge.From), edges));
        Assert.InRange(faces.Count, 1000, Faces().Count / 5);
    }

    [Fact]
    public void Info_reports_in_world_units()
    {
        var report = JsonDocument.Parse(Run("info", scratch.Write("a.json", Scene), "--json").Output).RootElement;
        Assert.Equal((3, 64), (report.GetProperty("dimensions").GetInt32(), report.GetProperty("filledVoxels").GetInt32()));
        Assert.Equal([-1, -1, -0.5, 3, 1, 0.5],
            report.GetProperty("min").EnumerateArray().Concat(report.GetProperty("max").EnumerateArray()).Select(n => n.GetDouble()));
        Assert.Equal("ro\u001bck", report.GetProperty("materials")[0].GetProperty("name").GetString());

        string text = Run("info", scratch["a.json"], "--chunk-size", "16").Output;
        Assert.Contains(report.GetProperty("hash").GetString()!, text);
        Assert.Contains("ro?ck", text);
    }

    [Theory]
    [InlineData(1, "missing.json: No such file", "missing.json", "out.obj")]
    [InlineData(1, "bad.json: line 1", "bad.json", "out.obj")]
    [InlineData(1, "out.obj: No such folder", "a.json", "nowhere/out.obj")]
    [InlineData(2, "Cannot write '.fbx'", "a.json", "out.fbx")]
    [InlineData(2, "Cannot read '.txt'", "a.txt", "out.obj")]
    [InlineData(2, "holds 2D terrain", "a.json", "out.svg")]
    [InlineData(2, "--chunk-size must be 8, 16 or 32", "a.json", "out.obj", "--chunk-size", "9")]
    [InlineData(2, "--depth must be from 0", "a.json", "out.obj", "--depth", "NaN")]
    [InlineData(2, "--viewer needs three numbers", "a.json", "out.obj", "--viewer", "1,NaN,2")]
    [InlineData(2, "--detail needs --viewer", "a.json", "out.obj", "--detail", "9")]
    [InlineData(2, "--detail must be from 0", "a.json", "out.obj", "--viewer", "-1,2,3", "--detail", "-1")]
    [InlineData(2, "--max-feature-angle must be", "a.json", "out.obj", "--max-feature-angle", "200")]
    [InlineData(2, "--colors must be", "a.json", "out.obj", "--colors", "0")]
    [InlineData(2, "--background must be a color", "a.json", "out.obj", "--background", "plaid")]
    [InlineData(2, "--depth must be a number such as 1.5", "a.json", "out.obj", "--depth", "1,5")]
    [InlineData(2, "replace the input", "a.obj", "a.obj")]
    [InlineData(2, "one of: 'sharp', 'smooth'", "a.json", "out.obj", "--style", "round")]
    [InlineData(2, "'wavy'", "a.json", "out.obj", "--style", "wavy")]
    [InlineData(2, "'--stile'", "a.json", "out.obj", "--stile", "sharp")]
    public void A_failure_is_one_line_and_leaves_no_file(int exitCode, string cause, string input, string output, params string[] options)
    {
        scratch.Write("a.json", Scene);
        scratch.Write("bad.json", Scene[..40]);
        var (code, printed, errors) = Run(["build", scratch[input], "-o", scratch[output], .. options]);
        Assert.Equal((exitCode, ""), (code, printed));
        Assert.Contains(cause, Assert.Single(errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.Equal(["a.json", "bad.json"], scratch.Names);
    }

    [Fact]
    public void An_option_for_another_format_gets_a_warning() =>
        Assert.Contains("warning: --round is for .vox", Run("info", scratch.Write("a.json", Scene), "--round").Errors);

    [Fact]
    public void Meshing_options_for_a_file_of_voxels_get_a_warning() =>
        Assert.Contains("do nothing here", Run("build", scratch.Write("a.json", Scene), "-o", scratch["a.vox"], "--up", "z").Errors);

    [Theory]
    [InlineData(" // Nothing yet.\n", "It holds no value")]
    [InlineData("""{ "dimensions": 3, "edits": [{ "op": "import", "file": "gone.stl" }] }""", "edits[0]: \"gone.stl\"")]
    public void A_scene_that_lacks_something_says_what(string scene, string cause) =>
        Assert.Contains(cause, Run("info", scratch.Write("a.json", scene)).Errors);

    [Fact]
    public void Help_has_examples_and_the_version_is_printed()
    {
        Assert.Contains("isocarve build scene.json", Run("--help").Output);
        Assert.Equal(0, Run("build", "--help").Code);
        Assert.Contains("--style", Run("build", "--help").Output);
        Assert.Matches(@"^\d+\.\d+\.\d+\s*$", Run("--version").Output);
        Assert.Equal((2, 2), (Run().Code, Run("carve").Code));
    }

    internal static (int Code, string Output, string Errors) Run(params string[] arguments)
    {
        StringWriter output = new(), errors = new();
        return (Program.Run(arguments, new(output, errors, ShowsProgress: false)), output.ToString(), errors.ToString());
    }
}
