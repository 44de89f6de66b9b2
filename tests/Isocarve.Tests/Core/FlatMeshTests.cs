using Clipper2Lib;

namespace Isocarve.Tests;

public class FlatMeshTests
{
    [Fact]
    public void A_junction_of_three_materials_pulls_no_spike_out_of_a_circle()
    {
        for (int i = 0; i < 40; i++)
        {
            var circle = new Circle(new(0.17 * i, 0.29 * i), 3.1);
            var terrain = new Terrain2D();
            terrain.Fill(new Box2(new(-20, -20), new(60, 60)), 1);
            terrain.Fill(Box2.Centered(circle.Center + new Double2(10, 0), new(20, 20), 10), 2);
            terrain.Fill(circle, 3);

            // An edge holds one border, so a crossing may be the older one's. What the mesher adds between them must not stray further.
            var points = Soup.Of(terrain).Where(t => t.Material == 3).Points.ToLookup(p => Math.Abs(p.X % 1) == 0.5 || Math.Abs(p.Y % 1) == 0.5);
            double furthestCrossing = points[true].Max(point => circle.Distance(point.XY));
            Assert.All(points[false], point => Assert.InRange(circle.Distance(point.XY), -4, furthestCrossing + 0.2));
        }
    }

    [Fact]
    public void Each_materials_area_agrees_with_Clipper()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var random = new RandomEdits(seed, 60);
            var terrain = new Terrain2D();
            var exact = new PathsD[] { [], [], [] };
            for (int i = 0; i < 40; i++)
            {
                var (centre, size) = (random.Point().XY, random.Number(8, 30));
                var points = Enumerable.Range(0, i % 2 == 0 ? 4 : 96).Select((k, _) => 2 * Math.PI * k / (i % 2 == 0 ? 4 : 96) + i)
                    .Select(angle => centre + new Double2(Math.Cos(angle), Math.Sin(angle)) * size).ToArray();
                PathsD shape = [[.. points.Select(p => new PointD(p.X, p.Y))]];
                int op = i % 5, material = i % 3;
                _ = op < 3 ? terrain.Fill(new Polygon(points), (byte)(material + 1))
                    : op == 3 ? terrain.Carve(new Polygon(points)) : terrain.Paint(new Polygon(points), (byte)(material + 1));

                var added = op == 4 ? Clipper.Intersect(shape, [.. exact.SelectMany(paths => paths)], FillRule.NonZero, 6) : shape;
                exact = [.. exact.Select(paths => Clipper.Difference(paths, shape, FillRule.NonZero, 6))];
                exact[material] = op == 3 ? exact[material] : Clipper.Union(exact[material], added, FillRule.NonZero, 6);
            }

            var soup = Soup.Of(terrain);
            Assert.All(Enumerable.Range(0, 3), material => Assert.Equal(Clipper.Area(exact[material]), soup.AreaOf(material + 1), 0.003 * soup.Area));
        }
    }

    [Theory, InlineData(MeshStyle.Sharp), InlineData(MeshStyle.Smooth), InlineData(MeshStyle.Midpoint), InlineData(MeshStyle.Blocks)]
    public void Triangles_cover_the_solid_once(MeshStyle style)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var soup = Soup.Of(RandomEdits.Build(2, seed, 40), style);
            PathsD triangles = [.. soup.Triangles.Select(t => new PathD([new(t.A.X, t.A.Y), new(t.B.X, t.B.Y), new(t.C.X, t.C.Y)]))];
            Assert.Equal(Clipper.Area(Clipper.Union(triangles, [], FillRule.NonZero, 8)), soup.Area, 1e-4);
        }
    }

    [Fact]
    public void Every_layout_of_materials_and_blocks_is_tiled()
    {
        var random = new Random(3);
        var cell = new SquareCell(new(new()));
        var tiler = new SquareTiler(cell, new(cell));
        for (int trial = 1; trial < 625 * 200; trial++)
        {
            for (int corner = 0, rest = trial % 625; corner < 4; corner++, rest /= 5)
                cell.Corners[corner] = new((byte)(rest % 5), trial / 625 % 2 == 0 ? VoxelShape.Round : (VoxelShape)random.Next(2));
            for (int side = 0; side < 4; side++)
            {
                var normal = Double3.Along(side & 1, 1) + Double3.Along(~side & 1, Math.Tan(3 * random.NextDouble() - 1.5));
                bool block = cell.Corner(side).IsBlock || cell.Corner(side + 1).IsBlock;
                cell.Cuts[side] = new(block ? Crossing.Midpoint(side & 1) : Crossing.At(random.NextDouble() * 1.2 - 0.1, normal, soft: false));
            }

            if (cell.Corners.All(corner => !corner.IsSolid))
                continue;

            var soup = new Soup(tiler.Tile().ToArray().Chunk(3).Select(t => new Triangle(t[0].Point, t[1].Point, t[2].Point, t[0].Material)));
            Assert.All(soup.Triangles, t => Assert.True(t.Cross.Z > 0));
            Assert.Equal(cell.Corners.Where(c => c.IsSolid).Select(c => c.Material).ToHashSet(), [.. soup.Triangles.Select(t => t.Material)]);
            if (cell.Corners.All(corner => corner.IsSolid))
                Assert.Equal((1, 4), (Math.Round(soup.Area, 9), Math.Round(soup.OutlineLength, 9)));
        }
    }

    [Theory]
    [InlineData(MeshStyle.Sharp, 34.619986), InlineData(MeshStyle.Smooth, 34.134993), InlineData(MeshStyle.Midpoint, 34.5), InlineData(MeshStyle.Blocks, 35)]
    public void Each_style_gives_a_box_its_own_area(MeshStyle style, double area)
    {
        var terrain = new Terrain2D();
        terrain.Fill(Box2.Centered(new(-0.267, -0.2325), new(7.214, 4.799)), 1);
        Assert.Equal(area, Soup.Of(terrain, style).Area, 1e-3);
    }

    [Theory, InlineData(135, true), InlineData(121, true), InlineData(119, false)]
    public void A_hexagons_corners_are_rebuilt_up_to_the_largest_feature_angle(double angle, bool sharp)
    {
        var corners = Enumerable.Range(0, 6).Select(i => new Double2(Math.Cos(i * Math.PI / 3 + 0.2), Math.Sin(i * Math.PI / 3 + 0.2)) * 9.3).ToArray();
        var terrain = new Terrain2D();
        terrain.Fill(new Polygon(corners), 1);
        var points = Soup.Of(terrain, new MeshOptions { MaxFeatureAngle = angle }).Points.ToArray();
        Assert.Equal(sharp, corners.Any(corner => points.Any(p => (p.XY - corner).Length < 1e-3)));
    }

    [Theory, InlineData(MeshStyle.Sharp), InlineData(MeshStyle.Smooth), InlineData(MeshStyle.Midpoint)]
    public void A_thin_diagonal_stroke_stays_in_one_piece(MeshStyle style)
    {
        var stroke = new Capsule2(new(-20.5, -20.45), new(20.5, 20.55), 0.2);
        var terrain = new Terrain2D();
        terrain.Fill(stroke, 1);
        Assert.Equal(1, Soup.Of(terrain, style).Pieces);

        terrain.Fill(Box2.Centered(default, new(30, 30)), 2);
        terrain.Paint(stroke, 1);
        Assert.Equal(1, Soup.Of(terrain, style).Where(t => t.Material == 1).Pieces);
    }

    [Theory, InlineData(5, false), InlineData(60, true)]
    public void Tangents_within_the_parallel_angle_join_a_diagonal(double angle, bool joined)
    {
        var cell = new SquareCell(new(new() { MaxParallelAngle = angle }));
        cell.Corners[0] = cell.Corners[2] = new(1);
        Double3[] normals = [new(1, -0.4, 0), new(-0.4, 1, 0), new(1, -0.4, 0), new(-0.4, 1, 0)];
        for (int side = 0; side < 4; side++)
            cell.Cuts[side] = new(Crossing.At(side is 0 or 3 ? 0.1 : 0.9, normals[side], soft: false));
        Assert.Equal(joined, cell.Connection(0) > 0);
    }

    [Theory, InlineData(MeshStyle.Sharp), InlineData(MeshStyle.Smooth), InlineData(MeshStyle.Midpoint), InlineData(MeshStyle.Blocks)]
    public void A_one_voxel_bridge_and_shaft_stay_visible(MeshStyle style)
    {
        Terrain2D flat = new();
        Terrain3D solid = new();
        flat.Fill(new Box2(new(-10, -5), new(20, 10)), 1);
        solid.Fill(new Box(new(-10, -5, 0), new(20, 10, 4)), 1);
        flat.Carve(new Box2(new(0, -9), new(1, 18)));
        solid.Carve(new Box(new(0, -9, -9), new(1, 18, 18)));
        Assert.Equal((2, 2), (Soup.Of(flat, style).Pieces, Soup.Of(solid, style).Pieces));

        flat.SetVoxel(new(0, 0), new(1));
        solid.SetVoxel(new(0, 0, 1), new(1));
        Assert.Equal((1, 1), (Soup.Of(flat, style).Pieces, Soup.Of(solid, style).Pieces));
    }

    [Fact]
    public void Four_materials_meet_at_their_junction_and_have_no_wall_between_them()
    {
        var terrain = new Terrain2D();
        terrain.Fill(new Box2(new(-10.2, -10.2), new(20.4, 20.4)), 1);
        terrain.Paint(new Box2(new(0.3, -20), new(20, 20.1)), 2);
        terrain.Paint(new Box2(new(-20, 0.1), new(20.3, 20)), 3);
        terrain.Paint(new Box2(new(0.3, 0.1), new(20, 20)), 4);
        var soup = Soup.Of(terrain, new MeshOptions { Depth = 3 });
        var surface = soup.Where(t => t.Part == MeshPart.Surface);
        Assert.Equal([10.5 * 10.3, 9.9 * 10.3, 10.5 * 10.1, 9.9 * 10.1], Enumerable.Range(1, 4).Select(surface.AreaOf), (a, b) => Math.Abs(a - b) < 2e-3);
        Assert.Equal(3 * (10.5 + 10.3), soup.Where(t => t.Part == MeshPart.Wall).AreaOf(1), 2e-3);
        Assert.DoesNotContain(soup.Triangles, t => t.Part == MeshPart.Back);
    }

    [Fact]
    public void Walls_shade_smoothly_round_a_circle_and_split_at_a_corner()
    {
        var terrain = new Terrain2D();
        terrain.Fill(new Circle(new(10, 10), 6.3), 1);
        terrain.Fill(new Box2(new(42.2, 5.3), new(9, 9)), 1);
        var meshes = Soup.Meshes(terrain, new() { Depth = 1 });
        (Double3 Point, Double3 Normal)[] WallTops(TerrainMesh mesh) =>
            [.. Enumerable.Range(0, mesh.Positions.Length).Select(i => ((Double3)mesh.Positions[i], (Double3)mesh.Normals[i]))
                .Where(v => v.Item1.Z == 0 && v.Item2.Z == 0)];

        var (circle, box) = (WallTops(meshes[new(0, 0)]), WallTops(meshes[new(1, 0)]));
        Assert.Distinct(circle.Select(v => v.Point));
        Assert.All(circle, v => Assert.Equal(1, v.Normal.Dot((v.Point - new Double3(10, 10, 0)).Normalized()), 1e-6));
        Assert.Equal(4, box.Length - box.DistinctBy(v => v.Point).Count());
        Assert.All(box, v => Assert.Equal(0, v.Normal.X * v.Normal.Y));
    }

    [Fact]
    public void The_interior_is_merged_and_vertices_are_shared()
    {
        var terrain = new Terrain2D();
        terrain.Fill(new Circle(new(1.18, 3.697), 200), 1);
        var meshes = Soup.Meshes(terrain);
        var soup = Soup.Of(terrain);
        Assert.Equal(6, meshes[new(0, 0)].Indices.Length);
        Assert.InRange(soup.Triangles.Count, 1, 7000);
        Assert.Equal(400 * Math.PI, soup.OutlineLength, 0.01);
        Assert.All(meshes.Values, mesh => Assert.Distinct(mesh.Positions.ToArray()));
    }
}
