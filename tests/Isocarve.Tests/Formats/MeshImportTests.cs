using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Isocarve.Formats;

namespace Isocarve.Tests;

/// <summary>Meshes as people bring them, which are seldom one clean solid.</summary>
public class MeshImportTests
{
    /// <summary>A tetrahedron of volume 4.5, with properties and an element to pass over.</summary>
    public const string Ply = """
        ply
        format ascii 1.0
        comment Été
        element vertex 4
        property uchar red
        property float32 z
        property double x
        property float y
        element edge 1
        property list uchar short ends
        element face 4
        property list uchar int vertex_indices
        property short flags
        end_header
        9 0 0 0
        9 0 3.0 0
        9 0 0 3
        9 3e0 0 0
        2 0 1
        3 0 2 1 7
        3 0 1 3 7
        3 0 3 2 7
        3 1 2 3 7

        """;

    private static readonly byte[] Buffer =
    [
        .. MemoryMarshal.AsBytes<float>([0, 0, 0, 3, 0, 0, 0, 3, 0, 0, 0, 3]), 0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3,
    ];

    private static readonly int[][] Quads = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];

    private readonly List<string> notes = [];

    /// <summary>The same tetrahedron twice: in red, and mirrored, doubled and moved in a colour without a name.</summary>
    public static string Gltf { get; } = $$"""
        { "asset": { "version": "2.0" }, "scene": 0, "scenes": [{ "nodes": [0, 1] }],
          "nodes": [{ "mesh": 0 }, { "translation": [20, 0, 0], "children": [2] }, { "mesh": 1, "scale": [-2, 2, 2] }],
          "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 }, "indices": 1, "material": 0 }] },
            { "primitives": [{ "attributes": { "POSITION": 0 }, "indices": 1, "material": 1 }] }],
          "materials": [{ "name": "rouge é", "pbrMetallicRoughness": { "baseColorFactor": [1, 0.2159, 0, 1] } }, {}],
          "images": [{ "uri": "missing.png" }],
          "accessors": [{ "bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3", "min": [0, 0, 0], "max": [3, 3, 3] },
            { "bufferView": 1, "componentType": 5121, "count": 12, "type": "SCALAR" }],
          "bufferViews": [{ "buffer": 0, "byteLength": 48 }, { "buffer": 0, "byteOffset": 48, "byteLength": 12 }],
          "buffers": [{ "byteLength": 60, "uri": "data:application/octet-stream;base64,{{Convert.ToBase64String(Buffer)}}" }] }
        """;

    [Fact]
    public void Faces_written_for_both_sides_enclose_a_solid_whichever_of_them_are_doubled()
    {
        for (int doubled = 1; doubled < 64; doubled += 2)
        {
            var box = Cuboid(default, new(10, 6, 4));
            var faces = box.Concat(box.Where((_, i) => (doubled >> i & 1) == 1).Select(Reversed));
            Assert.Equal(240, VolumeOf(faces), 0.01);
        }
    }

    [Fact]
    public void A_mirrored_part_joins_its_twin_and_a_hollow_stays_hollow()
    {
        var outer = Cuboid(default, new(10, 10, 10));
        var hollow = Cuboid(new(1, 1, 1), new(3, 3, 3)).Select(Reversed);
        var mirrored = Cuboid(new(6, 0, 0), new(10, 10, 10)).Select(Reversed);
        var itsHollow = Cuboid(new(12, 1, 1), new(2, 2, 2));
        Assert.Equal(1600 - 27 - 8, VolumeOf([.. outer, .. hollow, .. mirrored, .. itsHollow]), 0.1);
        Assert.Equal(1000 - 27, VolumeOf(outer.Concat(hollow).Select(Reversed)), 0.1);
    }

    [Theory, InlineData(1, false), InlineData(2, false), InlineData(1, true)]
    public void Cubes_that_touch_are_one_solid_with_their_common_walls_written_once_or_twice(int copies, bool twoSided)
    {
        for (int seed = 0; seed < 25; seed++)
        {
            var random = new Random(seed);
            var cubes = Enumerable.Range(0, 12).Where(i => i == 0 || random.Next(3) > 0).Select(i => new Double3(i % 3, i / 3 % 2, i / 6) * 4).ToList();
            var faces = cubes.SelectMany(corner => Cuboid(corner, new(4, 4, 4))).OrderBy(_ => random.Next())
                .GroupBy(face => face[0] + face[2]).SelectMany(same => same.Take(copies)).ToList();
            var terrain = Read(Obj(twoSided ? faces.Concat(faces.Select(Reversed)) : faces), ".obj", new() { Resolution = 24 });
            Assert.Equal(64 * cubes.Count, terrain.Summarize().FilledVoxels * Math.Pow(terrain.Settings.VoxelSize, 3), 1e-6);
        }
    }

    [Theory, InlineData(false), InlineData(true)]
    public void An_open_sheet_of_ground_is_closed_below(bool zUp)
    {
        Double3 At(int x, int z) => zUp ? new(5 * x, 5 * z, 3 + x) : new(5 * x, 3 + x, 5 * z);
        var faces = Enumerable.Range(0, 16).Select(i => new[] { At(i % 4, i / 4), At(i % 4, i / 4 + 1), At(i % 4 + 1, i / 4 + 1), At(i % 4 + 1, i / 4) });
        var soup = Soup.Of(Read(Obj(faces), ".obj", new() { Resolution = 20, Base = 2 }));
        Assert.Equal(400 * (2 + 3), soup.Volume, 1.0);
        Assert.Contains($"{(zUp ? 'Z' : 'Y')} up", Assert.Single(notes));
    }

    [Fact]
    public void A_box_without_its_floor_or_lid_is_still_a_box()
    {
        foreach (int missing in (int[])[2, 3])
            Assert.Equal(200, VolumeOf(Cuboid(default, new(10, 2, 10)).Where((_, i) => i != missing)), 0.01);
        Assert.Empty(notes);
    }

    [Fact]
    public void Survey_coordinates_are_recentred_and_the_offset_is_told()
    {
        var soup = Soup.Of(Read(Obj(Cuboid(new(612_340, 5_200_000, 300), new(20, 6, 6))), ".obj", new() { Resolution = 40 }));
        Assert.Contains("(612350, 5200000, 0)", Assert.Single(notes));
        Assert.Equal(-10, soup.Points.Min(point => point.X), 1e-3);
        Assert.Equal(720, soup.Volume, 0.01);
    }

    [Fact]
    public void A_thin_wall_is_told_with_a_resolution_that_keeps_it_or_is_thickened()
    {
        string text = Obj([.. Cuboid(default, new(40, 4, 20)), .. Cuboid(new(10.1, 3, 0), new(0.3, 15, 20))]);
        double Top(ReadOptions options) => Soup.Of(Read(text, ".obj", options)).Points.Max(point => point.Y);
        Assert.Equal(4, Top(new() { Resolution = 40 }), 0.01);
        Assert.Contains("A resolution of 16", Assert.Single(notes));
        notes.Clear();
        Assert.Equal(18, Top(new() { Resolution = 161 }), 0.3);
        Assert.Equal(18, Top(new() { Resolution = 40, Thicken = true }), 0.3);
        Assert.Empty(notes);
    }

    [Fact]
    public void A_binary_STL_is_read_by_its_length_and_a_vast_one_is_refused_unread()
    {
        byte[] file = Files.Write(Read(Ply, ".ply", new() { Resolution = 6 }), ".stl");
        ulong hash = Files.Read(file, ".stl").ComputeHash();
        Array.Clear(file, 80, 4);
        Assert.Equal(hash, Files.Read(file, ".stl", new() { Warning = notes.Add }).ComputeHash());
        Assert.Contains("counts 0 triangles", notes[0]);

        using var scratch = new Scratch();
        using (var sparse = File.Create(scratch["vast.stl"]))
            sparse.SetLength(84 + 50L * ((1 << 24) + 1));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("limit", Assert.Throws<InvalidDataException>(() => TerrainFile.Read(scratch["vast.stl"])).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void Materials_of_an_OBJ_fill_their_own_bodies_and_paint_their_own_faces()
    {
        using var scratch = new Scratch();
        var first = Cuboid(default, new(10, 10, 10));
        scratch.Write("my colours.mtl", "newmtl deep blue\nKd 0 0 1\nnewmtl lid\nKd 0.5\n");
        string text = "mtllib my colours.mtl\nusemtl wall\n" + Obj(first.Where((_, i) => i != 3)) + "usemtl lid\n" + Obj([first[3]])
            + "usemtl deep blue\n" + Obj(Cuboid(new(15, 0, 0), new(5, 5, 5)));
        var terrain = TerrainFile.Read(scratch.Write("a.obj", text), new() { Resolution = 40 });
        Assert.Equal([new("lid", 0x808080), new MaterialInfo("deep blue", 0xFF)], [terrain.Palette[2], terrain.Palette[3]]);
        Assert.Equal(1000, terrain.Summarize().VoxelsOf(3));
        Assert.Equal(100, Soup.Of(terrain).AreaOf(2), 12.0);
        Assert.Equal(1125, Soup.Of(terrain).Volume, 0.1);

        Read(text.Replace("my colours", "../x"), ".obj", new() { Resolution = 9 });
        Assert.Contains("Only files beside", notes[0]);
    }

    [Fact]
    public void A_glTF_file_gives_its_instances_and_materials_and_reads_only_files_beside_it()
    {
        var terrain = Read(Gltf, ".gltf", new() { Resolution = 100 });
        Assert.Equal([new("rouge é", 0xFF8000), new MaterialInfo("color_ffffff", 0xFFFFFF)], [terrain.Palette[1], terrain.Palette[2]]);
        Assert.Equal(8 * 4.5, Soup.Of(terrain).Where(t => t.Material == 2 && t.Centre.X is > 13.9 and < 20.1).Volume, 0.2);
        Assert.Equal(4.5 * 9, Soup.Of(Files.Read(Files.Write(terrain, ".glb"), ".glb")).Volume, 0.3);

        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["my data.bin"], Buffer);
        string Naming(string uri) => scratch.Write("a.gltf", Gltf[..Gltf.IndexOf("data:", StringComparison.Ordinal)] + uri + "\" }] }");
        Assert.Equal(terrain.ComputeHash(), TerrainFile.Read(Naming("my%20data.bin"), new() { Resolution = 100 }).ComputeHash());
        foreach (string uri in (string[])["../my data.bin", "%2e%2e/x.bin", "/x.bin", "file:x.bin"])
            Assert.Contains("beside", Assert.Throws<InvalidDataException>(() => TerrainFile.Read(Naming(uri))).Message);
    }

    [Theory]
    [InlineData("\"children\": [2]", "\"children\": [2, 1]", "limit"), InlineData("\"count\": 12", "\"count\": 900000000", "limit")]
    [InlineData("\"scene\": 0", "\"extensionsRequired\": [\"KHR_draco_mesh_compression\"], \"scene\": 0", "draco")]
    [InlineData("face 4", "face 99999999", "limit"), InlineData("face 4", "face 0", "point cloud"), InlineData("face 4", "face 5", "truncated")]
    [InlineData("3 1 2 3", "3 1 2 4", "uses vertex 4"), InlineData("float32", "half", "half")]
    public void Bad_files_are_refused(string good, string bad, string cause)
    {
        var (text, extension) = Ply.Contains(good) ? (Ply, ".ply") : (Gltf, ".gltf");
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Files.Read(text.Replace(good, bad), extension)).Message);
    }

    [Theory, InlineData("little"), InlineData("big")]
    public void A_binary_PLY_reads_like_its_text_and_survives_damage(string order)
    {
        IEnumerable<byte> Ordered(byte[] bytes) => order == "big" ? bytes.Reverse() : bytes;
        string header = Ply[..(Ply.IndexOf("end_header", StringComparison.Ordinal) + 11)];
        var file = Encoding.UTF8.GetBytes(header.Replace("ascii", $"binary_{order}_endian")).ToList();
        foreach (var (x, y, z) in (Double3[])[default, new(3, 0, 0), new(0, 3, 0), new(0, 0, 3)])
            file.AddRange([9, .. Ordered(BitConverter.GetBytes((float)z)), .. Ordered(BitConverter.GetBytes(x)), .. Ordered(BitConverter.GetBytes((float)y))]);
        file.AddRange([1, 0, 0]);
        foreach (byte[] face in Buffer[48..].Chunk(3))
            file.AddRange([3, .. face.SelectMany(index => Ordered(BitConverter.GetBytes((int)index))), 0, 0]);

        var terrain = Files.Read([.. file], ".ply", new() { Resolution = 30 });
        Assert.Equal(Files.Read(Ply, ".ply", new() { Resolution = 30 }).ComputeHash(), terrain.ComputeHash());
        Assert.Equal(4.5, Soup.Of(terrain).Volume, 0.05);
        ImportTests.FuzzReader([.. file], ".ply", new() { Resolution = 8, Thicken = order == "big", Warning = _ => { } });
    }

    [Fact]
    public void A_damaged_glb_is_read_or_refused() =>
        ImportTests.FuzzReader(Files.Write(Read(Ply, ".ply", new() { Resolution = 3 }), ".glb"), ".glb", new() { Resolution = 8 });

    private static Double3[][] Cuboid(Double3 corner, Double3 size) =>
        [.. Quads.Select(quad => quad.Select(i => corner + new Double3((i & 1) * size.X, (i >> 1 & 1) * size.Y, (i >> 2) * size.Z)).ToArray())];

    private static Double3[] Reversed(Double3[] face) => [.. face.Reverse()];

    private static string Obj(IEnumerable<Double3[]> faces) => string.Concat(faces.Select(face =>
        string.Concat(face.Select(point => string.Create(CultureInfo.InvariantCulture, $"v {point.X} {point.Y} {point.Z}\n"))) + "f -4 -3 -2 -1\n"));

    private Terrain Read(string text, string extension, ReadOptions options) => Files.Read(text, extension, options with { Warning = notes.Add });

    private double VolumeOf(IEnumerable<Double3[]> faces) => Soup.Of(Read(Obj(faces), ".obj", new() { Resolution = 32 })).Volume;
}
