using System.Numerics;

namespace Isocarve;

/// <summary>Gives a 2D mesh its depth. It gathers the outline while the surface is built, then adds the walls and the back cap.</summary>
internal sealed class Extruder
{
    /// <summary>The tops of the walls' upright edges. Two walls that share one shade smoothly across it.</summary>
    private Buffer<Post> posts = new();
    private Buffer<(int From, int To)> walls = new();

    public void Clear() => posts.Count = walls.Count = 0;

    /// <summary>Adds a chain's walls. The two slots hold the posts at its ends, plus one, once a neighbouring cell has made them.</summary>
    public void Add(ReadOnlySpan<Segment> chain, Double3 corner, ref int exitSlot, ref int entrySlot)
    {
        int from = 0;
        for (int i = 0; i < chain.Length; i++)
        {
            ref readonly var segment = ref chain[i];
            int previous = from + 1;
            from = PostAt(corner + segment.From, segment.FromNormal, segment.FromMaterial, ref i == 0 ? ref exitSlot : ref previous);
            if (segment.HasJunction)
            {
                walls.Add((from, AddPost(new(corner + segment.Junction, segment.JunctionNormal, segment.FromMaterial))));
                from = AddPost(new(corner + segment.Junction, segment.JunctionNormal, segment.ToMaterial));
            }

            int none = 0, to = PostAt(corner + segment.To, segment.ToNormal, segment.ToMaterial, ref i == chain.Length - 1 ? ref entrySlot : ref none);
            walls.Add((from, to));
            from = to;
        }
    }

    /// <summary>Adds the walls and the cap to a mesh that holds the finished surface.</summary>
    public void Finish(TerrainMesh mesh, double depth, bool backCap, byte onlyMaterial)
    {
        int surfaceVertices = mesh.VertexCount, surfaceIndices = mesh.Indices.Length;
        foreach (var (point, normal, material) in posts.Span)
        {
            mesh.AddVertex(point, normal, material);
            mesh.AddVertex(point with { Z = -depth }, normal, material);
        }

        foreach (var (fromPost, toPost) in walls.Span)
        {
            int from = surfaceVertices + 2 * fromPost, to = surfaceVertices + 2 * toPost;
            mesh.AddTriangle(from, from + 1, to + 1);
            mesh.AddTriangle(from, to + 1, to);
        }

        mesh.EndPart(MeshPart.Wall, onlyMaterial);
        if (!backCap)
            return;

        int first = mesh.AddVertices(surfaceVertices);
        for (int i = 0; i < surfaceVertices; i++)
        {
            mesh.PositionBuffer[first + i] = mesh.Positions[i] with { Z = (float)-depth };
            mesh.NormalBuffer[first + i] = new Vector3(0, 0, -1);
            mesh.MaterialBuffer[first + i] = mesh.Materials[i];
        }

        for (int i = 0; i < surfaceIndices; i += 3)
            mesh.AddTriangle(first + mesh.Indices[i], first + mesh.Indices[i + 2], first + mesh.Indices[i + 1]);
        mesh.EndPart(MeshPart.Back, onlyMaterial);
    }

    private int PostAt(Double3 point, Double3 normal, byte material, ref int slot)
    {
        var post = new Post(point, normal, material);
        if (slot == 0 || posts[slot - 1] != post)
            slot = AddPost(post) + 1;
        return slot - 1;
    }

    private int AddPost(Post post)
    {
        posts.Add(post);
        return posts.Count - 1;
    }

    private readonly record struct Post(Double3 Point, Double3 Normal, byte Material);
}
