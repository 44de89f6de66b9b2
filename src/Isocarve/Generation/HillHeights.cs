namespace Isocarve;

/// <summary>The height of a <see cref="Landscape"/>'s hills over each of some columns, and a nudge beside them.</summary>
internal sealed class HillHeights(LandscapeNoise noise, Columns columns, double nudge, int dimensions)
{
    private readonly double[] besideX = new double[Columns.Capacity], besideZ = new double[Columns.Capacity];
    private readonly Doubles[] x = Batch.New(), z = Batch.New(), first = Batch.New(), second = Batch.New();
    private bool knowsBeside;

    public double[] Over { get; } = new double[Columns.Capacity];

    /// <summary>Only the normals of upright edges need these, so they are found when first asked for.</summary>
    public (double[] AlongX, double[] AlongZ) Beside => knowsBeside ? (besideX, besideZ) : FindBeside();

    /// <summary>Takes in new columns.</summary>
    public void Find()
    {
        knowsBeside = false;
        for (int column = 0; column < columns.Count; column += Batch.Size)
        {
            for (int i = 0, count = Load(column); i < count; i++)
                first[i] = noise.HeightsAt(i, x[i], z[i]);
            first.Store(Over, column);
        }
    }

    private (double[] AlongX, double[] AlongZ) FindBeside()
    {
        for (int column = 0; column < columns.Count; column += Batch.Size)
        {
            for (int i = 0, count = Load(column); i < count; i++)
            {
                first[i] = noise.HeightsAt(i, x[i] + Simd.Of(nudge), z[i]);
                if (dimensions == 3)
                    second[i] = noise.HeightsAt(i, x[i], z[i] + Simd.Of(nudge));
            }

            first.Store(besideX, column);
            second.Store(besideZ, column);
        }

        knowsBeside = true;
        return (besideX, besideZ);
    }

    /// <summary>Loads a batch of places, and returns how many vectors they fill.</summary>
    private int Load(int column)
    {
        x.Load(columns.X, column);
        z.Load(columns.Z, column);
        return (Math.Min(columns.Count - column, Batch.Size) + Simd.Width - 1) / Simd.Width;
    }
}
