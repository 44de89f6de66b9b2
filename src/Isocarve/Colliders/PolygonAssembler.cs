namespace Isocarve;

/// <summary>Joins the chunks' chains into loops, and puts each hole in the smallest piece around it.</summary>
internal static class PolygonAssembler
{
    public static List<Polygon> Assemble(ChunkGrid grid, OutlineBuilder builder, double tolerance, double voxelSize)
    {
        var loops = Loops(grid, builder).ToLookup(loop => Polygon.TwiceArea(loop) > 0);
        var pieces = loops[true].OrderBy(loop => Polygon.TwiceArea(loop))
            .Select(loop => (Loop: loop, Shape: new Polygon(loop), Holes: new List<Double2[]>())).ToList();
        foreach (var hole in loops[false])
            pieces.Find(piece => piece.Shape.Contains(hole[0])).Holes?.Add(hole);

        var simplifier = new Simplifier();
        simplifier.KeepClearOf(loops.SelectMany(kind => kind).SelectMany(loop => loop).ToArray());
        Double2[] Finish(Double2[] loop)
        {
            int count = simplifier.Simplify(loop, isLoop: true, tolerance);
            count = new ChainSpacing(voxelSize).Thin(loop.AsSpan(0, count), isLoop: true);
            return [.. loop.Take(count).Select(point => point * voxelSize)];
        }

        // A loop that is too small for an engine is left out.
        pieces.Reverse();
        var finished = pieces.ConvertAll(piece => (Loop: Finish(piece.Loop), Holes: piece.Holes.Select(Finish).Where(hole => hole.Length >= 3)));
        return [.. finished.Where(piece => piece.Loop.Length >= 3).Select(piece => Polygon.WithHoles(piece.Loop, piece.Holes))];
    }

    private static IEnumerable<Double2[]> Loops(ChunkGrid grid, OutlineBuilder builder)
    {
        var outlines = new Outlines();
        var chains = new Dictionary<Double2, Double2[]>();
        var starts = new List<Double2>();
        foreach (var key in grid.SortedKeys())
        {
            builder.Build(grid, voxelSize: 1, key, outlines, exactTo: 0);
            foreach (var chain in outlines.Chains.ToArray())
            {
                var points = Array.ConvertAll(outlines.PointsOf(chain).ToArray(), point => outlines.Origin + point);
                chains[points[0]] = chain.IsLoop ? [.. points, points[0]] : points;
                starts.Add(points[0]);
            }
        }

        foreach (var start in starts)
        {
            var loop = new List<Double2>();
            for (var point = start; chains.Remove(point, out var chain); point = chain[^1])
                loop.AddRange(new ArraySegment<Double2>(chain, 0, chain.Length - 1));
            if (loop.Count > 2)
                yield return [.. loop];
        }
    }
}
