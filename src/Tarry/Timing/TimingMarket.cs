using Tarry.Input;
using Tarry.Output;
using Tarry.Scenarios;

namespace Tarry.Timing;

/// <summary>
/// A fixed capacity, a demand that is drawn afresh each period, and two kinds of customer: rush customers, who need service
/// in the period they ask, and patient ones, who would take it a period later (Abhishek, Dogan and Jacquillat).
/// </summary>
public sealed record TimingMarket
{
    internal const int MostLevels = 200;

    /// <summary>The share of customers who are in a rush (σ), from 0 up to but not including 1.</summary>
    public required double RushShare { get; init => field = BelowOne(value, nameof(RushShare)); }

    /// <summary>What service is worth to a rush customer, in money; 1 unless given.</summary>
    public double RushValue { get; init => field = Require.Positive(value); } = 1;

    /// <summary>What service in her own period is worth to a patient customer (v₁), at most <see cref="RushValue"/>.</summary>
    public required double TimelyValue { get; init => field = Require.Positive(value); }

    /// <summary>What service in the next period is worth to her (v₂), at most <see cref="TimelyValue"/>.</summary>
    public required double LateValue { get; init => field = Require.NotNegative(value); }

    /// <summary>Customers who can be served in a period; 1 unless given.</summary>
    public double Capacity { get; init => field = Require.Positive(value); } = 1;

    /// <summary>From 1 to 200 levels, in any order.</summary>
    public required IReadOnlyList<DemandLevel> DemandLevels { get; init => field = Checked(value); }

    /// <summary>What a unit of next period's profit is worth now (δ), from 0 up to but not including 1.</summary>
    public required double DiscountFactor { get; init => field = BelowOne(value, nameof(DiscountFactor)); }

    /// <summary>The market of a scenario.</summary>
    /// <exception cref="BadInputException">The scenario has another model, or an input is missing or out of range.</exception>
    public static TimingMarket From(Scenario scenario) => scenario.Market(TimingModel.Key, TimingModel.ReadMarket);

    /// <summary>This market as a scenario, to simulate, audit or save.</summary>
    public Scenario ToScenario() => TimingModel.Write(this);

    private static double BelowOne(double value, string name)
    {
        Require.That(
            value is >= 0 and < 1,
            char.ToLowerInvariant(name[0]) + name[1..],
            $"{Format.Exact(value)} is out of range.",
            "Use a number from 0 to below 1.");
        return value;
    }

    private static IReadOnlyList<DemandLevel> Checked(IReadOnlyList<DemandLevel> levels)
    {
        const string Key = "demandLevels";
        int count = Require.Given(levels, Key).Count;
        Require.That(
            count is > 0 and <= MostLevels,
            Key,
            $"There are {Format.Number(count)} levels.",
            $"Give from 1 to {MostLevels}; group similar ones.");
        Require.Weights(levels.Select(level => Require.Given(level, Key).Probability), Key);
        Require.That(
            levels.Any(level => level is { Demand: > 0, Probability: > 0 }),
            Key,
            "No customer ever comes.",
            "Give a demand above 0 a probability above 0.");
        return new ValueList<DemandLevel>(levels);
    }
}
