using Tarry.Distributions;
using Tarry.Input;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Stock.Solving;

namespace Tarry.Stock;

/// <summary>What the seller maximises.</summary>
public enum StockGoal
{
    /// <summary>Discounted payments (Theorem 6 of Gershkov et al.).</summary>
    Revenue,

    /// <summary>The discounted value of the units to their buyers, who make pivot payments (Proposition 4).</summary>
    Welfare,
}

/// <summary>The valuations of the buyers who arrive from some time on.</summary>
public sealed record LaterValuation
{
    /// <summary>When they start, in time units since the sale opened.</summary>
    public required double From { get; init => field = Require.Positive(value); }

    /// <summary>What a unit is worth to them.</summary>
    public required Distribution Valuation { get; init => field = Require.Given(value); }
}

/// <summary>A fixed stock for sale to buyers who each want one unit and can wait. All rates and times share one time unit.</summary>
public sealed record StockMarket
{
    internal const int MostUnits = 100_000;
    internal const int MostLaterValuations = 24;

    /// <summary>The units for sale (k in Gershkov et al.), from 1 to 100,000.</summary>
    public required int Units { get; init => field = Require.Count(value, 1, MostUnits); }

    /// <summary>The continuous rate at which seller and buyers discount, per time unit (r). It may be 0 only with a deadline.</summary>
    public required double DiscountRate { get; init => field = Require.NotNegative(value); }

    /// <summary>What a unit is worth to a buyer (F).</summary>
    public required Distribution Valuation { get; init => field = Require.Given(value); }

    /// <summary>The belief about the arrival rate. Every buyer counts, even one who would pay nothing.</summary>
    public required Arrivals Arrivals { get; init => field = Require.Given(value); }

    /// <summary>When the sale closes with an auction (T); null if it never does.</summary>
    public double? Deadline { get; init => field = value is { } time ? Require.Positive(time) : null; }

    /// <summary>Revenue unless set.</summary>
    public StockGoal Goal
    {
        get;
        init => field = Enum.IsDefined(value)
            ? value
            : throw new BadInputException($"{value} is not a goal.", "Use revenue or welfare.", "goal");
    }

    /// <summary>Up to 24 changes of valuation in order of time, each a rise in the hazard-rate order (section 4.3).</summary>
    public IReadOnlyList<LaterValuation> LaterValuations { get; init => field = new ValueList<LaterValuation>(Require.Given(value)); } =
        new ValueList<LaterValuation>([]);

    /// <summary>A phase is a stretch of time with one distribution of valuations.</summary>
    internal int Phases => LaterValuations.Count + 1;

    /// <summary>The market of a scenario.</summary>
    /// <exception cref="BadInputException">The scenario has another model, or an input is missing or out of range.</exception>
    public static StockMarket From(Scenario scenario) => scenario.Market(StockModel.Key, StockModel.ReadMarket);

    /// <summary>This market as a scenario, to simulate, audit or save.</summary>
    public Scenario ToScenario() => StockModel.Write(this);

    /// <summary>The times at which valuations or the booking curve change, rising.</summary>
    internal double[] Changes => [.. LaterValuations.Select(later => later.From).Union(Arrivals.Curve.Changes).Order()];

    internal double LastChange => Math.Max(StartOf(Phases - 1), Arrivals.Curve.Changes.LastOrDefault());

    /// <summary>Whether the seller has anything to learn.</summary>
    internal bool IsRateUnknown => Arrivals.Rates.Count != 1;

    internal double StartOf(int phase) => phase == 0 ? 0 : LaterValuations[phase - 1].From;

    internal Distribution ValuationIn(int phase) => phase == 0 ? Valuation : LaterValuations[phase - 1].Valuation;

    internal Scoring ScoringIn(int phase) => new(ValuationIn(phase), Goal);

    internal int PhaseAt(double time)
    {
        int phase = 0;
        while (phase < LaterValuations.Count && LaterValuations[phase].From <= time)
        {
            phase++;
        }

        return phase;
    }

    /// <summary>What is left of the sale in a state before the deadline, as a sale of its own that opens then.</summary>
    internal StockMarket RestFrom(StockState state) => this with
    {
        Units = state.UnitsLeft,
        Valuation = ValuationIn(PhaseAt(state.Time)),
        Arrivals = Arrivals.After(state.Time, state.Arrivals),
        Deadline = Deadline - state.Time,
        LaterValuations =
            [.. LaterValuations.Where(later => later.From > state.Time).Select(later => later with { From = later.From - state.Time })],
    };

    /// <summary>The rules that join several inputs.</summary>
    internal void Check()
    {
        Require.That(
            DiscountRate > 0 || Deadline is not null,
            "discountRate",
            "With no discounting and no deadline the seller would wait for ever.",
            "Give a deadline, or a discount rate above 0.");
        Require.That(
            LaterValuations.Count <= MostLaterValuations,
            "laterValuations",
            $"There are {LaterValuations.Count} changes.",
            $"Give at most {MostLaterValuations}.");
        Require.That(
            !Arrivals.Curve.Changes.Any(change => change >= Deadline),
            "arrivals.curve",
            "A step starts at or after the deadline.",
            "Count its times from the opening, and keep them before the deadline.");
        for (int phase = 1; phase < Phases; phase++)
        {
            string place = $"laterValuations.{phase - 1}";
            Require.That(
                StartOf(phase) > StartOf(phase - 1) && !(StartOf(phase) >= Deadline),
                place + ".from",
                $"{Format.Exact(StartOf(phase))} is out of order.",
                "List the changes by rising time, all before the deadline.");
            HazardOrder.Check(ValuationIn(phase - 1), ValuationIn(phase), place + ".valuation");
        }
    }
}
