using Tarry.Logs.Offers;
using Tarry.Logs.Trips;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Planning.Fitting;

namespace Tarry.Planning;

/// <summary>Turns trip logs into a plan.</summary>
public static class Planner
{
    /// <summary>Reads the logs as streams and plans them. The same logs and settings always give the same plan.</summary>
    /// <param name="logs">Paths of files or folders, as <c>tarry plan</c> takes them.</param>
    /// <param name="settings">The defaults where null.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="BadInputException">A log cannot be read, or lacks what the settings need.</exception>
    public static Plan Run(IReadOnlyList<string> logs, PlanSettings? settings = null, CancellationToken cancellation = default) =>
        Run(new PlanData { Logs = logs }, settings, null, cancellation);

    // The first argument's type tells the two apart, so no call is ambiguous.
#pragma warning disable RS0026, RS0027

    /// <summary>Plans trips from files or from memory, with what offers or an experiment show of demand.</summary>
    /// <param name="data">What to plan from.</param>
    /// <param name="settings">The defaults where null.</param>
    /// <param name="progress">Is told the share of the work that is done, from any thread.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="BadInputException">Something cannot be read, or lacks what the settings need.</exception>
    public static Plan Run(PlanData data, PlanSettings? settings = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
#pragma warning restore RS0026, RS0027
    {
        ArgumentNullException.ThrowIfNull(data);
        Input.Require.That(data.Trips is null != (data.Logs.Count == 0), "logs", "Trips must come from files or from memory.", "Set one of Logs and Trips.");
        Settings.PlanOptions options = (settings ?? PlanSettings.Default).Options;
        TripLog log = data.Trips is { } trips ? TripLog.Of(trips.Select(trip => trip.ToRow()), options.Log) : TripLog.Open(data.Logs, options.Log);
        var reading = new OfferLogOptions { Table = options.Log.Table with { Sheet = null, Delimiter = null }, Instruments = [.. data.Instruments] };
        var request = new PlanRequest(log, options)
        {
            Offers = data.Offers.Count == 0 ? null : OfferSource.Read(data.Offers, reading, new FitOptions(), null, cancellation),
            Experiment = data.Experiment is { } results ? ExperimentEvidence.Load(results) : null,
        };
        var plan = new Plan(PlanMaker.Run(request, step => progress?.Report(step.Share), cancellation).Document);
        progress?.Report(1);
        return plan;
    }
}
