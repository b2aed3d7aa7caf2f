using Tarry.Input;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Timing.Solving;

/// <summary>A market in the paper's units, in which capacity and the rush value are 1.</summary>
internal sealed class ScaledMarket
{
    /// <summary>Values closer than this are tied.</summary>
    public const double Tie = 1e-10;

    private const double WidestRatio = 1e6;

    public ScaledMarket(TimingMarket market)
    {
        Require.That(
            market.TimelyValue <= market.RushValue,
            "timelyValue",
            $"{Format.Exact(market.TimelyValue)} is above rushValue, {Format.Exact(market.RushValue)}.",
            "Rush customers value service most: lower it, or set rushValue, which is 1 unless given.");
        Require.That(
            market.LateValue <= market.TimelyValue,
            "lateValue",
            $"{Format.Exact(market.LateValue)} is above timelyValue, {Format.Exact(market.TimelyValue)}.",
            "Late service cannot be worth more than timely service: lower it.");
        Require.That(
            double.IsFinite(market.RushValue * market.Capacity * WidestRatio * WidestRatio),
            "capacity",
            "With rushValue, it is too large to compute with.",
            "Use larger units.");
        RushShare = market.RushShare;
        TimelyValue = market.TimelyValue / market.RushValue;
        LateValue = market.LateValue / market.RushValue;
        Discount = market.DiscountFactor;
        IGrouping<double, DemandLevel>[] levels =
        [
            .. market.DemandLevels.Where(level => level.Probability > 0).GroupBy(level => level.Demand).OrderBy(same => same.Key),
        ];
        Demands = [.. levels.Select(same => same.Key / market.Capacity)];
        Probabilities = Require.Weights(levels.Select(same => same.Sum(level => level.Probability)));
        Require.That(
            Demands[^1] is <= WidestRatio and >= 1 / WidestRatio,
            "capacity",
            "It differs from the highest demand by a factor of over a million.",
            "Count both in customers per period.");
    }

    public double RushShare { get; }

    public double TimelyValue { get; }

    public double LateValue { get; }

    public double Discount { get; }

    /// <summary>The distinct levels that occur, rising.</summary>
    public double[] Demands { get; }

    public double[] Probabilities { get; }

    public double MeanDemand => Average(demand => demand);

    /// <summary>
    /// A = (v₁ − σ) / (1 − σ): what a timely service to a patient customer earns, net of the cut in the rush price that it forces.
    /// </summary>
    public double TimelyMargin => (TimelyValue - RushShare) / (1 - RushShare);

    public double Rush(double demand) => Math.Min(RushShare * demand, 1);

    public double Patient(double demand) => (1 - RushShare) * demand;

    /// <summary>The patient customers for whom there is no room, whatever the policy.</summary>
    public double Overflow(double demand) => Math.Clamp(demand - 1, 0, Patient(demand));

    /// <summary>At most so many of the levels, evenly picked from the highest down.</summary>
    public IEnumerable<double> SomeDemands(int most) =>
        Grid.Even(Demands.Length - 1, 0, most).Select(place => Demands[(int)Math.Round(place)]).Distinct();

    public double Average(Func<double, double> ofDemand)
    {
        double sum = 0;
        for (int level = 0; level < Demands.Length; level++)
        {
            sum += Probabilities[level] * ofDemand(Demands[level]);
        }

        return sum;
    }
}

/// <summary>What a policy does in one period, or on average, in the paper's units.</summary>
internal readonly record struct PeriodOutcome(double Deferred, double Profit, double ConsumerSurplus, double Served)
{
    public PeriodOutcome Plus(double weight, PeriodOutcome other) => new(
        Deferred + (weight * other.Deferred),
        Profit + (weight * other.Profit),
        ConsumerSurplus + (weight * other.ConsumerSurplus),
        Served + (weight * other.Served));
}
