namespace Isocarve;

/// <summary>
/// Ambient occlusion: weighs the solid samples that lie above a vertex's tangent plane. A sample's weight falls to nothing at that plane
/// and at the radius, so the result is smooth although the samples are not, and flat or convex ground has none.
/// </summary>
internal sealed class Occluder
{
    /// <summary>In voxels.</summary>
    private const int Radius = 3;

    /// <summary>How far past its own samples a chunk looks. A vertex may lie a voxel beyond those.</summary>
    public const int Margin = Radius + 2;

    /// <summary>The weight of a wholly solid half ball: the integral of height × (1 - r² / R²)² is π R⁴ / 24.</summary>
    private const double FullWeight = Math.PI * Radius * Radius * Radius * Radius / 24;

    /// <summary>The solid samples of the chunk and its margin, a word for each row.</summary>
    private Buffer<ulong> rows = new();
    private int side;

    /// <summary>Fills the occlusion of a 3D chunk's mesh, which must still be in voxels.</summary>
    public void Shade(ChunkGrid grid, ChunkKey key, TerrainMesh mesh)
    {
        if (mesh.IsEmpty)
            return;

        Gather(grid, key);
        var shades = mesh.OcclusionBuffer.Reset(mesh.VertexCount);
        for (int vertex = 0; vertex < shades.Length; vertex++)
            shades[vertex] = (float)Scalar.Min(WeightAround(mesh.Positions[vertex] + Double3.All(Margin - 0.5), mesh.Normals[vertex]) / FullWeight, 1);
    }

    private void Gather(ChunkGrid grid, ChunkKey key)
    {
        var layout = grid.Layout;
        side = layout.Side + 2 * Margin;
        rows.Reset(side * side).Clear();
        var window = VoxelRange.At(layout.Origin(key) - layout.One * Margin, layout.One * side);
        foreach (var other in grid.Around(key))
        {
            ulong[] solid = grid[other].Samples.Solid;
            var part = window.RelativeTo(layout.Origin(other)).Intersect(layout.Samples);
            var shift = layout.Origin(other) - window.Min;
            for (int z = part.Min.Z; z <= part.Max.Z; z++)
            {
                for (int y = part.Min.Y; y <= part.Max.Y; y++)
                {
                    ulong row = solid[layout.Row(y, z)] & part.RowMask;
                    rows[y + shift.Y + side * (z + shift.Z)] |= shift.X < 0 ? row >> -shift.X : row << shift.X;
                }
            }
        }
    }

    private double WeightAround(Double3 point, Double3 normal)
    {
        var near = Int3.Floor(point.Clamp(Radius - 1, side - 1 - Radius));
        ulong columns = Bits.Below(2 * Radius) << (near.X + 1 - Radius);
        double sum = 0;
        for (int z = near.Z + 1 - Radius; z <= near.Z + Radius; z++)
        {
            for (int y = near.Y + 1 - Radius; y <= near.Y + Radius; y++)
            {
                double alongY = y - point.Y;
                double alongZ = z - point.Z;
                double rowSquare = alongY * alongY + alongZ * alongZ;
                double rowHeight = alongY * normal.Y + alongZ * normal.Z;
                bool isOutOfSight = rowSquare >= Radius * Radius || rowHeight + Radius * Math.Abs(normal.X) <= 0;
                for (ulong row = isOutOfSight ? 0 : rows[y + side * z] & columns; row != 0;)
                {
                    double alongX = Bits.Pop(ref row) - point.X;
                    double fade = Scalar.Max(1 - (rowSquare + alongX * alongX) * (1.0 / (Radius * Radius)), 0);
                    sum += Scalar.Max(rowHeight + alongX * normal.X, 0) * fade * fade;
                }
            }
        }

        return sum;
    }
}
