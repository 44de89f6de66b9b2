namespace Isocarve;

/// <summary>
/// Gives each corner of a patch its material, and finds the junctions where the material changes along the rim. A junction depends only
/// on its face, so both cubes of the face put it at the same place.
/// </summary>
/// <param name="rules">The options.</param>
/// <param name="pool">Where the cubes come from.</param>
/// <param name="materials">Holds the material that each round edge of the current cube shows.</param>
internal sealed class RimPainter(MeshRules rules, CubePool pool, byte[] materials)
{
    /// <summary>Stands for no junction.</summary>
    public const int None = -1;

    /// <summary>An apex nearer than this to the border, in voxels, lies on it.</summary>
    private const double Clearance = 1.0 / 256;

    /// <summary>For each point of the rim, the corner that is the junction on the way to the next.</summary>
    private readonly int[] junctions = new int[Patch.MaxPoints];

    /// <summary>For each corner, its material, or 0 if it lies on a border and so goes with any.</summary>
    private readonly byte[] labels = new byte[Patch.MaxCorners];
    private readonly byte[] pointLabels = new byte[Patch.MaxPoints];
    private int junctionCount;
    private Float3 firstJunction, lastJunction;
    private byte before, after;

    /// <summary>The plane of the border, if the rim has two junctions: it passes through both, and stands upright on the surface.</summary>
    public Tangent Border { get; private set; }

    public int JunctionAfter(int point) => junctions[point];

    public byte LabelOf(int corner) => labels[corner];

    public void Paint(Patch patch, CubeCell cube)
    {
        junctionCount = 0;
        int unpainted = patch.CornerCount;
        junctions.AsSpan(0, patch.PointCount).Fill(None);
        pointLabels.AsSpan(0, patch.PointCount).Clear();

        // Only bends and the foot of a wall are left unlabelled. The wall shares their edges, which must therefore not be cut.
        byte ground = 0;
        for (int point = 0; point < patch.PointCount; point++)
        {
            int edge = patch.Rim[point].Edge;
            if (edge < 0)
                continue;

            ground = materials[edge];
            Label(patch, point, ground);
            if (Bits.Has(cube.RoundEdges, cube.Next(edge)))
                PaintStep(patch, cube, point, ground, materials[cube.Next(edge)]);
        }

        Border = junctionCount == 2 ? FindBorder(patch) : default;
        for (int corner = CubeTable.OwnVertices; corner < unpainted; corner++)
            PaintCorner(patch, corner, ground, isRound: cube.Blocks == 0);
    }

    private void Label(Patch patch, int point, byte material)
    {
        pointLabels[point] = labels[patch.Rim[point].Leaving] = material;
        patch.Corners[patch.Rim[point].Arriving].Material = material;
        patch.Corners[patch.Rim[point].Leaving].Material = material;
    }

    /// <summary>Paints the way from one crossing to the next, over one face.</summary>
    private void PaintStep(Patch patch, CubeCell cube, int point, byte fromMaterial, byte toMaterial)
    {
        int next = patch.After(point);
        bool hasFeature = patch.Rim[next].IsOnCrease;
        if (hasFeature)
            Label(patch, next, fromMaterial);
        if (fromMaterial == toMaterial || rules.BlendMaterials)
        {
            if (hasFeature)
                patch.Corners[patch.Rim[next].Leaving].Material = toMaterial;
            return;
        }

        // The lower cube of the face runs over it backwards, so it turns the step round to get the upper one's very answer.
        int edge = patch.Rim[point].Edge;
        int face = cube.FaceAfter(edge);
        bool isBackwards = (face & 1) != 0;
        var junction = FindJunction(cube, edge, hasFeature ? patch.PositionOf(next) : null);
        if (!junction.TryPlace(out int segment, out double share))
        {
            pointLabels[next] = 0;
            patch.Corners[patch.Rim[next].Leaving].Material = toMaterial;
            Count(patch.PositionOf(next), fromMaterial, toMaterial);
            return;
        }

        bool isPastFeature = hasFeature && (segment == 1) != isBackwards;
        if (hasFeature && !isPastFeature)
            Label(patch, next, toMaterial);

        int start = isPastFeature ? next : point;
        int from = patch.Rim[start].Leaving;
        int to = patch.Rim[patch.After(start)].Arriving;
        junctions[start] = isBackwards ? AddJunction(patch, to, from, share, face) : AddJunction(patch, from, to, share, face);
        Count(patch.Corners[junctions[start]].Position, fromMaterial, toMaterial);
    }

    private Junction FindJunction(CubeCell cube, int edge, Float3? feature)
    {
        int face = cube.FaceAfter(edge);
        int next = cube.Next(edge);
        bool isBackwards = (face & 1) != 0;
        var junction = new Junction(cube.Crossings[isBackwards ? next : edge], feature, cube.Crossings[isBackwards ? edge : next]);
        if (rules.Style == MeshStyle.Midpoint || rules.IsFar)
            return junction;

        // A border meets the face's sides between two solid corners, or as a skin under one of the step's own crossings.
        ulong edges = Cube.BuriedEdges(cube.Solid) | (1UL << edge) | (1UL << next);
        for (edges &= Cube.SidesOf(face); edges != 0;)
        {
            int side = Bits.Pop(ref edges);
            if (pool.TryReadBorder(cube, side, materials[side], out var border))
                junction.AddBorder(Cube.EdgeStarts[side] + Cube.Directions[Cube.AxisOf(side)] * border.Position, Float3.Unfold(border.U, border.V).Unit());
        }

        return junction;
    }

    private int AddJunction(Patch patch, int from, int to, double share, int face)
    {
        ref var start = ref patch.Corners[from];
        ref var end = ref patch.Corners[to];
        var position = start.Position + Lattice.Snap((end.Position - start.Position) * share);

        // A step can run so close to the face's side that rounding would put the junction on it, where other faces meet.
        var across = Cube.Directions[face >> 1];
        var height = across * across.Dot(position);
        position = Lattice.SnapInFace(position - height, across) + height;

        int corner = patch.AddCorner(position, Junction.Blend(start.Normal, end.Normal, share));
        labels[corner] = 0;
        return corner;
    }

    private void Count(Float3 junction, byte fromMaterial, byte toMaterial)
    {
        lastJunction = junction;
        if (junctionCount++ > 0)
            return;

        firstJunction = junction;
        before = fromMaterial;
        after = toMaterial;
    }

    /// <summary>The rim runs counter-clockwise, so the material after the first junction lies to the right of the way to the second.</summary>
    private Tangent FindBorder(Patch patch)
    {
        var up = default(Float3);
        for (int point = 0; point < patch.PointCount; point++)
            up += patch.Corners[patch.Rim[point].Arriving].Normal + patch.Corners[patch.Rim[point].Leaving].Normal;
        return new() { Point = firstJunction, Normal = (lastJunction - firstJunction).Cross(up).UnitOr(default) };
    }

    private void PaintCorner(Patch patch, int number, byte ground, bool isRound)
    {
        ref var corner = ref patch.Corners[number];
        if (corner.Point >= 0)
        {
            labels[number] = pointLabels[corner.Point];
        }
        else if (junctionCount == 0 && isRound)
        {
            labels[number] = ground;
        }
        else
        {
            double side = isRound ? Border.HeightAt(corner.Position) : 0;
            labels[number] = side > Clearance ? after : side < -Clearance ? before : (byte)0;
        }

        if (corner.Material == 0)
            corner.Material = labels[number] != 0 ? labels[number] : ground;
    }
}
