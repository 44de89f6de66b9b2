namespace Isocarve;

/// <summary>The queries of both dimensions. Inside, a point is in cells: sample (0, 0, 0) is the origin, and Z is 0 in 2D.</summary>
internal sealed partial class SurfaceQueries
{
    /// <summary>A ray is followed through a mixed chunk this many cells at a time.</summary>
    private const double Stretch = 4;

    /// <summary>A hit's voxel is sought this many cells under the surface, so that a face halfway between two samples names the solid one.</summary>
    private const double UnderSurface = 0.01;

    /// <summary>A query may start outside the world's limit, up to where a voxel's place would soon overflow.</summary>
    private const double FurthestInLimits = 4;

    /// <summary>
    /// A way to the very sample would run along the triangles' edges that meet in the planes through it. This is off those planes and
    /// their diagonals, and well within <see cref="Crossing.Margin"/>, so no surface lies between it and the sample.
    /// </summary>
    private static readonly Double3 BesideSample = new(1.31e-4, 2.17e-4, 1.73e-4);

    private readonly ChunkGrid grid;
    private readonly SurfaceScanner scanner;
    private readonly MeshStyle style;
    private readonly double voxelSize;
    private readonly Double3 half;

    public SurfaceQueries(Terrain terrain, MeshOptions? options)
    {
        grid = Guard.NotNull(terrain).Grid;
        voxelSize = terrain.Settings.VoxelSize;
        style = options?.Style ?? default;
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

        // There is a contact only if the start is on the surface itself.
        bool isSolid = IsSolid(start, out var contact);
        if (isSolid && !contact.Exists)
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
        if (!Begin(place) || !IsSolid(place, out var contact))
            return 0;
        return contact.Exists ? contact.Material : InteriorAt(place);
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
        hit = default;
        if (!contact.Exists)
            return false;

        // The way from the surface to the point is the normal, even at a crease, unless the point is on the surface.
        var way = start - contact.Point;
        double distance = IsSolid(start, out _) ? -way.Length : way.Length;
        hit = ToHit(contact, Math.Abs(distance) > NoWay ? way / distance : contact.Normal, distance);
        return true;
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

    private double Length(double maxDistance)
    {
        bool mayLoad = grid.Pager is not null && !LoadedOnly;
        return Guard.InRange(maxDistance, 0, mayLoad ? Limits.StreamedRay * voxelSize : double.PositiveInfinity) / voxelSize;
    }

    private Double3 ToCells(Double3 point, string name)
    {
        var place = Guard.Finite(point, name) / voxelSize - half;
        return place == place.Clamp(-FurthestInLimits * Limits.Coordinate, FurthestInLimits * Limits.Coordinate)
            ? place
            : throw Guard.OutOfRange(name, $"{name} lies far past the limit of {Limits.Coordinate:N0} voxels from the origin.");
    }

    private double Reach(double radius, string name)
    {
        double cells = Guard.NotNegative(radius, name) / voxelSize;
        return cells <= Limits.SearchRadius ? cells : throw Guard.OutOfRange(name, $"{name} is {cells} voxels, over the limit of {Limits.SearchRadius:N0}.");
    }

    private Hit3 ToHit(in Contact contact, Double3 normal, double distance)
    {
        var voxel = SolidNear(contact.Cell, contact.Point - contact.Normal * UnderSurface);
        return new((contact.Point + half) * voxelSize, normal, contact.Material, voxel, distance * voxelSize);
    }

    /// <summary>Follows a search along a direction. The body is the box around what moves, relative to the search's start.</summary>
    private Contact Cast<TSearch>(ref TSearch search, Double3 direction, Bounds3 body) where TSearch : struct, ITriangleSearch
    {
        var start = search.Start;
        double from = 0;
        double to = search.Best;

        // A finite terrain is searched only where it has had chunks, with room for a cell's far corner and a lifted crease.
        var extent = new Bounds3(grid.Extent.Min.ToDouble() - body.Max, grid.Extent.Max.ToDouble() - body.Min).Grown(Double3.All(2));
        if (grid.Pager is null && (grid.Extent.IsEmpty || !RaySearch.Clip(start, direction, extent, ref from, ref to)))
            return default;

        Bounds3 Swept(double first, double last)
        {
            var way = Bounds3.Between(start + direction * first, start + direction * last);
            return new(way.Min + body.Min, way.Max + body.Max);
        }

        // Go a chunk's length at a time, and in short stretches where there may be a surface. A hit lowers Best, which ends both loops.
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

    /// <summary>Searches a box that doubles, until it covers the distance of the best so far.</summary>
    private Contact Nearest(Double3 start, double reach)
    {
        var search = new PointSearch(start, reach);
        var contact = default(Contact);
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
        var sample = Int3.Floor(point + half);
        var beside = grid.Layout.Dimensions == 3 ? BesideSample : BesideSample with { Z = 0 };
        var way = sample.ToDouble() + beside - point;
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
                double distance = (new Double3(x, y, z) - point).Length;
                if (distance < least && grid.VoxelAt(new(x, y, z)).IsSolid)
                {
                    least = distance;
                    nearest = new(x, y, z);
                }
            }
        }

        return nearest;
    }

    /// <summary>The material at a point within the solid. A 3D mesh has no inner borders, so there the nearest sample's crossings decide.</summary>
    private byte InteriorAt(Double3 point)
    {
        var cell = Int3.Floor(point);
        var sample = SolidNear(cell, point);
        var voxel = grid.VoxelAt(sample);
        var key = grid.Layout.Owner(cell);
        var local = cell - grid.Layout.Origin(key);
        if (grid.Layout.Dimensions == 2 && Bits.Has(Seams.MixedCells(grid[key], local.Y), local.X))
        {
            byte tile = scanner.Surface.TileAt(grid[key], local, (point - cell.ToDouble()).XY);
            return tile != 0 ? tile : voxel.Material;
        }

        bool hasBorders = grid.Layout.Dimensions == 3 && !voxel.IsBlock && style < MeshStyle.Midpoint;
        return hasBorders ? BeyondBorders(sample, point) ?? voxel.Material : voxel.Material;
    }

    /// <summary>Of the borders on a sample's six edges, finds the one that a point lies furthest beyond, and gives the material there.</summary>
    private byte? BeyondBorders(Int3 sample, Double3 point)
    {
        byte? material = null;
        double deepest = 0;
        for (int way = 0; way < 6; way++)
        {
            int axis = way / 2;
            bool isForward = way % 2 == 0;
            var start = isForward ? sample : sample - Int3.Along(axis);
            var edge = grid.EdgeAt(start, axis);

            // Towards the air, the only border is that of a skin.
            var border = edge.IsSurface ? edge.Skin.Border : edge.Crossing;
            var neighbour = isForward ? edge.End : edge.Start;
            byte beyond = edge.IsSurface ? edge.Skin.Material : neighbour.Material;
            if (!edge.IsCrossed || beyond == 0)
                continue;

            double ahead = border.Normal.Dot(point - start.ToDouble() - Double3.Along(axis, border.Position));
            double depth = isForward ? ahead : -ahead;
            if (depth > deepest)
            {
                material = beyond;
                deepest = depth;
            }
        }

        return material;
    }
}
