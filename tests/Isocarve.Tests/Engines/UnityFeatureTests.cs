using System.Reflection;
using Isocarve.Editing;
using UnityEditor;
using UnityEditor.AssetImporters;
using UnityEngine;
using Object = UnityEngine.Object;

namespace Isocarve.Tests;

/// <summary>What the Unity package does beyond showing a terrain, against the stand-in.</summary>
public sealed class UnityFeatureTests : UnityScene
{
    private static readonly string Package = Path.Combine(Files.Root, "engines", "unity", "package");

    [Theory]
    [InlineData("FixedUpdate")]
    [InlineData("Finish")]
    public void There_is_ground_before_physics_even_in_a_build_without_shaders(string call)
    {
        Shader.AreStripped = true;
        Debug.Warnings.Clear();
        var ground = Owner.AddComponent<IsocarveTerrain3D>();
        ground.Terrain.Fill(new Sphere(default, 9), 1);
        Assert.NotEqual(0, ground.Pending);
        if (call == "Finish")
            ground.Finish();
        else
            Send(ground, call);

        Assert.Equal(0, ground.Pending);
        AssertShows(Soup.Of(ground.Terrain), All<MeshCollider>().SelectMany(collider => collider.Cooked.Select(collider.transform.TransformPoint)));
        Assert.Single(Debug.Warnings);
    }

    [Fact]
    public void Events_follow_an_edit_and_a_listener_may_edit()
    {
        var ground = Owner.AddComponent<IsocarveTerrain3D>();
        ground.Finish();
        var heard = new List<string>();
        ground.ChunkRebuilt.AddListener(chunk => heard.Add(chunk.name));
        ground.Edited.AddListener(box =>
        {
            heard.Add(box.min.z < -19 && box.max.z is > -13 and < -10 ? "edited" : "elsewhere");
            ground.Terrain.Paint(new Sphere(new(99, 0, 0), 1), 2);
        });
        ground.Settled.AddListener(box => heard.Add($"settled {box.min.z} {All<MeshCollider>().Single().Cooked.Length > 0}"));
        ground.Terrain.Fill(new Sphere(new(16, 16, 16), 4), 1);
        Settle(ground);
        Assert.Equal(["edited", "Chunk 0 0 0", "settled -32.5 True"], heard);
    }

    [Fact]
    public void A_stroke_in_edit_mode_is_kept_in_the_scene_and_can_be_undone()
    {
        Application.isPlaying = false;
        var ground = Owner.AddComponent<IsocarveTerrain3D>();
        var inspector = new TerrainInspector { target = ground };
        var kept = typeof(TerrainBehaviour).GetField("sculpted", BindingFlags.Instance | BindingFlags.NonPublic)!;
        var undone = new List<object?>();
        Undo.Recording = changed => undone.Add(kept.GetValue(changed));
        inspector.OnInspectorGUI();
        foreach (var (type, x) in new[] { (EventType.Layout, 0), (EventType.MouseDown, 0), (EventType.MouseDrag, 2), (EventType.MouseUp, 2) })
        {
            Event.current = new() { type = type, mousePosition = new(x, 5) };
            Send(inspector, "OnSceneGUI");
        }

        var expected = new Terrain3D();
        expected.Fill(new Sphere(new(0, 0, -5), 3), 1);
        expected.Fill(new Sphere(new(2, 0, -5), 3), 1);
        AssertShows(Soup.Of(expected), All<MeshFilter>().SelectMany(filter => Corners(filter, filter.sharedMesh!)));
        Assert.All(All<MeshFilter>(), filter => Assert.Equal(HideFlags.HideAndDontSave, filter.gameObject.hideFlags));

        var reopened = new GameObject("Reopened").AddComponent<IsocarveTerrain3D>();
        kept.SetValue(reopened, kept.GetValue(ground));
        Assert.Equal(expected.ComputeHash(), reopened.Terrain.ComputeHash());

        kept.SetValue(ground, Assert.Single(undone));
        Send(ground, "OnValidate");
        Send(ground, "LateUpdate");
        Assert.Empty(All<Mesh>());
    }

    [Fact]
    public void A_carve_file_imports_and_a_damaged_one_is_reported()
    {
        using var scratch = new Scratch();
        var terrain = RandomEdits.Build(3, seed: 1, 6, blocks: true);
        File.WriteAllBytes(scratch["good.carve"], Files.Save(terrain));
        AssetImportContext good = new(scratch["good.carve"]), bad = new(scratch.Write("bad.carve", "text"));
        new CarveImporter().OnImportAsset(good);
        new CarveImporter().OnImportAsset(bad);

        var ground = Owner.AddComponent<IsocarveTerrain3D>();
        ground.Asset = (CarveAsset)good.mainObject!;
        Assert.Equal(terrain.ComputeHash(), ground.Terrain.ComputeHash());
        Assert.Contains("bad.carve", Assert.Single(bad.Errors));
    }

    [Fact]
    public void A_world_follows_its_viewer_with_colliders_near_and_keeps_edits()
    {
        var world = Owner.AddComponent<IsocarveWorld>();
        var viewer = new GameObject("Player").transform;
        (world.Viewers, world.DetailDistance, world.ViewDistance) = ([viewer], 24, 200);
        world.Terrain.Fill(new Sphere(new(0, 50, 0), 3), 2);
        var before = Object.Alive.ToHashSet();
        foreach (int x in (int[])[0, 900])
        {
            viewer.localPosition = new(x, 0, 300);
            Settle(world);
            Assert.Contains(All<GameObject>(), chunk => chunk.name.Contains("level 2"));
            Assert.NotEmpty(All<MeshCollider>());
            Assert.All(All<MeshCollider>(), collider => Assert.InRange(Math.Abs(collider.transform.position.x - x), 0, 130));
            Assert.All(All<MeshCollider>(), collider => Assert.InRange(collider.transform.position.z, 170, 430));
        }

        Assert.Equal(2, world.Terrain.GetVoxel(new(0, 50, 0)).Material);
        Send(world, "OnDisable");
        Assert.Equal(before, Object.Alive);
    }

    [Fact]
    public void A_world_that_lives_on_into_play_mode_opens_its_store_there()
    {
        Application.isPlaying = false;
        var world = Owner.AddComponent<CountingWorld>();
        var preview = world.Terrain;
        Application.isPlaying = true;
        Assert.NotSame(preview, world.Terrain);
        Assert.Equal(1, world.StoresOpened);
    }

    [Fact]
    public void The_triplanar_look_is_one_submesh_with_every_property_that_it_sets_in_the_shader()
    {
        var ground = Owner.AddComponent<IsocarveTerrain3D>();
        ground.Triplanar = true;
        ground.Terrain.Fill(new Sphere(new(16, 16, 16), 9), 1);
        ground.Terrain.Paint(new Sphere(new(16, 24, 16), 5), 2);
        ground.Finish();

        var renderer = Assert.Single(All<MeshRenderer>());
        var mesh = MeshOf(renderer);
        AssertShows(Soup.Of(ground.Terrain), Corners(renderer, mesh));
        Assert.All(mesh.Channels[3], weights => Assert.Equal(1, weights.x + weights.y + weights.z, 0.001));
        Assert.Contains(mesh.Channels[2], materials => materials.x != materials.y || materials.x != materials.z);

        var properties = Assert.Single(renderer.sharedMaterials)!.Properties;
        string shader = File.ReadAllText(Path.Combine(Package, "Runtime", "Resources", "IsocarveTriplanar.shader"));
        Assert.All(properties.Keys, name => Assert.Contains($"{name} (\"", shader));
        Assert.Equal(ground.Terrain.Palette[2].Red, ((Texture2D)properties["_Palette"]!).GetPixels32()[2].r);
    }

    [Fact]
    public void Scattered_instances_stand_on_the_ground_and_go_with_it()
    {
        var ground = Owner.AddComponent<IsocarveTerrain3D>();
        Owner.transform.localPosition = new(0, 100, 0);
        ground.Scatter =
        [
            new() { Mesh = new(), Material = new(Shader.Find("Standard")!) },
            new() { Mesh = new(), Material = new(Shader.Find("Standard")!) { enableInstancing = true }, Spacing = 0.4 },
            new() { Mesh = new(), Material = new(Shader.Find("Standard")!) { enableInstancing = true }, Spacing = 0.001, GrowsOn = [9] },
        ];
        ground.Terrain.Fill(new Box(new(2, 2, 2), new(28, 4, 28)), 1);
        Graphics.Drawn.Clear();
        Send(ground, "LateUpdate");
        Assert.InRange(Graphics.Drawn.Count, 1200, 2400);
        Assert.All(Graphics.Drawn, instance => Assert.True(Math.Abs(instance.Position.y - 106) < 0.01 && instance.Position.z is < -2 and > -30));

        ground.Terrain.Carve(new Sphere(default, 99));
        ground.Finish();
        Graphics.Drawn.Clear();
        Send(ground, "LateUpdate");
        Assert.Empty(Graphics.Drawn);
    }

    [Fact]
    public void A_part_of_a_sprite_becomes_terrain_around_its_pivot_and_keeps_its_pixels()
    {
        var texture = new Texture2D(40, 20, TextureFormat.RGBA32, mipChain: false);
        texture.SetPixels32([.. Enumerable.Range(0, 800).Select(i => new Color32(0, 0, 0, (byte)(i % 40 is >= 24 and < 34 && i / 40 < 8 ? 255 : 0)))]);
        var ground = Owner.AddComponent<IsocarveTerrain2D>();
        ground.Sprite = new(texture, new(20, 0, 20, 20), pivot: new(10, 10), pixelsPerUnit: 4);
        ground.Finish();

        Assert.Equal(80, ground.Terrain.Summarize().VoxelsOf(1));
        var places = All<MeshFilter>().SelectMany(filter => filter.sharedMesh!.vertices.Select(filter.transform.TransformPoint).Zip(filter.sharedMesh.uv));
        Assert.Equal(-1.5, places.Min(place => place.First.x), 0.01);
        Assert.All(places, place => Assert.Equal(place.First.x * 4 + 30, place.Second.x * 40, 0.01));
        Assert.All(places, place => Assert.Equal(place.First.y * 4 + 10, place.Second.y * 20, 0.01));
        Assert.All(All<MeshRenderer>(), renderer => Assert.Same(texture, renderer.sharedMaterials[0]!.mainTexture));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void What_is_cut_loose_becomes_a_body_once_the_ground_has_let_go(int dimensions)
    {
        var ground = dimensions == 2 ? (TerrainBehaviour)Owner.AddComponent<IsocarveTerrain2D>() : Owner.AddComponent<IsocarveTerrain3D>();
        var terrain = (Terrain?)(ground as IsocarveTerrain2D)?.Terrain ?? ((IsocarveTerrain3D)ground).Terrain;
        var debris = Owner.AddComponent<IsocarveDebris>();
        void Use(ToolKind kind, double radius, int y, byte material) => terrain.Apply(new HandTool(kind, radius, material).EditAt(terrain, new(8, y, 8)));
        terrain.SetProtected(1);
        Use(ToolKind.Fill, 4, y: 0, material: 1);
        Use(ToolKind.Fill, 2, y: 5, material: 2);
        Use(ToolKind.Fill, 5, y: 11, material: 2);
        Send(debris, "Update");
        Settle(ground);

        GameObject? fallen = null;
        debris.Fell.AddListener(body => fallen = body);
        Use(ToolKind.Dig, 3, y: 5, material: 0);
        Send(debris, "Update");
        bool IsHeld() => All<Rigidbody>().Any(body => body.isKinematic) || All<Rigidbody2D>().Any(body => body.bodyType == RigidbodyType2D.Kinematic);
        Assert.True(IsHeld());
        Assert.Equal(0, terrain.Summarize().VoxelsOf(2));
        Assert.Equal(11.2, fallen!.transform.position.y, 0.4);
        Settle(ground);
        Send(debris, "Update");
        Assert.False(IsHeld());

        var corners = All<MeshCollider>().Where(collider => collider.convex).SelectMany(collider => collider.Cooked).Select(c => new Double3(c.x, c.y, c.z));
        double area = All<PolygonCollider2D>().Sum(shape => Polygon.TwiceArea([.. shape.points.Select(point => new Double2(point.x, point.y))]) / 2);
        double size = area + corners.Chunk(3).Sum(t => t[0].Dot(t[1].Cross(t[2]))) / 6;
        Assert.Equal(1, size / (All<Rigidbody>().Sum(body => body.mass) + All<Rigidbody2D>().Sum(body => body.mass)), 0.2);

        Send(debris, "OnDisable");
        Send(ground, "OnDisable");
        Assert.Empty(All<Mesh>());
    }

    [Fact]
    public void Every_file_that_Unity_imports_has_a_guid_of_its_own()
    {
        var imported = Directory.GetFileSystemEntries(Package, "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) != ".meta" && !path.Contains("Samples~"));
        var guids = imported.Select(path => File.ReadLines(path + ".meta").ElementAt(1)).ToList();
        Assert.Equal(guids.Count, guids.Distinct().Count());
    }

    private sealed class CountingWorld : IsocarveWorld
    {
        public int StoresOpened { get; private set; }

        protected override IChunkStore OpenStore()
        {
            StoresOpened++;
            return base.OpenStore();
        }
    }
}
