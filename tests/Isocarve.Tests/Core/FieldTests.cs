namespace Isocarve.Tests;

public class FieldTests
{
    public static TheoryData<MeshStyle> Styles => [.. Enum.GetValues<MeshStyle>()];

    [Theory, MemberData(nameof(Styles))]
    public void A_3D_field_meshes_directly_as_it_does_through_a_terrain(MeshStyle style)
    {
        foreach (int width in new[] { 7, 64, 65, 130 })
        {
            var size = new Int3(width, 7, 6);
            var field = ScalarField.Distances(Bubbles(size), size);
            var (terrain, mesh) = (new Terrain3D(), new TerrainMesh());
            terrain.LoadField(field, 1);
            new Mesher(new() { Style = style }).Build(field, mesh);
            var direct = Soup.Of(mesh);
            direct.AssertClosed(mayPinch: style == MeshStyle.Blocks);
            Assert.Equal(Soup.Of(terrain, style).Volume, direct.Volume, style == MeshStyle.Midpoint ? 0.02 * direct.Volume : 0.01);
            Assert.True(style == MeshStyle.Blocks || mesh.Positions.Length == direct.Points.Count(), "Vertices are shared.");
        }
    }

    [Theory, MemberData(nameof(Styles))]
    public void A_2D_field_meshes_directly_as_it_does_through_a_terrain(MeshStyle style)
    {
        foreach (int width in new[] { 5, 33, 34, 100 })
        {
            var size = new Int2(width, 65);
            var field = ScalarField.Distances(Bubbles(size.WithZ(1)), size);
            var (terrain, mesh, options) = (new Terrain2D(), new TerrainMesh(), new MeshOptions { Style = style, Depth = 1, BackCap = true });
            terrain.LoadField(field, 1);
            new Mesher(options).Build(field, mesh);
            Soup.Of(mesh).AssertClosed(mayPinch: style == MeshStyle.Blocks);
            Assert.Equal(Soup.Of(terrain, options).Volume, Soup.Of(mesh).Volume, 1e-6);
        }
    }

    [Fact]
    public void A_solid_2D_field_is_covered_between_its_outermost_samples()
    {
        var mesh = new TerrainMesh();
        new Mesher().Build(ScalarField.Densities([.. Enumerable.Repeat(1f, 40 * 70)], new Int2(40, 70)), mesh);
        Assert.Equal((39 * 69, 2 * (39 + 69)), (Soup.Of(mesh).Area, Soup.Of(mesh).OutlineLength));
    }

    [Theory, InlineData(1), InlineData(-1), InlineData(1e30f), InlineData(1e-30f)]
    public void Positions_are_interpolated_and_normals_follow_the_gradient(float scale)
    {
        var (size, normal) = (new Int3(9, 9, 9), new Double3(2, 3, 6) / 7);
        float[] values = [.. Enumerable.Range(0, 729).Select(i => scale * (float)(normal.Dot(new Int3(i % 9, i / 9 % 9, i / 81).Sample) - 6.1))];
        var mesh = new TerrainMesh();
        new Mesher().Build(scale > 0 ? ScalarField.Distances(values, size) : ScalarField.Densities(values, size, 0), mesh);
        Assert.False(mesh.IsEmpty);
        Assert.All(mesh.Positions.ToArray(), p => Assert.Equal(6.1, normal.Dot(p), 1e-3));
        Assert.All(mesh.Normals.ToArray(), n => Assert.Equal(1, normal.Dot(n), 1e-5));
        Assert.All(Soup.Of(mesh).Triangles, t => Assert.True(t.Cross.Dot(normal) > 0));
    }

    [Fact]
    public void A_density_at_the_iso_value_is_solid_and_a_distance_is_not()
    {
        Terrain2D densities = new(), distances = new();
        densities.LoadField(ScalarField.Densities([0.5f, 0.49f], new Int2(2, 1)), 1);
        distances.LoadField(ScalarField.Distances([0, -0.01f], new Int2(2, 1)), [4, 5], new Int2(-1, 0));
        Assert.Equal((1, 0), (densities.GetVoxel(default).Material, densities.GetVoxel(new(1, 0)).Material));
        Assert.Equal((0, 5), (distances.GetVoxel(new(-1, 0)).Material, distances.GetVoxel(default).Material));
    }

    [Theory, InlineData(float.NaN, 3), InlineData(float.PositiveInfinity, 3), InlineData(float.NaN, 20), InlineData(float.NegativeInfinity, 20)]
    public void A_value_that_is_not_finite_is_refused_with_its_place(float value, int width)
    {
        var values = new float[width * 9];
        values[width * 4 + 2] = value;
        var error =
            Assert.Throws<ArgumentOutOfRangeException>(() => new Mesher().Build(ScalarField.Densities(values, new Int3(width, 3, 3)), new TerrainMesh()));
        Assert.Contains("(2, 1, 1)", error.Message);
    }

    [Fact]
    public unsafe void Vector_and_portable_kernels_give_the_same_bits()
    {
        var random = new Random(4);
        float[] levels = [0, -0f, 1, -1, float.Epsilon, -float.Epsilon, float.BitIncrement(1), float.BitDecrement(-1), float.MaxValue, float.MinValue];
        float[] values = random.GetItems(levels, 600);
        foreach (var (length, step) in Enumerable.Range(2, 199).SelectMany(length => new[] { (length, 63), (length, 64) }))
        {
            int words = (length + step - 65) / step + 1;
            var kernel = new SignKernel(length, words, step, levels[random.Next(levels.Length)], solidAbove: random.Next(2) == 0);
            ulong[] fast = new ulong[3 * words], portable = new ulong[3 * words];
            fixed (float* pinned = values)
                Assert.Equal(kernel.PackPortable(pinned, portable), kernel.Pack(values, fast));
            Assert.Equal(portable, fast);
        }

        int[] first = [.. Enumerable.Range(0, 12).Select(i => 100 * i)];
        for (int trial = 0; trial < 5000; trial++)
        {
            var row = new CellRow((ulong)random.Next(64), (ulong)random.Next(64), (ulong)random.Next(64), (ulong)random.Next(64));
            Buffer<int> fast = new(), portable = new();
            Assert.Equal(TableKernel.Emit<PortableStreams>(row, row.Cut, new(first, 0, 3, 6), ref portable),
                TableKernel.Emit(row, row.Cut, new(first, 0, 3, 6), ref fast));
            Assert.Equal(portable.Span, fast.Span);

            Buffer<int> narrow = new();
            TableKernel.Emit<VectorStreams>(row, row.Cut, new(first, 0, 3, 6), ref narrow);
            Assert.Equal(portable.Span, narrow.Span);
        }
    }

    /// <summary>Random distances, with a border of empty samples.</summary>
    private static float[] Bubbles(Int3 size)
    {
        var random = new Random(size.X);
        var inner = VoxelRange.At(default, size).Grown(new(-1, -1, size.Z == 1 ? 0 : -1));
        return [.. Enumerable.Range(0, size.X * size.Y * size.Z)
            .Select(i => inner.Contains(new(i % size.X, i / size.X % size.Y, i / size.X / size.Y)) ? random.NextSingle() - 0.5f : 1)];
    }
}
