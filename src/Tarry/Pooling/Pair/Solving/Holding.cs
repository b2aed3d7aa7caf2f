using Tarry.Numerics;
using Tarry.Pooling.Solving;

namespace Tarry.Pooling.Pair.Solving;

/// <summary>
/// What holding the first customer is worth at every virtual value, in one pass upwards: hers only decays, so each value needs only
/// those below it. Cells are split where the events' outcome is not straight, which also finds its jumps and the thin layers beside them.
/// </summary>
internal sealed class Holding
{
    private const double Straightness = 2e-6;
    private readonly PairMarket market;
    private readonly double eventRate;
    private readonly Func<double, PairExpectation> outcome;
    private readonly PairExpectation[] outcomes;

    /// <param name="market">The rates.</param>
    /// <param name="eventRate">How soon something happens, which may be at once.</param>
    /// <param name="outcome">What then follows on average, by her virtual value at that time.</param>
    /// <param name="start">Rising places from 0, to be refined.</param>
    /// <param name="scale">A typical amount of money.</param>
    public Holding(PairMarket market, double eventRate, Func<double, PairExpectation> outcome, double[] start, double scale)
    {
        this.market = market;
        this.eventRate = eventRate;
        this.outcome = outcome;
        List<(double Place, PairExpectation Outcome)> nodes = [(0, outcome(0))];
        void Reach(double place, PairExpectation there)
        {
            (double from, PairExpectation here) = nodes[^1];
            double middle = (from + place) / 2;
            PairExpectation between = outcome(middle);
            PairExpectation off = between - (0.5 * (here + there));
            double bend = Math.Abs(off.Factor) + Math.Abs(off.FirstServed) + Math.Abs(off.SecondServed)
                + (Math.Abs(off.SecondUtility) / scale);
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

        Places = [.. nodes.Select(node => node.Place)];
        outcomes = [.. nodes.Select(node => node.Outcome)];
        Values = new PairExpectation[Places.Length];
        for (int i = 0; i < Values.Length; i++)
        {
            Values[i] = Step(Math.Max(0, i - 1), Places[i], outcomes[i]);
        }
    }

    public double[] Places { get; }

    public PairExpectation[] Values { get; }

    public PairExpectation At(double virtualValue) =>
        Step(Math.Max(0, Grid.Floor(Places, virtualValue)), virtualValue, outcome(virtualValue));

    private PairExpectation Step(int from, double to, in PairExpectation there)
    {
        if (double.IsInfinity(eventRate))
        {
            return there;
        }

        DecayStep Across(double discount) => DecayStep.Across(Places[from], to, eventRate + discount, market.DecayRate);
        DecayStep profit = Across(market.DiscountRate);
        DecayStep factor = Across(market.DiscountRate + market.DecayRate);
        DecayStep decay = Across(market.DecayRate);
        DecayStep plain = Across(0);
        return Values[from].Weighted(profit.Carried, factor.Carried, decay.Carried, plain.Carried)
            + (eventRate * (outcomes[from].Weighted(profit.OfLower, factor.OfLower, decay.OfLower, plain.OfLower)
                + there.Weighted(profit.OfUpper, factor.OfUpper, decay.OfUpper, plain.OfUpper)));
    }
}
