using System.Collections.Concurrent;

namespace UnityEngine;

public static class Physics
{
    /// <summary>Stand-in only: the meshes that have been cooked ahead of their use.</summary>
    public static ConcurrentDictionary<int, bool> Baked { get; } = [];

    /// <summary>Stand-in only: how often assigning a mesh had to cook it.</summary>
    public static int CookedOnAssignment { get; set; }

    public static void BakeMesh(int meshID, bool convex) => Baked[meshID] = convex;
}

public sealed class MeshCollider : Component
{
    /// <summary>Stand-in only: the corners of the mesh's triangles as they were when it was last assigned, which is when Unity reads it.</summary>
    public Vector3[] Cooked { get; private set; } = [];

    public bool convex { get; set; }

    public Mesh? sharedMesh
    {
        get;
        set
        {
            field = value;
            Cooked = value is null ? [] : [.. value.triangles.Select(index => value.vertices[index])];
            if (value is not null && !Physics.Baked.ContainsKey(value.GetInstanceID()))
                Physics.CookedOnAssignment++;
        }
    }
}

public sealed class EdgeCollider2D : Behaviour
{
    public Vector2[] points { get; private set; } = [];

    public Vector2 adjacentStartPoint { get; set; }

    public Vector2 adjacentEndPoint { get; set; }

    public bool useAdjacentStartPoint { get; set; }

    public bool useAdjacentEndPoint { get; set; }

    public bool SetPoints(List<Vector2> points) => points.Count >= 2 && (this.points = [.. points]) is not null;
}

public sealed class PolygonCollider2D : Behaviour
{
    public Vector2[] points { get; set; } = [];
}

public sealed class Rigidbody : Component
{
    public float mass { get; set; }

    public bool isKinematic { get; set; }
}

public enum RigidbodyType2D { Dynamic, Kinematic }

public sealed class Rigidbody2D : Component
{
    public float mass { get; set; }

    public RigidbodyType2D bodyType { get; set; }
}
