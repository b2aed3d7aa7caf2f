using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;
using Tarry.Numerics;
using Tarry.Planning.Backtesting;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Measuring;
using Tarry.Planning.Menus;
using Tarry.Planning.Optimizing;
using Tarry.Planning.Pricing;

namespace Tarry.Planning;

/// <summary>All that a plan is made from.</summary>
internal sealed record PlanRequest(IReadOnlyList<string> Logs, TripLogOptions LogOptions, PlanSettings Settings)
{
    /// <summary>Demand as fitted to a log of offers.</summary>
    public Fitting.OfferFit? Offers { get; init; }
}

/// <summary>How far a plan has come.</summary>
/// <param name="Stage">What is being done, in a few words.</param>
/// <param name="Share">Of the whole work, from 0 to 1.</param>
internal readonly record struct PlanProgress(string Stage, double Share);

/// <summary>Turns trip logs into a plan.</summary>
public static class Planner
{
    /// <summary>Reads the logs twice, as streams, and plans them. The same logs and settings always give the same plan.</summary>
    /// <param name="logs">Paths of CSV, TSV, gzip, Parquet or xlsx files.</param>
    /// <param name="settings">The defaults where null.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="BadInputException">A log cannot be read, or lacks what the settings need.</exception>
    public static Plan Run(IReadOnlyList<string> logs, PlanSettings? settings = null, CancellationToken cancellation = default)
    {
        settings ??= PlanSettings.Default;
        return Run(new PlanRequest(logs, settings.Log, settings), null, cancellation);
    }

    /// <summary>Progress may be reported from any thread.</summary>
    internal static Plan Run(PlanRequest request, Action<PlanProgress>? progress = null, CancellationToken cancellation = default)
    {
        PlanSettings settings = request.Settings;
        var log = TripLog.Open(request.Logs, request.LogOptions);
        LogSummary summary = log.Inspect(new Stage("Reading the log", 0, 0.3, progress), cancellation);
        RequirePlannable(summary, request);

        var grid = new CellGrid(summary, settings.Cells);
        Split? split = settings.Backtest.Include ? Split.Of(summary, grid) : null;
        var cells = new CellMeter(summary, grid, split?.FirstLaterDay);
        MenuMeter? menus = settings.Menus.Include ? new(summary, grid, settings.Menus, settings.Guardrails) : null;
        LaterDays? later = split is null ? null : new(summary, grid, split, settings.Seed);
        DateTime laterFrom = split?.FirstLaterDay.ToDateTime(TimeOnly.MinValue) ?? DateTime.MaxValue;
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Measure(ReadOnlySpan<Trip> trips)
        {
            foreach (ref readonly Trip trip in trips)
            {
                int cell = grid.Index(grid.ZoneOf(trip.Zone), grid.Slot(trip.Start));
                bool isLater = trip.Start >= laterFrom;
                cells.Add(trip, cell, isLater);
                if (trip.Status == TripStatus.Completed)
                {
                    menus?.Add(trip, cell, isLater);
                    (isLater ? later : null)?.Add(trip, cell);
                }
            }
        }

        log.Read(Measure, new Stage("Measuring zones and hours", 0.3, 0.6, progress), cancellation);

        var stage = new Stage("Finding prices", 0.6, 0.7, progress);
        stage.Report(0);
        var prices = new PriceList(new Calibration(cells.Whole, settings, request.Offers), settings, cancellation);
        (GuardrailCost[] costs, Sensitivity sensitivity) = Question(prices, stage, cancellation);
        MenuPlan menuPlan = MenuPlanner.Run(prices, menus, new Stage("Trying menus", 0.7, 0.85, progress), cancellation);
        Backtest backtest = Backtester.Run(prices, cells, menus, later, new Stage("Running the backtest", 0.85, 1, progress), cancellation);
        return new Plan(prices, costs, sensitivity, menuPlan, backtest);
    }

    // Each guardrail and each doubt about an elasticity takes a solve of its own.
    private static (GuardrailCost[], Sensitivity) Question(PriceList prices, Stage stage, CancellationToken cancellation)
    {
        Guardrail[] guardrails = [.. GuardrailCost.InForce(prices.Settings)];
        int count = guardrails.Length + SensitivityCase.Worlds.Count, done = 0;
        object[] answers = Cores.Map(
            count,
            index =>
            {
                object answer = index < guardrails.Length
                    ? GuardrailCost.Of(guardrails[index], prices, cancellation)
                    : SensitivityCase.Of(SensitivityCase.Worlds[index - guardrails.Length], prices, cancellation);
                stage.Report((double)Interlocked.Increment(ref done) / count);
                return answer;
            },
            cancellation);
        return ([.. answers.OfType<GuardrailCost>()], new Sensitivity(prices, [.. answers.OfType<SensitivityCase>()]));
    }

    private static void RequirePlannable(LogSummary log, PlanRequest request)
    {
        PlanSettings settings = request.Settings;
        void Require(bool holds, string cause, string remedy)
        {
            if (!holds)
            {
                throw new BadInputException(cause, remedy, file: string.Join(", ", log.Files.Select(file => file.Path)));
            }
        }

        Require(log.Statuses[TripStatus.Completed] > 0, "No request was completed, so there is nothing to price.",
            "Check what the statuses mean, and set them with --status WORD=completed.");
        Require(
            log.Measures.ContainsKey(TripField.Fare) || settings.Assumptions.TypicalFare is not null,
            "The log has no fares.",
            "Give the fare of a typical trip with --typical-fare AMOUNT, or name the column with --column fare=NAME.");
        Require(
            log.Measures.ContainsKey(TripField.Distance) || settings.Guardrails.PayFloorPerDistance == 0,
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
