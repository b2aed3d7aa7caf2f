using Tarry.Planning.Calibrating;
using Tarry.Planning.Markets;
using Tarry.Planning.Optimizing;

namespace Tarry.Planning.Pricing;

/// <summary>The best price and wage for every cell of a calibration.</summary>
internal sealed class PriceList
{
    // Profit is flat at the top, so a rough search finds it to about the square of this.
    private const double RoughTolerance = 3e-3;

    public PriceList(Calibration calibration, PlanSettings settings, CancellationToken cancellation)
    {
        (Calibration, Settings) = (calibration, settings);
        Aim = new Aim(settings.HoldTotals, settings.HoldTotals, settings.WelfareWeight);
        CellProblem[] problems = Problems(calibration.Markets, null);
        Optimum = Optimizer.Solve(problems, Aim, cancellation: cancellation);
        Today = Optimizer.Sum(problems, i => calibration.Markets[i].Today);
        Cells = [.. calibration.Cells.Select((cell, i) => Describe(cell, calibration.Markets[i], null) with { Planned = Optimum.States[i] })];
    }

    public Calibration Calibration { get; }

    public PlanSettings Settings { get; }

    public Aim Aim { get; }

    public Optimum Optimum { get; }

    public IReadOnlyList<PlannedCell> Cells { get; }

    public Totals Today { get; }

    public Totals Planned => Optimum.Totals;

    /// <summary>The same problem in other markets, or without one guardrail.</summary>
    public Optimum SolveAgain(IReadOnlyList<CellMarket> markets, Guardrail? lifted, CancellationToken cancellation) => Optimizer.Solve(
        Problems(markets, lifted),
        Aim with { HoldTrips = Aim.HoldTrips && lifted != Guardrail.TotalTrips, HoldHours = Aim.HoldHours && lifted != Guardrail.TotalProviderHours },
        ReferenceEquals(markets, Calibration.Markets) ? Optimum : null,
        RoughTolerance,
        cancellation);

    public Totals Sum(Func<int, CellState> state) =>
        Cells.Index().Aggregate(default(Totals), (sofar, cell) => sofar.Plus(state(cell.Index), cell.Item.Today.Price, cell.Item.Observed.HoursPerWeek));

    private CellProblem[] Problems(IReadOnlyList<CellMarket> markets, Guardrail? lifted) =>
    [
        .. Calibration.Cells.Zip(markets, (cell, market) => Describe(cell, market, lifted))
            .Select(cell => new CellProblem(cell.Market, cell.IsHeld ? CellLimits.HeldAt(cell.Today) : cell.Limits, cell.Observed.HoursPerWeek)),
    ];

    // Caps and floors hold in thin cells too, so one that breaks them today is planned like any other.
    private PlannedCell Describe(ObservedCell cell, CellMarket market, Guardrail? lifted)
    {
        CellLimits limits = CellLimits.For(market, cell.Distance, Settings.Guardrails, lifted);
        return new PlannedCell(cell, market, limits, market.Today, IsHeld: cell.Rows < Settings.Cells.ThinCell && limits.Allow(market.Today));
    }
}
