using Tarry.Input;
using Tarry.Timing.Reporting;
using Tarry.Timing.Solving;

namespace Tarry.Timing;

/// <summary>The best menu in every state of a timing market, and what it earns. It may be shared between threads.</summary>
public sealed class TimingSolution
{
    private const double LargestError = 1e-3;
    private const double SmallestShare = 1e-11;
    private const double SmallestGain = 1e-6;

    internal TimingSolution(TimingMarket market, CancellationToken cancellation)
    {
        Market = market;
        Scaled = new ScaledMarket(market);
        Policy = new DeferralPolicy(Scaled, Scaled.TimelyMargin, cancellation);
        Steady = SteadyState.Of(Scaled, Policy, cancellation);

        // Proposition 7: who knows each customer's kind gives up nothing on the rush price.
        var planner = new DeferralPolicy(Scaled, Scaled.TimelyValue, cancellation);
        var firstBest = SteadyState.Of(Scaled, planner, cancellation);
        (SurgePolicy, SteadyState surge) = SteadyState.OfSurge(Scaled, cancellation);
        (Optimal, FirstBest, Surge) = (InRealUnits(Steady), InRealUnits(firstBest), InRealUnits(surge));
        double error = new[]
        {
            Policy.EstimatedError + Steady.EstimatedError,
            planner.EstimatedError + firstBest.EstimatedError,
            SurgePolicy.EstimatedError + surge.EstimatedError,
        }.Max();
        Accuracy = new Accuracy(error <= LargestError, error, Policy.Sweeps);
    }

    /// <summary>The market that this solves.</summary>
    public TimingMarket Market { get; }

    /// <summary>The error is the largest among the three policies. A step is one sweep of value iteration for the menu.</summary>
    public Accuracy Accuracy { get; }

    /// <summary>Sentences on anything to know before acting on the result.</summary>
    public IReadOnlyList<string> Warnings => [.. TimingWarnings.For(this)];

    /// <summary>The paper's region, from "1" and "2a" to "3c"; null where its Assumptions 1 and 2 do not hold.</summary>
    public string? Region => TimingRegions.Of(Scaled);

    /// <summary>The menu.</summary>
    public TimingAverages Optimal { get; }

    /// <summary>The best single price in each state.</summary>
    public TimingAverages Surge { get; }

    /// <summary>A platform that knows each customer's kind, and so keeps the whole surplus.</summary>
    public TimingAverages FirstBest { get; }

    /// <summary>
    /// Whether neither the platform nor its customers do worse under the menu than under surge, and one of them does better.
    /// </summary>
    public bool IsParetoImprovement
    {
        get
        {
            double noise = Math.Max(SmallestGain, Accuracy.EstimatedError) * Optimal.TotalSurplus;
            double platform = Optimal.Profit - Surge.Profit;
            double customers = Optimal.ConsumerSurplus - Surge.ConsumerSurplus;
            return Math.Min(platform, customers) >= -noise && Math.Max(platform, customers) > noise;
        }
    }

    /// <summary>
    /// The backlogs, in customers and rising, with which periods start in the long run, and the share of periods for each.
    /// </summary>
    public IReadOnlyList<(double Backlog, double Probability)> Backlogs =>
        [
            .. Steady.Backlogs.Zip(Steady.Shares, (backlog, share) => (backlog * Market.Capacity, share))
                .Where(state => state.share > SmallestShare),
        ];

    internal ScaledMarket Scaled { get; }

    internal DeferralPolicy Policy { get; }

    internal SurgePolicy SurgePolicy { get; }

    internal SteadyState Steady { get; }

    /// <summary>
    /// The menu for a period with this many new customers, at one of the levels or not, and this many deferred from the last.
    /// </summary>
    public TimingMenu At(double demand, double backlog)
    {
        demand = Require.NotNegative(demand, nameof(demand)) / Market.Capacity;
        backlog = Require.NotNegative(backlog, nameof(backlog)) / Market.Capacity;
        double timely = Policy.TimelyProbability(demand, backlog);
        double surge = SurgePolicy.Price(demand, backlog);
        return new TimingMenu
        {
            RushPrice = RushPrice(timely),
            TimelyProbability = timely,
            Deferred = Policy.Deferred(demand, backlog) * Market.Capacity,
            Value = Policy.Value(demand, backlog) * Market.Capacity * Market.RushValue,
            SurgePrice = surge == 1 ? Market.RushValue : surge == Scaled.TimelyValue ? Market.TimelyValue : Market.LateValue,
        };
    }

    /// <summary>Proposition 2(iv): the price at which a rush customer does just as well by posing as a patient one.</summary>
    internal double RushPrice(double timelyProbability) => double.Lerp(Market.RushValue, Market.TimelyValue, timelyProbability);

    private TimingAverages InRealUnits(SteadyState steady) => new()
    {
        Profit = steady.Average.Profit * Market.Capacity * Market.RushValue,
        ConsumerSurplus = steady.Average.ConsumerSurplus * Market.Capacity * Market.RushValue,
        Served = steady.Average.Served * Market.Capacity,
    };
}

/// <summary>Plain long-run averages per period, starting from no backlog.</summary>
public sealed record TimingAverages
{
    internal TimingAverages()
    {
    }

    /// <summary>What customers pay. Service costs nothing in this model.</summary>
    public double Profit { get; internal init; }

    /// <summary>What service is worth to customers, less what they pay.</summary>
    public double ConsumerSurplus { get; internal init; }

    /// <summary>Profit plus consumer surplus.</summary>
    public double TotalSurplus => Profit + ConsumerSurplus;

    /// <summary>Customers served, late ones included.</summary>
    public double Served { get; internal init; }
}

/// <summary>One period's menu. A patient customer pays her timely or her late value, whichever service she gets.</summary>
public sealed record TimingMenu
{
    internal TimingMenu()
    {
    }

    /// <summary>The price of certain service in this period (p_r).</summary>
    public double RushPrice { get; internal init; }

    /// <summary>A patient customer's chance of service in this period (q_t).</summary>
    public double TimelyProbability { get; internal init; }

    /// <summary>Customers carried into the next period (Γ*).</summary>
    public double Deferred { get; internal init; }

    /// <summary>Expected discounted profit from here on, with this period undiscounted (V).</summary>
    public double Value { get; internal init; }

    /// <summary>What surge pricing would charge everybody in the same state.</summary>
    public double SurgePrice { get; internal init; }
}
