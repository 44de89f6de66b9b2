namespace Isocarve;

/// <summary>Finds where one step of a recipe is 0 along some edges, and its gradient there.</summary>
internal sealed class ZeroFinder
{
    /// <summary>How near the search comes, in voxels, before one step along the gradient does the rest. That about squares the error.</summary>
    private const double RoundTolerance = 1.0 / 256;

    /// <summary>The same for a plain step, whose gradient must be taken on the right side of a crease. It is half a step of a crossing.</summary>
    private const double PlainTolerance = 0.5 / Crossing.Steps;

    /// <summary>Enough for halving alone to reach either tolerance.</summary>
    private const int MostTries = 32;

    private readonly ColumnSheet sheet;
    private readonly GradientFinder gradients;
    private readonly EdgePoints guess;
    private readonly CrossingPacker packer = new();
    private readonly Bracket[] brackets = new Bracket[Batch.Size];
    private readonly Doubles[] rises = Batch.New(), here = Batch.New();

    public ZeroFinder(FormulaProgram program, FormulaRanges ranges, ColumnSheet sheet, GroundSampler sampler)
    {
        this.sheet = sheet;
        gradients = new(program, ranges, sheet, sampler);
        guess = new(new(program, ranges));
    }

    public void ForgetColumns() => gradients.ForgetColumns();

    /// <summary>The step must have the given sign at just one end of each stretch.</summary>
    public void Find(in EdgeSearch search, Step step, bool negative, ulong wanted)
    {
        var edges = search.Edges;
        var atFrom = search.From.Batch.Values(step, wanted);
        var atTo = search.To.Batch.Values(step, wanted);
        for (int i = 0; i < rises.Length; i++)
        {
            var from = search.From.Positions[i];
            var to = search.To.Positions[i];
            rises[i] = (atTo[i] - atFrom[i]) / (to - from);
            guess.Positions[i] = Batch.Lerp(from, to, Batch.Saturate(atFrom[i] / (atFrom[i] - atTo[i])));
        }

        // A straight line is exact up a column to a height. It also does for buried borders, which are most of a chunk's crossings.
        bool isLinear = step.Height is not null && edges.IsUpright;
        if (!isLinear && (search.IsSeen || step.IsPlain))
            FindExactly(search, step, negative, wanted);
        else
            gradients.FindAtStarts(edges, step, wanted, rises, packer.Normals);

        FaceEnds(edges.Axis);
        packer.Pack(guess.Positions, edges.Axis, soft: !step.IsPlain, wanted, search.Results);
    }

    private void FindExactly(in EdgeSearch search, Step step, bool negative, ulong wanted)
    {
        var edges = search.Edges;
        double tolerance = step.IsPlain ? PlainTolerance : RoundTolerance;
        guess.Place(sheet, edges);
        Narrow(search, step, negative, wanted, tolerance);

        here.Set(guess.Batch.Values(step, wanted));
        gradients.Find(edges, guess.Batch, step, wanted, here, packer.Normals);

        // The limit keeps a jump in the formula, whose gradient says nothing, from throwing the crossing off.
        var along = packer.Normals[edges.Axis];
        var limit = Simd.Of(2 * tolerance);
        for (int i = 0; i < here.Length; i++)
        {
            var rest = here[i] / along[i];
            guess.Positions[i] -= Simd.IfLess(Simd.Abs(rest), limit, rest, Simd.Of(0));
        }
    }

    /// <summary>Moves the guesses until each is within the tolerance.</summary>
    private void Narrow(in EdgeSearch search, Step step, bool negative, ulong open, double tolerance)
    {
        var from = search.From.Positions.Scalars();
        var to = search.To.Positions.Scalars();
        var atFrom = search.From.Batch.Values(step, open).Scalars();
        var atTo = search.To.Batch.Values(step, open).Scalars();
        var positions = guess.Positions.Scalars();
        double sign = negative ? 1 : -1;
        for (int tries = 0; open != 0 && tries < MostTries; tries++)
        {
            var values = guess.Batch.Values(step, open).Scalars();
            for (ulong rest = open; rest != 0;)
            {
                int i = Bits.Pop(ref rest);
                ref var bracket = ref brackets[i];
                if (tries == 0)
                    bracket = new(from[i], sign * atFrom[i], to[i], sign * atTo[i]);
                if (bracket.IsNearZero(positions[i], sign * values[i], tolerance))
                    open &= ~(1UL << i);
                else
                    positions[i] = bracket.Narrow(positions[i], sign * values[i], tries);
            }

            if (open != 0)
                guess.Move(search.Edges, open);
        }
    }

    /// <summary>Turns the gradients towards the edges' ends. One that still points back along its edge is of no use, and is dropped.</summary>
    private void FaceEnds(int axis)
    {
        var normals = packer.Normals;
        var zero = Simd.Of(0);
        for (int i = 0; i < rises.Length; i++)
        {
            var sign = Simd.IfLess(rises[i], zero, Simd.Of(-1), Simd.Of(1));
            sign = Simd.IfLess(normals[axis][i] * sign, zero, zero, sign);
            normals[0][i] *= sign;
            normals[1][i] *= sign;
            normals[2][i] *= sign;
        }
    }
}
