using System.Numerics;

namespace Isocarve;

/// <summary>
/// The mesh that a simplifier works on, in voxels. A <i>point</i> is a place, and a <i>vertex</i> is a point with one of its normals.
/// Face f has the corners 3f to 3f + 2. Nothing is ever renumbered: a removed face is only marked.
/// </summary>
internal sealed class ShrinkingMesh
{
    public const int None = -1;

    /// <summary>By point.</summary>
    public Buffer<Double3> Points = new();

    /// <summary>By vertex. There may be no shades.</summary>
    public Buffer<Vector3> Normals = new();
    public Buffer<float> Shades = new();

    /// <summary>By corner. A removed face's points are <see cref="None"/>.</summary>
    public Buffer<int> PointAt = new(), VertexAt = new();

    /// <summary>By face.</summary>
    public Buffer<int> Groups = new();

    private readonly PointWelder welder = new();
    private Buffer<int> pointOfVertex = new();

    /// <summary>The corners at each point form a list: its first, and each one's next.</summary>
    private Buffer<int> firstCorner = new(), nextCorner = new();

    public int Faces => Groups.Count;

    public int LiveFaces { get; private set; }

    public static int Next(int corner) => corner % 3 == 2 ? corner - 2 : corner + 1;

    public static int Previous(int corner) => corner % 3 == 0 ? corner + 2 : corner - 1;

    public void Load(ReadOnlySpan<Double3> positions, ReadOnlySpan<int> indices, double voxelSize)
    {
        welder.Reset(positions.Length);
        var welded = pointOfVertex.Reset(positions.Length);
        for (int vertex = 0; vertex < welded.Length; vertex++)
            welded[vertex] = welder.NumberOf(positions[vertex]);

        var points = Points.Reset(welder.Points.Length);
        for (int point = 0; point < points.Length; point++)
            points[point] = (welder.Points[point] - positions[0]) * (1 / voxelSize);

        firstCorner.Reset(points.Length).Fill(None);
        nextCorner.Reset(indices.Length);
        PointAt.Reset(indices.Length);
        for (int corner = 0; corner < indices.Length; corner++)
            Attach(corner, welded[indices[corner]]);
        indices.CopyTo(VertexAt.Reset(indices.Length));
        LiveFaces = indices.Length / 3;
    }

    public int PointOf(int vertex) => pointOfVertex[vertex];

    public bool IsLive(int face) => PointAt[3 * face] != None;

    public Trigon TrigonOf(int face) => new(Points[PointAt[3 * face]], Points[PointAt[3 * face + 1]], Points[PointAt[3 * face + 2]]);

    public int FirstCorner(int point) => SkipRemoved(ref firstCorner[point]);

    public int CornerAfter(int corner) => SkipRemoved(ref nextCorner[corner]);

    /// <summary>Moves a ring's centre onto one of its rim's points, which removes the faces beside that spoke.</summary>
    public void Collapse(Ring ring, int spoke)
    {
        for (int face = 0; face < ring.Faces; face++)
        {
            if (ring.IsBeside(face, spoke))
                continue;

            VertexAt[ring.Corners[face]] = ring.VertexFor(face, spoke);
            Attach(ring.Corners[face], ring.Rim[spoke]);
        }

        for (int face = 0; face < ring.Faces; face++)
        {
            if (!ring.IsBeside(face, spoke))
                continue;

            PointAt.Span.Slice(ring.Corners[face] / 3 * 3, 3).Fill(None);
            LiveFaces--;
        }

        firstCorner[ring.Centre] = None;
    }

    private void Attach(int corner, int point)
    {
        PointAt[corner] = point;
        nextCorner[corner] = firstCorner[point];
        firstCorner[point] = corner;
    }

    private int SkipRemoved(ref int link)
    {
        while (link != None && PointAt[link] == None)
            link = nextCorner[link];
        return link;
    }
}
