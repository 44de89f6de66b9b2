namespace Isocarve;

/// <summary>Gives a 2D mesh its depth. It gathers the outline while the surface is built, then adds the walls, the back cap and the rims.</summary>
internal sealed class Extruder
{
    /// <summary>The indices of the front rim's triangles, if there is one.</summary>
    public Buffer<int> Rim = new();

    /// <summary>The tops of the walls' upright edges. Two walls that share one shade smoothly across it.</summary>
    private Buffer<Post> posts = new();
    private Buffer<(int From, int To)> walls = new();

    public void Clear() => posts.Count = walls.Count = Rim.Count = 0;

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

            int none = 0;
            int to = PostAt(corner + segment.To, segment.ToNormal, segment.ToMaterial, ref i == chain.Length - 1 ? ref entrySlot : ref none);
            walls.Add((from, to));
            from = to;
        }
    }

    /// <summary>Adds the walls and the cap to a mesh that holds the finished surface.</summary>
    public void Finish(TerrainMesh mesh, MeshOptions options, byte onlyMaterial)
    {
        double top = 0 - options.RimDrop;
        double bottom = options.BackCap ? Mirrored((float)top, options) : -options.Depth;
        int surfaceVertices = mesh.VertexCount;
        int surfaceIndices = mesh.Indices.Length;
        foreach (var (point, normal, material) in posts.Span)
        {
            mesh.AddVertex(point with { Z = top }, normal, material);
            mesh.AddVertex(point with { Z = bottom }, normal, material);
        }

        foreach (var (fromPost, toPost) in walls.Span)
        {
            int from = surfaceVertices + 2 * fromPost;
            int to = surfaceVertices + 2 * toPost;
            mesh.AddTriangle(from, from + 1, to + 1);
            mesh.AddTriangle(from, to + 1, to);
        }

        mesh.EndPart(MeshPart.Wall, onlyMaterial);
        int back = mesh.VertexCount;
        if (options.BackCap)
        {
            AddBackVertices(mesh, surfaceVertices, options);
            for (int i = 0; i < surfaceIndices; i += 3)
                mesh.AddTriangle(back + mesh.Indices[i], back + mesh.Indices[i + 2], back + mesh.Indices[i + 1]);
            mesh.EndPart(MeshPart.Back, onlyMaterial);
        }

        mesh.IndexBuffer.Add(Rim.Span);
        for (int i = 0; options.BackCap && i < Rim.Count; i += 3)
            mesh.AddTriangle(back + Rim[i], back + Rim[i + 2], back + Rim[i + 1]);
        mesh.EndPart(MeshPart.Rim, onlyMaterial);
    }

    /// <summary>The Z at the back that matches one at the front.</summary>
    private static float Mirrored(float z, MeshOptions options) => (float)(-options.Depth - z);

    private static void AddBackVertices(TerrainMesh mesh, int count, MeshOptions options)
    {
        int first = mesh.AddVertices(count);
        for (int i = 0; i < count; i++)
        {
            mesh.PositionBuffer[first + i] = mesh.Positions[i] with { Z = Mirrored(mesh.Positions[i].Z, options) };
            mesh.NormalBuffer[first + i] = mesh.Normals[i] with { Z = 0 - mesh.Normals[i].Z };
            mesh.MaterialBuffer[first + i] = mesh.Materials[i];
        }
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
