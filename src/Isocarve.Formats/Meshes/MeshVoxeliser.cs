using static System.FormattableString;

namespace Isocarve.Formats;

/// <summary>Turns the triangles of a file into the solid that a person sees in them, and says what it had to assume.</summary>
internal static class MeshVoxeliser
{
    /// <summary>A mesh is in survey coordinates if it lies this many units from the origin, and <see cref="FarSizes"/> times its own size.</summary>
    private const double SurveyDistance = 1e6, FarSizes = 50;

    public static Terrain Fill(MeshReader mesh, ReadOptions options)
    {
        Double3 CornerAt(int index) => mesh.Vertices[mesh.Indices[index]];
        var facets = mesh.MaterialOf.Select((material, i) => new Facet(CornerAt(3 * i), CornerAt(3 * i + 1), CornerAt(3 * i + 2), material)).ToList();
        var box = Facet.BoxAround(facets);
        double longest = Boxes.Largest(box.Max - box.Min);
        if (longest == 0 || !double.IsFinite(longest))
            throw Refusal.Of($"{(longest == 0 ? "All the vertices are at one point." : "A vertex is not finite, or the mesh's size is past the limit.")}");

        var placement = options.Placement ?? new(longest / (options.Resolution ?? 128));
        var terrain = new Terrain3D(options.Settings(placement.VoxelSize));
        Colors.AddAll(terrain.Palette, mesh.Materials);
        if (OpenGround.TryClose(facets, (1 + options.Base) * placement.VoxelSize / placement.Scale) is var (closed, axis))
        {
            options.Warning?.Invoke($"The mesh is an open sheet, so it is taken for ground with {axis} up, and closed below.");
            facets = closed;
        }

        var offset = OffsetFor(box, placement, options);
        facets = facets.ConvertAll(facet => facet.Moved(point => placement.Apply(point - offset)));
        options.Progress?.Invoke(0.3);
        FillMaterials(terrain, facets);
        options.Progress?.Invoke(0.8);
        MindThinWalls(terrain, facets, longest, options);
        return terrain;
    }

    /// <summary>A round number to take from a mesh that is far away. A stamp's own position may already make up for that.</summary>
    private static Double3 OffsetFor(Bounds3 box, Placement placement, ReadOptions options)
    {
        double longest = Boxes.Largest(box.Max - box.Min);
        var centre = (box.Min + box.Max) / 2;
        bool isPastLimit = Boxes.Largest(placement.Apply(centre)) + longest * placement.Scale > Limits.Coordinate * placement.VoxelSize;
        bool isSurvey = options.Placement is null && Boxes.Largest(centre) >= SurveyDistance;
        double unit = Math.Pow(10, Math.Floor(Math.Log10(longest)));
        double Rounded(double value) => (isPastLimit || isSurvey) && Math.Abs(value) > FarSizes * longest ? Math.Round(value / unit) * unit : 0;
        var offset = new Double3(Rounded(centre.X), Rounded(centre.Y), Rounded(centre.Z));
        if (offset != default)
            options.Warning?.Invoke($"The mesh lies far from the origin, so it is recentred. Add {offset} to get the file's coordinates.");
        return offset;
    }

    /// <summary>The shape is made once, from all the facets. A material then takes the bodies that it encloses, or else the skin under its facets.</summary>
    private static void FillMaterials(Terrain3D terrain, List<Facet> facets)
    {
        var groups = facets.GroupBy(facet => facet.Material).Select(group => group.ToList()).ToList();
        var parts = groups.Select(group => (Facets: group, IsBody: groups.Count > 1 && IsBody(group)))
            .OrderBy(part => part.IsBody).ThenByDescending(part => part.Facets.Sum(facet => facet.Area)).ToList();
        Facet.Fill(terrain, facets, (byte)(parts[0].Facets[0].Material + 1));

        FacetGrid? grid = null;
        foreach (var (own, isBody) in parts.Skip(1))
        {
            byte material = (byte)(own[0].Material + 1);
            if (isBody)
                Facet.Fill(terrain, own, material);
            else
                terrain.Paint(new Skin(facets, grid ??= new(facets, terrain.Settings.VoxelSize), own, terrain.Settings.VoxelSize), material);
        }
    }

    /// <summary>Facets that face inwards may line a hollow, which must not be filled.</summary>
    private static bool IsBody(List<Facet> facets) => facets.Sum(facet => facet.Cross.Dot(facet.A - facets[0].A)) > 0 && Facet.OpenSides(facets).Count == 0;

    private static void MindThinWalls(Terrain3D terrain, List<Facet> facets, double longest, ReadOptions options)
    {
        if (!options.Thicken && options.Warning is null)
            return;

        var walls = new ThinWalls(terrain, facets);
        if (options.Thicken)
        {
            walls.Thicken();
        }
        else if (walls.AreWorthTelling && walls.Thickness > 0)
        {
            string keep = options.Placement is null
                ? Invariant($"A resolution of {Math.Ceiling(longest / walls.KeepingVoxelSize)}")
                : Invariant($"A voxel size of {walls.KeepingVoxelSize:G2}");
            options.Warning?.Invoke(Invariant($"Walls {walls.Thickness:G3} thick are lost between the voxels. {keep} keeps them, and so does thicken."));
        }
        else if (walls.AreWorthTelling)
        {
            options.Warning?.Invoke("Parts of the mesh are sheets with no thickness, and are lost. Thicken keeps them.");
        }

        if (terrain.GetChunks().Length == 0)
            options.Warning?.Invoke("The mesh encloses no voxel: it is flat, or thinner than a voxel at this resolution.");
    }

    /// <summary>The places near the surface that are nearer to one material's facets than to any other's.</summary>
    private sealed class Skin(List<Facet> facets, FacetGrid grid, List<Facet> own, double voxelSize) : IShape3D
    {
        private readonly double depth = FacetGrid.Reach * voxelSize;

        public Bounds3 Bounds { get; } = Grown(Facet.BoxAround(own), FacetGrid.Reach * voxelSize);

        public double Distance(Double3 point)
        {
            double toOwn = 2 * depth;
            double toOthers = depth;
            foreach (int number in grid.Near(point))
            {
                if (facets[number].Material == own[0].Material)
                    toOwn = Math.Min(toOwn, facets[number].DistanceTo(point));
                else
                    toOthers = Math.Min(toOthers, facets[number].DistanceTo(point));
            }

            return toOwn - toOthers;
        }

        private static Bounds3 Grown(Bounds3 box, double margin) => new(box.Min - new Double3(1, 1, 1) * margin, box.Max + new Double3(1, 1, 1) * margin);
    }
}
