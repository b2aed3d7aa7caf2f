using Tarry.Planning.Calibrating;
using Tarry.Planning.Measuring;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Pricing;

/// <summary>How a plan fares where its inputs are wrong.</summary>
/// <param name="Outlook">The range of its gain.</param>
/// <param name="Cases">The worlds that the report lists.</param>
/// <param name="Survivals">In the order of the cells.</param>
internal sealed record PlanDoubts(Outlook Outlook, IReadOnlyList<SensitivityCase> Cases, IReadOnlyList<Survival> Survivals);

/// <summary>A price and wage for every cell, as one method found them, and what that method can say of them.</summary>
internal abstract class PriceList(PlanBasis basis)
{
    public PlanBasis Basis => basis;

    public PlanOptions Options => basis.Options;

    /// <summary>In the order of the basis.</summary>
    public abstract IReadOnlyList<PlannedCell> Cells { get; }

    public abstract SearchAccuracy Accuracy { get; }

    public abstract double SupplyElasticity { get; }

    /// <summary>Waits go as idle providers to the power of minus this; null where the method has no such law.</summary>
    public virtual double? WaitExponent => null;

    public WeekTotals Today => field ??= WeekSums.Today(Cells);

    public WeekTotals Planned => field ??= WeekSums.Planned(Cells);

    /// <summary>Whether the goal's total of trips, or of provider hours, holds the plan back.</summary>
    public abstract bool Binds(Guardrail total);

    /// <summary>The totals of the same plan made without one guardrail; null where that search did not settle.</summary>
    public abstract WeekTotals? Without(Guardrail lifted, CancellationToken cancellation);

    /// <param name="evidenceOf">For a method that plans again from a part of the log.</param>
    /// <param name="cancellation">Stops the work.</param>
    public abstract PlanDoubts Doubt(Func<LogDays, CellEvidence> evidenceOf, CancellationToken cancellation);

    /// <summary>Adds the inputs that are the method's own.</summary>
    public abstract void AddInputs(PlanInputList inputs);

    /// <summary>The outlook from this plan's totals in other worlds, and an error of sampling in money a week.</summary>
    protected Outlook OutlookOver(IEnumerable<(WeekTotals Today, WeekTotals Planned)> worlds, double margin)
    {
        (WeekTotals Today, WeekTotals Planned)[] all = [(Today, Planned), .. worlds];
        ShareRange Span(Func<WeekTotals, WeekTotals, double> change, double widening)
        {
            double[] changes = [.. all.Select(world => change(world.Today, world.Planned))];
            return new ShareRange(changes[0], changes.Min() - widening, changes.Max() + widening);
        }

        ShareRange gain = Span((today, planned) => planned.Profit - today.Profit, margin);
        return new Outlook
        {
            ProfitChange = Today.Profit > 0 ? new(gain.Estimate / Today.Profit, gain.Low / Today.Profit, gain.High / Today.Profit) : null,
            ProfitGain = gain,
            TripsChange = Span((today, planned) => (planned.FareWeightedTrips / today.FareWeightedTrips) - 1, 0),
            ProviderHoursChange = Span((today, planned) => (planned.ProviderHours / today.ProviderHours) - 1, 0),
            NeedsTest = gain.Low <= 0 && gain.High > 0,
        };
    }

    /// <summary>Half the width of a 95% interval for the gain, from the chance in each cell's count of trips and mean fare.</summary>
    protected double SamplingMargin()
    {
        // A sum of fares has about twice the relative variance of a count.
        const double Dispersion = 2;
        double Variance(PlannedCell cell) =>
            Dispersion * Math.Pow(cell.Observed.HoursPerWeek * (cell.Planned.Profit - cell.Today.Profit), 2) / cell.Observed.Rows;
        return Fitting.Interval.Reach * Math.Sqrt(Cells.Sum(Variance));
    }

    /// <summary>The input whose one-at-a-time cases move the gain most.</summary>
    protected string? MattersMost(IEnumerable<SensitivityCase> cases)
    {
        double gain = Planned.Profit - Today.Profit;
        SensitivityCase? furthest = cases.Where(world => world.Input is not null).MaxBy(world => Math.Abs(world.Gain - gain));
        return furthest is not null && furthest.Gain != gain ? furthest.Input : null;
    }
}
