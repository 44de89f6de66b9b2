namespace Isocarve.Tests;

public class AllocationTests
{
    public static TheoryData<MeshStyle> Styles => [.. Enum.GetValues<MeshStyle>()];

    [Theory, MemberData(nameof(Styles))]
    public void Meshing_allocates_nothing_once_warm(MeshStyle style)
    {
        var (flat, solid) = ((Terrain2D)RandomEdits.Build(2, 1, 40), (Terrain3D)RandomEdits.Build(3, 1, 40));
        var options = new MeshOptions { Style = style, Depth = 1, BackCap = true };
        var (flatMesher, solidMesher, mesh) = (new Mesher(options), new Mesher(options), new TerrainMesh());
        var (flatKeys, solidKeys) = (flat.GetChunks(), solid.GetChunks());
        float[] values = [.. Enumerable.Range(0, 4096).Select(i => MathF.Sin(i * i))];
        Assert.Equal(0, BytesOnceWarm(() =>
        {
            foreach (var key in flatKeys)
                flatMesher.Build(flat, key, mesh);
            foreach (var key in solidKeys)
                solidMesher.Build(solid, key, mesh);
            flatMesher.Build(ScalarField.Distances(values, new Int2(64, 64)), mesh);
            solidMesher.Build(ScalarField.Distances(values, new Int3(16, 16, 16)), mesh);
        }));
    }

    [Fact]
    public void Digging_and_filling_allocate_nothing_once_warm()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Box(new(-20, -20, -20), new(40, 20.3, 40)), 1);
        terrain.Fill(new Sphere(default, 5), 1);
        Assert.Equal(0, BytesOnceWarm(() =>
        {
            terrain.Carve(new Sphere(new(0, 2, 0), 4));
            terrain.Fill(new Sphere(default, 5), 1);
            terrain.TakeDirtyChunks();
        }));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_thousand_digs_and_remeshes_allocate_nothing_once_the_stored_surface_has_grown(int dimensions)
    {
        var terrain = Terrain.Create(dimensions, new(), new Bounds3(new(-40, -20, -40), new(40, 20, 40)));
        ((ITerrainGenerator)new Landscape { HillHeight = 3 }).Generate(terrain, terrain.World.Box!.Value);
        var (mesher, mesh, random, changes) = (new Mesher(), new TerrainMesh(), new Random(1), 0);
        Double3[] places = [.. Enumerable.Range(0, 500).Select(_ => new Double3(60 * random.NextDouble() - 30, 0, 60 * random.NextDouble() - 30))];
        Assert.Equal(0, BytesOnceWarm(() =>
        {
            for (int i = changes = 0; i < 1000; i++)
            {
                var (ball, disc) = (new Sphere(places[i / 2], 4), new Circle(places[i / 2].XY, 4));
                var report = terrain is Terrain3D solid ? i % 2 == 0 ? solid.Carve(ball) : solid.Fill(ball, 1)
                    : i % 2 == 0 ? ((Terrain2D)terrain).Carve(disc) : ((Terrain2D)terrain).Fill(disc, 1);
                changes += report.Changed ? 1 : 0;
                foreach (var key in terrain.TakeDirtyChunks())
                    mesher.Build(terrain, key, mesh);
            }
        }));
        Assert.Equal(1000, changes);
    }

    private static long BytesOnceWarm(Action work)
    {
        work();
        work();
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
