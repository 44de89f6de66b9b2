using System.Text;
using static System.FormattableString;

namespace Isocarve.Formats;

/// <summary>Writes a terrain's voxels for MagicaVoxel, Z up, as a scene of models of at most 256 a side. A 2D terrain stands upright.</summary>
internal static class VoxWriter
{
    private const int Side = 256;
    private const long MaxVoxels = 1L << 28;

    public static void Write(Terrain terrain, Target target, WriteOptions options)
    {
        var summary = terrain.Summarize();
        if (summary.FilledVoxels > MaxVoxels)
            throw Refusal.Of($"The terrain has {summary.FilledVoxels:N0} voxels, over the limit of {MaxVoxels:N0} for a .vox file.");

        var corner = new Int3(summary.Min.X, -Math.Max(summary.Max.Z, summary.Min.Z + 1), summary.Min.Y);
        var models = Gather(terrain, corner, options);
        using var body = new BinaryWriter(new MemoryStream());
        foreach (var model in models)
        {
            WriteChunk(body, "SIZE", model.Size.X, model.Size.Y, model.Size.Z);
            WriteChunk(body, "XYZI", model.Voxels.Count / 4, model.Voxels.ToArray());
        }

        // A transform is its number, attributes, child, a reserved -1, its layer and its frames. Attributes are a count and pairs.
        WriteChunk(body, "nTRN", 0, 0, 1, -1, -1, 1, 0);
        WriteChunk(body, "nGRP", [1, 0, models.Count, .. Enumerable.Range(0, models.Count).Select(i => 2 + 2 * i)]);
        for (int i = 0; i < models.Count; i++)
        {
            var (x, y, z) = corner + models[i].Tile * Side + new Int3(models[i].Size.X / 2, models[i].Size.Y / 2, models[i].Size.Z / 2);
            WriteChunk(body, "nTRN", 2 + 2 * i, 0, 3 + 2 * i, -1, 0, 1, 1, "_t", Invariant($"{x} {y} {z}"));
            WriteChunk(body, "nSHP", 3 + 2 * i, 0, 1, i, 0);
        }

        WriteChunk(body, "LAYR", 0, 0, -1);
        var materials = Enumerable.Range(1, 256).Select(index => terrain.Palette[(byte)Math.Min(index, 255)]);
        WriteChunk(body, "RGBA", materials.SelectMany(material => new[] { material.Red, material.Green, material.Blue, byte.MaxValue }).ToArray());

        using var file = new BinaryWriter(target.Stream, Encoding.ASCII, leaveOpen: true);
        WriteValues(file, ["VOX "u8.ToArray(), 150, "MAIN"u8.ToArray(), 0, (int)body.BaseStream.Length]);
        ((MemoryStream)body.BaseStream).WriteTo(target.Stream);
    }

    private static List<Model> Gather(Terrain terrain, Int3 corner, WriteOptions options)
    {
        var models = new Dictionary<Int3, Model>();
        var keys = terrain.GetChunks();
        int size = terrain.Settings.ChunkSize;
        for (int done = 0; done < keys.Length; done++)
        {
            options.Progress?.Invoke(0.9 * done / keys.Length);
            for (int i = 0; i < size * size * (terrain.Dimensions == 3 ? size : 1); i++)
            {
                var (x, y, z) = new Int3(keys[done].X, keys[done].Y, keys[done].Z) * size + new Int3(i % size, i / size % size, i / size / size);
                var voxel = terrain is Terrain3D solid ? solid.GetVoxel(new(x, y, z)) : ((Terrain2D)terrain).GetVoxel(new(x, y));
                if (!voxel.IsSolid)
                    continue;

                var place = new Int3(x, -1 - z, y) - corner;
                var tile = new Int3(place.X / Side, place.Y / Side, place.Z / Side);
                (models.GetValueOrDefault(tile) ?? (models[tile] = new(tile))).Add(place - tile * Side, voxel.Material);
            }
        }

        return models.Count > 0 ? [.. models.Values] : [new(default)];
    }

    private static void WriteChunk(BinaryWriter writer, string id, params object[] values)
    {
        int length = values.Sum(value => value switch { byte[] bytes => bytes.Length, string text => 4 + text.Length, _ => 4 });
        WriteValues(writer, [Encoding.ASCII.GetBytes(id), length, 0, .. values]);
    }

    private static void WriteValues(BinaryWriter writer, object[] values)
    {
        foreach (object value in values)
        {
            if (value is string text)
                WriteValues(writer, [text.Length, Encoding.ASCII.GetBytes(text)]);
            else if (value is byte[] bytes)
                writer.Write(bytes);
            else
                writer.Write((int)value);
        }
    }

    private sealed class Model(Int3 tile)
    {
        public Int3 Tile => tile;

        public Int3 Size { get; private set; } = new(1, 1, 1);

        public List<byte> Voxels { get; } = [];

        public void Add(Int3 place, byte material)
        {
            Size = new(Math.Max(Size.X, place.X + 1), Math.Max(Size.Y, place.Y + 1), Math.Max(Size.Z, place.Z + 1));
            Voxels.AddRange([(byte)place.X, (byte)place.Y, (byte)place.Z, material]);
        }
    }
}
