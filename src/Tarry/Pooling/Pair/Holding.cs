using Tarry.Numerics;

namespace Tarry.Pooling.Pair;

/// <summary>
/// What holding the first customer is worth at every virtual value, in one pass upwards: hers only decays, so each value needs only
/// those below it. Cells are split where the events' outcome is not straight, which also finds its jumps and the thin layers beside them.
/// </summary>
internal sealed class Holding
{
    private const double Straightness = 2e-6;
    private readonly PairMarket market;
    private readonly double eventRate;
    private readonly Func<double, Prospect> outcome;
    private readonly Prospect[] outcomes;

    /// <param name="market">The rates.</param>
    /// <param name="eventRate">How soon something happens, which may be at once.</param>
    /// <param name="outcome">What then follows on average, by her virtual value at that time.</param>
    /// <param name="start">Rising places from 0, to be refined.</param>
    /// <param name="scale">A typical amount of money.</param>
    public Holding(PairMarket market, double eventRate, Func<double, Prospect> outcome, double[] start, double scale)
    {
        (this.market, this.eventRate, this.outcome) = (market, eventRate, outcome);
        List<(double Place, Prospect Outcome)> nodes = [(0, outcome(0))];
        void Reach(double place, Prospect there)
        {
            (double from, Prospect here) = nodes[^1];
            double middle = (from + place) / 2;
            Prospect between = outcome(middle), off = between - (0.5 * (here + there));
            double bend = Math.Abs(off.Factor) + Math.Abs(off.FirstServed) + Math.Abs(off.SecondServed) + (Math.Abs(off.SecondUtility) / scale);
            if (bend > Straightness && bend * (place - from) > 1e-10 * place && place - from > 1e-12 * scale)
            {
                Reach(middle, between);
                Reach(place, there);
            }
            else
            {
                nodes.AddRange((middle, between), (place, there));
            }
        }

        foreach (double place in start.Skip(1))
        {
            Reach(place, outcome(place));
        }

        (Places, outcomes) = ([.. nodes.Select(node => node.Place)], [.. nodes.Select(node => node.Outcome)]);
        Values = new Prospect[Places.Length];
        for (int i = 0; i < Values.Length; i++)
        {
            Values[i] = Step(Math.Max(0, i - 1), Places[i], outcomes[i]);
        }
    }

    public double[] Places { get; }

    public Prospect[] Values { get; }

    public Prospect At(double virtualValue) => Step(Math.Max(0, Grid.Floor(Places, virtualValue)), virtualValue, outcome(virtualValue));

    private Prospect Step(int from, double to, in Prospect there)
    {
        if (double.IsInfinity(eventRate))
        {
            return there;
        }

        DecayStep Across(double discount) => DecayStep.Across(Places[from], to, eventRate + discount, market.DecayRate);
        DecayStep profit = Across(market.DiscountRate), factor = Across(market.DiscountRate + market.DecayRate);
        DecayStep decay = Across(market.DecayRate), plain = Across(0);
        return Values[from].Weighted(profit.Carried, factor.Carried, decay.Carried, plain.Carried)
            + (eventRate * (outcomes[from].Weighted(profit.OfLower, factor.OfLower, decay.OfLower, plain.OfLower)
                + there.Weighted(profit.OfUpper, factor.OfUpper, decay.OfUpper, plain.OfUpper)));
    }
}
