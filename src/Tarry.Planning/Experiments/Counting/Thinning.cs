using System.Runtime.CompilerServices;

namespace Tarry.Planning.Experiments.Counting;

/// <summary>Picks ever fewer of a run of trips whose length is not known, each weighted by the trips that it stands for.</summary>
internal struct Thinning
{
    private int seen;
    private int left;

    /// <summary>The next trip's weight, which is 0 for one that is passed over.</summary>
    /// <param name="inFull">So many are all taken; of twice as many, every second.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int inFull)
    {
        seen++;
        return --left > 0 ? 0 : left = 1 + (seen / inFull);
    }
}
