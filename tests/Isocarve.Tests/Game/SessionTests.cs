using Isocarve.Replay;

namespace Isocarve.Tests;

public class SessionTests
{
    private static readonly Landscape Land = new() { HillHeight = 4, HillWidth = 20, Layers = [new(3, 1.5), new(1, 0)] };

    [Theory]
    [InlineData(2, true, 1)]
    [InlineData(2, false, 2)]
    [InlineData(3, true, 3)]
    [InlineData(3, false, 4)]
    public void Three_peers_end_equal_over_links_that_delay_drop_and_reconnect(int dimensions, bool isStreamed, int seed)
    {
        var (random, edits) = (new Random(seed), new SeededEdits((ulong)seed, dimensions));
        var world = NewWorld(dimensions, isStreamed);
        using var host = new TerrainHost(world) { Allows = (_, _) => random.Next(8) > 0, MaxVoxels = long.MaxValue };
        Link[] links = [.. Enumerable.Range(0, 2).Select(player => new Link(host, player, NewWorld(dimensions, isStreamed), random) { Loss = 0.3, Delay = 6 })];
        for (int tick = 0; tick < 240; tick++)
        {
            var link = links[tick < 60 ? 0 : random.Next(2)];
            _ = random.Next(12) switch
            {
                < 4 => link.Guest.Apply(edits.Next()).Changed,
                4 => link.Guest.Undo(),
                5 => host.Apply(edits.Next()).Changed,
                6 => host.Undo(),
                7 when tick % 4 == 0 => world.Apply(edits.Next()).Changed,
                _ => false,
            };
            if (tick == 190)
                links[0].Restart();
            links[0].Tick(isCut: tick is > 100 and < 130);
            links[1].Tick(isCut: tick < 60);
        }

        Link.Settle(links);
        foreach (var link in links)
        {
            var keys = isStreamed ? Edited(world).Union(Edited(link.Terrain)) : world.GetChunks().Union(link.Terrain.GetChunks());
            Assert.True(keys.Count() > 8);
            Assert.All(keys, key => Assert.Equal(world.ComputeHash(key), link.Terrain.ComputeHash(key)));
            Assert.Equal(world.Protected, link.Terrain.Protected);
        }
    }

    [Fact]
    public void A_late_joiner_gets_only_the_edited_chunks_near_them_and_then_a_few_bytes_a_tick()
    {
        var world = (Terrain3D)NewWorld(3, isStreamed: true);
        world.Palette.Add("rock", 0x808080);
        world.Carve(new Sphere(default, 6));
        world.Carve(new Sphere(new(900, 0, 0), 6));
        using var host = new TerrainHost(world);
        var link = new Link(host, 0, NewWorld(3, isStreamed: true), new(1));
        link.Guest.Viewer = default(Double3);
        Link.Settle(link);
        Assert.Equal(Edited(world).Where(key => key.X < 50), Edited(link.Terrain));
        Assert.Equal("rock", link.Terrain.Palette[1].Name);

        link.Guest.Viewer = new(880, 0, 0);
        Assert.False(link.Guest.IsInSync);
        Link.Settle(link);
        Assert.Equal(Edited(world).Select(world.ComputeHash), Edited(link.Terrain).Select(link.Terrain.ComputeHash));
        Assert.InRange(host.Send(0)!.Length + link.Guest.Send().Length, 1, 100);
    }

    [Fact]
    public void A_dig_shows_at_once_and_is_taken_back_if_refused()
    {
        var (world, own) = (new Terrain3D(), new Terrain3D());
        world.Fill(new Sphere(default, 9), 1);
        using var host = new TerrainHost(world) { Allows = (_, edit) => edit.Kind != EditKind.Carve };
        var link = new Link(host, 0, own, new(1));
        Link.Settle(link);
        link.Guest.Apply(TerrainEdit.Carve(new Sphere(default, 3)));
        Assert.False(own.GetVoxel(default).IsSolid);
        Link.Settle(link);
        Assert.True(own.GetVoxel(default).IsSolid);
        Assert.Equal(world.ComputeHash(), own.ComputeHash());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void An_undo_leaves_the_terrain_as_if_only_the_others_had_played(int dimensions)
    {
        var (world, expected, edits) = (NewWorld(dimensions, false), NewWorld(dimensions, false), new SeededEdits(9, dimensions));
        using var host = new TerrainHost(world) { Allows = (_, _) => true };
        var link = new Link(host, 0, NewWorld(dimensions, false), new(1));
        for (int round = 0; round < 25; round++)
        {
            var (theirs, mine) = (edits.Next(), edits.Next());
            host.Apply(theirs);
            expected.Apply(theirs);
            if (mine.Kind != EditKind.SetProtected)
                link.Guest.Apply(mine);
            Link.Settle(link);
        }

        Assert.NotEqual(expected.ComputeHash(), world.ComputeHash());
        while (link.Guest.Undo())
            link.Tick();
        Link.Settle(link);
        Assert.Equal((expected.ComputeHash(), expected.ComputeHash()), (world.ComputeHash(), link.Terrain.ComputeHash()));
    }

    [Fact]
    public void Stamps_and_removed_pieces_travel_as_edits()
    {
        var (sent, direct, crate) = (new Terrain3D(), new Terrain3D(), new Terrain3D());
        crate.Fill(new Box(default, new(3, 4, 5)), crate.Palette.Add("wood", 0x996633));
        foreach (var place in new Double3[] { default, new(20.3, 0, 0) })
        {
            direct.Stamp(crate, place, new(10, 20, 30), 1.5);
            sent.Apply(TerrainEdit.FromBytes(TerrainEdit.Stamp(crate, place, new(10, 20, 30), 1.5).ToBytes()));
        }

        var piece = new PieceFinder(direct).FindAllLoose()[0];
        direct.Remove(piece);
        Assert.Equal(piece.Voxels, sent.Apply(TerrainEdit.FromBytes(TerrainEdit.Remove(piece).ToBytes())).Removed(1));
        Assert.Equal((direct.ComputeHash(), "wood"), (sent.ComputeHash(), sent.Palette[1].Name));
    }

    [Fact]
    public void Another_release_or_world_is_named_and_its_edits_are_not_made()
    {
        foreach (var (rules, seed, named) in new[] { (1, 0, "differs between releases"), (TerrainEdit.RulesVersion, 5, "Seed is 5 there") })
        {
            var world = new Terrain3D(new() { ChunkSize = 8 });
            using var streamer = new TerrainStreamer(world, Land with { Seed = seed }, new MemoryChunkStore());
            using var host = new TerrainHost(world, rules);
            var link = new Link(host, 0, NewWorld(3, isStreamed: true), new(1));
            link.Guest.Apply(TerrainEdit.Carve(new Sphere(default, 9)));
            Assert.Contains(named, Assert.Throws<InvalidDataException>(() => Link.Settle(link)).Message);
            Assert.False(streamer.HasUnsavedEdits);
        }
    }

    [Fact]
    public void Mutated_messages_are_taken_or_refused()
    {
        var (random, edits) = (new Random(1), new SeededEdits(1, 2));
        byte[] Mutated(byte[] message) => new ByteWriter().Bytes(Fuzz.Mutate(message[..^4], random, edits: 1)).ToChecked();
        int taken = 0;
        for (int trial = 0; trial < 150; trial++)
        {
            using var host = new TerrainHost(RandomEdits.Build(2, trial, 3));
            var link = new Link(host, 0, RandomEdits.NewTerrain(2), random);
            for (int tick = 0; tick < 1 + trial % 5; tick++)
                link.Tick();
            link.Guest.Apply(edits.Next());
            taken += Fuzz.Survives(() => host.Receive(0, Mutated(link.Guest.Send())));
            taken += Fuzz.Survives(() => link.Guest.Receive(Mutated(host.Send(0)!)));
        }

        Assert.InRange(taken, 10, 290);
    }

    private static ChunkKey[] Edited(Terrain terrain) => ((TerrainStreamer)terrain.Grid.Pager!).GetEditedChunks();

    private static Terrain NewWorld(int dimensions, bool isStreamed)
    {
        var terrain = Terrain.Create(dimensions, new() { ChunkSize = 8, VoxelSize = dimensions == 2 ? 0.25 : 1 }, bounds: null);
        _ = isStreamed ? new TerrainStreamer(terrain, Land, new MemoryChunkStore(), new() { Threads = 0 }) : null;
        return terrain;
    }

    /// <summary>A guest, and its line to the host, which loses, repeats and reorders messages.</summary>
    private sealed class Link(TerrainHost host, int player, Terrain terrain, Random random)
    {
        private readonly List<(int Due, bool IsForHost, byte[] Bytes)> flying = [];
        private int now;

        public Terrain Terrain => terrain;

        public TerrainGuest Guest { get; private set; } = new(terrain);

        public double Loss { get; init; }

        public int Delay { get; init; }

        public static void Settle(params Link[] links)
        {
            // Being in sync speaks of the last message, so it has to last longer than any delay.
            for (int tick = 0, calm = 0; calm < 2 + 4 * links[0].Delay; tick++)
            {
                Array.ForEach(links, link => link.Tick());
                calm = links.All(link => link.Guest.IsInSync) ? calm + 1 : 0;
                Assert.True(tick < 1500, "The peers do not agree.");
            }
        }

        public void Restart()
        {
            Guest.Dispose();
            Guest = new(terrain);
        }

        public void Tick(bool isCut = false)
        {
            now++;
            Carry(isForHost: true, isCut ? null : Guest.Send());
            Carry(isForHost: false, isCut ? null : host.Send(player));
            (terrain.Grid.Pager as TerrainStreamer)?.Update(new Double3(now % 50 * 40, 0, 0));
        }

        private void Carry(bool isForHost, byte[]? message)
        {
            for (int copy = 0; message is not null && copy < (random.NextDouble() < Loss ? 2 : 1); copy++)
                flying.AddRange(random.NextDouble() < Loss ? [] : [(now + random.Next(Delay + 1), isForHost, message)]);
            foreach (var due in flying.FindAll(packet => packet.Due <= now && packet.IsForHost == isForHost))
            {
                flying.Remove(due);
                if (isForHost)
                    host.Receive(player, due.Bytes);
                else
                    Guest.Receive(due.Bytes);
            }
        }
    }
}
