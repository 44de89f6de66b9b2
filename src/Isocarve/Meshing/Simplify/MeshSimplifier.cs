using System.Numerics;

namespace Isocarve;

/// <summary>
/// Simplifies a mesh of any size, such as many chunks joined. For single chunks, set <see cref="MeshOptions.Simplify"/> instead.
/// It keeps scratch space, so give each thread its own.
/// </summary>
public sealed class MeshSimplifier
{
    private readonly Collapser collapser = new();

    /// <summary>
    /// Removes triangles, and returns how many are left. Those are moved to the front of <paramref name="indices"/> and
    /// <paramref name="groups"/>, in their order. No vertex is moved or made. Vertices at one place are joined, and make a crease if their
    /// normals differ. Creases, open edges and the borders between groups stay within the tolerance, and their corners stay exactly.
    /// </summary>
    /// <param name="positions">The vertices.</param>
    /// <param name="normals">A unit normal for each.</param>
    /// <param name="indices">Three vertices for each triangle, counter-clockwise.</param>
    /// <param name="groups">A number for each triangle, such as its material.</param>
    /// <param name="tolerance">How far the surface may move, in voxels from 0 to 16. With 0, only what is flat is merged.</param>
    /// <param name="voxelSize">The size of a voxel in the units of the positions.</param>
    /// <param name="shades">If given, a value for each vertex, such as its occlusion. Vertices stay where that varies by more than 0.02.</param>
    public int Simplify(
        ReadOnlySpan<Double3> positions, ReadOnlySpan<Vector3> normals, Span<int> indices, Span<int> groups, double tolerance, double voxelSize = 1,
        ReadOnlySpan<float> shades = default)
    {
        Guard.InRange(tolerance, 0, MeshOptions.MostSimplified);
        Guard.Positive(voxelSize);
        Guard.InRange(normals.Length, positions.Length, positions.Length, "The number of normals");
        Guard.InRange(shades.IsEmpty ? positions.Length : shades.Length, positions.Length, positions.Length, "The number of shades");
        Guard.InRange(indices.Length, 3.0 * groups.Length, 3.0 * groups.Length, "The number of indices");
        foreach (var position in positions)
            Guard.Finite(position, nameof(positions));
        foreach (int index in indices)
            Guard.InRange(index, 0, positions.Length - 1, "An index");

        Load(positions, normals, shades, indices, groups, voxelSize);
        return Run(tolerance, indices, groups);
    }

    internal void Load(
        ReadOnlySpan<Double3> positions, ReadOnlySpan<Vector3> normals, ReadOnlySpan<float> shades, ReadOnlySpan<int> indices, ReadOnlySpan<int> groups,
        double voxelSize)
    {
        var mesh = collapser.Mesh;
        mesh.Load(positions, indices, voxelSize);
        normals.CopyTo(mesh.Normals.Reset(normals.Length));
        shades.CopyTo(mesh.Shades.Reset(shades.Length));
        groups.CopyTo(mesh.Groups.Reset(groups.Length));
        collapser.Pinned.Reset(mesh.Points.Count).Clear();

        // A face with two corners at one point would confuse the rings around it.
        for (int corner = 0; corner < indices.Length; corner++)
        {
            if (mesh.PointAt[corner] != mesh.PointAt[ShrinkingMesh.Next(corner)])
                continue;

            Pin(indices[corner]);
            Pin(indices[ShrinkingMesh.Previous(corner)]);
        }
    }

    internal void Pin(int vertex) => collapser.Pinned[collapser.Mesh.PointOf(vertex)] = true;

    /// <summary>Around a point inside the surface, every neighbour comes once after it and once before it, so their hashes cancel.</summary>
    internal void PinOpenEdges()
    {
        var mesh = collapser.Mesh;
        for (int point = 0; point < mesh.Points.Count; point++)
        {
            long balance = 0;
            for (int corner = mesh.FirstCorner(point); corner != ShrinkingMesh.None; corner = mesh.CornerAfter(corner))
                balance += Hash(mesh.PointAt[ShrinkingMesh.Next(corner)]) - Hash(mesh.PointAt[ShrinkingMesh.Previous(corner)]);
            collapser.Pinned[point] |= balance != 0;
        }

        static long Hash(long point) => point * ((point * point) + 0x9E3779B1);
    }

    internal int Run(double tolerance, Span<int> indices, Span<int> groups)
    {
        var mesh = collapser.Mesh;
        collapser.Run(tolerance);
        int kept = 0;
        for (int face = 0; face < mesh.Faces; face++)
        {
            if (!mesh.IsLive(face))
                continue;

            mesh.VertexAt.Span.Slice(3 * face, 3).CopyTo(indices[(3 * kept)..]);
            groups[kept++] = mesh.Groups[face];
        }

        return kept;
    }
}
