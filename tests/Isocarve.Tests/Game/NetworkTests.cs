using Isocarve.Replay;

namespace Isocarve.Tests;

public class NetworkTests
{
    [Fact]
    public void A_received_edit_says_what_it_would_do_and_where()
    {
        var terrain = new Terrain3D(new() { VoxelSize = 2 });
        (EditKind, int, Bounds3?) Read(TerrainEdit sent) => TerrainEdit.FromBytes(sent.ToBytes()) is var edit
            ? (edit.Kind, edit.Material, edit.GetBounds(terrain))
            : default;
        Assert.Equal((EditKind.Replace, 5, new(new(0, -1, -1), new(2, 1, 1))), Read(TerrainEdit.Replace(new Sphere(new(1, 0, 0), 1), 4, 5)));
        Assert.Equal((EditKind.Convert, 0, new(new(-1, -1, 0), new(1, 1, 0))), Read(TerrainEdit.Convert(new Circle(default, 1), VoxelShape.Block)));
        Assert.Equal((EditKind.Grow, 0, new(new(-3, -3, 0), new(3, 3, 0))), Read(TerrainEdit.Grow(new Brush2(default, 2), -1)));
        Assert.Equal((EditKind.SetVoxel, 7, new(new(-2, 0, 4), new(0, 2, 6))), Read(TerrainEdit.SetVoxel(new Int3(-1, 0, 2), new(7))));
        Assert.Equal((EditKind.SetProtected, 3, null), Read(TerrainEdit.SetProtected(3, false)));
    }

    [Fact]
    public void An_edit_as_a_value_does_what_the_method_does()
    {
        var (direct, sent, source) = (new Terrain3D(), new Terrain3D(), new RandomEdits(1));
        var (flat, flatSent) = (new Terrain2D(), new Terrain2D());
        for (int i = 0; i < 20; i++)
        {
            var (solid, area, material) = (source.Shape3D(), source.Shape2D(), source.Material());
            (solid, area) = i % 3 > 0
                ? (solid, area)
                : (solid.Union(source.Shape3D(), 2).Turned(new(5, 10, i)), area.Subtract(source.Shape2D()).Scaled(new(1, 1.5)).Dragged(new(1, 2)));
            var (brush, brush2) = (new Brush(source.Point(), 4, 0.7).Dragged(new(1, 0, 2)), new Brush2(source.Point().XY, 4, 0.7, 0.2));
            var land = new Landscape { Seed = -i, Caves = 0.3 };
            var (fill, at) = (source.Shape3D(), source.Point());
            (Func<EditReport> Direct, TerrainEdit Edit)[] pairs =
            [
                (() => direct.Generate(land, solid.Bounds), TerrainEdit.Generate(land, solid.Bounds)),
                (() => flat.Generate(land, area.Bounds), TerrainEdit.Generate(land, area.Bounds)),
                (() => direct.Fill(fill, material), TerrainEdit.Fill(fill, material)),
                (() => flat.Fill(area, material, VoxelShape.Block), TerrainEdit.Fill(area, material, VoxelShape.Block)),
                (() => direct.Paint(solid, 2), TerrainEdit.Paint(solid, 2)),
                (() => flat.Convert(area, VoxelShape.Round), TerrainEdit.Convert(area, VoxelShape.Round)),
                (() => direct.Replace(fill, 2, 7), TerrainEdit.Replace(fill, 2, 7)), (() => flat.Paint(area, 3), TerrainEdit.Paint(area, 3)),
                (() => direct.Smooth(brush), TerrainEdit.Smooth(brush)), (() => flat.Grow(brush2, 0.4), TerrainEdit.Grow(brush2, 0.4)),
                (() => direct.Flatten(brush, at, new(0, 1, 1)), TerrainEdit.Flatten(brush, at, new(0, 1, 1))),
                (() => flat.SetVoxel(new(i, -3), new(9)), TerrainEdit.SetVoxel(new Int2(i, -3), new(9))),
                (() => direct.Carve(solid), TerrainEdit.Carve(solid)), (() => flat.Carve(area), TerrainEdit.Carve(area)),
            ];
            for (int k = 0; k < pairs.Length; k++)
            {
                pairs[k].Direct();
                var received = TerrainEdit.FromBytes(pairs[k].Edit.ToBytes());
                (k % 2 == 0 ? sent : (Terrain)flatSent).Apply(received);
                Assert.Equal((pairs[k].Edit, direct.ComputeHash(), flat.ComputeHash()), (received, sent.ComputeHash(), flatSent.ComputeHash()));
            }
        }
    }

    [Fact]
    public void Edits_are_a_few_dozen_bytes_and_their_format_is_fixed()
    {
        Assert.Equal("050102402402C02400024010", Convert.ToHexString(TerrainEdit.Carve(new Sphere(new(10, -10, 0), 4)).ToBytes()));
        Assert.Equal(40, TerrainEdit.Fill(new Sphere(new(0.1, 0.2, 0.3), 0.7), 1).ToBytes().Length);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Cut_or_damaged_edits_are_refused_and_change_nothing(int dimensions)
    {
        var (terrain, edits, random) = (RandomEdits.NewTerrain(dimensions, 32), new SeededEdits(5, dimensions), new Random(5));
        int taken = 0;
        for (int i = 0; i < 500; i++)
        {
            byte[] bytes = edits.Next().ToBytes(), damaged = Fuzz.Mutate(bytes, random);
            Assert.Throws<InvalidDataException>(() => TerrainEdit.FromBytes(bytes.AsSpan(0, i % bytes.Length)));
            Assert.Throws<InvalidDataException>(() => TerrainEdit.FromBytes([.. bytes, 0]));
            ulong hash = terrain.ComputeHash();
            int survived = Fuzz.Survives(() => terrain.Apply(TerrainEdit.FromBytes(damaged), maxVoxels: 1 << 21));
            Assert.True(survived == 1 || hash == terrain.ComputeHash());
            taken += survived;
        }

        Assert.InRange(taken, 20, 480);
    }

    [Fact]
    public void Absurd_edits_are_refused_by_their_limit()
    {
        var box = Box.Centered(default, new(9, 9, 9));
        TerrainEdit[] edits =
        [
            TerrainEdit.Fill(new Sphere(default, 1e300), 1), TerrainEdit.Fill(new Sphere(default, 500), 1), TerrainEdit.Carve(new Sphere(new(1e9, 0, 0), 1)),
            TerrainEdit.Fill(new Box(default, new(1e6, 1, 1)), 1), TerrainEdit.Fill(box.Dragged(new(9, 0, 0)).Dragged(new(0, 9, 0)).Dragged(new(0, 0, 9)), 1),
            TerrainEdit.Grow(new Brush(default, 1), 120), TerrainEdit.SetVoxel(new Int3(int.MaxValue, 0, 0), new(1)),
        ];
        var terrain = new Terrain3D();
        Assert.All(edits, edit => Assert.Contains("limit", Assert.Throws<InvalidDataException>(() => terrain.Apply(edit)).Message));
        Assert.Throws<InvalidDataException>(() => terrain.Apply(TerrainEdit.Fill(new Circle(default, 3), 1)));
        Assert.Empty(terrain.GetChunks());
        Assert.Throws<ArgumentException>(() => TerrainEdit.Carve(Enumerable.Range(0, 200).Aggregate((IShape3D)box, (shape, _) => shape.Moved(default))));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Peers_find_where_they_differ_and_mend_it_without_a_crack(int dimensions)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            Terrain server = RandomEdits.Build(dimensions, seed, 14), client = RandomEdits.Build(dimensions, seed, 12);
            new RandomEdits(seed + 30).Apply(client);
            var differing = server.GetChunks().Union(client.GetChunks()).Where(key => server.ComputeHash(key) != client.ComputeHash(key)).ToList();
            var shown = Soup.Fingerprints(client);
            foreach (var batch in differing.Chunk(5))
            {
                byte[] packet = server.ExportChunks(batch);
                Assert.Throws<InvalidDataException>(() => client.ImportChunks(packet.AsSpan(0, seed * packet.Length / 10)));
                Soup.Refresh(shown, client, client.ImportChunks(packet).Chunks);
                Assert.Empty(Soup.Of(client, new MeshOptions { Depth = 1, BackCap = true }).Unmatched);
            }

            Assert.Equal(server.ComputeHash(), client.ComputeHash());
            Assert.Equal(Soup.Fingerprints(server), shown);
            Assert.Contains("chunk size",
                Assert.Throws<InvalidDataException>(() => RandomEdits.NewTerrain(dimensions, 16).ImportChunks(server.ExportChunks([]))).Message);
        }
    }

    [Fact]
    public void A_late_joiner_catches_up_from_a_snapshot_and_the_edits_since()
    {
        var (server, source) = (new Terrain3D(new() { VoxelSize = 0.3 }), new SeededEdits(8, 3));
        var edits = Enumerable.Range(0, 120).Select(_ => source.Next()).ToList();
        edits[..80].ForEach(edit => server.Apply(edit));
        var joiner = Terrain.Load(new MemoryStream(Files.Save(server)));
        edits[80..].ForEach(edit => Assert.Equal(server.Apply(edit).Changed, joiner.Apply(edit).Changed));
        Assert.Equal(server.ComputeHash(), joiner.ComputeHash());
    }
}
