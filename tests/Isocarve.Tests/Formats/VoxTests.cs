using System.Text;

namespace Isocarve.Tests;

public class VoxTests
{
    /// <summary>A model of size (4, 2, 2) with one voxel, which lies at (1.5, -0.5, 0.5) from its pivot.</summary>
    private static byte[] Model(byte color = 1) => [.. Chunk("SIZE", Ints(4, 2, 2)), .. Chunk("XYZI", [.. Ints(1), 3, 0, 1, color])];

    [Fact]
    public void Without_a_scene_graph_the_first_model_is_read_with_Z_turned_to_Y()
    {
        var terrain = Read(Model(7), Model(9));
        Assert.Equal(new Voxel(7, VoxelShape.Block), terrain.GetVoxel(new(1, 0, 0)));
        Assert.Equal(1, terrain.Summarize().FilledVoxels);
    }

    [Theory, InlineData(1, 0xFFFFFF), InlineData(2, 0xFFFFCC), InlineData(215, 0x000033)]
    [InlineData(216, 0xEE0000), InlineData(236, 0x0000EE), InlineData(255, 0x111111)]
    public void The_default_palette_is_used_when_the_file_has_none(byte index, int color) => Assert.Equal(color, Read(Model(index)).Palette[index].Color);

    [Fact]
    public void A_palette_starts_at_index_1() =>
        Assert.Equal(0x040506, Read(Model(2), Chunk("RGBA", [.. Enumerable.Range(0, 1024).Select(i => (byte)i)])).Palette[2].Color);

    [Fact]
    public void Nested_transforms_turn_and_then_move()
    {
        // Rotation 17 takes (x, y, z) to (-y, x, z). The voxel goes to (11.5, -0.5, 0.5), then to (0.5, 11.5, 100.5).
        var terrain = Read(Model(), Transform(0, 1, ["_r", "17", "_t", "0 0 100"]), Group(1, 2), Transform(2, 3, ["_t", "10 0 0"]), Shape(3, 0));
        Assert.True(terrain.GetVoxel(new(0, 100, -12)).IsSolid);
    }

    [Fact]
    public void Hidden_nodes_and_layers_are_left_out_and_later_instances_win()
    {
        var terrain = Read(
            Model(1), Model(2), Transform(0, 1, []), Group(1, 2, 3, 4, 5), Shape(6, 0), Shape(7, 1),
            Chunk("LAYR", [.. Ints(3), .. Dictionary("_hidden", "1"), .. Ints(-1)]),
            Transform(2, 6, []), Transform(3, 7, []), Transform(4, 6, ["_t", "9 0 0"], hidden: true), Transform(5, 6, ["_t", "0 9 0"], layer: 3));
        Assert.Equal((1, 1), (terrain.Summarize().FilledVoxels, terrain.Summarize().VoxelsOf(2)));
    }

    [Fact]
    public void An_animation_gives_its_first_frame()
    {
        byte[] moving = Chunk("nTRN", [.. Ints(0, 0, 1, -1, 0, 2), .. Dictionary("_f", "9", "_t", "50 0 0"), .. Dictionary("_f", "0", "_t", "5 0 0")]);
        byte[] changing = Chunk("nSHP", [.. Ints(1, 0, 2, 0), .. Dictionary("_f", "4"), .. Ints(1), .. Dictionary("_f", "0")]);
        Assert.Equal(2, Read(Model(1), Model(2), moving, changing).GetVoxel(new(6, 0, 0)).Material);
    }

    [Fact]
    public void Round_voxels_are_asked_for_by_an_option() =>
        Assert.Equal(1.0 / 6, Soup.Of(Files.Read(File(Model()), ".vox", new() { Round = true })).Volume, 1e-9);

    [Fact]
    public void Damaged_files_are_refused()
    {
        byte[] whole = File(Model(), Transform(0, 1, ["_t", "1 2 3"]), Shape(1, 0));
        for (int length = 0; length < whole.Length; length++)
            Assert.Throws<InvalidDataException>(() => Files.Read(whole[..length], ".vox"));

        string Refusal(params byte[][] chunks) => Assert.Throws<InvalidDataException>(() => Read(chunks)).Message;
        Assert.Contains("loop", Refusal(Model(), Transform(0, 1, []), Group(1, 0)));
        Assert.Contains("model 4", Refusal(Model(), Shape(0, 4)));
        Assert.Contains("limit", Refusal(Model(), Transform(0, 1, ["_t", "2000000000 0 0"]), Shape(1, 0)));
        Assert.Contains("not a rotation", Refusal(Model(), Transform(0, 1, ["_r", "0"]), Shape(1, 0)));
        Assert.Contains("truncated", Refusal(Chunk("SIZE", Ints(1, 1, 1)), Chunk("XYZI", Ints(int.MaxValue))));
    }

    private static Terrain3D Read(params byte[][] chunks) => (Terrain3D)Files.Read(File(chunks), ".vox");

    private static byte[] File(params byte[][] chunks) =>
        [.. "VOX "u8, .. Ints(150), .. "MAIN"u8, .. Ints(0, chunks.Sum(c => c.Length)), .. chunks.SelectMany(c => c)];

    private static byte[] Chunk(string id, byte[] content) => [.. Encoding.ASCII.GetBytes(id), .. Ints(content.Length, 0), .. content];

    private static byte[] Ints(params int[] values) => [.. values.SelectMany(BitConverter.GetBytes)];

    private static byte[] Dictionary(params string[] pairs) =>
        [.. Ints(pairs.Length / 2), .. pairs.SelectMany(text => Ints(text.Length).Concat(Encoding.ASCII.GetBytes(text)))];

    private static byte[] Transform(int id, int child, string[] frame, bool hidden = false, int layer = 0) =>
        Chunk("nTRN", [.. Ints(id), .. Dictionary("_hidden", hidden ? "1" : "0"), .. Ints(child, -1, layer, 1), .. Dictionary(frame)]);

    private static byte[] Group(int id, params int[] children) => Chunk("nGRP", Ints([id, 0, children.Length, .. children]));

    private static byte[] Shape(int id, int model) => Chunk("nSHP", Ints(id, 0, 1, model, 0));
}
