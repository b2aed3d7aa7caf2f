namespace Tarry.Timing.Solving;

/// <summary>
/// The best single price in each state: problem (18)–(20) of the paper. It is 1, v₁ or v₂, and all who accept are rationed alike.
/// The value is not concave, so it is iterated on a list of backlogs.
/// </summary>
internal sealed class SurgePolicy
{
    private const double Settled = 1e-12;
    private const int MostSweeps = 3000;

    // A full step would swing for ever between building a backlog and clearing it, when the discount factor is near 1.
    private const double Step = 0.8;
    private readonly ScaledMarket market;
    private readonly double[] prices;
    private readonly BacklogStates states;
    private readonly double[] future;

    public SurgePolicy(ScaledMarket market, int size, CancellationToken cancellation)
    {
        this.market = market;
        prices = [.. new[] { 1, market.TimelyValue, market.LateValue }.Distinct()];
        states = new BacklogStates(market, size, [.. prices.Select(Move)]);
        future = new double[states.Backlogs.Length];
        (double Profit, BacklogMix Next)[][] choices = Array.ConvertAll(states.Backlogs, Choices);
        double[] changes = new double[future.Length];
        for (int sweep = 0; sweep < MostSweeps && (sweep == 0 || EstimatedError > Settled); sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            double emptyGain = Gain(choices[0]);
            for (int state = 0; state < future.Length; state++)
            {
                changes[state] = (market.Discount * (Gain(choices[state]) - emptyGain)) - future[state];
            }

            for (int state = 0; state < future.Length; state++)
            {
                future[state] += Step * changes[state];
            }

            EstimatedError = (changes.Max() - changes.Min()) / emptyGain;
        }
    }

    /// <summary>MacQueen's bound on the error of the value on these states, as a share of it.</summary>
    public double EstimatedError { get; }

    /// <summary>Of tied prices, the highest.</summary>
    public double Price(double demand, double backlog)
    {
        (double Price, double Value) best = (1, double.NegativeInfinity);
        foreach (double price in prices)
        {
            PeriodOutcome period = Post(price, demand, backlog);
            double value = period.Profit + states.Locate(period.Deferred).Of(future);
            best = value > best.Value * (1 + ScaledMarket.Tie) ? (price, value) : best;
        }

        return best.Price;
    }

    public PeriodOutcome Act(double demand, double backlog) => Post(Price(demand, backlog), demand, backlog);

    private Func<double, double, double> Move(double price) => (demand, backlog) => Post(price, demand, backlog).Deferred;

    private (double Profit, BacklogMix Next)[] Choices(double backlog)
    {
        var choices = new (double Profit, BacklogMix Next)[market.Demands.Length * prices.Length];
        for (int i = 0; i < choices.Length; i++)
        {
            PeriodOutcome period = Post(prices[i % prices.Length], market.Demands[i / prices.Length], backlog);
            choices[i] = (period.Profit, states.Locate(period.Deferred));
        }

        return choices;
    }

    private double Gain((double Profit, BacklogMix Next)[] choices)
    {
        double gain = 0;
        for (int level = 0; level < market.Demands.Length; level++)
        {
            double best = double.NegativeInfinity;
            foreach ((double profit, BacklogMix next) in choices.AsSpan(level * prices.Length, prices.Length))
            {
                best = double.MaxNative(best, profit + next.Of(future));
            }

            gain += market.Probabilities[level] * best;
        }

        return gain;
    }

    private PeriodOutcome Post(double price, double demand, double backlog)
    {
        double rush = market.RushShare * demand;
        double patient = price <= market.TimelyValue ? market.Patient(demand) : 0;
        double accepting = rush + patient + (price <= market.LateValue ? backlog : 0);
        double servedShare = 1 / Math.Max(accepting, 1);
        return new PeriodOutcome(
            market.Patient(demand) - (servedShare * patient),
            price * servedShare * accepting,
            servedShare * ((rush * (1 - price)) + (patient * (market.TimelyValue - price))),
            servedShare * accepting);
    }
}
