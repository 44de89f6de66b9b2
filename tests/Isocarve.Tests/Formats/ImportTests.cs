using System.Globalization;
using System.Text;
using Isocarve.Formats;

namespace Isocarve.Tests;

/// <summary>Meshes, heightmaps, stamping, and what every reader must put up with.</summary>
public class ImportTests
{
    /// <summary>An L-shaped prism of volume 7.5, with concave faces and negative indices.</summary>
    public const string Obj = """
        # Été
        v 0 0 0
        v 2 0 0
        v 2 1 0
        v 1 1 0
        v 1 2 0
        v 0 2 0
        v 0 0 2.5
        v 2 0 2.5
        v 2 1 2.5
        v 1 1 2.5
        v 1 2 2.5 1.0
        v 0 2 2.5
        f 3 2 1 6 5 4
        f -4//1 -3//1 -2//1 \
          -1//1 -6//1 -5//1
        f 1/1 2/1 8/1 7/1
        f 2 3 9 8
        f 3 4 10 9
        f 4 5 11 10
        f 5 6 12 11
        f 6 1 7 12 # the back
        """;

    private const string Stl = "solid été\n" + "facet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 0 1.5 0\nvertex 1.5 0 0\nendloop\nendfacet\n"
        + "facet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1.5 0 0\nvertex 0 0 1.5e0\nendloop\nendfacet\n"
        + "FACET NORMAL 0 0 0\nOUTER LOOP\nVERTEX 0 0 0\nVERTEX 0 0 1.5\nVERTEX 0 1.5 0\nENDLOOP\nENDFACET\n"
        + "facet normal 0 0 0\nouter loop\nvertex 1.5 0 0\nvertex 0 1.5 0\nvertex 0 0 1,5\nendloop\nendfacet\nendsolid\n";

    private const string Scene = """
        { "dimensions": 2, "voxelSize": 0.5, "materials": [{ "name": "Île", "color": "INDIGO" }],
          "edits": [{ "op": "fill", "shape": "polygon", "points": [[0, 0.5], [9.5, 0], [3, 7]], "material": "Île" },
            { "op": "smooth", "center": [3, 7], "radius": 2 }] }
        """;

    private static readonly ReadOptions Coarse = new() { Resolution = 20 };

    public static TheoryData<string, string> Texts =>
        new() { { ".obj", Obj }, { ".stl", Stl }, { ".svg", SvgTests.Sample }, { ".nrrd", NrrdTests.Sample }, { ".json", Scene },
            { ".ply", MeshImportTests.Ply }, { ".gltf", MeshImportTests.Gltf } };

    [Fact]
    public void A_mesh_keeps_its_units_and_edges_also_as_binary_that_starts_with_solid()
    {
        var terrain = Files.Read(Obj, ".obj", new() { Resolution = 23 });
        Assert.Equal(2.5 / 23, terrain.Settings.VoxelSize);
        Assert.Equal(7.5, Soup.Of(terrain).Volume, 1e-3);
        byte[] binary = Files.Write(terrain, ".stl");
        "solid part\nfacet"u8.CopyTo(binary);
        Assert.Equal(7.5, Soup.Of(Files.Read(binary, ".stl", new() { Resolution = 31 })).Volume, 2e-3);
        Assert.Contains("truncated", Assert.Throws<InvalidDataException>(() => Files.Read(binary[..^9], ".stl")).Message);
        Assert.Equal(1.5 * 1.5 * 1.5 / 6, Soup.Of(Files.Read(Stl, ".stl")).Volume, 1e-3);
    }

    [Theory]
    [InlineData(".obj", "v 0 0 0\nv 1 nan 0", "line 2")]
    [InlineData(".obj", "v 0 0 0\nf 1 2 9\nv 1 0 0", "line 2: A face uses vertex 9")]
    [InlineData(".obj", "v 0 0 0\nf 1 -2 0", "\"-2\"")]
    [InlineData(".obj", "v 0 0 0", "no triangles")]
    [InlineData(".stl", "solid\nfacet\nouter loop\nvertex 0 0 0", "line 4: The file is truncated")]
    public void Bad_meshes_are_refused(string extension, string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Files.Read(text, extension)).Message);

    [Theory]
    [InlineData(8, 0.02)]
    [InlineData(16, 0.005)]
    public void A_gentle_slope_has_no_terraces(byte bits, double tolerance)
    {
        static double Value(double x, double row) => 0.3 + x * 0.0005 + row * 0.0002;
        byte[] png = Files.Png(96, 64, bits, 0, (x, row) => (int)Math.Round(Value(x, row) * ((1 << bits) - 1)) is var v && bits == 8
            ? [(byte)v]
            : [(byte)(v >> 8), (byte)v]);
        var top = Soup.Of(Files.Read(png, ".png", new() { Heightmap = 100 })).Points.Where(point => point is { Y: > 9, X: > 20 and < 76, Z: > 20 and < 44 })
            .ToList();
        Assert.InRange(top.Average(point => Math.Abs(point.Y - 1 - 100 * Value(point.X - 0.5, point.Z - 0.5))), 0, tolerance);
    }

    [Fact]
    public void A_scene_stamps_files_at_a_position_rotation_and_scale()
    {
        using var scratch = new Scratch();
        scratch.Write("my pièce.OBJ", Obj);
        string scene = scratch.Write("a.json", """
            { "dimensions": 3, "materials": [{ "name": "rock" }, { "name": "iron" }], "edits": [
              { "op": "import", "file": "my pièce.OBJ", "position": [100, 0, 0.2], "rotation": [0, 0, 90], "scale": 10, "material": "iron" },
              { "op": "import", "file": "hill.png", "heightmap": 4, "position": [0, -9, 0] }] }
            """);
        Assert.Contains("\"hill.png\"", Assert.Throws<InvalidDataException>(() => TerrainFile.Read(scene)).Message);
        File.WriteAllBytes(scratch["hill.png"], Files.Png(6, 6, (_, _) => 0xFFFFFFFF));

        var terrain = TerrainFile.Read(scene);
        var summary = terrain.Summarize();
        Assert.Equal((7500, 180, "ground", new Int3(100, 20, 25)), (summary.VoxelsOf(2), summary.VoxelsOf(3), terrain.Palette[3].Name, summary.Max));
        Assert.Contains("dimensions", Assert.Throws<InvalidDataException>(() => TerrainFile.Stamp(terrain, scratch["hill.png"])).Message);

        var flat = new Terrain2D();
        TerrainFile.Stamp(flat, scratch.Write("a.svg", "<svg viewBox='0 0 2 1'><rect width='2' height='1'/></svg>"), new(0.3, 0, 0), new(0, 0, 30), 10);
        Assert.Equal(200, Soup.Of(flat).Area, 0.1);
    }

    [Theory, MemberData(nameof(Texts))]
    public void Text_reads_alike_however_it_was_saved_and_in_any_locale(string extension, string text)
    {
        using var scratch = new Scratch();
        ulong expected = Files.Read(text, extension, Coarse).ComputeHash();
        string path = scratch["mÏ FILE" + extension.ToUpperInvariant()];
        foreach (var encoding in (Encoding[])[new UTF8Encoding(true), Encoding.Unicode, Encoding.BigEndianUnicode])
        {
            foreach (var (locale, newline) in (ReadOnlySpan<(string, string)>)[("de-DE", "\r\n"), ("tr-TR", "\n"), ("sv-SE", "\r")])
            {
                File.WriteAllText(path, text.ReplaceLineEndings(newline), encoding);
                CultureInfo.CurrentCulture = new(locale);
                Assert.Equal(expected, TerrainFile.Read(path, Coarse).ComputeHash());
            }
        }
    }

    [Theory, MemberData(nameof(Texts))]
    public void Damaged_text_is_read_or_refused(string extension, string text) => FuzzReader(Encoding.UTF8.GetBytes(text), extension);

    [Fact]
    public void Damaged_binary_files_are_read_or_refused()
    {
        var terrain = Files.Read(Obj, ".obj", new() { Resolution = 3 });
        FuzzReader(Files.Write(terrain, ".stl"), ".stl");
        FuzzReader(Files.Write(terrain, ".vox"), ".vox");
        FuzzReader(Files.Save(terrain), ".carve");
        FuzzReader(Files.Png(9, 9, (x, y) => (uint)(x * y) << 26 | 255), ".png");
        foreach (bool bzip in (bool[])[false, true])
        {
            FuzzReader([.. Encoding.ASCII.GetBytes($"NRRD0001\ntype: float\nendian: big\ndimension: 3\nsizes: 4 4 4\nencoding: {(bzip ? "bz2" : "gz")}\n\n"),
                .. NrrdTests.Packed([.. Enumerable.Range(0, 256).Select(i => (byte)i)], bzip)], ".nrrd");
        }
    }

    internal static void FuzzReader(byte[] file, string extension, ReadOptions? options = null)
    {
        var random = new Random(file.Length);
        Assert.NotEmpty(Files.Read(file, extension, options ?? Coarse).GetChunks());
        Assert.InRange(Enumerable.Range(0, 500).Sum(_ => Fuzz.Mutate(file, random) is var damaged
            ? Fuzz.Survives(() => Files.Read(damaged, extension, options ?? Coarse))
            : 0), 0, 499);
    }
}
