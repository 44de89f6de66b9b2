using Isocarve.Formats;

namespace Isocarve.Tests;

/// <summary>Ground that has been dug again and again, where most cells hold a crease or a border between materials.</summary>
public class WornGroundTests
{
    private static readonly Landscape Layered = new() { Seed = 7, Level = 3, HillHeight = 2, Layers = [new(1, 1), new(2, 3), new(3, 0)] };

    [Theory]
    [InlineData(MeshStyle.Sharp, 135), InlineData(MeshStyle.Sharp, 172), InlineData(MeshStyle.Smooth, 135), InlineData(MeshStyle.Midpoint, 135)]
    public void No_two_triangles_pass_through_each_other_however_many_digs_came_before(MeshStyle style, double angle)
    {
        for (int seed = 0; seed < 3; seed++)
        {
            var soup = Soup.Of(Dug(seed, digs: 80, withBoxes: seed > 0), new MeshOptions { Style = style, MaxFeatureAngle = angle });
            soup.AssertClosed();
            Assert.Equal(0, soup.Crossings);
        }
    }

    [Fact]
    public void Crowded_boxes_stay_untangled_also_where_they_pass_through_samples()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            double Length(double low, double high) =>
                seed % 2 == 0 ? random.Next((int)(2 * low), (int)(2 * high)) / 2.0 : low + (high - low) * random.NextDouble();
            double Angle() => seed % 2 == 0 ? 45 * random.Next(4) : 180 * random.NextDouble();
            var terrain = new Terrain3D(new() { ChunkSize = 8 });
            for (int i = 0; i < 5; i++)
            {
                var centre = new Double3(Length(-2, 2), Length(-2, 2), Length(-2, 2));
                var box = Box.Centered(centre, new(Length(1, 6), Length(1, 6), Length(1, 6)), new(Angle(), Angle(), Angle()));
                _ = i % 3 == 2 ? terrain.Carve(box) : terrain.Fill(box, (byte)(1 + i));
            }

            var soup = Soup.Of(terrain);
            soup.AssertClosed();
            Assert.True(soup.Crossings == 0, $"seed {seed}");
        }
    }

    [Fact]
    public void A_thin_box_with_creases_on_samples_does_not_pinch()
    {
        var terrain = new Terrain3D();
        terrain.Fill(Box.Centered(new(-4, -0.5, 3), new(1, 2, 3), new(135, 45, 90)), 1);
        var soup = Soup.Of(terrain);
        soup.AssertClosed();
        Assert.Equal(0, soup.Crossings);
    }

    [Fact]
    public void A_crumb_between_two_digs_is_never_inside_out()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            double Jitter() => trial == 0 ? 0 : 0.4 * random.NextDouble() - 0.2;
            var terrain = new Terrain3D(new() { ChunkSize = 8 });
            terrain.Fill(new Sphere(new(4.8 + Jitter(), 4.5 + Jitter(), 5.7), 1.4), 1);
            terrain.Carve(new Sphere(new(5.6, 4.4 + Jitter(), 5.7 + Jitter()), 1.6));
            terrain.Carve(new Sphere(new(3.4 + Jitter(), 4.5, 5.1 + Jitter()), 1.4));
            Assert.All(Soup.Of(terrain).Shells, shell => Assert.True(shell.Volume > 0, $"trial {trial}"));
            Assert.All(new PieceFinder(terrain).FindAllLoose(), piece => Assert.True(piece.Volume > 0));
        }
    }

    [Fact]
    public void Two_digs_raise_no_spike_above_a_flat_floor() =>
        Assert.Equal(0, Soup.Of(TerrainFile.Read(Files.Fixture("crater-spike.json"))).Points.Max(point => point.Y), 1e-3);

    [Theory, InlineData(0), InlineData(1), InlineData(2)]
    public void Vertices_keep_within_a_quarter_voxel_of_a_shape_carved_from_the_ground(int kind)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new RandomEdits(seed, 2);
            var ground = Box.Centered(new(0.3, -7.8, 0.1), new(24, 16, 24), new(seed % 3 * 7, seed, 0));
            var centre = random.Point() with { Y = random.Number(-1, 0) };
            IShape3D hole = kind switch
            {
                0 => new Sphere(centre, random.Number(2, 5)),
                1 => new Capsule(centre, centre + new Double3(4, -0.5, 2), random.Number(2, 3)),
                _ => Box.Centered(centre, new(6, 7, 5), new(0, random.Number(0, 90), random.Number(-15, 15))),
            };
            var terrain = new Terrain3D();
            terrain.Fill(ground, 1);
            terrain.Carve(hole);
            Assert.InRange(Soup.Of(terrain).Points.Max(point => Math.Abs(Math.Max(ground.Distance(point), -hole.Distance(point)))), 0, 0.25);
        }
    }

    [Theory, InlineData(1.0), InlineData(2.6), InlineData(3.3), InlineData(3.6)]
    public void A_rim_is_one_crease_all_the_way_round_whatever_its_angle(double height)
    {
        // The dish meets the ground at 78, 59, 49 and 44 degrees on the flat, and the tilt swings that past the default's 45.
        var terrain = new Terrain3D();
        var ground = Box.Centered(new(0.2, -8, 0.3), new(30, 16, 30), new(0, 0, 9));
        var dish = new Sphere(new(0.37, height, 0.11), 5);
        terrain.Fill(ground, 1);
        terrain.Carve(dish);
        var soup = Soup.Of(terrain);
        var spanning = soup.Where(t => Enumerable.Range(0, 3).Any(i => ground.Distance(t[i]) < -0.13 && dish.Distance(t[i]) < 0.13)
            && Enumerable.Range(0, 3).Any(i => dish.Distance(t[i]) > 0.13));
        Assert.Empty(spanning.Triangles);
    }

    [Fact]
    public void A_blunt_rim_is_rebuilt_unless_the_angle_is_set_lower()
    {
        // The dish meets the floor at 30 degrees.
        var dish = new Sphere(new(0.37, 0.2 + 8 * Math.Cos(Math.PI / 6), 0.11), 8);
        var terrain = new Terrain3D();
        terrain.Fill(new Box(new(-12, -8, -12), new(24, 8.2, 24)), 1);
        terrain.Carve(dish);
        int OnRim(double angle) => Soup.Of(terrain, new MeshOptions { MaxFeatureAngle = angle }).Points
            .Count(point => Math.Abs(point.Y - 0.2) < 0.005 && Math.Abs(dish.Distance(point)) < 0.005);
        Assert.InRange(OnRim(135), 30, 60);
        Assert.InRange(OnRim(120), 0, 3);
    }

    [Fact]
    public void Capsules_and_blends_gain_no_blunt_crease()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new RandomEdits(seed, 3);
            var terrain = new Terrain3D();
            terrain.Fill(new Capsule(random.Point(), random.Point(), 2.6), 1);
            terrain.Fill(new Sphere(random.Point() + new Double3(16, 0, 0), 4).Union(new Sphere(new(22, 0, 0), 3), 3), 1);
            int Triangles(double angle) => Soup.Of(terrain, new MeshOptions { MaxFeatureAngle = angle }).Triangles.Count;
            Assert.InRange(Triangles(135), Triangles(134), 1.01 * Triangles(134));
        }
    }

    [Theory, InlineData(5), InlineData(15), InlineData(28)]
    public void Sloping_ground_meets_a_tower_within_a_quarter_voxel(double slope)
    {
        for (int turn = 0; turn < 360; turn += 23)
        {
            var ground = Box.Centered(new(0.2, -9.7 + 0.013 * turn, 0.1), new(40, 20, 40), new(slope, turn, 0));
            var terrain = new Terrain3D(null, new(new(-7, -9, -7), new(7, 12, 7)));
            terrain.Fill(ground, 1);
            terrain.Fill(new Box(new(-3, -8, -3), new(6, 18, 6)), 2, VoxelShape.Block);
            var soup = Soup.Of(terrain);
            soup.AssertClosed();
            Assert.Equal(0, soup.Crossings);
            var foot = soup.Where(t => t.Material == 1 && Math.Abs(t.Centre.X) < 5 && Math.Abs(t.Centre.Z) < 5 && t.Centre.Y > -8);
            Assert.True(foot.Points.Max(point => Math.Abs(ground.Distance(point))) <= 0.25, $"turned by {turn}");
        }
    }

    [Theory]
    [InlineData(8, 135, false), InlineData(16, 135, true), InlineData(32, 135, false), InlineData(32, 135, true), InlineData(16, 175, false)]
    public void A_mesher_that_has_seen_every_dig_gives_the_bits_of_a_new_one(int chunkSize, double angle, bool withBoxes)
    {
        var options = new MeshOptions { MaxFeatureAngle = angle };
        var terrain = Dug(seed: chunkSize, digs: 30, withBoxes, chunkSize);
        using var history = new TerrainHistory(terrain);
        var (mesher, mesh, random, shown) = (new Mesher(options), new TerrainMesh(), new Random(1), new Dictionary<ChunkKey, string>());
        for (int step = 0; step < 60; step++)
        {
            // Mostly one edit between meshings, but also several, more than a chunk recalls, and an undo.
            for (int edit = 0; edit < (step % 20 == 7 ? 12 : step % 5 == 3 ? 3 : 1); edit++)
                Dig(terrain, random, withBoxes);
            history.EndStep();
            if (step % 9 == 8)
                history.Undo();

            foreach (var key in terrain.TakeDirtyChunks())
            {
                mesher.Build(terrain, key, mesh);
                shown.Remove(key);
                if (!mesh.IsEmpty)
                    shown[key] = Soup.Fingerprint(mesh);
            }

            Assert.Equal(Soup.Fingerprints(terrain, options), shown);
        }

        Assert.Equal(Soup.Fingerprints(Terrain.Load(new MemoryStream(Files.Save(terrain))), options), shown);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Rays_colliders_and_debris_agree_with_the_mesh(bool withBoxes)
    {
        var terrain = Dug(seed: 5, digs: 60, withBoxes);
        var soup = Soup.Of(terrain);
        var probe = new Probe3D(terrain);
        var random = new RandomEdits(1, 8);
        for (int ray = 0; ray < 300; ray++)
        {
            var origin = random.Point() with { Y = 15 };
            var direction = (random.Point() with { Y = -20 } - origin).Normalized();
            Assert.True(probe.Raycast(origin, direction, 100, out var hit));
            Assert.Equal(soup.Entries(origin, direction).Min(entry => entry.Distance), hit.Distance, 1e-4);
        }

        var (mesher, collider, triangles) = (new Mesher(), new CollisionMesh(), new List<Triangle>());
        foreach (var key in terrain.GetChunks())
        {
            mesher.Build(terrain, key, collider);
            Double3 At(int index) => collider.Origin + collider.Positions[collider.Indices[index]];
            triangles.AddRange(Enumerable.Range(0, collider.Indices.Length / 3).Select(i => new Triangle(At(3 * i), At(3 * i + 1), At(3 * i + 2))));
        }

        new Soup(triangles).AssertClosed();
        Assert.Equal(soup.Volume, new Soup(triangles).Volume, 0.005);
        Assert.Equal(soup.Shells.Count(shell => shell.Volume > 0), new PieceFinder(terrain).CountPieces());
    }

    private static Terrain3D Dug(int seed, int digs, bool withBoxes, int chunkSize = 16)
    {
        var terrain = new Terrain3D(new() { ChunkSize = chunkSize });
        var random = new Random(seed);
        terrain.Generate(Layered, new Bounds3(new(-14, -22, -14), new(14, 10, 14)));
        for (int i = 0; i < digs; i++)
            Dig(terrain, random, withBoxes);
        return terrain;
    }

    private static void Dig(Terrain3D terrain, Random random, bool withBoxes)
    {
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        var place = new Double3(Between(-11, 11), 20, Between(-11, 11));
        place = new Probe3D(terrain).Raycast(place, new(0, -1, 0), 36, out var hit) ? hit.Point : place with { Y = -16 };
        var box = Box.Centered(place, new(Between(2, 6), Between(2, 6), Between(2, 6)), new(Between(0, 90), Between(0, 90), 0));
        _ = random.Next(withBoxes ? 7 : 5) switch
        {
            < 3 => terrain.Carve(new Sphere(place, Between(1.5, 3.5))),
            3 => terrain.Fill(new Sphere(place, Between(1.5, 3)), 4),
            4 => terrain.Paint(new Sphere(place, Between(1.5, 3)), 5),
            5 => terrain.Carve(box),
            _ => terrain.Fill(box, 6),
        };
    }
}
