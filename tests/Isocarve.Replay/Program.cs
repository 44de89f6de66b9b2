// Prints hashes of 1,000 seeded edits in each dimension, of their meshes, of a field's, of a recipe's bytes and ground, and of a
// streamed world's meshes. Every runtime must print the line in pinned.txt.
using System.Runtime.InteropServices;
using Isocarve;
using Isocarve.Replay;

var hashes = new List<ulong>();
foreach (var terrain in new Terrain[] { new Terrain2D(new() { VoxelSize = 0.3 }), new Terrain3D(new() { VoxelSize = 0.3, ChunkSize = 16 }) })
{
    var edits = new SeededEdits(seed: 2026, terrain.Dimensions);
    ulong trail = 0;
    for (int i = 1; i <= 1000; i++)
    {
        terrain.Apply(TerrainEdit.FromBytes(edits.Next().ToBytes()));
        trail = i % 20 == 0 ? trail * 31 + terrain.ComputeHash() : trail;
    }

    var save = new MemoryStream();
    terrain.Save(save);
    hashes.Add(trail);
    hashes.Add(HashMeshes(Terrain.Load(new MemoryStream(save.ToArray()))));
}

// Smooth in one half and noise in the other, which needs the rules for ambiguous faces and gradients that point the wrong way.
float[] values = [.. Enumerable.Range(0, 70 * 9 * 8).Select(i => (float)(i % 70 < 35 ? i / 70 % 9 - 4.2 + i % 70 * 0.03 : i * i % 1009 / 500.0 - 1))];
var fieldMesh = new TerrainMesh();
new Mesher().Build(ScalarField.Distances(values, new Int3(70, 9, 8)), fieldMesh);
hashes.Add(Hash(0, fieldMesh));

var recipe = Recipe.FromBytes(EveryPart.Recipe.ToBytes());
var (flat, solid) = (new Terrain2D(new() { VoxelSize = 0.7 }), new Terrain3D(new() { VoxelSize = 0.7 }));
flat.GenerateFrom(recipe, new(new(-90, -30), new(90, 30)));
solid.GenerateFrom(recipe, new(new(-20, -20, -20), new(20, 20, 20)));
hashes.AddRange([recipe.Fingerprint, flat.ComputeHash(), solid.ComputeHash()]);
hashes.Add(HashStreamed());
Console.WriteLine(string.Join(" ", hashes.Select(hash => $"{hash:x16}")));

// With the default threads, which WebAssembly cannot start. Meshes arrive in any order, so their hashes are added up.
static ulong HashStreamed()
{
    var terrain = new Terrain3D();
    using var streamer = new TerrainStreamer(terrain, new Landscape(), new MemoryChunkStore(), new() { ViewChunks = 1 });
    do
        streamer.Update(new Double3(16, 0, 16));
    while (streamer.IsLoading);

    ulong sum = 0;
    using var scheduler = new MeshScheduler(terrain);
    scheduler.Finish(update => sum += Hash(0, update.Mesh));
    return sum;
}

static ulong HashMeshes(Terrain terrain)
{
    var (mesher, mesh) = (new Mesher(new() { Depth = 1 }), new TerrainMesh());
    ulong hash = 0;
    foreach (var key in terrain.GetChunks())
    {
        mesher.Build(terrain, key, mesh);
        hash = Hash(hash, mesh);
    }

    return hash;
}

static ulong Hash(ulong hash, TerrainMesh mesh)
{
    void Add(byte[] bytes) => hash = bytes.Aggregate(hash, (sum, value) => (sum ^ value) * 0x100000001B3);
    Add(MemoryMarshal.AsBytes(mesh.Positions).ToArray());
    Add(MemoryMarshal.AsBytes(mesh.Normals).ToArray());
    Add(MemoryMarshal.AsBytes(mesh.Indices).ToArray());
    return hash;
}
