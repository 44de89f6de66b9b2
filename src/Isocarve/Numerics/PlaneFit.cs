namespace Isocarve;

/// <summary>
/// Finds the point nearest to a set of planes by least squares. Along a direction that the planes leave open, such as
/// along a crease, the answer stays at the mean of their points. See Kobbelt et al., "Feature Sensitive Surface
/// Extraction from Volume Data" (2001).
/// </summary>
internal struct PlaneFit
{
    /// <summary>A direction is open when its eigenvalue is under this share of the largest.</summary>
    private const double Open = 0.02;

    // The normal equations: three rows of a symmetric matrix, and the right-hand side.
    private Double3 rowX, rowY, rowZ, right, pointSum;
    private int count;

    public readonly Double3 Mean => pointSum / count;

    public void Add(Double3 point, Double3 normal)
    {
        rowX += normal * normal.X;
        rowY += normal * normal.Y;
        rowZ += normal * normal.Z;
        right += normal * normal.Dot(point);
        pointSum += point;
        count++;
    }

    public readonly Double3 Solve()
    {
        // One-sided Jacobi: turn pairs of rows until they are perpendicular. The rows of a positive semi-definite
        // matrix then are its eigenvectors, each as long as its eigenvalue.
        Double3 a = rowX, b = rowY, c = rowZ;
        for (int sweep = 0; sweep < 6 && (Separate(ref a, ref b) | Separate(ref a, ref c) | Separate(ref b, ref c)); sweep++)
        {
        }

        var mean = Mean;
        var residual = right - new Double3(rowX.Dot(mean), rowY.Dot(mean), rowZ.Dot(mean));
        double least = Open * Open * Scalar.Max(a.Dot(a), Scalar.Max(b.Dot(b), c.Dot(c)));
        return mean + Step(a, residual, least) + Step(b, residual, least) + Step(c, residual, least);
    }

    private static Double3 Step(Double3 eigenvector, Double3 residual, double leastSquared)
    {
        double squared = eigenvector.Dot(eigenvector);
        return squared > leastSquared ? eigenvector * (eigenvector.Dot(residual) / (squared * Math.Sqrt(squared))) : default;
    }

    private static bool Separate(ref Double3 a, ref Double3 b)
    {
        double overlap = a.Dot(b);
        if (Math.Abs(overlap) < 1e-10)
            return false;

        double ratio = (b.Dot(b) - a.Dot(a)) / (2 * overlap);
        double tan = (ratio < 0 ? -1 : 1) / (Math.Abs(ratio) + Math.Sqrt(1 + ratio * ratio));
        double cos = 1 / Math.Sqrt(1 + tan * tan);
        (a, b) = ((a - b * tan) * cos, (b + a * tan) * cos);
        return true;
    }
}
