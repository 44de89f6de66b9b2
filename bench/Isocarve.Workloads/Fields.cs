namespace Isocarve.Benchmarks;

/// <summary>Fields of N samples a side at whole-number coordinates, solid below 0.</summary>
internal static class Fields
{
    public static double HillHeight(int n, double x, double z) => n / 2.0 + 6 * Math.Sin(0.11 * x) * Math.Cos(0.07 * z) + 2 * Math.Sin(0.31 * x + 0.23 * z);

    public static float[] Hills(int n) => Sample(n, n, (x, y, z) => y - HillHeight(n, x, z));

    public static float[] Caves(int n) => Sample(n, n, (x, y, z) =>
        Math.Sin(0.2 * x) * Math.Cos(0.2 * y) + Math.Sin(0.2 * y) * Math.Cos(0.2 * z) + Math.Sin(0.2 * z) * Math.Cos(0.2 * x) - 0.1);

    public static float[] Plane(int n) => Sample(n, 1, (x, y, _) => Math.Sin(0.05 * x) * Math.Cos(0.04 * y) + 0.5 * Math.Sin(0.13 * x + 0.09 * y) - 0.1);

    private static float[] Sample(int n, int layers, Func<int, int, int, double> field)
    {
        var values = new float[n * n * layers];
        for (int i = 0; i < values.Length; i++)
            values[i] = (float)field(i % n, i / n % n, i / n / n);
        return values;
    }
}
