namespace Isocarve;

/// <summary>Refuses a collapse that would push the surface through itself.</summary>
internal sealed class TangleCheck(ShrinkingMesh mesh)
{
    /// <summary>Boxes only grow, so the tree is built again once the faces have shrunk to this share.</summary>
    private const double StaleShare = 0.7;

    private readonly FaceTree tree = new();
    private Buffer<(Trigon Face, Bounds3 Box)> moved = new();

    /// <summary>Call before each pass over the points.</summary>
    public void Refresh(bool isNewMesh)
    {
        if (isNewMesh || mesh.LiveFaces < StaleShare * tree.Faces)
            tree.Build(mesh);
    }

    public bool Allows(Ring ring, int spoke)
    {
        var reach = new Bounds3(mesh.Points[ring.Centre], mesh.Points[ring.Centre]);
        moved.Count = 0;
        for (int face = 0; face < ring.Faces; face++)
        {
            if (ring.IsBeside(face, spoke))
                continue;

            var after = ring.After(face, spoke);
            if (CrossesMoved(after))
                return false;
            moved.Add((after, after.Box));
            reach = FaceTree.Union(reach, after.Box);
        }

        foreach (int face in tree.Touching(reach))
        {
            var points = mesh.PointAt.Span.Slice(3 * face, 3);
            if (mesh.IsLive(face) && points.IndexOf(ring.Centre) < 0 && (CrossesMoved(mesh.TrigonOf(face)) || SweepsOver(ring, points)))
                return false;
        }

        return true;
    }

    /// <summary>Call once a collapse has been made.</summary>
    public void Accept(Ring ring)
    {
        foreach (int corner in ring.Corners.Span)
        {
            if (mesh.IsLive(corner / 3))
                tree.Move(corner / 3, mesh.TrigonOf(corner / 3).Box);
        }
    }

    private bool CrossesMoved(in Trigon other)
    {
        var box = other.Box;
        foreach (ref var each in moved.Span)
        {
            if (FaceTree.Touch(each.Box, box) && (each.Face.IsPiercedBy(other) || other.IsPiercedBy(each.Face)))
                return true;
        }

        return false;
    }

    /// <summary>Faces in one plane, as in 2D, overlap without piercing each other. That begins when a sliding line passes over a point.</summary>
    private bool SweepsOver(Ring ring, ReadOnlySpan<int> points)
    {
        if (ring.Split == 0)
            return false;

        var swept = new Trigon(ring.PointAt(0), mesh.Points[ring.Centre], ring.PointAt(ring.Split));
        foreach (int point in points)
        {
            if (point != ring.Rim[0] && point != ring.Rim[ring.Split] && swept.SquaredDistance(mesh.Points[point]) <= Ring.Flatness * Ring.Flatness)
                return true;
        }

        return false;
    }
}
