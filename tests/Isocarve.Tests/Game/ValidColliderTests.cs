using System.Numerics;

namespace Isocarve.Tests;

public class ValidColliderTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(0.1)]
    [InlineData(0.01)]
    [InlineData(0.001)]
    public void No_segment_is_too_short_for_Box2D_and_no_triangle_too_small_for_Jolt(double voxelSize)
    {
        var (mesher, outlines, collider, seen) = (new Mesher(), new Outlines(), new CollisionMesh(), 0);
        for (int seed = 0; seed < 12; seed++)
        {
            var (flat, solid) = (new Terrain2D(new() { VoxelSize = voxelSize }), new Terrain3D(new() { VoxelSize = voxelSize }));
            flat.Stamp((Terrain2D)RandomEdits.Build(2, seed, 14), scale: voxelSize);
            flat.Fill(new Box2(new Double2(0.5, 32.5) * voxelSize, new Double2(10, 10) * voxelSize), 1);
            solid.Stamp((Terrain3D)RandomEdits.Build(3, seed, 8), scale: voxelSize);
            foreach (var key in flat.GetChunks())
            {
                mesher.Build(flat, key, outlines);
                foreach (var chain in outlines.Chains)
                {
                    Vector2[] inner = outlines.PointsOf(chain).ToArray();
                    Vector2[] points = chain.IsLoop ? [.. inner, inner[0]] : [chain.Before, .. inner, chain.After];
                    Assert.All(points.Zip(points.Skip(1), Vector2.Distance), length => Assert.True(length > 0.005f, $"{seed}: {length}"));
                    seen++;
                }
            }

            foreach (var key in solid.GetChunks())
            {
                mesher.Build(solid, key, collider);
                var at = collider.Positions.ToArray();
                foreach (int[] face in collider.Indices.ToArray().Chunk(3))
                    Assert.True(Vector3.Cross(at[face[1]] - at[face[0]], at[face[2]] - at[face[0]]).LengthSquared() > 1e-12f);
            }
        }

        Assert.True(seen > 10);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(2)]
    [InlineData(6)]
    public void Simplified_outlines_cross_neither_themselves_nor_their_holes(double tolerance)
    {
        static bool Splits((Double2 A, Double2 B) line, (Double2 A, Double2 B) other) =>
            (line.B - line.A).Cross(other.A - line.A) * (line.B - line.A).Cross(other.B - line.A) < -1e-9;
        for (int seed = 0; seed < 80; seed++)
        {
            var terrain = (Terrain2D)RandomEdits.Build(2, seed, 25, chunkSize: 8 << (seed % 3));
            var polygons = new Mesher(new() { OutlineTolerance = tolerance }).BuildPolygons(terrain);
            var rings = polygons.SelectMany(polygon => polygon.Holes.Prepend(polygon.Points));
            var sides = rings.SelectMany(ring => ring.Select((point, i) => (point, ring[(i + 1) % ring.Count]))).ToList();
            Assert.False(sides.Any(side => sides.Any(other => Splits(side, other) && Splits(other, side))), $"seed {seed}");
        }
    }

    [Fact]
    public void A_server_has_colliders_around_places_that_nobody_views()
    {
        var (terrain, key, collider) = (new Terrain3D(), new ChunkKey(20, 0, 0), new CollisionMesh());
        using var streamer = new TerrainStreamer(
            terrain, new Landscape { Level = 16, HillHeight = 3 }, new MemoryChunkStore(), new() { ViewChunks = 1, Threads = 0 });
        using var scheduler = new MeshScheduler(terrain, threads: 0, colliders: true);
        var held = new Dictionary<ChunkKey, (bool HasMesh, bool HasCollider)>();
        void Settle(params Double3[] places)
        {
            streamer.KeepColliders(places);
            StreamingTests.Settle(streamer, default);
            scheduler.Finish(update => held[update.Key] = (!update.Mesh.IsEmpty, update.Collider?.IsEmpty == false));
        }

        Settle(new Double3(650, 16, 9));
        Assert.Equal((false, true), held[key]);
        new Mesher().Build(terrain, key, collider);
        Assert.False(collider.IsEmpty);
        Settle();
        Assert.Equal((false, false), held[key]);
        Assert.DoesNotContain(key, terrain.Grid.Chunks.Keys);
    }
}
