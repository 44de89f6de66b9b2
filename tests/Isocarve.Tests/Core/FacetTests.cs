namespace Isocarve.Tests;

public class FacetTests
{
    private static readonly Facet Floor = new(new(0, 0, 0), new(1, 0, 0), new(0, 1, 0));

    [Fact]
    public void A_clash_is_found_wherever_an_independent_test_finds_a_crossing()
    {
        var random = new Random(1);
        int crossing = 0;
        int agreed = 0;
        for (int trial = 0; trial < 5000; trial++)
        {
            Float3[] p = [.. Enumerable.Range(0, 6).Select(_ => Lattice.Snap(new(random.NextDouble(), random.NextDouble(), random.NextDouble())))];
            p[3] = trial % 2 == 0 ? p[0] : p[3];
            bool crosses = new Soup([new(p[0], p[1], p[2]), new(p[3], p[4], p[5])]).Crossings > 0;
            bool clashes = new Facet(p[0], p[1], p[2]).Clashes(new(p[3], p[4], p[5]));
            Assert.True(clashes || !crosses, $"trial {trial}");
            crossing += crosses ? 1 : 0;
            agreed += clashes == crosses ? 1 : 0;
        }

        // The other test lets a graze of a ten-thousandth pass.
        Assert.InRange(crossing, 500, 2500);
        Assert.InRange(agreed, 4980, 5000);
    }

    [Fact]
    public void Neighbours_do_not_clash_but_a_fold_and_a_touch_do()
    {
        Assert.False(Floor.Clashes(Floor));
        Assert.False(Floor.Clashes(new(new(1, 0, 0), new(1, 1, 0), new(0, 1, 0))));
        Assert.False(Floor.Clashes(new(new(0, 0, 0), new(-1, 0, 0), new(0, -1, 0))));
        Assert.True(Floor.Clashes(new(new(1, 0, 0), new(0.25, 0.25, 0), new(0, 1, 0))));
        Assert.True(Floor.Clashes(new(new(0.25, 0.25, 0), new(1, 0, 1), new(0, 1, 1))));
    }
}
