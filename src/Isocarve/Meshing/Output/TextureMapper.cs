using System.Numerics;

namespace Isocarve;

/// <summary>
/// Projects each triangle on the side of a box that it faces most, doubling the vertices that two sides share. Coordinates follow
/// the world, less whole repeats, so they run on across chunks and stay precise far from the origin.
/// </summary>
internal sealed class TextureMapper
{
    /// <summary>U and V for the sides that face -X, +X, -Y, +Y, -Z and +Z. V is up on upright faces, and none is mirrored.</summary>
    private static readonly (Double3 U, Double3 V)[] Faces =
    [
        (new(0, 0, 1), new(0, 1, 0)), (new(0, 0, -1), new(0, 1, 0)), (new(1, 0, 0), new(0, 0, 1)),
        (new(1, 0, 0), new(0, 0, -1)), (new(-1, 0, 0), new(0, 1, 0)), (new(1, 0, 0), new(0, 1, 0)),
    ];

    /// <summary>On a 2D wall, U runs along the outline and V into the depth.</summary>
    private static readonly (Double3 U, Double3 V)[] Walls =
    [
        (new(0, 1, 0), new(0, 0, -1)), (new(0, -1, 0), new(0, 0, -1)), (new(-1, 0, 0), new(0, 0, -1)), Faces[3], Faces[4], Faces[5],
    ];

    /// <summary>For each vertex, whether it is in use, and then its copy for each side plus one.</summary>
    private Buffer<int> copies = new();

    /// <param name="mesh">The mesh, in world units.</param>
    /// <param name="size">World units in one repeat.</param>
    /// <param name="borders">For a 2D mesh, the lowest and highest coordinate in its chunk.</param>
    public void Map(TerrainMesh mesh, double size, (float Low, float High)? borders)
    {
        copies.Reset(7 * mesh.VertexCount).Clear();
        mesh.TextureBuffer.Reset(mesh.VertexCount).Clear();
        var indices = mesh.IndexBuffer.Span;
        for (int i = 0; i < indices.Length; i += 3)
        {
            int side = SideOf(Facing(mesh, indices.Slice(i, 3), borders));
            foreach (ref int vertex in indices.Slice(i, 3))
            {
                ref int copy = ref copies[7 * vertex + 1 + side];
                if (copy == 0)
                    copy = Project(mesh, copies[7 * vertex]++ == 0 ? vertex : mesh.CopyVertex(mesh, vertex), (borders is null ? Faces : Walls)[side], size) + 1;
                vertex = copy - 1;
            }
        }
    }

    private static int Project(TerrainMesh mesh, int vertex, (Double3 U, Double3 V) axes, double size)
    {
        float Along(Double3 axis) => (float)((axis.Dot(mesh.Origin) % size + axis.Dot(mesh.Positions[vertex])) / size);
        mesh.TextureBuffer[vertex] = new Vector2(Along(axes.U), Along(axes.V));
        return vertex;
    }

    /// <summary>The walls on either side of a chunk's border both go by the normal there, so the projection never changes at it.</summary>
    private static Double3 Facing(TerrainMesh mesh, ReadOnlySpan<int> corners, (float Low, float High)? borders)
    {
        foreach (int vertex in corners)
        {
            var point = mesh.Positions[vertex];
            if (borders is var (low, high) && (point.X == low || point.X == high || point.Y == low || point.Y == high))
                return mesh.Normals[vertex];
        }

        Double3 a = mesh.Positions[corners[0]], b = mesh.Positions[corners[1]], c = mesh.Positions[corners[2]];
        return (b - a).Cross(c - a);
    }

    private static int SideOf(Double3 direction)
    {
        var size = direction.Abs();
        int axis = size.Y >= size.X && size.Y >= size.Z ? 1 : size.X >= size.Z ? 0 : 2;
        return 2 * axis + (direction[axis] > 0 ? 1 : 0);
    }
}
