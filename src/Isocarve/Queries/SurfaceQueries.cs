namespace Isocarve;

/// <summary>The queries of both dimensions. Inside, a point is in cells: sample (0, 0, 0) is the origin, and Z is 0 in 2D.</summary>
internal sealed partial class SurfaceQueries
{
    /// <summary>A ray is followed through a mixed chunk this many cells at a time.</summary>
    private const double Stretch = 4;

    private readonly ChunkGrid grid;
    private readonly SurfaceScanner scanner;
    private readonly MeshStyle style;
    private readonly double voxelSize;
    private readonly Double3 half;

    public SurfaceQueries(Terrain terrain, MeshOptions? options)
    {
        (grid, voxelSize, style) = (Guard.NotNull(terrain).Grid, terrain.Settings.VoxelSize, options?.Style ?? default);
        scanner = new(grid, new(options ?? new()));
        half = grid.Layout.One.ToDouble() * 0.5;
    }

    public bool LoadedOnly { get => scanner.LoadedOnly; set => scanner.LoadedOnly = value; }

    public bool StoppedShort => scanner.StoppedShort;

    public bool Raycast(Double3 origin, Double3 direction, double maxDistance, out Hit3 hit)
    {
        var start = ToCells(origin, nameof(origin));
        double length = Length(maxDistance);
        direction = Unit(direction);
        hit = default;
        if (!Begin(start))
            return false;
        if (IsSolid(start, out var contact) && !contact.Exists)
        {
            var voxel = SolidNear(Int3.Floor(start), start);
            hit = new(origin, default(Double3) - direction, InteriorAt(start), voxel, 0);
            return true;
        }

        // A ray from the surface into the solid hits at once, on whichever side of it rounding has left the start.
        if (contact.Exists && contact.Facing.Dot(direction) < 0)
        {
            hit = ToHit(contact, contact.Normal, 0);
            return true;
        }

        var search = new RaySearch(start, direction, length, frontOnly: true);
        contact = direction == default ? default : Cast(ref search, direction, body: default);
        hit = contact.Exists ? ToHit(contact, contact.Normal, (contact.Point - start).Length) : default;
        return contact.Exists;
    }

    public byte MaterialAt(Double3 point)
    {
        var place = ToCells(point, nameof(point));
        return !Begin(place) || !IsSolid(place, out var contact) ? (byte)0 : contact.Exists ? contact.Material : InteriorAt(place);
    }

    public bool Overlaps(Double3 center, double radius)
    {
        var start = ToCells(center, nameof(center));
        double reach = Reach(radius, nameof(radius));
        return Begin(start) && (IsSolid(start, out _) || Nearest(start, reach).Exists);
    }

    public bool FindNearest(Double3 point, double maxDistance, out Hit3 hit)
    {
        var start = ToCells(point, nameof(point));
        double reach = Reach(maxDistance, nameof(maxDistance));
        var contact = Begin(start) ? Nearest(start, reach) : default;
        double distance = contact.Exists ? (start - contact.Point).Length * (IsSolid(start, out _) ? -1 : 1) : 0;
        hit = contact.Exists ? ToHit(contact, Math.Abs(distance) > NoWay ? (start - contact.Point) / distance : contact.Normal, distance) : default;
        return contact.Exists;
    }

    /// <summary>Fills a mesh with the triangles of the cells that a box touches.</summary>
    public void GetSurface(Bounds3 box, TerrainMesh mesh)
    {
        var cells = new Bounds3(ToCells(Guard.Ordered(box).Min, nameof(box)), ToCells(box.Max, nameof(box)));
        Reach(box.HalfSize.Length, "Half the box's diagonal");
        var corner = Int3.Floor(cells.Min);
        scanner.StoppedShort = false;
        mesh.Reset(corner.Sample * voxelSize);
        scanner.Collect(cells, corner, mesh);
        mesh.EndPart(MeshPart.Surface, onlyMaterial: 0);
        MeshFinisher.Scale(mesh.PositionBuffer.Span, dimensions: 3, voxelSize);
    }

    /// <summary>Scaling by the largest part first keeps a very long or short direction from overflowing.</summary>
    private static Double3 Unit(Double3 direction)
    {
        var size = Guard.Finite(direction).Abs();
        return size == default ? default : (direction / Math.Max(size.X, Math.Max(size.Y, size.Z))).Normalized();
    }

    /// <summary>Starts a query, and returns whether it may look at its start.</summary>
    private bool Begin(Double3 start)
    {
        scanner.StoppedShort = false;
        return scanner.CanRead(start);
    }

    private double Length(double maxDistance) =>
        Guard.InRange(maxDistance, 0, grid.Pager is null || LoadedOnly ? double.PositiveInfinity : Limits.StreamedRay * voxelSize) / voxelSize;

    private Double3 ToCells(Double3 point, string name)
    {
        var place = Guard.Finite(point, name) / voxelSize - half;
        return place == place.Clamp(-4.0 * Limits.Coordinate, 4.0 * Limits.Coordinate)
            ? place
            : throw Guard.OutOfRange(name, $"{name} lies far past the limit of {Limits.Coordinate:N0} voxels from the origin.");
    }

    private double Reach(double radius, string name) => Guard.NotNegative(radius, name) / voxelSize is var cells && cells <= Limits.SearchRadius
        ? cells
        : throw Guard.OutOfRange(name, $"{name} is {cells} voxels, over the limit of {Limits.SearchRadius:N0}.");

    private Hit3 ToHit(in Contact contact, Double3 normal, double distance) => new(
        (contact.Point + half) * voxelSize, normal, contact.Material, SolidNear(contact.Cell, contact.Point - contact.Normal * 0.01), distance * voxelSize);

    /// <summary>Follows a search along a direction. The body is the box around what moves, relative to the search's start.</summary>
    private Contact Cast<TSearch>(ref TSearch search, Double3 direction, Bounds3 body) where TSearch : struct, ITriangleSearch
    {
        var start = search.Start;
        double from = 0;
        double to = search.Best;
        var extent = new Bounds3(grid.Extent.Min.ToDouble() - body.Max, grid.Extent.Max.ToDouble() - body.Min).Grown(Double3.All(2));
        if (grid.Pager is null && (grid.Extent.IsEmpty || !RaySearch.Clip(start, direction, extent, ref from, ref to)))
            return default;

        Bounds3 Swept(double first, double last)
        {
            var way = Bounds3.Between(start + direction * first, start + direction * last);
            return new(way.Min + body.Min, way.Max + body.Max);
        }

        search.Best = to;
        var contact = default(Contact);
        for (int size = grid.Layout.Size; from <= search.Best && !scanner.StoppedShort; from += size)
        {
            if (!scanner.MayHaveSurface(Swept(from, Scalar.Min(from + size, search.Best))))
                continue;

            for (double near = from; near < from + size && near <= search.Best && !scanner.StoppedShort; near += Stretch)
                scanner.Scan(Swept(near, Scalar.Min(near + Stretch, search.Best)), ref search, ref contact);
        }

        return contact;
    }

    private Contact Nearest(Double3 start, double reach)
    {
        var (search, contact) = (new PointSearch(start, reach), default(Contact));
        for (double radius = 1, searched = -1; searched < search.Best && !scanner.StoppedShort; radius *= 2)
        {
            searched = Scalar.Min(radius, search.Best);
            scanner.Scan(Bounds3.Around(start, half * (2 * searched)), ref search, ref contact);
        }

        return contact;
    }

    /// <summary>
    /// Looks towards the nearest sample. The first triangle on the way says which side the point is on, and with none it is on the
    /// sample's. <paramref name="contact"/> is only given for a point on the surface.
    /// </summary>
    private bool IsSolid(Double3 point, out Contact contact)
    {
        // Aiming a little beside the sample keeps the way off the edges that meet in the planes through it.
        var sample = Int3.Floor(point + half);
        var way = sample.ToDouble() + new Double3(1.31e-4, 2.17e-4, half.Z * 3.46e-4) - point;
        var search = new RaySearch(point, way.Normalized(), way.Length, frontOnly: false);
        contact = default;
        scanner.Scan(Bounds3.Between(point, point + way), ref search, ref contact);
        if (contact.Exists && search.Best <= RaySearch.OnSurface)
            return true;

        bool solid = contact.Exists ? contact.Facing.Dot(way) > 0 : grid.VoxelAt(sample).IsSolid;
        contact = default;
        return solid;
    }

    /// <summary>The solid corner of a cell that is nearest to a point, or else the nearest solid sample around the cell.</summary>
    private Int3 SolidNear(Int3 cell, Double3 point)
    {
        // Rounding can leave a stored 2D normal a little Z, and so lead a point off the one layer that there is.
        if (grid.Layout.Dimensions == 2)
            point = point with { Z = 0 };

        var nearest = Int3.Floor(point + half);
        if (grid.VoxelAt(nearest).IsSolid)
            return nearest;

        double least = double.PositiveInfinity;
        for (int margin = 0; margin < 2 && least == double.PositiveInfinity; margin++)
        {
            var (low, high) = new VoxelRange(cell, cell + grid.Layout.One).Grown(grid.Layout.One * margin);
            foreach (var (x, y, z) in new KeyRange(new(low.X, low.Y, low.Z), new(high.X, high.Y, high.Z)))
            {
                if ((new Double3(x, y, z) - point).Length is var distance && distance < least && grid.VoxelAt(new(x, y, z)).IsSolid)
                    (least, nearest) = (distance, new(x, y, z));
            }
        }

        return nearest;
    }

    /// <summary>The material at a point within the solid. A 3D mesh has no inner borders, so there the nearest sample's crossings decide.</summary>
    private byte InteriorAt(Double3 point)
    {
        Int3 cell = Int3.Floor(point), sample = SolidNear(cell, point);
        var (voxel, key) = (grid.VoxelAt(sample), grid.Layout.Owner(cell));
        var local = cell - grid.Layout.Origin(key);
        if (grid.Layout.Dimensions == 2 && Bits.Has(Seams.MixedCells(grid[key], local.Y), local.X))
            return scanner.Surface.TileAt(grid[key], local, (point - cell.ToDouble()).XY) is var tile and not 0 ? tile : voxel.Material;

        var (material, deepest) = (voxel.Material, 0.0);
        for (int way = 0; way < 6 && grid.Layout.Dimensions == 3 && !voxel.IsBlock && style < MeshStyle.Midpoint; way++)
        {
            int axis = way >> 1, sign = 1 - 2 * (way & 1);
            var start = sample - Int3.Along(axis, way & 1);
            var edge = grid.EdgeAt(start, axis);
            var (beyond, border) = edge.IsSurface ? (edge.Skin.Material, edge.Skin.Border) : ((sign > 0 ? edge.End : edge.Start).Material, edge.Crossing);
            double depth = edge.IsCrossed && beyond != 0 ? sign * border.Normal.Dot(point - start.ToDouble() - Double3.Along(axis, border.Position)) : 0;
            (material, deepest) = depth > deepest ? (beyond, depth) : (material, deepest);
        }

        return material;
    }
}
