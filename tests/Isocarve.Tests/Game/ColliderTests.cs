using Jitter2;
using Jitter2.Collision.Shapes;
using Jitter2.Dynamics;
using Jitter2.LinearMath;

namespace Isocarve.Tests;

public class ColliderTests
{
    [Fact]
    public void A_collider_is_the_closed_mesh_with_each_position_once()
    {
        var (mesher, collider) = (new Mesher(), new CollisionMesh());
        for (int seed = 0; seed < 15; seed++)
        {
            var (terrain, triangles) = ((Terrain3D)RandomEdits.Build(3, seed, 12), new List<Triangle>());
            foreach (var key in terrain.GetChunks())
            {
                mesher.Build(terrain, key, collider);
                Double3[] points = Array.ConvertAll(collider.Positions.ToArray(), position => collider.Origin + position);
                Assert.Distinct(points);
                triangles.AddRange(
                    collider.Indices.ToArray().Chunk(3).Select(corners => new Triangle(points[corners[0]], points[corners[1]], points[corners[2]])));
            }

            new Soup(triangles).AssertClosed(mayPinch: true);
            Assert.Equal(Soup.Of(terrain).Volume, new Soup(triangles).Volume, 0.05);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Rebuilding_the_dirty_colliders_is_enough_and_painting_dirties_none(int dimensions)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var (terrain, edits, kept) = (RandomEdits.Build(dimensions, seed, 3), new RandomEdits(seed + 7), new Dictionary<ChunkKey, string>());
            for (int step = 0; step < 14; step++)
            {
                edits.Apply(terrain);
                foreach (var key in terrain.TakeDirtyColliders())
                    kept[key] = Fingerprint(terrain, key);
                edits.Paint(terrain);
                Assert.Empty(terrain.TakeDirtyColliders().ToArray());
                Assert.All(terrain.GetChunks().Union(kept.Keys), key => Assert.Equal(Fingerprint(terrain, key), kept.GetValueOrDefault(key, "")));
            }
        }
    }

    [Fact]
    public void A_ball_rolls_across_chunk_borders_and_drops_into_a_fresh_hole()
    {
        var terrain = new Terrain3D(new() { ChunkSize = 8 });
        terrain.Fill(new Box(new(-6, -9, -6), new(52, 9.3, 12)), 1);
        using var world = new World();
        var (mesher, collider, bodies) = (new Mesher(), new CollisionMesh(), new Dictionary<ChunkKey, RigidBody>());
        void UpdateColliders()
        {
            foreach (var key in terrain.TakeDirtyColliders())
            {
                if (bodies.Remove(key, out var old))
                    world.Remove(old);
                mesher.Build(terrain, key, collider);
                if (collider.IsEmpty)
                    continue;

                var mesh = new TriangleMesh([.. collider.Positions.ToArray().Select(point => new JVector(point.X, point.Y, point.Z))], collider.Indices);
                var body = bodies[key] = world.CreateRigidBody();
                body.AddShapes(TriangleShape.CreateAllShapes(mesh), MassInertiaUpdateMode.Preserve);
                (body.Position, body.MotionType) = (new((float)collider.Origin.X, (float)collider.Origin.Y, (float)collider.Origin.Z), MotionType.Static);
            }
        }

        UpdateColliders();
        var ball = world.CreateRigidBody();
        ball.AddShape(new SphereShape(1));
        (ball.Position, ball.Velocity, ball.AngularVelocity, ball.Damping) = (new(-3, 1.3f, 0.5f), new(6, 0, 0), new(0, 0, -6), (0, 0));
        for (int step = 0; ball.Position.X < 28; step++)
        {
            world.Step(1 / 120f, multiThread: false);
            Assert.InRange(step, 0, 700);
            Assert.InRange(ball.Position.Y, 1.27f, 1.33f);
        }

        terrain.Carve(new Box(new(ball.Position.X - 2, -5, -3), new(12, 9, 7)));
        UpdateColliders();
        for (int step = 0; step < 600; step++)
            world.Step(1 / 120f, multiThread: false);
        Assert.InRange(ball.Position.Y, -4.05f, -3.9f);
    }

    private static string Fingerprint(Terrain terrain, ChunkKey key)
    {
        var (mesher, collider, outlines) = (new Mesher(), new CollisionMesh(), new Outlines());
        if (terrain is Terrain2D flat)
            mesher.Build(flat, key, outlines);
        else
            mesher.Build((Terrain3D)terrain, key, collider);
        return string.Concat(outlines.Points.ToArray()) + string.Concat(outlines.Chains.ToArray()) + string.Concat(
            collider.Indices.ToArray().Select(i => collider.Positions[i].GetHashCode()));
    }
}
