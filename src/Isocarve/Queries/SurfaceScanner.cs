namespace Isocarve;

/// <summary>A point of the surface, in cells: sample (0, 0, 0) is the origin.</summary>
/// <param name="Cell">The cell whose triangle it lies on.</param>
/// <param name="Point">Where it is.</param>
/// <param name="Normal">The shading normal.</param>
/// <param name="Facing">The triangle's own normal, of any length.</param>
/// <param name="Material">What the surface shows.</param>
internal readonly record struct Contact(Int3 Cell, Double3 Point, Double3 Normal, Double3 Facing, byte Material)
{
    public bool Exists => Material != 0;
}

/// <summary>Offers a search the triangles in a box. It rejects chunks first, then rows, then cells, and only meshes the cells that are left.</summary>
internal sealed class SurfaceScanner(ChunkGrid grid, MeshRules rules)
{
    /// <summary>In cells. A box that ends on a cell's side takes in the next cell too, whichever way it was rounded.</summary>
    private const double Slack = 1e-6;

    private readonly ChunkLayout layout = grid.Layout;

    /// <summary>A sharp crease can leave its cell by up to <see cref="Feature.MaxReach"/>.</summary>
    private readonly Int3 reach = grid.Layout.Dimensions == 3 && rules.Style == MeshStyle.Sharp ? grid.Layout.One : default;

    public CellSurface Surface { get; } = new(rules);

    /// <summary>Whether to pass over the chunks of a streamed terrain that would have to be loaded.</summary>
    public bool LoadedOnly { get; set; }

    /// <summary>Is set when one is passed over.</summary>
    public bool StoppedShort { get; set; }

    /// <summary>Whether a query may look at a point. If not, it has stopped short.</summary>
    public bool CanRead(Double3 point) => !LoadedOnly || Read(layout.Owner(Int3.Floor(point))) is not null;

    /// <summary>Adds the triangles of the cells that a box touches to a mesh, relative to one cell.</summary>
    public void Collect(in Bounds3 box, Int3 corner, TerrainMesh mesh)
    {
        var cells = CellsIn(box);
        foreach (var key in grid.Owners(cells))
        {
            if (Read(key) is not { IsUniform: false } chunk)
                continue;

            var origin = layout.Origin(key);
            var within = cells.RelativeTo(origin).Intersect(layout.Cells);
            foreach (var (_, y, z) in new KeyRange(new(0, within.Min.Y, within.Min.Z), new(0, within.Max.Y, within.Max.Z)))
            {
                for (ulong cut = chunk.Samples.SurfaceCells(y, z) & within.RowMask; cut != 0;)
                {
                    var local = new Int3(Bits.Pop(ref cut), y, z);
                    Surface.Build(grid, chunk, origin, local);
                    mesh.AddMoved(Surface.Mesh, (origin + local - corner).ToDouble());
                }
            }
        }
    }

    /// <summary>Whether any chunk that can have triangles in a box is mixed, or may not be looked at.</summary>
    public bool MayHaveSurface(in Bounds3 box)
    {
        foreach (var key in grid.Owners(CellsIn(box).Grown(reach)))
        {
            if (!IsReadable(key) || !grid[key].IsUniform)
                return true;
        }

        return false;
    }

    public void Scan<TSearch>(in Bounds3 box, ref TSearch search, ref Contact contact) where TSearch : struct, ITriangleSearch
    {
        var cells = CellsIn(box);
        var around = MayHaveLiftsNear(cells) ? reach : default;
        foreach (var key in grid.Owners(cells.Grown(around)))
        {
            if (Read(key) is { IsUniform: false } chunk)
                ScanChunk(chunk, layout.Origin(key), cells.RelativeTo(layout.Origin(key)), around, ref search, ref contact);
        }
    }

    /// <summary>A cell looks a little way into the chunks around its own, so those must be loaded too.</summary>
    private bool IsReadable(ChunkKey key)
    {
        if (!LoadedOnly || grid.Pager is null)
            return true;

        foreach (var near in grid.Around(key))
        {
            if (!grid.Chunks.ContainsKey(near))
                return false;
        }

        return true;
    }

    private Chunk? Read(ChunkKey key)
    {
        if (IsReadable(key))
            return grid[key];

        StoppedShort = true;
        return null;
    }

    /// <summary>A triangle can be lifted into a range from the next cell, if that or the one after it has a flat side.</summary>
    private bool MayHaveLiftsNear(VoxelRange cells) => reach != default && Seams.MayHaveFlatSideIn(grid, cells.Grown(reach * 2));

    private VoxelRange CellsIn(in Bounds3 box)
    {
        var slack = layout.One.ToDouble() * Slack;
        return new(Int3.Floor(box.Min - slack), Int3.Floor(box.Max + slack));
    }

    private void ScanChunk<TSearch>(Chunk chunk, Int3 origin, VoxelRange cells, Int3 around, ref TSearch search, ref Contact contact)
        where TSearch : struct, ITriangleSearch
    {
        var near = cells.Grown(around).Intersect(layout.Cells);
        var within = cells.Intersect(layout.Cells);
        ulong nearMask = near.RowMask;
        ulong withinMask = within.IsEmpty ? 0 : within.RowMask;
        for (int z = near.Min.Z; z <= near.Max.Z; z++)
        {
            // A rough cell just outside the range may lift a triangle into it.
            ulong rough = around == default ? 0 : chunk.Roughness.Rough.RowsIn(z) & RowsOf(near);
            bool isWithin = withinMask != 0 && z >= within.Min.Z && z <= within.Max.Z;
            for (ulong rows = isWithin ? rough | RowsOf(within) : rough; rows != 0;)
            {
                int y = Bits.Pop(ref rows);
                bool isRoughRow = Bits.Has(rough, y);
                ulong wanted = isRoughRow ? nearMask : withinMask;
                for (ulong cut = chunk.Samples.SurfaceCells(y, z) & wanted; cut != 0;)
                {
                    var local = new Int3(Bits.Pop(ref cut), y, z);
                    var start = search.Start - (origin + local).ToDouble();
                    bool mayLeaveCell = isRoughRow && IsRough(chunk, local);
                    if (search.MayReach(start, mayLeaveCell ? Feature.MaxReach : Slack))
                    {
                        Surface.Build(grid, chunk, origin, local);
                        ScanCell(origin + local, start, ref search, ref contact);
                    }
                }
            }
        }
    }

    private static ulong RowsOf(VoxelRange cells) => Bits.Below(cells.Max.Y + 1) & ~Bits.Below(cells.Min.Y);

    /// <summary>The corner of a triangle with the greatest weight, given those of the second and third.</summary>
    private static int NearestCorner(Double2 weights)
    {
        if (Scalar.Max(weights.X, weights.Y) <= 1 - weights.X - weights.Y)
            return 0;
        return weights.X >= weights.Y ? 1 : 2;
    }

    private static bool IsRough(Chunk chunk, Int3 cell) => Bits.Has(chunk.Roughness.Rough.CellsIn(cell.Y, cell.Z), cell.X);

    private void ScanCell<TSearch>(Int3 cell, Double3 start, ref TSearch search, ref Contact contact) where TSearch : struct, ITriangleSearch
    {
        var mesh = Surface.Mesh;
        for (var corners = mesh.Indices; !corners.IsEmpty; corners = corners[3..])
        {
            Double3 a = mesh.Positions[corners[0]];
            Double3 b = mesh.Positions[corners[1]];
            Double3 c = mesh.Positions[corners[2]];
            double distance = search.Measure(start, a, b, c, out var weights);

            // A miss is NaN, which is never the lesser.
            if (!(distance <= search.Best))
                continue;

            Double3 normalA = mesh.Normals[corners[0]];
            Double3 normalB = mesh.Normals[corners[1]];
            Double3 normalC = mesh.Normals[corners[2]];
            var shading = normalA + (normalB - normalA) * weights.X + (normalC - normalA) * weights.Y;

            // On a sliver, the blended normal can face away from the triangle itself.
            var facing = (b - a).Cross(c - a);
            var normal = shading.Dot(facing) > 0 ? shading : facing;
            var point = cell.ToDouble() + a + (b - a) * weights.X + (c - a) * weights.Y;
            contact = new(cell, point, normal.Normalized(), facing, mesh.Materials[corners[NearestCorner(weights)]]);
            search.Best = distance;
        }
    }
}
