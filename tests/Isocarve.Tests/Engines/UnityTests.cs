using System.Text.Json;
using UnityEngine;
using UnityEngine.InputSystem;
using Object = UnityEngine.Object;

namespace Isocarve.Tests;

/// <summary>Runs the Unity package's components against Isocarve.UnityStandIn. That tests their bookkeeping, not Unity.</summary>
public sealed class UnityTests : UnityScene
{
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Meshes_and_colliders_follow_edits_and_nothing_outlives_the_component(int threads)
    {
        var ground = Owner.AddComponent<IsocarveTerrain3D>();
        (ground.Threads, ground.TextureSize, ground.Materials) = (threads, 4, [null, new(Shader.Find("Standard")!)]);
        var before = Object.Alive.ToHashSet();
        for (int edit = 0; edit < 12; edit++)
        {
            var ball = new Sphere(new(edit * 7 % 40, 3, edit * 11 % 40), 9);
            _ = (edit % 3) switch { 0 => ground.Terrain.Fill(ball, 1), 1 => ground.Terrain.Paint(ball, 2), _ => ground.Terrain.Carve(ball) };
            Settle(ground);
            var expected = Soup.Of(ground.Terrain);
            AssertShows(expected, All<MeshFilter>().SelectMany(filter => Corners(filter, filter.sharedMesh!)));
            AssertShows(expected, All<MeshCollider>().SelectMany(collider => collider.Cooked.Select(corner => collider.transform.TransformPoint(corner))));
            Assert.Equal(2 * All<MeshFilter>().Count, All<Mesh>().Count);
        }

        Assert.Equal(threads > 0, Physics.CookedOnAssignment == 0);
        Assert.All(All<MeshRenderer>(),
            renderer => Assert.Equal((7, renderer.sharedMaterials.Length), (renderer.gameObject.layer, MeshOf(renderer).subMeshCount)));
        Assert.Contains(ground.Materials[1], All<MeshRenderer>().SelectMany(renderer => renderer.sharedMaterials));
        Send(ground, "OnDisable");
        Assert.Equal(before, Object.Alive);

        Settle(ground);
        Assert.NotEmpty(All<Mesh>());
        ground.Terrain.Carve(new Sphere(default, 200));
        Settle(ground);
        Assert.Empty(All<Mesh>());
        ground.Terrain = new();
        Assert.Equal(before, Object.Alive);
    }

    [Fact]
    public void A_saved_checkerboard_gets_wide_indices()
    {
        var board = new Terrain3D();
        board.SetVoxels(default, new(32, 32, 32), [.. Enumerable.Range(0, 1 << 15).Select(i => (byte)((i ^ i >> 5 ^ i >> 10) & 1))], VoxelShape.Block);
        var ground = Owner.AddComponent<IsocarveTerrain3D>();
        (ground.Save, ground.Colliders) = (new(Files.Save(board)), false);
        Send(ground, "LateUpdate");
        AssertShows(Soup.Of(board), All<MeshFilter>().SelectMany(filter => Corners(filter, filter.sharedMesh!)));
        Assert.Contains(All<Mesh>(), mesh => mesh.vertices.Length > ushort.MaxValue);
        Assert.Empty(All<MeshCollider>());
    }

    [Fact]
    public void Edge_colliders_enclose_the_solid_and_spare_ones_are_switched_off()
    {
        var ground = Owner.AddComponent<IsocarveTerrain2D>();
        var hole = new Circle(new(16, 16), 5);
        ground.Terrain.Fill(new Circle(new(16, 16), 40), 1);
        foreach (bool hasHole in (bool[])[true, false, true])
        {
            _ = hasHole ? ground.Terrain.Carve(hole) : ground.Terrain.Fill(new Circle(hole.Center, 8), 1);
            Settle(ground);
            var chains = All<EdgeCollider2D>().Where(edge => edge.enabled)
                .Select(edge => edge.points.Select(p => ground.ToTerrain(edge.transform.TransformPoint(p))));
            Assert.Equal(Soup.Of(ground.Terrain).Area, chains.Sum(chain => chain.Zip(chain.Skip(1), (a, b) => a.Cross(b) / 2).Sum()), tolerance: 2);
            Assert.Equal(hasHole ? 0 : 1, All<EdgeCollider2D>().Count(edge => !edge.enabled));
        }

        Assert.All(All<Mesh>().SelectMany(mesh => mesh.normals), normal => Assert.Equal(-1, normal.z));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void The_mouse_brush_digs_under_the_pointer(int dimensions)
    {
        new GameObject("Camera").AddComponent<Camera>().transform.localPosition = new(100, 0, -50);
        Owner.transform.localPosition = new(100, 0, 0);
        var ground = dimensions == 2 ? (TerrainBehaviour)Owner.AddComponent<IsocarveTerrain2D>() : Owner.AddComponent<IsocarveTerrain3D>();
        var brush = Owner.AddComponent<MouseBrush>();
        bool IsSolid(int x) => ground is IsocarveTerrain2D flat
            ? flat.Terrain.GetVoxel(new(x, -12)).IsSolid
            : ((IsocarveTerrain3D)ground).Terrain.GetVoxel(new(x, -12, 19)).IsSolid;

        Send(brush, "Start");
        (ground as IsocarveTerrain3D)?.Terrain.Carve(new Box(new(-40, -40, 20), new(80, 80, 20)));
        Assert.True(IsSolid(5));
        (Mouse.current!.position.value, Mouse.current.leftButton.isPressed) = (new(5.5f, -11.5f), true);
        for (int frame = 0; frame < 30; frame++)
            Send(brush, "Update");
        Assert.Equal((false, true), (IsSolid(5), IsSolid(-5)));
    }

    [Fact]
    public void The_mouse_brush_follows_a_terrain_that_is_replaced()
    {
        new GameObject("Camera").AddComponent<Camera>().transform.localPosition = new(0, 0, -50);
        var (ground, brush) = (Owner.AddComponent<IsocarveTerrain3D>(), Owner.AddComponent<MouseBrush>());
        (Mouse.current!.position.value, Mouse.current.leftButton.isPressed) = (new(0.5f, 0.5f), true);
        foreach (int front in (int[])[20, -20])
        {
            ground.Terrain = new();
            ground.Terrain.Fill(new Box(new(-8, -8, front - 16), new(16, 16, 16)), 1);
            for (int frame = 0; frame < 30; frame++)
                Send(brush, "Update");
            Assert.False(ground.Terrain.GetVoxel(new(0, 0, front - 1)).IsSolid);
        }
    }

    [Fact]
    public void The_manifest_has_the_version_of_the_core()
    {
        using var manifest = JsonDocument.Parse(File.ReadAllText(Path.Combine(Files.Root, "engines", "unity", "package", "package.json")));
        Assert.Equal(typeof(Terrain).Assembly.GetName().Version!.ToString(3), manifest.RootElement.GetProperty("version").GetString());
    }
}
