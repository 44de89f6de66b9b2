using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>An edge whose samples have been edited and which now needs its crossing.</summary>
internal struct EdgeChange
{
    /// <summary>The place of the edge's first sample in the world.</summary>
    public Int3 Place;
    public int Axis;
    public Edge Before;
    public Voxel Start, End;
    public bool TouchedStart, TouchedEnd;

    /// <summary>Where the edge leaves the terrain's bounds, if it does.</summary>
    public Crossing? Wall;

    /// <summary>Set by the edit if it gives the edge an exact crossing of a ball so wide that no two of those make a crease.</summary>
    public bool IsOnWideBall;

    public readonly Int3 EndPlace => Place + Int3.Along(Axis);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Edge With(Crossing crossing, Skin skin = default) => new(Start, End, crossing, skin);

    /// <summary>For an edit that knows nothing of this edge: the old crossing if it still applies, else the bounds or the midpoint.</summary>
    public readonly Edge Fallback(bool soft)
    {
        if (Before.Start == Start && Before.End == End)
            return Before;

        bool applies = Before.IsCrossed && !Before.HasBlock && Before.Start.IsSolid == Start.IsSolid && Before.End.IsSolid == End.IsSolid;
        return With(applies ? Before.Crossing : Wall ?? Crossing.Midpoint(Axis, soft));
    }
}
