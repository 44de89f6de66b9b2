namespace Isocarve.Tests;

public class MergedBlockTests
{
    /// <summary>The oracle counts each material's open faces in the array itself, by where they lie and which way they look.</summary>
    [Theory]
    [InlineData(1, 32)]
    [InlineData(3, 32)]
    [InlineData(200, 16)]
    [InlineData(2, 8)]
    public void Merged_rectangles_cover_each_open_face_once_with_its_blocks_material(int materials, int chunkSize)
    {
        const int Side = 37;
        var random = new Random(materials);
        byte[] voxels = new byte[Side * Side * Side];
        for (int box = 0; box < 150; box++)
        {
            Int3 corner = new(random.Next(Side), random.Next(Side), random.Next(Side)), size = new(random.Next(1, 40), random.Next(1, 6), random.Next(1, 9));
            byte material = (byte)(box % 3 == 2 ? 0 : 1 + random.Next(materials));
            foreach (var place in Places(corner, Int3.Min(corner + size, new(Side, Side, Side))))
                voxels[place.X + Side * (place.Y + Side * place.Z)] = material;
        }

        byte At(Int3 p) => VoxelRange.At(default, new(Side, Side, Side)).Contains(p) ? voxels[p.X + Side * (p.Y + Side * p.Z)] : (byte)0;
        Int3[] ways = [new(1, 0, 0), new(-1, 0, 0), new(0, 1, 0), new(0, -1, 0), new(0, 0, 1), new(0, 0, -1)];
        var open = Places(default, new(Side, Side, Side))
            .SelectMany(place => ways.Where(way => At(place) != 0 && At(place + way) == 0).Select(way => (place, way, At(place)))).ToHashSet();

        var terrain = new Terrain3D(new() { ChunkSize = chunkSize });
        terrain.SetVoxels(default, new(Side, Side, Side), voxels, VoxelShape.Block);
        var (mesher, mesh, faces, rectangles) = (new Mesher(new() { MergeBlockFaces = true }), new TerrainMesh(), open.Count, 0);
        foreach (var key in terrain.GetChunks())
        {
            mesher.Build(terrain, key, mesh);
            for (int i = 0; i < mesh.Indices.Length; i += 6, rectangles++)
            {
                Double3 Corner(int number) => mesh.Origin + mesh.Positions[mesh.Indices[i + number]];
                var way = Int3.Floor(mesh.Normals[mesh.Indices[i]]);
                Assert.True((Corner(1) - Corner(0)).Cross(Corner(2) - Corner(0)).Dot(way.ToDouble()) > 0);

                var (from, to) = (Int3.Floor(Corner(0)), Int3.Floor(Corner(2)) - way);
                foreach (var place in Places(Int3.Min(from, to), Int3.Max(from, to)))
                    Assert.True(open.Remove((place, way, mesh.Materials[mesh.Indices[i]])));
            }
        }

        Assert.Empty(open);
        Assert.InRange(rectangles, 1, faces / 3);
    }

    private static IEnumerable<Int3> Places(Int3 first, Int3 before) =>
        from z in Enumerable.Range(first.Z, before.Z - first.Z)
        from y in Enumerable.Range(first.Y, before.Y - first.Y)
        from x in Enumerable.Range(first.X, before.X - first.X)
        select new Int3(x, y, z);
}
