namespace Isocarve.Formats;

/// <summary>Finds the facets of walls that have slipped between the voxels, and can put them back a little over a voxel thick.</summary>
internal sealed class ThinWalls
{
    /// <summary>In voxels. A wall thicker than one always has a sample in it, however it is turned.</summary>
    private const double KeptThickness = 1.2;

    /// <summary>A spot has lost its wall if no more of the eight samples around it are solid. Flat ground has four.</summary>
    private const int MostSolid = 3;

    /// <summary>The far side of a wall is within 37 degrees of parallel. A blunter pair of facets is an edge.</summary>
    private const double ParallelCosine = 0.8;

    /// <summary>Less than this, in faces of voxels, is the tip of a blade and not worth a warning.</summary>
    private const double LeastArea = 16;

    /// <summary>A vast mesh is tried at about this many spots, rather than at every voxel.</summary>
    private const double MostSpots = 1 << 18;

    private readonly Terrain3D terrain;
    private readonly double voxelSize;

    /// <summary>Each lost facet, and how far along its normal the wall's other side is. A sheet with no thickness has 0.</summary>
    private readonly List<(Facet Facet, double Across)> lost = [];

    public ThinWalls(Terrain3D terrain, List<Facet> facets)
    {
        this.terrain = terrain;
        voxelSize = terrain.Settings.VoxelSize;
        double step = Math.Max(voxelSize, Math.Sqrt(facets.Sum(facet => facet.Area) / MostSpots));

        // Every convex edge has few samples around it, so only a facet that has lost much of itself is looked at closely.
        var suspects = facets.Select(facet => (Facet: facet, Spots: LostSpots(facet, step))).Where(suspect => suspect.Spots.Count > 0).ToList();
        if (suspects.Count == 0)
            return;

        var near = suspects.SelectMany(suspect => suspect.Spots).Select(CubeOf).ToHashSet();
        var others = facets.FindAll(facet => facet.Area > voxelSize * voxelSize || IsBeside(near, CubeOf(facet.A)) || IsLong(facet));
        var grid = new FacetGrid(others, step);
        foreach (var (facet, spots) in suspects)
        {
            if (spots.Select(spot => Across(facet, spot, others, grid)).FirstOrDefault(across => across is not null) is { } across)
                lost.Add((facet, across));
        }
    }

    public bool AreWorthTelling => lost.Sum(wall => wall.Facet.Area) >= LeastArea * voxelSize * voxelSize;

    /// <summary>The thickness that nine tenths of the lost area has or exceeds, without the sheets. It is 0 if there are only those.</summary>
    public double Thickness
    {
        get
        {
            var walls = lost.Where(wall => wall.Across != 0).OrderBy(wall => Math.Abs(wall.Across)).ToList();
            double thinner = walls.Sum(wall => wall.Facet.Area) / 10;
            foreach (var (facet, across) in walls)
            {
                thinner -= facet.Area;
                if (thinner <= 0)
                    return Math.Abs(across);
            }

            return 0;
        }
    }

    /// <summary>The voxel size that keeps walls of the <see cref="Thickness"/>.</summary>
    public double KeepingVoxelSize => Thickness / KeptThickness;

    /// <summary>Fills a slab around the middle of each lost wall.</summary>
    public void Thicken()
    {
        foreach (var walls in lost.GroupBy(wall => wall.Facet.Material))
            Facet.Fill(terrain, [.. walls.SelectMany(wall => Slab(wall.Facet, wall.Across))], (byte)(walls.Key + 1));
    }

    private static bool IsBeside(HashSet<Int3> cubes, Int3 cube) =>
        Enumerable.Range(0, 27).Any(i => cubes.Contains(cube + new Int3(i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1)));

    private bool IsLong(Facet facet) => Math.Max((facet.B - facet.A).Length, (facet.C - facet.A).Length) > voxelSize;

    private Int3 CubeOf(Double3 point) => Boxes.Floor(point / (2 * voxelSize));

    private int SolidAround(Double3 point)
    {
        var first = Boxes.Floor(point / voxelSize - new Double3(0.5, 0.5, 0.5));
        int solid = 0;
        for (int corner = 0; corner < 8; corner++)
            solid += terrain.GetVoxel(first + new Int3(corner & 1, (corner >> 1) & 1, corner >> 2)).IsSolid ? 1 : 0;
        return solid;
    }

    /// <summary>A few of a facet's lost spots, if over a quarter of them are.</summary>
    private List<Double3> LostSpots(Facet facet, double step)
    {
        var spots = facet.Spots(step).ToList();
        int all = spots.Count;
        spots.RemoveAll(spot => SolidAround(spot) > MostSolid);
        return 4 * spots.Count > all && facet.Area > 0 ? [.. spots.Where((_, i) => i % (spots.Count / 4 + 1) == 0)] : [];
    }

    /// <summary>Null if the solid behind a spot is not thin.</summary>
    private double? Across(Facet facet, Double3 spot, List<Facet> others, FacetGrid grid)
    {
        const double Touching = 1e-4;
        var normal = facet.Cross.Normalized();
        double nearest = voxelSize;
        foreach (int number in grid.Near(spot))
        {
            var other = others[number];
            var otherNormal = other.Cross.Normalized();
            double across = otherNormal.Dot(other.A - spot) / otherNormal.Dot(normal);
            bool isParallel = Math.Abs(otherNormal.Dot(normal)) > ParallelCosine;
            bool isNearer = Math.Abs(across) > Touching * voxelSize && Math.Abs(across) < Math.Abs(nearest);
            if (isParallel && isNearer && other.DistanceTo(spot + normal * across) < Touching * voxelSize)
                nearest = across;
        }

        if (nearest != voxelSize)
            return SolidAround(spot + normal * (nearest / 2)) <= MostSolid ? nearest : null;
        return SolidAround(spot) + SolidAround(spot + normal * voxelSize) + SolidAround(spot - normal * voxelSize) == 0 ? 0 : null;
    }

    private IEnumerable<Facet> Slab(Facet facet, double across)
    {
        var normal = facet.Cross.Normalized();
        var top = facet.Moved(point => point + normal * ((across + KeptThickness * voxelSize) / 2));
        var bottom = facet.Moved(point => point + normal * ((across - KeptThickness * voxelSize) / 2));
        yield return top;
        yield return bottom.Reversed();
        for (int corner = 0; corner < 3; corner++)
        {
            yield return new(top[corner + 1], top[corner], bottom[corner], facet.Material);
            yield return new(top[corner + 1], bottom[corner], bottom[corner + 1], facet.Material);
        }
    }
}
