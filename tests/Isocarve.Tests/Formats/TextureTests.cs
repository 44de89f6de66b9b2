using System.Numerics;
using Isocarve.Formats;
using SharpGLTF.Schema2;

namespace Isocarve.Tests;

public class TextureTests
{
    private static readonly byte[] Sprite = Files.Png(96, 48, (x, y) => Noise(x, y) | (y > 20 + 8 * Math.Sin(x / 9.0) ? 0xFFu : 0));

    [Fact]
    public void A_noisy_sprite_costs_what_its_outline_costs()
    {
        var plain = Files.Read(Files.Png(96, 48, (x, y) => y > 20 + 8 * Math.Sin(x / 9.0) ? 0xFFu : 0), ".png");
        var textured = Files.Read(Sprite, ".png", new() { Texture = true });
        Assert.Equal(plain.ComputeHash(), textured.ComputeHash());
        Assert.InRange(Soup.Of(Files.Read(Sprite, ".png")).Triangles.Count, 10 * Soup.Of(textured).Triangles.Count, int.MaxValue);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_glb_embeds_the_picture_with_its_top_left_at_zero(bool zUp)
    {
        var terrain = (Terrain2D)Files.Read(Sprite, ".png", new() { Texture = true });
        terrain.Carve(new Circle(new(40, 20), 9));
        terrain.Fill(new Circle(new(70, 30), 4), 2);
        var model = ModelRoot.ParseGLB(Files.Write(terrain, ".glb", new() { ZUp = zUp, Mesh = new() { Depth = 4, Rim = RimStyle.Bevel } }));
        var (art, girder) = (model.LogicalMeshes[0].Primitives[0], model.LogicalMeshes[0].Primitives[1]);
        Assert.Equal(Sprite, art.Material.FindChannel("BaseColor")!.Value.Texture.PrimaryImage.Content.Content.ToArray());
        Assert.Null(girder.Material.FindChannel("BaseColor")!.Value.Texture);
        foreach (var (point, place) in art.GetVertexAccessor("POSITION").AsVector3Array().Zip(art.GetVertexAccessor("TEXCOORD_0").AsVector2Array()))
            Assert.InRange(Vector2.Distance(new(point.X / 96, 1 - (zUp ? point.Z : point.Y) / 48), place), 0, 1e-6);
    }

    [Fact]
    public void A_glb_holds_occlusion_as_vertex_colour()
    {
        var terrain = RandomEdits.Build(3, 4, edits: 20);
        Accessor Colours(bool isOn) => ModelRoot.ParseGLB(Files.Write(terrain, ".glb", new() { Mesh = new() { AmbientOcclusion = isOn } }))
            .LogicalMeshes[0].Primitives[0].GetVertexAccessor("COLOR_0");
        Assert.Null(Colours(false));
        Assert.InRange(Colours(true).AsVector3Array().Min(colour => colour.X), 0, 0.6);
        Assert.Equal(1, Colours(true).AsVector3Array().Max(colour => colour.X));
    }

    [Fact]
    public void A_save_keeps_the_picture_and_only_then_has_version_2()
    {
        byte[] large = Files.Png(400, 300, (x, y) => Noise(x, y) | (y > 9 ? 0xFFu : 0));
        var terrain = (Terrain2D)Files.Read(large, ".png", new() { Texture = true });
        byte[] save = Files.Save(terrain);
        var loaded = (Terrain2D)Files.Read(save, ".carve", new() { ChunkSize = 8 });
        Assert.Equal(large, loaded.Picture!.File.ToArray());
        Assert.Equal(new Bounds2(default, new(400, 300)), loaded.Picture.Area);
        Assert.Equal(terrain.ComputeHash(), loaded.ComputeHash());
        Assert.Throws<InvalidDataException>(() => Files.Read(save[..(save.Length / 2)], ".carve"));

        terrain.Picture = null;
        Assert.Equal((2, 1), (save[8], Files.Save(terrain)[8]));
    }

    [Fact]
    public void A_scene_places_the_picture_with_its_import_and_meshes_follow_it()
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["art.png"], Sprite);
        string Scene(string more) => scratch.Write("scene.json", $$"""
            { "dimensions": 2, "materials": [{ "name": "rock" }],
              "edits": [{ "op": "import", "file": "art.png", "texture": true, "specks": 2, "position": [10, -4], "scale": 2 {{more}} }] }
            """);
        var terrain = (Terrain2D)TerrainFile.Read(Scene(""));
        Assert.Equal((new Bounds2(new(10, -4), new(202, 92)), (byte)2), (terrain.Picture!.Area, terrain.Picture.Material));
        foreach (var mesh in Soup.Meshes(terrain, new() { PictureArea = terrain.Picture.Area }).Values)
            Assert.Equal((mesh.Origin.Y + mesh.Positions[0].Y + 4) / 96, mesh.TextureCoordinates[0].Y, 1e-6);
        Assert.Contains("turned", Assert.Throws<InvalidDataException>(() => TerrainFile.Read(Scene(""", "rotation": 5"""))).Message);
    }

    [Fact]
    public void Specks_are_dropped_and_pinholes_filled_up_to_the_size_given()
    {
        byte[] picture = Files.Png(40, 20, (x, y) => (y >= 10) ^ (x is 5 or 6 && y is 3 or 15) ^ (x is >= 20 and < 23 && y is 3 or 15) ? 0xFFu : 0);
        var terrain = (Terrain2D)Files.Read(picture, ".png", new() { Specks = 2 });
        Assert.Equal((false, true), (terrain.GetVoxel(new(5, 16)).IsSolid, terrain.GetVoxel(new(5, 4)).IsSolid));
        Assert.Equal((true, false), (terrain.GetVoxel(new(21, 16)).IsSolid, terrain.GetVoxel(new(21, 4)).IsSolid));
    }

    private static uint Noise(int x, int y) => (uint)Bits.Mix(0, new Int3(x, y, 0)) << 8;
}
