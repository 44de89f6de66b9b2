namespace Isocarve.Tests;

public class HistoryTests
{
    [Fact]
    public void The_palette_is_undone_on_request_and_a_snapshot_stays_as_it_was()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Sphere(default, 5), terrain.Palette.Add("rock", 1));
        using var history = new TerrainHistory(terrain) { CoversPalette = true };
        using var snapshot = new TerrainSnapshot(terrain);
        (ulong hash, long version) = (terrain.ComputeHash(), terrain.Version);
        terrain.Paint(new Sphere(new(4, 0, 0), 3), terrain.Palette.Add("moss", 2));
        Assert.Equal((hash, true), (snapshot.Terrain.ComputeHash(), terrain.Version > version));
        history.Undo();
        Assert.Equal((hash, 1), (terrain.ComputeHash(), terrain.Palette.Count));
        history.Redo();
        Assert.Equal("moss", terrain.Palette[2].Name);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Undo_and_redo_restore_each_hash_and_report_the_chunks_to_remesh(int dimensions)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var terrain = RandomEdits.Build(dimensions, seed, 6);
            using var history = new TerrainHistory(terrain);
            var (edits, hashes) = (new RandomEdits(seed + 50), new List<ulong> { terrain.ComputeHash() });
            for (int step = 0; step < 10; step++)
            {
                if (edits.Apply(terrain).Changed | edits.Apply(terrain).Changed)
                    hashes.Add(terrain.ComputeHash());
                history.EndStep();
            }

            var shown = Soup.Fingerprints(terrain);
            foreach (int index in (int[])[.. Enumerable.Range(0, hashes.Count - 1).Reverse(), .. Enumerable.Range(1, hashes.Count - 1).Select(i => -i)])
            {
                Soup.Refresh(shown, terrain, (index >= 0 ? history.Undo() : history.Redo()).Chunks);
                Assert.Equal(hashes[Math.Abs(index)], terrain.ComputeHash());
                Assert.Equal(Soup.Fingerprints(terrain), shown);
                Assert.Equal((index != 0, index != 1 - hashes.Count), (history.CanUndo, history.CanRedo));
            }
        }
    }

    [Fact]
    public void A_step_holds_only_what_changed_and_a_new_edit_drops_the_redo()
    {
        var terrain = new Terrain3D();
        terrain.Generate(new(), new Bounds3(new(0, -32, 0), new(64, 32, 64)));
        using var history = new TerrainHistory(terrain);
        Assert.False(history.Undo().Changed);
        terrain.SetVoxel(new(9, -20, 9), default);
        Assert.Equal(1, history.Undo().Added(1));
        Assert.InRange(history.Bytes, 1, 400);
        terrain.SetVoxel(new(9, -21, 9), default);
        Assert.False(history.CanRedo || history.Redo().Changed);
    }

    [Fact]
    public void The_oldest_steps_go_to_stay_within_the_cap()
    {
        var terrain = new Terrain2D();
        using var history = new TerrainHistory(terrain, maxBytes: 1000);
        var hashes = new Stack<ulong>();
        for (int step = 0; step < 40; step++)
        {
            hashes.Push(terrain.ComputeHash());
            terrain.Fill(new Circle(new(step * 0.7, 9), 3), 1);
            history.EndStep();
            Assert.InRange(history.Bytes, 1, 1000);
        }

        while (history.Undo().Changed)
            Assert.Equal(hashes.Pop(), terrain.ComputeHash());
        Assert.InRange(hashes.Count, 1, 38);

        terrain.Fill(new Circle(default, 400), 2);
        history.EndStep();
        terrain.Carve(new Circle(default, 500));
        history.EndStep();
        Assert.Equal((false, 0), (history.CanUndo, history.Bytes));
    }
}
