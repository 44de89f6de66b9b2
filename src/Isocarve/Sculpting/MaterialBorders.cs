namespace Isocarve;

/// <summary>
/// Carries the borders between materials on into ground that a brush adds or lays bare. The nearest stored piece of a border is a
/// plane, and that plane decides. Taking the nearest sample's material instead would make the border a staircase.
/// </summary>
internal static class MaterialBorders
{
    /// <summary>How many voxels away a border is looked for. One stroke seldom moves the surface further.</summary>
    private const int Reach = 2;

    /// <summary>The material for a new sample, when the surface nearest to it shows <paramref name="shown"/>.</summary>
    public static byte MaterialAt(Terrain terrain, Int3 place, byte shown)
    {
        var border = Nearest(terrain.Grid, place, offset: default, shown, other: 0);
        return border.Exists && border.HeightOf(default) > 0 && !terrain.IsProtected(border.Other) ? border.Other : shown;
    }

    /// <summary>The crossing of an edge between two solids.</summary>
    public static Crossing Between(ChunkGrid grid, in EdgeChange change)
    {
        int axis = change.Axis;
        var border = Nearest(grid, change.Place, Double3.Along(axis, 0.5), change.Start.Material, change.End.Material);
        return border.Exists && border.Normal[axis] > 0 ? border.CrossingOn(axis) : change.Fallback(soft: true).Crossing;
    }

    /// <summary>The skin of a surface edge, if a border passes between its solid sample and the surface.</summary>
    public static Skin SkinUnder(Terrain terrain, in EdgeChange change, Crossing surface)
    {
        int axis = change.Axis;
        bool startIsSolid = change.Start.IsSolid;
        var onSurface = Double3.Along(axis, surface.Position);
        var border = Nearest(terrain.Grid, change.Place, onSurface, (byte)(change.Start.Material | change.End.Material), other: 0);
        if (!border.Exists || border.HeightOf(onSurface) <= 0 || border.HeightOf(Double3.Along(axis, startIsSolid ? 0 : 1)) >= 0)
            return default;
        return terrain.IsProtected(border.Other) ? default : Skin.Between(border.Other, border.CrossingOn(axis), surface, startIsSolid);
    }

    /// <summary>The border of a material that is nearest to an offset from a sample. With an <paramref name="other"/> of 0, any will do.</summary>
    private static Border Nearest(ChunkGrid grid, Int3 sample, Double3 offset, byte own, byte other)
    {
        var search = new Search(sample, offset, own, other);
        var one = grid.Layout.One;
        grid.VisitEdges(new(sample - one * Reach, sample + one * Reach), ref search);
        return search.Best;
    }

    /// <param name="Point">Where it was stored, from the sample that was asked about.</param>
    /// <param name="Normal">Points to the side of the other material.</param>
    /// <param name="Other">That material.</param>
    /// <param name="IsSoft">See <see cref="Crossing.IsSoft"/>.</param>
    private readonly record struct Border(Double3 Point, Double3 Normal, byte Other, bool IsSoft)
    {
        public bool Exists => Other != 0;

        public double HeightOf(Double3 point) => Normal.Dot(point - Point);

        public Crossing CrossingOn(int axis) => Crossing.At(Normal.Dot(Point) / Normal[axis], Normal[axis] > 0 ? Normal : -Normal, IsSoft);
    }

    private struct Search(Int3 sample, Double3 offset, byte own, byte other) : IEdgeVisitor
    {
        public Border Best;
        private double leastSquared = double.MaxValue;
        private int bestRank;

        public void Visit(Int3 start, int axis, in Edge edge)
        {
            if (edge.HasBlock || (edge.IsSurface && !edge.Skin.Exists))
                return;

            // A skin stands in for the empty end of its edge.
            byte first = edge.Start.IsSolid ? edge.Start.Material : edge.Skin.Material;
            byte second = edge.End.IsSolid ? edge.End.Material : edge.Skin.Material;
            byte across = first == own ? second : first;
            if ((first != own && second != own) || (other != 0 && across != other))
                return;

            var crossing = edge.IsSurface ? edge.Skin.Border : edge.Crossing;
            var from = start - sample;
            var point = from.ToDouble() + Double3.Along(axis, crossing.Position);
            double squared = (point - offset).Dot(point - offset);

            // The edges come chunk by chunk, so a tie goes by place.
            const int Side = 2 * Reach + 1;
            int rank = axis + 3 * (from.X + Side * (from.Y + Side * from.Z));
            if (squared > leastSquared || (squared == leastSquared && rank > bestRank))
                return;

            leastSquared = squared;
            bestRank = rank;
            Best = new(point, first == own ? crossing.Normal : -crossing.Normal, across, crossing.IsSoft);
        }
    }
}
