namespace Isocarve;

/// <summary>Meshes a 2D field by cutting it into chunks, reusing the same ones from call to call.</summary>
internal sealed class FieldTiles
{
    private readonly ChunkGrid grid = new(ChunkLayout.Of(2, 32));
    private readonly ChunkRewriter rewriter = new(ChunkLayout.Of(2, 32), new(2, 1, null));
    private readonly List<Chunk> pool = [];

    public void Build(ScalarField field, ChunkMesher2D mesher, MeshOptions options, TerrainMesh mesh)
    {
        field.CheckFinite();
        mesh.Reset(default);
        Load(field);
        var cells = field.Size - grid.Layout.One;
        mesher.Begin(mesh, options, voxelSize: 1);
        foreach (var key in grid.Owners(VoxelRange.At(default, cells)))
        {
            var origin = grid.Layout.Origin(key);
            mesher.Add(grid, key, origin, Int3.Min(cells - origin, grid.Layout.Cells.Size));
        }

        mesher.End(1);
    }

    private unsafe void Load(ScalarField field)
    {
        var layout = grid.Layout;
        var range = VoxelRange.At(default, field.Size);
        grid.Chunks.Clear();
        fixed (float* values = field.Values)
        {
            var edit = new FieldEdit(new(values, range), field.Iso, field.SolidAbove, default, 1);
            foreach (var key in grid.Owners(range with { Max = range.Max - layout.One }))
            {
                if (pool.Count == grid.Chunks.Count)
                    pool.Add(new(layout));

                var origin = layout.Origin(key);
                var chunk = pool[grid.Chunks.Count];
                if (!rewriter.Rewrite(ref edit, layout.Empty, origin, range.RelativeTo(origin).Intersect(layout.Samples), chunk).IsEmpty)
                    grid[key] = chunk;
            }
        }
    }
}
