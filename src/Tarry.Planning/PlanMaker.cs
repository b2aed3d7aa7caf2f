using Tarry.Logs.Trips;
using Tarry.Numerics;
using Tarry.Planning.Backtesting;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Describing;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Planning.Fleets;
using Tarry.Planning.Geography;
using Tarry.Planning.Measuring;
using Tarry.Planning.Menus;
using Tarry.Planning.PerZone;
using Tarry.Planning.Pricing;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;

namespace Tarry.Planning;

/// <summary>All that a plan is made from.</summary>
internal sealed record PlanRequest(TripLog Log, PlanOptions Options)
{
    public OfferSource? Offers { get; init; }

    public ExperimentEvidence? Experiment { get; init; }
}

/// <summary>How far a plan has come.</summary>
/// <param name="Stage">What is being done, in a few words.</param>
/// <param name="Share">Of the whole work, from 0 to 1.</param>
internal readonly record struct PlanProgress(string Stage, double Share);

/// <summary>A plan, with what its report shows beyond what is stored.</summary>
internal sealed record MadePlan(PlanDocument Document, LogSummary Log, PlanOptions Options);

/// <summary>The steps from a log to a plan. Making one reads and measures the log; progress may be reported from any thread.</summary>
internal sealed class PlanMaker
{
    private readonly PlanOptions options;
    private readonly Action<PlanProgress>? progress;
    private readonly CancellationToken cancellation;
    private readonly ZoneMap? shapes;
    private readonly LogSummary log;
    private readonly CellMeter cells;
    private readonly MenuMeter? menus;
    private readonly LaterDays? later;
    private readonly CellEvidence whole;
    private readonly MeasuredResponses measured;

    public PlanMaker(PlanRequest request, Action<PlanProgress>? progress = null, CancellationToken cancellation = default)
    {
        options = request.Options;
        this.progress = progress;
        this.cancellation = cancellation;
        Stage reading = StageOf("Reading the log", 0, 0.3);
        var zoned = ZonedLog.Of(request.Log, reading, cancellation);
        shapes = zoned.Map;
        var meter = new LogMeter(zoned, options, reading, cancellation);
        log = meter.Summary;
        RequirePlannable(request);
        (cells, menus, later) = meter.Measure(StageOf("Measuring zones and hours", 0.3, 0.6));
        whole = cells.Evidence(LogDays.All);
        OfferSource? offers = request.Offers is { } given ? given with { Log = zoned.WithZones(given.Log) } : null;
        measured = MeasuredInputs.Of(offers, request.Experiment, whole, options, cancellation);
    }

    public static MadePlan Run(PlanRequest request, Action<PlanProgress>? progress = null, CancellationToken cancellation = default) =>
        new PlanMaker(request, progress, cancellation).Plan();

    /// <summary>From all of the log, or from some of its days.</summary>
    public PriceList Prices(LogDays days = LogDays.All)
    {
        var basis = new PlanBasis(days == LogDays.All ? whole : cells.Evidence(days), options, measured);
        return options.Fleet == FleetMethod.PerZone ? new PerZonePrices(basis, cancellation) : new FleetPrices(basis, cancellation);
    }

    public MadePlan Plan()
    {
        Stage stage = StageOf("Finding prices", 0.6, 0.7);
        stage.Report(0);
        (PriceList prices, PriceList? earlier) = Cores.Both(() => Prices(), EarlierPrices, cancellation);
        Guardrail[] guardrails = [.. GuardrailCosts.InForce(prices)];
        GuardrailCost[] costs = Cores.Map(guardrails.Length, index => GuardrailCosts.Of(guardrails[index], prices, cancellation), cancellation);
        stage.Report(0.6);
        PlanDoubts doubts = prices.Doubt(cells.Evidence, cancellation);
        var stored = new StoredCells(prices);
        MenuPlan offered = Menus(prices, stored);
        PlanDocument plan = PlanAssembler.Assemble(prices, stored, costs, doubts, offered, Backtest(earlier, offered));
        return new MadePlan(plan with { Shapes = shapes is null ? null : StoredShapes.Of(shapes) }, log, options);
    }

    /// <summary>One later day under the earlier days' plan and menus, step by step.</summary>
    public (PlanDocument Plan, DateOnly Day, IReadOnlyList<Replaying.ReplayStep> Steps) Trace() => later is not null && menus is not null
        ? new Backtester(Prices(LogDays.Earlier), later).Trace(menus)
        : throw new InvalidOperationException("A trace needs menus and a backtest.");

    private Stage StageOf(string name, double from, double to) => new(name, from, to, progress);

    private MenuPlan Menus(PriceList prices, StoredCells stored)
    {
        if (menus is null)
        {
            return options.Menus.Include ? MenuPlan.Impossible("the log does not tell when each trip came") : MenuPlan.LeftOut;
        }

        return new MenuPlanner(prices, stored, menus).Run(StageOf("Trying menus", 0.7, 0.85), cancellation);
    }

    private PriceList? EarlierPrices() =>
        later?.TripsByDay.Sum() > 0 && PlanBasis.CanPlan(cells.Evidence(LogDays.Earlier), options) ? Prices(LogDays.Earlier) : null;

    private Backtest Backtest(PriceList? earlier, MenuPlan offered)
    {
        if (!options.Backtest.Include)
        {
            return new Backtest();
        }

        if (later is null)
        {
            int days = log.Coverage.Days.Count;
            string needs = days < DaySplit.FewestDays ? $"at least {DaySplit.FewestDays}" : "later days like its earlier ones";
            string tooShort = $"the log is too short to split. It covers {Words.Count(days, "day")}, and needs {needs}";
            return new Backtest { Verdict = $"No backtest: {(log.HasTrueOrder ? tooShort : "the log does not tell when each trip came")}." };
        }

        return earlier is not null
            ? new Backtester(earlier, later).Run(menus, offered, StageOf("Running the backtest", 0.85, 1), cancellation)
            : new Backtest { Verdict = "No backtest: the log's earlier or later days have no completed trips with fares." };
    }

    private void RequirePlannable(PlanRequest request)
    {
        void Require(bool holds, string cause, string remedy)
        {
            if (!holds)
            {
                throw new BadInputException(cause, remedy, file: string.Join(", ", log.Files.Select(file => file.Path)));
            }
        }

        Require(
            log.Statuses[TripStatus.Completed] > 0,
            "No request was completed, so there is nothing to price.",
            "Check what the statuses mean, and set them with --status WORD=completed.");
        Require(
            (log.Measures.TryGetValue(TripField.Fare, out var fares) && fares.Mean > 0) || options.Assumptions.TypicalFare is not null,
            "The log has no fares.",
            "Give the fare of a typical trip with --typical-fare AMOUNT, or name the column with --column fare=NAME.");
        Require(
            log.Measures.ContainsKey(TripField.Distance) || options.Guardrails.PayFloorPerDistance == 0,
            "There is a pay floor per distance, but the log has no distances.",
            "Name the column with --column distance=NAME, or set the floor per trip or per minute.");
        Require(
            request.Offers?.Log.Currency is not { } currency || (log.Currency ?? currency) == currency,
            $"The log is in {log.Currency}, and the offers are in {request.Offers?.Log.Currency}.",
            "Give both in one currency.");
    }

    private sealed class Stage(string name, double from, double to, Action<PlanProgress>? progress) : IProgress<double>
    {
        public void Report(double value) => progress?.Invoke(new PlanProgress(name, from + (value * (to - from))));
    }
}
