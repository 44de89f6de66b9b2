using static Isocarve.ShrinkingMesh;

namespace Isocarve;

/// <summary>
/// Removes a mesh's points by moving each onto a neighbour, so the points that remain are exact and keep their normals. It first merges
/// what is flat, which needs no measuring, and then spends the tolerance in stages, so that the cheapest collapses come first.
/// </summary>
internal sealed class Collapser
{
    /// <summary>A collapse makes no face thinner than this many voxels, unless it was already. Floats would round it into a line.</summary>
    private const double LeastHeight = 2e-3;

    /// <summary>One collapse turns no face by more than 60 degrees, and no face ends further than that from its corner's normal.</summary>
    private const double TurnCosine = 0.5;

    /// <summary>Held back from the tolerance, in voxels, for what the flat merges have added up to.</summary>
    private const double FlatDrift = 5 * Ring.Flatness;

    private static readonly double[] Stages = [0.25, 0.5, 1];

    /// <summary>Points that another mesh shares. They stay, and no new edge joins two, since the other mesh might make the same edge.</summary>
    public Buffer<bool> Pinned = new();

    private readonly Ring ring;
    private readonly DriftCheck drift;
    private readonly TangleCheck tangles;
    private Buffer<int> waiting = new(), waitingNext = new();
    private Buffer<bool> isWaiting = new(), isOnRim = new();

    /// <summary>The last pass in which each point took in another. It then sits that pass out, which keeps the faces even in size.</summary>
    private Buffer<int> grewIn = new();
    private Buffer<double> spokeSquares = new();
    private int pass;

    public Collapser()
    {
        ring = new(Mesh);
        drift = new(Mesh);
        tangles = new(Mesh);
    }

    public ShrinkingMesh Mesh { get; } = new();

    /// <summary>Simplifies the loaded mesh, to within a tolerance in voxels.</summary>
    public void Run(double tolerance)
    {
        pass = 0;
        ring.Begin();
        grewIn.Reset(Mesh.Points.Count).Clear();
        isOnRim.Reset(Mesh.Points.Count).Clear();
        RunStage(limit: 0);

        double usable = (tolerance - FlatDrift) * DriftCheck.GentleCosine;
        if (usable <= 0 || Mesh.LiveFaces == 0)
            return;

        drift.Begin(usable);
        tangles.Refresh(isNewMesh: true);
        foreach (double share in Stages)
            RunStage(usable * share);
    }

    /// <summary>Tries every point, and then again whenever its ring has changed. A limit of 0 merges only what is flat.</summary>
    private void RunStage(double limit)
    {
        isWaiting.Reset(Mesh.Points.Count).Clear();
        for (int point = 0; point < Mesh.Points.Count; point++)
            Await(point);

        while (waitingNext.Count > 0)
        {
            (waiting, waitingNext) = (waitingNext, waiting);
            waitingNext.Count = 0;
            pass++;
            if (limit > 0)
                tangles.Refresh(isNewMesh: false);
            foreach (int point in waiting.Span)
            {
                isWaiting[point] = false;
                if (grewIn[point] == pass)
                    Await(point);
                else if (ring.TryLoad(point, mustBeFlat: limit == 0))
                    TryRemove(limit);
            }
        }
    }

    private void Await(int point)
    {
        if (isWaiting[point] || Pinned[point])
            return;

        isWaiting[point] = true;
        waitingNext.Add(point);
    }

    /// <summary>Takes the shortest spoke that will do.</summary>
    private void TryRemove(double limit)
    {
        var squares = spokeSquares.Reset(ring.IsOpen ? ring.Faces + 1 : ring.Faces);
        for (int spoke = 0; spoke < squares.Length; spoke++)
        {
            bool mayUse = ring.Split == 0 || spoke == 0 || spoke == ring.Split;
            squares[spoke] = mayUse ? Trigon.Square(ring.PointAt(spoke) - Mesh.Points[ring.Centre]) : double.PositiveInfinity;
        }

        for (int spoke = TakeLeast(squares); spoke != None; spoke = TakeLeast(squares))
        {
            if (!KeepsFaces(spoke) || !KeepsTopology(spoke))
                continue;
            if (limit > 0 && !(drift.KeepsOldNear(ring, spoke, limit) && drift.KeepsNewNear(ring, spoke) && tangles.Allows(ring, spoke)))
                continue;

            Remove(spoke, isMeasured: limit > 0);
            return;
        }
    }

    private static int TakeLeast(Span<double> values)
    {
        int least = 0;
        for (int i = 1; i < values.Length; i++)
            least = values[i] < values[least] ? i : least;
        if (double.IsPositiveInfinity(values[least]))
            return None;

        values[least] = double.PositiveInfinity;
        return least;
    }

    private void Remove(int spoke, bool isMeasured)
    {
        if (isMeasured)
            drift.Accept(ring);
        Mesh.Collapse(ring, spoke);
        if (isMeasured)
            tangles.Accept(ring);

        grewIn[ring.Rim[spoke]] = pass;
        foreach (int point in ring.Rim.Span)
            Await(point);
    }

    private static bool IsWithinTurn(Double3 a, Double3 b) =>
        a.Dot(b) > 0 && a.Dot(b) * a.Dot(b) >= TurnCosine * TurnCosine * Trigon.Square(a) * Trigon.Square(b);

    private bool KeepsFaces(int spoke)
    {
        for (int face = 0; face < ring.Faces; face++)
        {
            if (ring.IsBeside(face, spoke))
                continue;

            var before = ring.Before(face);
            var after = ring.After(face, spoke);
            var oldNormal = before.Cross;
            var newNormal = after.Cross;
            Double3 shading = Mesh.Normals[Mesh.VertexAt[Next(ring.Corners[face])]];
            if (!IsWithinTurn(oldNormal, newNormal) || (!IsWithinTurn(newNormal, shading) && IsWithinTurn(oldNormal, shading)))
                return false;

            double height = after.SquaredHeight;
            if (height < LeastHeight * LeastHeight && height < before.SquaredHeight)
                return false;
        }

        return true;
    }

    /// <summary>The edges that a collapse makes must not be there already, or the surface would be pinched.</summary>
    private bool KeepsTopology(int spoke)
    {
        int target = ring.Rim[spoke];
        MarkRim(true);
        for (int face = 0; face < ring.Faces; face++)
        {
            if (ring.IsBeside(face, spoke))
                isOnRim[ring.Rim[face]] = isOnRim[ring.Rim[face + 1]] = false;
        }

        bool isSound = true;
        foreach (int point in ring.Rim.Span)
            isSound &= !(isOnRim[point] && Pinned[point] && Pinned[target]);

        for (int corner = Mesh.FirstCorner(target); corner != None && isSound; corner = Mesh.CornerAfter(corner))
            isSound = !isOnRim[Mesh.PointAt[Next(corner)]] && !isOnRim[Mesh.PointAt[Previous(corner)]];

        MarkRim(false);
        bool isTetrahedron = ring.Faces == 3 && !ring.IsOpen && IsFoldedOver(spoke);
        return isSound && !isTetrahedron;
    }

    /// <summary>Whether the one face that a ring of three leaves is already there, facing the other way.</summary>
    private bool IsFoldedOver(int spoke)
    {
        for (int corner = Mesh.FirstCorner(ring.Rim[spoke]); corner != None; corner = Mesh.CornerAfter(corner))
        {
            if (Mesh.PointAt[Next(corner)] == ring.Rim[(spoke + 2) % 3] && Mesh.PointAt[Previous(corner)] == ring.Rim[(spoke + 1) % 3])
                return true;
        }

        return false;
    }

    private void MarkRim(bool value)
    {
        foreach (int point in ring.Rim.Span)
            isOnRim[point] = value;
    }
}
