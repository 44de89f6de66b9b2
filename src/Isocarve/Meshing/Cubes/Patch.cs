using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>A vertex of a <see cref="Patch"/>.</summary>
internal struct Corner
{
    /// <summary>Its place in the cube.</summary>
    public Float3 Position;

    public Float3 Normal;

    /// <summary>The point of the rim that it stands on, or -1.</summary>
    public int Point;

    /// <summary>The number of its feature, or <see cref="Isocarve.Feature.None"/>.</summary>
    public int Feature;

    public byte Material;
}

/// <summary>A point on the rim of a <see cref="Patch"/>. It has two corners if it is on a crease, one with each side's normal.</summary>
/// <param name="Arriving">Its corner for the part of the rim that ends there.</param>
/// <param name="Leaving">Its corner for the part that starts there.</param>
/// <param name="Planes">A bit for each face of the cube that it lies on, and three more for the planes of blocks' sides.</param>
/// <param name="Edge">The edge whose crossing it is, or -1.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct RimPoint(int Arriving, int Leaving, int Planes, int Edge = -1)
{
    public bool IsOnCrease => Arriving != Leaving;
}

/// <summary>One piece of a cube's surface: a closed rim, counter-clockwise as seen from outside the solid, and the triangles within it.</summary>
/// <remarks>Corners are numbered by their codes (see <see cref="CubeTable"/>): first the crossings, and then the patch's own vertices.</remarks>
internal sealed class Patch
{
    // The longest rim has twelve crossings and twelve features. Borders between materials can cut each of its triangles in four.
    public const int MaxPoints = 32;
    public const int MaxCorners = 256;
    private const int MaxTriangles = 4 * MaxPoints + 32;

    public readonly RimPoint[] Rim = new RimPoint[MaxPoints];
    public readonly Corner[] Corners = new Corner[MaxCorners];

    /// <summary>Three corners for each triangle.</summary>
    public readonly int[] Indices = new int[3 * MaxTriangles];

    public int PointCount { get; set; }

    public int CornerCount { get; set; }

    public int IndexCount { get; set; }

    public int FeatureCount { get; private set; }

    /// <summary>Whether any corner stands at a feature's target, which still has to be allowed.</summary>
    public bool HasTargets { get; set; }

    public void Clear()
    {
        CornerCount = CubeTable.OwnVertices;
        PointCount = IndexCount = FeatureCount = 0;
        HasTargets = false;
    }

    public Float3 PositionOf(int point) => Corners[Rim[point].Leaving].Position;

    /// <summary>The corner that one of the <see cref="Indices"/> names.</summary>
    public ref Corner CornerAt(int index) => ref Corners[Indices[index]];

    public int After(int point) => point + 1 < PointCount ? point + 1 : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AddCorner(Float3 position, Float3 normal, int point = -1, int feature = Feature.None)
    {
        ref var corner = ref Corners[CornerCount];
        corner.Position = position;
        corner.Normal = normal;
        corner.Point = point;
        corner.Feature = feature;
        corner.Material = 0;
        return CornerCount++;
    }

    /// <summary>Adds one of a cube's round crossings to the rim.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddCrossing(CubeCell cube, int edge)
    {
        int code = CubeTable.CodeOf(edge, cube.RoundEdges);
        ref var crossing = ref cube.Crossings[edge];
        ref var corner = ref Corners[code];
        corner.Position = crossing.Point;
        corner.Normal = crossing.Normal;
        corner.Point = PointCount;
        corner.Feature = Feature.None;
        Rim[PointCount++] = new(code, code, Cube.FacesOf(edge), edge);
    }

    /// <summary>Adds a point of its own to the rim, with one normal.</summary>
    public void AddPoint(Float3 position, Float3 normal, int planes)
    {
        int corner = AddCorner(position, normal, PointCount);
        Rim[PointCount++] = new(corner, corner, planes);
    }

    /// <summary>Adds a face's feature to the rim, at its target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddFeature(Feature feature, int face)
    {
        // The feature belongs to the face's upper cube, where the loop runs the other way than in the lower.
        int isHigh = face & 1;
        var position = feature.TargetOn(face);
        int from = AddCorner(position, feature.FromNormal, PointCount, feature.Number);
        int to = AddCorner(position, feature.ToNormal, PointCount, feature.Number);

        // The two corners are consecutive, so this swaps them on a high face without a branch.
        Rim[PointCount++] = new(Arriving: from + isHigh, Leaving: to - isHigh, Planes: 1 << face);
        FeatureCount++;
        HasTargets |= feature.HasTarget;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTriangle(int a, int b, int c)
    {
        Indices[IndexCount] = a;
        Indices[IndexCount + 1] = b;
        Indices[IndexCount + 2] = c;
        IndexCount += 3;
    }
}
