using System.Numerics;

namespace Isocarve;

/// <summary>
/// Rids a collider of the triangles that Jolt refuses: those whose sides' cross product is no longer than a millionth, in world units.
/// One with a short side is collapsed along that, which leaves no gap. The few others are dropped, and leave one of under a square millimetre.
/// </summary>
internal sealed class SliverRemover
{
    /// <summary>Jolt's limit, with room for its rounding in floats.</summary>
    private const double LeastCross = 1.1e-6;

    /// <summary>No vertex is moved further than this, in world units.</summary>
    private const double LongestCollapse = 0.005;

    /// <summary>Below this voxel size, most triangles would be refused, so the vertices are first rounded to a coarser lattice.</summary>
    private const double TinyVoxel = 0.01;

    /// <summary>A collapse can leave another sliver.</summary>
    private const int MostPasses = 4;

    private Buffer<int> moved = new();

    /// <summary>For a tiny voxel size, rounds positions in voxels to a lattice on which a triangle is either flat or large enough.</summary>
    public static bool TryCoarsen(Span<Vector3> positions, double voxelSize, int chunkSize)
    {
        if (voxelSize >= TinyVoxel)
            return false;

        double pitch = Crossing.Margin;
        while (pitch * pitch * voxelSize * voxelSize <= LeastCross && pitch < chunkSize)
            pitch *= 2;

        float Round(float value) => (float)(Math.Floor((value - 0.5) / pitch + 0.5) * pitch + 0.5);
        foreach (ref var position in positions)
            position = new(Round(position.X), Round(position.Y), Round(position.Z));
        return true;
    }

    /// <summary>Works on a welded collider whose positions are still in voxels.</summary>
    public void Remove(CollisionMesh collider, double voxelSize, int chunkSize)
    {
        double leastCross = LeastCross / (voxelSize * voxelSize);
        for (int pass = 0; HasSliver(collider, leastCross); pass++)
        {
            var targets = moved.Reset(collider.Positions.Length);
            for (int vertex = 0; vertex < targets.Length; vertex++)
                targets[vertex] = vertex;

            bool anyMoved = false;
            for (int i = 0; i < collider.Indices.Length && pass < MostPasses; i += 3)
                anyMoved |= IsSliver(collider, i, leastCross) && TryCollapse(collider, i, LongestCollapse / voxelSize, chunkSize);
            Rewrite(collider, dropsUnder: anyMoved ? -1 : leastCross);
        }
    }

    private static bool IsSliver(CollisionMesh collider, int first, double leastCross)
    {
        var positions = collider.PositionBuffer.Items;
        var indices = collider.IndexBuffer.Items;
        Double3 a = positions[indices[first]];
        var cross = ((Double3)positions[indices[first + 1]] - a).Cross((Double3)positions[indices[first + 2]] - a);
        return leastCross >= 0 && cross.Dot(cross) <= leastCross * leastCross;
    }

    private static bool HasSliver(CollisionMesh collider, double leastCross)
    {
        for (int i = 0; i < collider.IndexBuffer.Count; i += 3)
        {
            if (IsSliver(collider, i, leastCross))
                return true;
        }

        return false;
    }

    /// <summary>Moves a corner along a short side. One on or past the chunk's border stays, since the next chunk has it too.</summary>
    private bool TryCollapse(CollisionMesh collider, int first, double longest, int chunkSize)
    {
        var best = (From: -1, To: -1, Length: longest);
        for (int way = 0; way < 6; way++)
        {
            int from = collider.Indices[first + way % 3];
            int to = collider.Indices[first + (way % 3 + 1 + way / 3) % 3];
            Double3 position = collider.Positions[from];
            double length = (position - collider.Positions[to]).Length;
            bool isInner = position.Is(position.Clamp(0.5 + 1.0 / Crossing.Steps, chunkSize + 0.5 - 1.0 / Crossing.Steps));
            if (isInner && length < best.Length && moved[from] == from && moved[to] == to)
                best = (from, to, length);
        }

        if (best.From >= 0)
            moved[best.From] = best.To;
        return best.From >= 0;
    }

    private void Rewrite(CollisionMesh collider, double dropsUnder)
    {
        var indices = collider.IndexBuffer.Span;
        foreach (ref int vertex in indices)
        {
            while (moved[vertex] != vertex)
                vertex = moved[vertex];
        }

        int kept = 0;
        for (int i = 0; i < indices.Length; i += 3)
        {
            bool isCollapsed = indices[i] == indices[i + 1] || indices[i + 1] == indices[i + 2] || indices[i + 2] == indices[i];
            if (isCollapsed || IsSliver(collider, i, dropsUnder))
                continue;

            indices.Slice(i, 3).CopyTo(indices[kept..]);
            kept += 3;
        }

        collider.IndexBuffer.Count = kept;
    }
}
