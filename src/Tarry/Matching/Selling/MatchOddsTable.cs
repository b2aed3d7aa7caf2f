namespace Tarry.Matching.Selling;

/// <summary>
/// One side's average prospect over the horizon, interpolated so that a quote costs the same in a market of any size.
/// Nodes are computed when first needed. Threads that race for one store the same value.
/// </summary>
internal sealed class MatchOddsTable
{
    /// <summary>A bound on the interpolation's error, as a share of the largest compensation.</summary>
    public const double Error = 1e-5;

    private const int Steps = 512;
    private readonly OddsNode?[] nodes = new OddsNode?[Steps + 1];
    private readonly double ownRate;
    private readonly double otherRate;
    private readonly double horizon;
    private readonly bool seesNobody;
    private readonly double gap;
    private readonly double reach;

    public MatchOddsTable(double ownRate, double otherRate, double horizon, bool seesNobody)
    {
        this.ownRate = ownRate;
        this.otherRate = otherRate;
        this.horizon = horizon;
        this.seesNobody = seesNobody;

        // Prospects change within one order's time of either end, so nodes are even in ln((gap + t) / (gap + T − t)).
        gap = horizon / (1 + ((ownRate + otherRate) * horizon));
        reach = Math.Log((gap + horizon) / gap);
    }

    public MatchOdds At(double time)
    {
        double place = Steps / 2 * (1 + (Math.Log((gap + time) / (gap + horizon - time)) / reach));
        int first = Math.Clamp((int)place - 1, 0, Steps - 3);
        double offset = place - first;
        double chance = 0;
        double stayPerMatch = 0;

        // Lagrange's cubic through four nodes.
        ReadOnlySpan<double> weights =
        [
            (1 - offset) * (offset - 2) * (offset - 3) / 6,
            offset * (offset - 2) * (offset - 3) / 2,
            offset * (1 - offset) * (offset - 3) / 2,
            offset * (offset - 1) * (offset - 2) / 6,
        ];
        for (int i = 0; i < weights.Length; i++)
        {
            OddsNode node = nodes[first + i] ??= Compute(first + i);
            chance += weights[i] * node.Chance;
            stayPerMatch += weights[i] * node.StayPerMatch;
        }

        chance = Math.Clamp(chance, 1e-30, 1);
        return new MatchOdds(chance, chance * Math.Max(stayPerMatch, 0));
    }

    private OddsNode Compute(int index)
    {
        double ratio = Math.Exp(reach * ((2.0 * index / Steps) - 1));
        double time = Math.Clamp(((ratio * (gap + horizon)) - gap) / (1 + ratio), 0, horizon);
        var odds = MatchOdds.OnAverage(ownRate, otherRate, time, horizon - time, seesNobody);
        return new OddsNode(odds.Chance, odds.StayPerMatch);
    }

    private sealed record OddsNode(double Chance, double StayPerMatch);
}
