using System.Text.RegularExpressions;
using Tarry.Logs.Trips;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Fitting;
using Tarry.Planning.Measuring;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Calibrating;

/// <summary>What offers or an experiment showed of how people respond. Either part may be absent.</summary>
internal sealed record MeasuredResponses(MeasuredDemand? Demand, MeasuredSupply? Supply, IReadOnlyList<string> Warnings)
{
    public static MeasuredResponses None { get; } = new(null, null, []);

    /// <summary>Measured by an experiment, or fitted to offers.</summary>
    public InputSource DemandSource { get; init; } = InputSource.Fitted;

    public InputSource SupplySource { get; init; } = InputSource.Fitted;
}

/// <summary>What every method plans from: the cells as the log shows them, and how customers and providers are taken to respond.</summary>
internal sealed partial class PlanBasis
{
    /// <summary>Dollars an hour, from Goldszmidt et al., "The Value of Time in the United States".</summary>
    public const double UsualWaitingCost = 19;

    /// <summary>The fare in dollars that the usual waiting cost goes with.</summary>
    public const double UsualFare = 17;
    private const double FlattestDemand = -0.05;
    private const double MostBusyProviders = 100_000;

    public PlanBasis(CellEvidence evidence, PlanOptions options, MeasuredResponses measured)
    {
        Evidence = evidence;
        Options = options;
        Measured = measured;
        AssumptionSettings given = options.Assumptions;
        UnpaidSign = given is { IsPaidByTrip: null, PayoutRatio: null } && options.Fleet == FleetMethod.Shared ? SignOfNoPay(Log) : null;
        IsPaidByTrip = given.IsPaidByTrip ?? UnpaidSign is null;
        Cells = ObservedCell.From(evidence, given, IsPaidByTrip);
        Input.Require.That(
            Cells.All(cell => cell.Load <= MostBusyProviders),
            "--sample-rate",
            $"One zone's trips would keep more than {Output.Format.Number(MostBusyProviders)} providers busy at once, which is the limit.",
            "Check the sample rate, and the unit of durations.");
        MeanPrice = Cells.Sum(cell => cell.Rows * cell.Price) / Cells.Sum(cell => cell.Rows);
        Demand = given.DemandElasticity is null ? measured.Demand : null;
        Supply = given.SupplyElasticity is null ? measured.Supply : null;
        MeasuredWaitingCost = given.WaitingCost is null ? measured.Demand?.WaitingCost : null;

        // Without a currency, only a fare far from any in dollars shows that the money is something else.
        ScalesWaitingCost = IsNotInDollars(Log.Currency, MeanPrice);
        WaitingCost = given.WaitingCost ?? MeasuredWaitingCost?.Value ?? AssumedWaitingCost(Log.Currency, MeanPrice);
        SupplyElasticity = given.SupplyElasticity ?? Supply?.Elasticity.Value ?? AssumptionSettings.UsualSupplyElasticity;
        Elasticities = [.. Cells.Select(ElasticityIn)];
        DemandElasticity = Demand is null
            ? Elasticities[0].Value
            : Cells.Zip(Elasticities, (cell, elasticity) => cell.Rows * elasticity.Value).Sum() / Cells.Sum(cell => cell.Rows);
    }

    public CellEvidence Evidence { get; }

    public LogSummary Log => Evidence.Log;

    public PlanOptions Options { get; }

    public MeasuredResponses Measured { get; }

    public IReadOnlyList<ObservedCell> Cells { get; }

    /// <summary>Of demand, in the order of <see cref="Cells"/>. An assumed one has no error: its doubt is of another kind.</summary>
    public IReadOnlyList<Interval> Elasticities { get; }

    /// <summary>The mean over trips.</summary>
    public double DemandElasticity { get; }

    public double SupplyElasticity { get; }

    /// <summary>Null where nothing was measured or the user's setting wins, as are the next two.</summary>
    public MeasuredDemand? Demand { get; }

    public MeasuredSupply? Supply { get; }

    public Interval? MeasuredWaitingCost { get; }

    /// <summary>Money per hour.</summary>
    public double WaitingCost { get; }

    public bool ScalesWaitingCost { get; }

    public bool IsPaidByTrip { get; }

    /// <summary>The column that shows that nobody is paid by the trip, where the user did not say.</summary>
    public string? UnpaidSign { get; }

    public double MeanPrice { get; }

    /// <summary>The hours of a week in which some zone has a cell.</summary>
    public double HoursCovered => Cells.DistinctBy(cell => cell.Slot).Sum(cell => cell.HoursPerWeek);

    /// <summary>The words that exports of shared bikes and scooters have in the names of their columns.</summary>
    [GeneratedRegex("(bike|bicycle|scooter)[ _-]?(id|number|no|model)|rideable|(start|end|from|to)[ _-]?(station|dock)", RegexOptions.IgnoreCase)]
    private static partial Regex SharedVehicle { get; }

    /// <summary>Whether a part of a log has any trips to price.</summary>
    public static bool CanPlan(CellEvidence evidence, PlanOptions options) =>
        CellSums.Of(evidence.Sums) is { Trips: > 0 } sums && (sums.Fare.Sum > 0 || options.Assumptions.TypicalFare is not null);

    /// <summary>Money an hour: the usual cost in dollars, and in other money the same share of a fare.</summary>
    public static double AssumedWaitingCost(string? currency, double meanFare) =>
        UsualWaitingCost * (IsNotInDollars(currency, meanFare) ? meanFare / UsualFare : 1);

    private static bool IsNotInDollars(string? currency, double meanFare) => currency is null ? meanFare is < 3 or > 100 : currency != "USD";

    private static string? SignOfNoPay(LogSummary log) => log.Measures.ContainsKey(TripField.Pay)
        ? null
        : log.Files.SelectMany(file => file.UnreadColumns.Concat(file.Columns.Select(use => use.Column))).FirstOrDefault(SharedVehicle.IsMatch);

    private Interval ElasticityIn(ObservedCell cell)
    {
        if (Demand is not { } demand)
        {
            return Interval.Around(Options.Assumptions.DemandElasticity ?? AssumptionSettings.UsualDemandElasticity, 0);
        }

        // Offers may name a zone as the log does, by its name in the table of zones, or by its pool in an earlier plan.
        string Spelling(Zone zone) => new[] { zone.Key, zone.Name, cell.Zone.Key }.OfType<string>().FirstOrDefault(demand.Knows) ?? zone.Key;
        Interval measured = demand.In([.. cell.Zone.Members.Select(Spelling).Distinct()], cell.Weekend, cell.Hours);
        return Interval.Around(Math.Min(measured.Value, FlattestDemand), measured.StandardError);
    }
}
