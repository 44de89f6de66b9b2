using System.Globalization;
using Isocarve.Sqlite;
using Microsoft.Data.Sqlite;

namespace Isocarve.Tests;

public sealed class SqliteTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void After_flying_twenty_thousand_voxels_and_digging_all_the_way_every_hole_is_there()
    {
        var (terrain, land, options) = (new Terrain3D(), new Landscape(), new StreamOptions { ViewChunks = 1, MaxBytes = 256 << 20, Threads = 2 });
        using var store = new SqliteChunkStore(scratch["world; 'one'.db"]);
        using var streamer = new TerrainStreamer(terrain, land, store, options);
        var holes = Enumerable.Range(0, 1001).Select(i => new Double3(20 * i, land.HeightAt(20 * i, 9) - 1, 9)).ToList();
        foreach (var hole in holes)
        {
            Assert.True(terrain.Carve(new Sphere(hole, 5)).Removed(1) > 100);
            StreamingTests.Settle(streamer, hole);
            terrain.TakeDirtyChunks();
            Assert.InRange(streamer.Bytes, 1, options.MaxBytes / 8);
        }

        var probe = new Probe3D(terrain);
        foreach (var hole in Enumerable.Reverse(holes))
        {
            streamer.Update(hole);
            Assert.True(probe.Raycast(hole, new(0, -1, 0), 9, out var floor));
            Assert.Equal(5, floor.Distance, 0.06);
        }
    }

    [Theory]
    [InlineData("Isocarve.Digger", 100)]
    [InlineData("Isocarve.UnityDigger", 30)]
    public void A_writer_killed_again_and_again_leaves_every_flushed_edit_and_no_half_of_one(string program, int kills)
    {
        var (random, holes) = (new Random(1), 0);
        for (int kill = 0; kill < kills; kill++)
        {
            using var digger = Programs.Start("dotnet", [Files.Built(program), scratch["world.db"], $"{holes}"]);
            string printed = kill % 10 == 0 ? "" : digger.StandardOutput.ReadLine() + "\n";
            Thread.Sleep(random.Next(kill % 10 == 0 ? 200 : 25));
            digger.Kill();
            digger.WaitForExit();
            Assert.Equal("", digger.StandardError.ReadToEnd());
            int flushed = (printed + digger.StandardOutput.ReadToEnd()).Split('\n')[..^1].Select(line => int.Parse(line, CultureInfo.InvariantCulture))
                .LastOrDefault(holes);

            var terrain = new Terrain3D(new() { ChunkSize = 8 });
            using var store = new SqliteChunkStore(scratch["world.db"]);
            using var streamer = new TerrainStreamer(terrain, new Landscape { Level = 1000 }, store, new() { Threads = 0 });
            int Dug(int hole) => Enumerable.Range(0, 64).Count(i => !terrain.GetVoxel(new(8 * hole - 2 + i % 4, i / 4 % 4 - 2, i / 16 - 2)).IsSolid);
            for (holes = kill == kills - 1 ? 0 : holes; Dug(holes) == 64;)
                holes++;
            Assert.True(holes >= flushed, $"{flushed} holes were flushed, and {holes} are there.");
            Assert.Equal((0, 0, "ok"), (Dug(holes), Dug(holes + 1), store.Run("PRAGMA quick_check")));
        }

        Assert.True(holes > 0.9 * kills);
    }

    [Fact]
    public void A_full_disk_or_a_read_only_file_is_named_and_the_edits_stay()
    {
        using var full = new SqliteChunkStore(scratch["world.db"]);
        using var readOnly = new SqliteChunkStore(scratch["world.db"], SqliteOpenMode.ReadOnly);
        full.Run("PRAGMA max_page_count = 4");
        var (terrain, other) = (new Terrain3D(), new Terrain3D());
        var streamer = new TerrainStreamer(terrain, new Landscape(), full, new() { Threads = 0 });
        var reader = new TerrainStreamer(other, new Landscape(), readOnly, new() { Threads = 0 });
        terrain.Fill(new Sphere(default, 20), 5);
        other.Fill(new Sphere(default, 20), 6);
        Assert.Contains("disk is full", Assert.Throws<IOException>(streamer.Flush).Message);
        Assert.Contains("read-only", Assert.Throws<IOException>(reader.Flush).Message);
        Assert.Equal((null, 5, 6), (full.Read(default), terrain.GetVoxel(default).Material, other.GetVoxel(default).Material));

        full.Run("PRAGMA max_page_count = 100000");
        streamer.Dispose();
        Assert.NotNull(readOnly.Read(default));
    }

    [Theory]
    [InlineData("Isocarve.Digger")]
    [InlineData("Isocarve.UnityDigger")]
    public void A_game_started_twice_is_refused_the_second_time(string program)
    {
        using var first = Programs.Start("dotnet", [Files.Built(program), scratch["world.db"], "0"]);
        Assert.NotNull(first.StandardOutput.ReadLine());
        using var second = Programs.Start("dotnet", [Files.Built(program), scratch["world.db"], "900000"]);
        string error = second.StandardError.ReadToEnd();
        first.Kill();
        first.WaitForExit();
        Assert.Contains("another program, or another store in this one", error);
    }

    [Fact]
    public void Of_many_stores_that_create_one_file_at_once_all_open_and_one_writes()
    {
        for (int round = 0; round < 5; round++)
        {
            var stores = new SqliteChunkStore[4];
            Parallel.For(0, stores.Length, i => stores[i] = new(scratch[$"{round}.db"]));
            var rows = new Dictionary<ChunkKey, byte[]> { [default] = [7] };
            Assert.Single(stores, store => store.CanWrite).Write(rows);
            Assert.All(stores.Where(store => !store.CanWrite), store => Assert.Throws<IOException>(() => store.Write(rows)));
            Assert.All(stores, store => Assert.Equal([7], store.Read(default)));
            Array.ForEach([.. stores.OrderBy(store => store.CanWrite)], store => store.Dispose());
            Assert.Single(Directory.GetFiles(Path.GetDirectoryName(scratch["any"])!, $"{round}.*"));
        }
    }

    [Fact]
    public void A_backup_during_play_is_a_store_and_no_read_waits_for_a_write()
    {
        var terrain = new Terrain3D();
        using var store = new SqliteChunkStore(scratch["world.db"]);
        using var streamer = new TerrainStreamer(terrain, new Landscape(), store);
        terrain.SetVoxel(new(5, 99, 5), new(9));
        streamer.Flush();
        Assert.Equal((3L, 1L), (store.Run("PRAGMA synchronous"), store.Run("PRAGMA fullfsync")));

        store.Run("BEGIN EXCLUSIVE; DELETE FROM chunks");
        Assert.NotNull(store.Read(new(0, 3, 0)));
        store.BackUp(scratch["backup.db"]);
        store.Run("ROLLBACK");
        Assert.Throws<IOException>(() => store.BackUp(scratch["world.db"]));

        using var backup = new SqliteChunkStore(scratch["backup.db"]);
        Assert.Equal(store.Read(new(0, 3, 0)), backup.Read(new(0, 3, 0)));
        backup.Delete(new(0, 3, 0));
        Assert.Null(backup.Read(new(0, 3, 0)));
    }

    [Fact]
    public void Other_files_are_refused_and_left_alone()
    {
        string text = scratch.Write("notes.db", new string('x', 600));
        Assert.Contains("not an Isocarve store", Assert.Throws<InvalidDataException>(() => new SqliteChunkStore(text)).Message);
        Assert.Equal(600, File.ReadAllText(text).Count('x'));
        Assert.Contains("folder is missing", Assert.Throws<IOException>(() => new SqliteChunkStore(scratch["no/world.db"])).Message);
        using (var store = new SqliteChunkStore(scratch["new.db"]))
            store.Run("PRAGMA user_version = 2");
        Assert.Contains("version 2", Assert.Throws<InvalidDataException>(() => new SqliteChunkStore(scratch["new.db"])).Message);
    }

    [Fact]
    public void A_store_of_every_version_still_opens()
    {
        File.Copy(Files.Fixture("version1.db"), scratch["old.db"]);
        var terrain = new Terrain3D(new() { ChunkSize = 8 });
        using var store = new SqliteChunkStore(scratch["old.db"]);
        using var streamer = new TerrainStreamer(terrain, new Landscape { Level = 1000 }, store);
        Assert.Equal((0, 1), (terrain.GetVoxel(new(17, -2, 1)).Material, terrain.GetVoxel(new(18, -2, 1)).Material));
    }
}
