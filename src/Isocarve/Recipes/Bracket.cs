using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Two places on an edge with a zero between them. The value is negative at just one.</summary>
internal struct Bracket(double latest, double atLatest, double other, double atOther)
{
    /// <summary>After this many tries, the function is not smooth, and halving takes over.</summary>
    private const int SecantTries = 8;

    /// <summary>Whether the zero is that near a place between the two, judging by the slopes to both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool IsNearZero(double place, double value, double tolerance)
    {
        double size = Math.Abs(value);
        bool byLatest = size * Math.Abs(place - latest) <= tolerance * Math.Abs(value - atLatest);
        bool byOther = size * Math.Abs(place - other) <= tolerance * Math.Abs(value - atOther);
        return (byLatest & byOther) || Math.Abs(latest - other) <= tolerance;
    }

    /// <summary>Takes in the value at a place between the two, and returns the next place to try, by Anderson and Björck's rule.</summary>
    public double Narrow(double place, double value, int tries)
    {
        if ((value < 0) != (atLatest < 0))
        {
            other = latest;
            atOther = atLatest;
        }
        else if (tries > 0)
        {
            // An end that stays twice counts for less, or the search would creep up from one side.
            double weight = 1 - value / atLatest;
            atOther *= weight > 0 ? weight : 0.5;
        }

        latest = place;
        atLatest = value;
        double share = atLatest / (atLatest - atOther);
        return Scalar.Lerp(latest, other, tries < SecantTries && share is > 0 and < 1 ? share : 0.5);
    }
}
