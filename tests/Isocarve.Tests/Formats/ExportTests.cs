using System.Globalization;
using System.Text;
using System.Xml.Linq;
using Isocarve.Formats;
using SharpGLTF.Schema2;

namespace Isocarve.Tests;

public class ExportTests
{
    private const string OddName = "wet \"sand\" <b>\n#2\\";

    [Theory]
    [InlineData(".obj", 2), InlineData(".obj", 3), InlineData(".stl", 2), InlineData(".stl", 3), InlineData(".glb", 2), InlineData(".glb", 3)]
    public void A_mesh_file_is_closed_at_any_voxel_size_and_distance(string extension, int dimensions)
    {
        foreach (double distance in new[] { 0, 3000, 200000 })
        {
            var settings = new TerrainSettings { VoxelSize = 0.37, ChunkSize = 8 };
            Terrain terrain = dimensions == 2 ? new Terrain2D(settings) : new Terrain3D(settings);
            var random = new RandomEdits(3, 3);
            for (int i = 0; i < 8; i++)
            {
                (terrain as Terrain2D)?.Fill(random.Shape2D().Moved(new(distance, -distance)), random.Material());
                (terrain as Terrain3D)?.Fill(random.Shape3D().Moved(new(distance, 0, -distance)), random.Material());
            }

            var mesh = new MeshOptions { Depth = 2, BackCap = true };
            var soup = ReadMesh(Files.Write(terrain, extension, new() { Mesh = mesh }), extension);
            soup.AssertClosed(mayPinch: extension == ".stl" && distance > 0);
            Assert.Equal(1, soup.Volume / Soup.Of(terrain, mesh).Volume, extension == ".stl" ? 2e-3 : 1e-5);
        }
    }

    [Fact]
    public void A_far_STL_comes_with_a_warning()
    {
        var (terrain, warnings) = (new Terrain3D(), new List<string>());
        terrain.Fill(new Sphere(new(-6455808, 2400, 1920960), 9), 1);
        Files.Write(terrain, ".glb", new() { Warning = warnings.Add });
        Assert.Empty(warnings);
        Files.Write(terrain, ".stl", new() { Warning = warnings.Add });
        Assert.Contains("far from the origin", Assert.Single(warnings));
    }

    [Fact]
    public void Material_names_stay_names()
    {
        var terrain = Named();
        using var scratch = new Scratch();
        TerrainFile.Write(terrain, scratch["my level.OBJ"]);
        string[] obj = File.ReadAllLines(scratch["my level.OBJ"]), mtl = File.ReadAllLines(scratch["my level.mtl"]);
        Assert.Equal("mtllib my level.mtl", obj[0]);
        Assert.Equal(["usemtl wet_\"sand\"_<b>__2_", "usemtl wet_\"sand\"_<b>__2__2"], obj.Where(line => line.StartsWith('u')));
        Assert.Equal(["newmtl wet_\"sand\"_<b>__2_", "Kd 1 0.502 0"], mtl[..2]);
        Assert.Equal(OddName, ModelRoot.ParseGLB(Files.Write(terrain, ".glb")).LogicalMaterials[0].Name);
        Assert.Equal(OddName, XDocument.Load(new MemoryStream(Files.Write(terrain, ".svg"))).Descendants().First(e => e.Name.LocalName == "title").Value);
        using var archive = new System.IO.Compression.ZipArchive(new MemoryStream(Files.Write(terrain, ".3mf", new() { Mesh = new() { Depth = 1 } })));
        var first = XDocument.Load(archive.GetEntry("3D/3dmodel.model")!.Open()).Descendants().First(e => e.Name.LocalName == "base");
        Assert.Equal((OddName, "#FF8000"), (first.Attribute("name")!.Value, first.Attribute("displaycolor")!.Value));
    }

    [Fact]
    public void An_SVG_holds_each_materials_outline_upright()
    {
        var svg = XDocument.Load(new MemoryStream(Files.Write(Named(), ".svg"))).Root!;
        var path = svg.Elements().First();
        Assert.Equal(("1.25 2.25 48.75 7.5", "#ff8000"), (svg.Attribute("viewBox")!.Value, path.Attribute("fill")!.Value));
        Assert.Equal(["1.25 2.25", "1.25 9.75", "41.25 2.25", "41.25 9.75"],
            path.Attribute("d")!.Value.Trim('M', 'Z').Split(" L").Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_vox_file_holds_every_voxel_in_its_place_in_several_models()
    {
        var terrain = new Terrain3D();
        terrain.Palette[200] = new("far", 0x123456);
        terrain.Fill(new Capsule(new(-301, -7, 40), new(33, 290, -260), 2.5), 200, VoxelShape.Block);
        terrain.Fill(new Sphere(new(3, 4, 5), 6), 1, VoxelShape.Block);
        byte[] file = Files.Write(terrain, ".vox");
        var read = Files.Read(file, ".vox");
        Assert.Equal((terrain.ComputeHash(), 0x123456), (read.ComputeHash(), read.Palette[200].Color));
        Assert.All(new VoxDocument(file).Instances(), instance => Assert.True(instance.Model.Size is { X: <= 256, Y: <= 256, Z: <= 256 }));
        Assert.Equal(Named().Summarize().FilledVoxels, Files.Read(Files.Write(Named(), ".vox"), ".vox").Summarize().FilledVoxels);
        Assert.Empty(Files.Read(Files.Write(new Terrain3D(), ".vox"), ".vox").GetChunks());
    }

    [Fact]
    public void Z_up_turns_the_mesh_without_mirroring_it()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Box(new(0, 0, 0), new(2, 8, 4)), 1, VoxelShape.Block);
        var turned = Files.Read(Files.Write(terrain, ".obj", new() { ZUp = true }), ".obj", new() { Resolution = 8 }).Summarize();
        Assert.Equal((new Int3(0, -4, 0), new Int3(2, 0, 8)), (turned.Min, turned.Max));
    }

    [Theory, InlineData(".obj"), InlineData(".svg")]
    public void Text_formats_ignore_the_locale(string extension)
    {
        byte[] expected = Files.Write(Named(), extension);
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NegativeSign) = (",", "\u2212");
        CultureInfo.CurrentCulture = culture;
        Assert.Equal(expected, Files.Write(Named(), extension));
    }

    [Fact]
    public void A_write_that_fails_leaves_what_was_there()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("level.obj", "old");
        Assert.Throws<IOException>(
            () => TerrainFile.Write(Named(), path, new() { Progress = done => _ = done > 0.8 ? throw new IOException("Disk full.") : 0 }));
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal(["level.obj"], scratch.Names);
    }

    private static Terrain2D Named()
    {
        var terrain = new Terrain2D();
        terrain.Fill(new Box2(new(1.25, 2.25), new(40, 7.5)), terrain.Palette.Add(OddName, 0xFF8000));
        terrain.Fill(new Box2(new(45, 3), new(5, 5)), terrain.Palette.Add(OddName, 0));
        return terrain;
    }

    private static Soup ReadMesh(byte[] file, string extension)
    {
        if (extension == ".glb")
        {
            var primitives = ModelRoot.ParseGLB(file).LogicalMeshes.Single().Primitives;
            var positions = primitives[0].GetVertexAccessor("POSITION").AsVector3Array();
            return new(primitives.SelectMany(p => p.GetTriangleIndices()).Select(t => new Triangle(positions[t.A], positions[t.B], positions[t.C])));
        }

        Double3 Floats(byte[] record, int at) =>
            new(BitConverter.ToSingle(record, at), BitConverter.ToSingle(record, at + 4), BitConverter.ToSingle(record, at + 8));
        if (extension == ".stl")
            return new(file[84..].Chunk(50).Select(record => new Triangle(Floats(record, 12), Floats(record, 24), Floats(record, 36))));

        var lines = Encoding.UTF8.GetString(file).Split('\n').Select(line => line.Split(' ')).ToLookup(
            words => words[0], words => words.Skip(1)
                .Select(word => double.TryParse(word.Split('/')[0], CultureInfo.InvariantCulture, out double n) ? n : 0).ToArray());
        var points = lines["v"].Select(v => new Double3(v[0], v[1], v[2])).ToArray();
        return new(lines["f"].Select(f => new Triangle(points[(int)f[0] - 1], points[(int)f[1] - 1], points[(int)f[2] - 1])));
    }
}
