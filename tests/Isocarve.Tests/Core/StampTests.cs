namespace Isocarve.Tests;

public class StampTests
{
    [Fact]
    public void A_new_material_takes_no_number_that_is_used_or_protected()
    {
        var (world, crate) = (new Terrain3D(), new Terrain3D());
        world.Fill(new Box(default, new(4, 4, 4)), material: 1);
        world.SetProtected(2);
        crate.Fill(new Box(default, new(2, 2, 2)), crate.Palette.Add("wood", 0x996633));
        world.Stamp(crate, new(10, 0, 0));
        Assert.Equal((3, 8L, 64L), ((int)world.Palette.Find("wood"), world.Summarize().VoxelsOf(3), world.Summarize().VoxelsOf(1)));
    }

    [Fact]
    public void Blocks_stay_blocks_at_any_move_turn_and_scale()
    {
        var (wall, random) = (new Terrain3D(), new Random(1));
        wall.Fill(new Box(default, new(4, 3, 2)), 1, VoxelShape.Block);
        for (int trial = 0; trial < 40; trial++)
        {
            var stamped = new Terrain3D();
            stamped.Stamp(wall, new Double3(random.Next(4), random.Next(4), random.Next(4)) / 2, new(0, 45 * random.Next(8), 0), 1 + random.Next(4) / 2.0);
            var voxels = Enumerable.Range(0, 27000).Select(i => stamped.GetVoxel(new(i % 30 - 15, i / 30 % 30 - 15, i / 900 - 15)));
            Assert.Equal([VoxelShape.Block], voxels.Where(voxel => voxel.IsSolid).Select(voxel => voxel.Shape).Distinct());
        }
    }

    [Fact]
    public void Quarter_turns_mirrors_and_whole_moves_are_exact()
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var original = (Terrain3D)RandomEdits.Build(3, seed, 10);
            var turned = (Terrain3D)original.Mirrored(seed % 3).Mirrored(seed % 3);
            for (int quarter = 0; quarter < 4; quarter++)
            {
                var next = new Terrain3D();
                next.Stamp(turned, Double3.Along((seed + 1) % 3, 5), Double3.Along(seed % 3, 90));
                turned = next;
                Assert.Equal(original.Summarize().FilledVoxels, turned.Summarize().FilledVoxels);
            }

            Assert.Equal(original.ComputeHash(), turned.ComputeHash());
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_copy_is_exact_in_any_chunk_size_and_stamping_keeps_the_mesh_closed(int dimensions)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            Terrain source = RandomEdits.Build(dimensions, seed, 14), target = RandomEdits.Build(dimensions, seed + 40, 8, chunkSize: 16);
            Assert.Equal(source.ComputeHash(), source.Copy(32).ComputeHash());
            var shown = Soup.Fingerprints(target);
            target.SetProtected(7, seed % 4 == 0);
            var (move, turn) = seed % 2 == 0 ? (new Double3(3, -5, 0), 0) : (new Double3(0.3, 2.2, 0), 7 * seed);
            Soup.Refresh(shown, target, TerrainStamp.Apply(target, source, move, new(0, 0, turn), seed % 3 == 0 ? 1.4 : 1).Chunks);
            Assert.Equal(Soup.Fingerprints(target), shown);
            Soup.Of(target, new MeshOptions { Depth = 1, BackCap = true }).AssertClosed(mayPinch: true);
            Assert.Equal(target.ComputeHash(), Terrain.Load(new MemoryStream(Files.Save(target))).ComputeHash());
        }
    }

    [Fact]
    public void A_turned_and_scaled_stamp_keeps_its_corners_and_paint_and_matches_materials_by_name()
    {
        var (source, target, direct) = (new Terrain3D(new() { VoxelSize = 0.5 }), new Terrain3D(), new Terrain3D());
        source.Fill(Box.Centered(default, new(8.1, 6.2, 4.3)), source.Palette.Add("brick", 1));
        source.Paint(new Box(new(1.05, -9, -9), new(18, 18, 18)), source.Palette.Add("moss", 2));
        target.Palette.Add("moss", 3);
        target.Stamp(source, new(40, 2.5, -7), new(10, 20, 30), 3);
        direct.Fill(Box.Centered(new(40, 2.5, -7), new(24.3, 18.6, 12.9), new(10, 20, 30)), 1);

        var soup = Soup.Of(target);
        Assert.Equal((direct.Summarize().FilledVoxels, 2, "brick"), (target.Summarize().FilledVoxels, target.Palette.Count, target.Palette[2].Name));
        Assert.Equal(24.3 * 18.6 * 12.9, soup.Volume, 0.6);
        Assert.Equal(18.6 * 12.9 + 2 * 9 * (18.6 + 12.9), soup.AreaOf(1), 4.0);
    }

    [Theory]
    [InlineData("whole")]
    [InlineData("inside out")]
    [InlineData("mixed")]
    [InlineData("holed")]
    [InlineData("doubled")]
    [InlineData("cracked")]
    public void A_mesh_becomes_the_solid_it_was_meant_to_be(string flaw)
    {
        var (model, random) = (new Terrain3D(new() { VoxelSize = 2.1 }), new Random(2));
        model.Fill(Box.Centered(default, new(30, 22, 18), new(10, 20, 30)), 1);
        model.Carve(new Sphere(default, 6));
        var (original, terrain) = (Soup.Of(model), new Terrain3D());
        var triangles = original.Triangles.SelectMany((t, i) => (Triangle[])(flaw switch
        {
            "inside out" => [t with { A = t.B, B = t.A }],
            "mixed" => [random.Next(t.A.Length > 7 ? 2 : 9) == 0 ? t with { A = t.B, B = t.A } : t],
            "holed" => i % 23 == 0 ? [] : [t],
            "doubled" => [t, t],
            "cracked" => [t with { A = t.A + new Double3(random.NextDouble(), random.NextDouble(), 0) * 1e-4 }],
            _ => [t],
        })).ToList();
        terrain.FillMesh([.. triangles.SelectMany(t => new[] { t.A, t.B, t.C })], [.. Enumerable.Range(0, 3 * triangles.Count)], 1);

        var soup = Soup.Of(terrain);
        soup.AssertClosed();
        Assert.Equal((2, 1), (soup.Pieces, Math.Round(soup.Volume / original.Volume, 2)));
    }

    [Fact]
    public void A_box_whose_faces_pass_through_samples_keeps_its_volume()
    {
        Double3[] corners = [.. Enumerable.Range(0, 8).Select(corner => Cube.Offset(corner).ToDouble() * 70 + Double3.All(-3.5))];
        var terrain = new Terrain3D();
        terrain.FillMesh(corners, [0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4, 2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5], 1);
        Assert.Equal(343_000, terrain.Summarize().FilledVoxels);
        Assert.Equal(343_000, Soup.Of(terrain).Volume, 1.0);
        Assert.Throws<ArgumentOutOfRangeException>(() => terrain.FillMesh(corners, [0, 1, 8], 1));
        Assert.Contains("limit",
            Assert.Throws<ArgumentOutOfRangeException>(() => terrain.FillMesh([default, new(1e4, 0, 0), new(0, 1e4, 1e4)], [0, 1, 2], 1)).Message);
    }

    [Fact]
    public void Heights_make_a_closed_solid_whose_top_lies_at_them()
    {
        var terrain = new Terrain3D();
        terrain.FillHeights([.. Enumerable.Range(0, 5000).Select(i => 70 + i % 100 * 0.37f - i / 100 * 0.11f)], new(100, 50), 1, new(-7, -3, -2));
        Soup.Of(terrain).AssertClosed();
        Assert.Equal(5000 * (70 + 49.5 * 0.37 - 24.5 * 0.11), Soup.Of(terrain).Volume, 10.0);
        Assert.Contains(terrain.Grid.Chunks.Values, chunk => chunk.IsUniform);
        Assert.Contains("limit", Assert.Throws<ArgumentOutOfRangeException>(() => terrain.FillHeights([1e9f], new(1, 1), 1)).Message);
    }

    [Fact]
    public void A_2D_sliver_through_samples_can_be_turned_and_scaled()
    {
        // Its normals lie at 45 degrees, where rounding can leave them a little Z.
        var source = new Terrain2D(new() { VoxelSize = 0.3 });
        source.Fill(Box2.Centered(new Double2(-2, -2) * 0.3, new Double2(0.02, 8) * 0.3, 135), 1);
        var terrain = new Terrain2D(new() { VoxelSize = 0.3 });
        Assert.True(terrain.Stamp(source, new Double2(0.5, -3.5) * 0.3, 90, 1.3).Changed);
        Assert.InRange(terrain.Summarize().FilledVoxels, 1, 11);
    }
}
