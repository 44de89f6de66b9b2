namespace Isocarve;

/// <summary>
/// Fills each loop of a cell's outline as a cone. The apex is strictly inside the cell and the loop on its faces, so no triangle is flat.
/// </summary>
internal sealed class OutlineFiller(MeshRules rules)
{
    /// <summary>Two normals at one point of a loop show a crease when their dot product is under this.</summary>
    private const double CreaseCosine = 0.97;

    public void Fill(Span<RimStep> steps, Double3 corner, TerrainMesh mesh)
    {
        steps = WithoutPairs(steps);
        while (!steps.IsEmpty)
        {
            int count = GatherLoop(steps);
            FillLoop(steps[..count], corner, mesh);
            steps = steps[count..];
        }
    }

    /// <summary>Two crossings on one edge can be joined along it by both its faces. That loop of two points holds nothing.</summary>
    private static Span<RimStep> WithoutPairs(Span<RimStep> steps)
    {
        for (int i = steps.Length - 1; i > 0; i = Math.Min(i - 1, steps.Length - 1))
        {
            int other = 0;
            while (other < i && !steps[other].IsReverseOf(steps[i]))
                other++;
            if (other == i)
                continue;

            steps[i] = steps[^1];
            steps[other] = steps[^2];
            steps = steps[..^2];
        }

        return steps;
    }

    /// <summary>Moves all the steps that the first leads to to the front, and counts them.</summary>
    private static int GatherLoop(Span<RimStep> steps)
    {
        int count = 1;
        for (int reached = 0; reached < count; reached++)
        {
            for (int i = count; i < steps.Length; i++)
            {
                if (!steps[i].From.Position.Is(steps[reached].To.Position))
                    continue;

                (steps[i], steps[count]) = (steps[count], steps[i]);
                count++;
            }
        }

        return count;
    }

    private static bool HasCrease(Span<RimStep> loop)
    {
        foreach (var arriving in loop)
        {
            foreach (var leaving in loop)
            {
                if (arriving.To.Position.Is(leaving.From.Position) && arriving.To.Normal.Dot(leaving.From.Normal) < CreaseCosine)
                    return true;
            }
        }

        return false;
    }

    /// <summary>The point nearest the loop's middle where its sides' planes meet.</summary>
    private static Double3 OnCrease(Span<RimStep> loop, Double3 middle)
    {
        var fit = default(PlaneFit);
        foreach (var (from, to) in loop)
        {
            fit.Add((Float3)from.Normal, from.Normal.Dot(middle - from.Position));
            fit.Add((Float3)to.Normal, to.Normal.Dot(middle - to.Position));
        }

        return middle + fit.Solve();
    }

    private void FillLoop(Span<RimStep> loop, Double3 corner, TerrainMesh mesh)
    {
        var middle = default(Double3);
        var normal = default(Double3);
        double length = 0;
        foreach (var (from, to) in loop)
        {
            double weight = (to.Position - from.Position).Length;
            middle += (from.Position + to.Position) * weight;
            normal += (from.Normal + to.Normal) * weight;
            length += weight;
        }

        middle /= 2 * length;
        bool isCreased = HasCrease(loop);
        var apex = Crossing.Snap((isCreased ? OnCrease(loop, middle) : middle).Clamp(Crossing.Margin, 1 - Crossing.Margin));
        foreach (var (from, to) in loop)
        {
            var apexNormal = (isCreased ? from.Normal + to.Normal : normal).Normalized();
            int a = mesh.AddVertex(corner + from.Position, from.Normal, from.Material);
            int b = mesh.AddVertex(corner + to.Position, to.Normal, rules.BlendMaterials ? to.Material : from.Material);
            int c = mesh.AddVertex(corner + apex, apexNormal.Is(default) ? from.Normal : apexNormal, from.Material);
            mesh.AddTriangle(a, b, c);
        }
    }
}
