using static Isocarve.ShrinkingMesh;

namespace Isocarve;

/// <summary>Remembers a mesh as it was, and tells whether the edges and faces of a later one lie within a tolerance of it.</summary>
internal sealed class OldSurface
{
    /// <summary>A stretch of an edge this short, as a share of the tolerance, counts as near if its ends are.</summary>
    private const double ShortestStretch = 0.25;

    /// <summary>A face is tried on a grid of this many steps along each side.</summary>
    private const int FaceSteps = 6;

    private readonly FaceTree tree = new();
    private Buffer<Trigon> faces = new();
    private double tolerance;

    public void Remember(ShrinkingMesh mesh, double voxels)
    {
        tolerance = voxels;
        tree.Build(mesh);
        faces.Reset(mesh.Faces);
        for (int face = 0; face < mesh.Faces; face++)
            faces[face] = mesh.IsLive(face) ? mesh.TrigonOf(face) : default;
    }

    /// <summary>For an edge between two of the old points.</summary>
    public bool IsNear(Double3 from, Double3 to) => IsNear(from, None, to, None);

    /// <summary>For the inside of a face.</summary>
    public bool IsNear(in Trigon face)
    {
        int last = None;
        for (int alongB = 1; alongB < FaceSteps; alongB++)
        {
            for (int alongC = 1; alongB + alongC < FaceSteps; alongC++)
            {
                var point = face.A + ((face.B - face.A) * alongB + (face.C - face.A) * alongC) / FaceSteps;
                last = IsNear(point, last) ? last : NearestFace(point);
                if (last == None)
                    return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Halves a stretch whose ends are near the faces given. The distance to a triangle is convex, so a stretch with both ends near
    /// the same one is near it throughout.
    /// </summary>
    private bool IsNear(Double3 from, int fromFace, Double3 to, int toFace)
    {
        if (IsNear(to, fromFace) || IsNear(from, toFace) || (to - from).Length < ShortestStretch * tolerance)
            return true;

        var middle = (from + to) * 0.5;
        int face = IsNear(middle, fromFace) ? fromFace : IsNear(middle, toFace) ? toFace : NearestFace(middle);
        return face != None && IsNear(from, fromFace, middle, face) && IsNear(middle, face, to, toFace);
    }

    private bool IsNear(Double3 point, int face) => face != None && faces[face].SquaredDistance(point) <= tolerance * tolerance;

    private int NearestFace(Double3 point)
    {
        int nearest = None;
        double least = tolerance * tolerance;
        foreach (int face in tree.Touching(Bounds3.Around(point, Double3.All(tolerance))))
        {
            double square = faces[face].SquaredDistance(point);
            if (square <= least)
            {
                nearest = face;
                least = square;
            }
        }

        return nearest;
    }
}
