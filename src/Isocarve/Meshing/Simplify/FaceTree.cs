using static Isocarve.ShrinkingMesh;

namespace Isocarve;

/// <summary>A tree of boxes over a mesh's faces, which finds those near a place. A box grows when its face moves, and never shrinks.</summary>
internal sealed class FaceTree
{
    private const int LeafFaces = 4;

    private Buffer<Node> nodes = new();
    private Buffer<int> order = new(), leafOfFace = new(), found = new(), waiting = new();
    private Buffer<Bounds3> boxOfFace = new();

    /// <summary>How many faces it was built with.</summary>
    public int Faces => order.Count;

    public void Build(ShrinkingMesh mesh)
    {
        order.Count = 0;
        leafOfFace.Reset(mesh.Faces);
        boxOfFace.Reset(mesh.Faces);
        for (int face = 0; face < mesh.Faces; face++)
        {
            if (!mesh.IsLive(face))
                continue;

            order.Add(face);
            boxOfFace[face] = mesh.TrigonOf(face).Box;
        }

        nodes.Count = 0;
        if (order.Count > 0)
            nodes.Add(new Node { Parent = None, Count = order.Count });
        for (int node = 0; node < nodes.Count; node++)
            Divide(node);
    }

    public void Move(int face, Bounds3 box)
    {
        boxOfFace[face] = box;
        for (int node = leafOfFace[face]; node != None; node = nodes[node].Parent)
            nodes[node].Box = Union(nodes[node].Box, box);
    }

    /// <summary>The faces whose boxes touch a box, valid until the next call. Some may have been removed from the mesh.</summary>
    public ReadOnlySpan<int> Touching(in Bounds3 box)
    {
        found.Count = 0;
        waiting.Reset(1)[0] = 0;
        while (waiting.Count > 0)
        {
            ref var node = ref nodes[waiting[--waiting.Count]];
            if (!Touch(node.Box, box))
                continue;

            if (node.Children != 0)
            {
                waiting.Add(node.Children);
                waiting.Add(node.Children + 1);
                continue;
            }

            foreach (int face in order.Span.Slice(node.First, node.Count))
            {
                if (Touch(boxOfFace[face], box))
                    found.Add(face);
            }
        }

        return found.Span;
    }

    public static bool Touch(in Bounds3 a, in Bounds3 b) =>
        a.Min.X <= b.Max.X && b.Min.X <= a.Max.X && a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y && a.Min.Z <= b.Max.Z && b.Min.Z <= a.Max.Z;

    public static Bounds3 Union(in Bounds3 a, in Bounds3 b) => new(Trigon.Lowest(a.Min, b.Min), Trigon.Highest(a.Max, b.Max));

    /// <summary>Halves the box around the middles of a node's faces, across its longest side.</summary>
    private void Divide(int node)
    {
        int first = nodes[node].First;
        var faces = order.Span.Slice(first, nodes[node].Count);
        var box = boxOfFace[faces[0]];
        var middles = new Bounds3(box.Center, box.Center);
        foreach (int face in faces)
        {
            var middle = boxOfFace[face].Center;
            box = Union(box, boxOfFace[face]);
            middles = Union(middles, new(middle, middle));
            leafOfFace[face] = node;
        }

        nodes[node].Box = box;
        if (faces.Length <= LeafFaces)
            return;

        var size = middles.HalfSize;
        int axis = size.X >= size.Y && size.X >= size.Z ? 0 : size.Y >= size.Z ? 1 : 2;
        double cut = middles.Center[axis];
        int below = 0;
        for (int i = 0; i < faces.Length; i++)
        {
            if (boxOfFace[faces[i]].Center[axis] >= cut)
                continue;

            (faces[i], faces[below]) = (faces[below], faces[i]);
            below++;
        }

        below = below == 0 || below == faces.Length ? faces.Length / 2 : below;
        nodes[node].Children = nodes.Count;
        nodes.Add(new Node { Parent = node, First = first, Count = below });
        nodes.Add(new Node { Parent = node, First = first + below, Count = faces.Length - below });
    }

    private struct Node
    {
        public Bounds3 Box;
        public int Parent, First, Count;

        /// <summary>The first of two, or 0 for a leaf.</summary>
        public int Children;
    }
}
