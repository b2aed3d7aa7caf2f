using Tarry.Numerics;
using Tarry.Output;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Measuring;
using Tarry.Planning.Pricing;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;

namespace Tarry.Planning.PerZone;

/// <summary>The best price and wage for every cell, where each zone is a queue with providers of its own.</summary>
internal sealed class PerZonePrices : PriceList
{
    // Profit is flat at the top, so a rough search finds it to about the square of this.
    private const double RoughTolerance = 3e-3;

    private static readonly (string Name, string Input, double Demand, double Supply)[] Worlds =
    [
        ("Customers half as sensitive to price", "demandElasticity", 0.5, 1),
        ("Customers twice as sensitive to price", "demandElasticity", 2, 1),
        ("Providers half as sensitive to pay", "supplyElasticity", 1, 0.5),
        ("Providers twice as sensitive to pay", "supplyElasticity", 1, 2),
    ];

    private readonly Aim aim;
    private readonly Optimum optimum;

    public PerZonePrices(PlanBasis basis, CancellationToken cancellation)
        : base(basis)
    {
        Calibration = new ZoneCalibration(basis);
        aim = new Aim(Options.HoldTotals, Options.HoldTotals, Options.WelfareWeight);
        CellProblem[] problems = Problems(Calibration.Markets, null);
        optimum = Optimizer.Solve(problems, aim, cancellation: cancellation);
        double earnings = Optimizer.Sum(problems, i => Calibration.Markets[i].Today).EarningsPerHour;
        Cells = [.. basis.Cells.Select((_, i) => Describe(i, earnings))];
    }

    public ZoneCalibration Calibration { get; }

    public override IReadOnlyList<PlannedCell> Cells { get; }

    public override double SupplyElasticity => Calibration.SupplyElasticity;

    public override SearchAccuracy Accuracy => new()
    {
        Converged = optimum.Accuracy.Converged,
        EstimatedError = optimum.Accuracy.EstimatedError,
        Iterations = optimum.Accuracy.Iterations,
        CalibrationError = Calibration.Markets.Max(market => Math.Abs((market.At(market.Today.Price, market.Today.Wage).Trips / market.Today.Trips) - 1)),
    };

    public override bool Binds(Guardrail total) => (total == Guardrail.TotalTrips ? optimum.Multipliers.Trips : optimum.Multipliers.Hours) > 0;

    public override WeekTotals? Without(Guardrail lifted, CancellationToken cancellation) =>
        SolveAgain(Calibration.Markets, lifted, cancellation) is { Accuracy.Converged: true } free ? free.Totals : null;

    public override PlanDoubts Doubt(Func<LogDays, CellEvidence> evidenceOf, CancellationToken cancellation)
    {
        (SensitivityCase Case, CellState[] Best)[] worlds = Cores.Map(Worlds.Length, world => InWorld(world, cancellation), cancellation);
        SensitivityCase[] cases = [.. worlds.Select(world => world.Case)];
        bool? Survives(int cell, Func<CellState, double> amount)
        {
            double today = amount(Cells[cell].Today);
            int direction = StoredCell.Direction((amount(Cells[cell].Planned) / today) - 1);
            return direction == 0 ? null : worlds.All(world => Math.Sign(amount(world.Best[cell]) - today) == direction);
        }

        Outlook outlook = OutlookOver(cases.Select(world => (world.Today, world.Planned)), SamplingMargin());
        return new PlanDoubts(
            outlook with { MattersMost = MattersMost(cases) },
            cases,
            [.. Cells.Select((_, i) => new Survival(Survives(i, state => state.Price), Survives(i, state => state.Wage)))]);
    }

    public override void AddInputs(PlanInputList inputs)
    {
        if (Calibration.SupplyFit is { } fit)
        {
            string how = $"From how providers and pay vary together over each zone's hours; standard error {Format.Number(fit.StandardError, 2)}. "
                + "Where providers come when demand does, as most do, it is far too high.";
            inputs.Set("supplyElasticity", "Supply elasticity", fit.Elasticity, Format.Number(fit.Elasticity, 2), InputSource.Fitted, how);
        }

        double? given = Options.Assumptions.Utilization;
        string waits = given is null && Cells[0].Observed.Wait is not null ? ", or less where the measured waits require" : "";
        string assumed = $"keep providers busy {Format.Percent(given ?? AssumptionSettings.UsualUtilization, 0)} of the time{waits}";
        string note = $"Each zone's supply curve is scaled to {(Calibration.UsesCounts ? "the hours in which its providers took a job" : assumed)}.";
        if (Calibration.OffCurve > 0)
        {
            note += $" Cells moved off it by unserved requests or too long a queue: {Format.Number(Calibration.OffCurve)}.";
        }

        InputSource source = Calibration.UsesCounts ? InputSource.Fitted : InputSource.Assumed;
        inputs.Set("utilization", "Utilisation", Calibration.Utilization, Format.Percent(Calibration.Utilization, 0), source, note);
    }

    private (SensitivityCase Case, CellState[] Best) InWorld(int place, CancellationToken cancellation)
    {
        (string name, string input, double demand, double supply) = Worlds[place];
        IReadOnlyList<CellMarket> markets = Calibration.MarketsIf(demand, supply);
        CellState Outcome(int i) => Cells[i].Planned == Cells[i].Today ? markets[i].Today : markets[i].At(Cells[i].Planned.Price, Cells[i].Planned.Wage);
        WeekTotals Sum(Func<int, CellState> state) => WeekSums.Of(Cells.Select((cell, i) => (state(i), cell.Today.Price, cell.Observed.HoursPerWeek)));
        var world = new SensitivityCase(name, demand * Basis.DemandElasticity, supply * SupplyElasticity, Sum(i => markets[i].Today), Sum(Outcome));
        return (world with { Input = input }, SolveAgain(markets, null, cancellation).States);
    }

    private Optimum SolveAgain(IReadOnlyList<CellMarket> markets, Guardrail? lifted, CancellationToken cancellation)
    {
        Aim eased = aim with
        {
            HoldTrips = aim.HoldTrips && lifted != Guardrail.TotalTrips,
            HoldHours = aim.HoldHours && lifted != Guardrail.TotalProviderHours,
        };
        Optimum? start = ReferenceEquals(markets, Calibration.Markets) ? optimum : null;
        return Optimizer.Solve(Problems(markets, lifted), eased, start, RoughTolerance, cancellation);
    }

    private CellProblem[] Problems(IReadOnlyList<CellMarket> markets, Guardrail? lifted) =>
    [
        .. Basis.Cells.Zip(markets, (cell, market) =>
        {
            CellLimits limits = CellLimits.For(market.Today, cell.Distance, cell.Duration, Options.Guardrails, lifted);
            return new CellProblem(market, IsHeld(cell, market, limits) ? CellLimits.HeldAt(market.Today) : limits, cell.HoursPerWeek);
        }),
    ];

    // Caps and floors hold in thin cells too, so one that breaks them today is planned like any other.
    private bool IsHeld(ObservedCell cell, CellMarket market, CellLimits limits) => cell.Rows < Options.Cells.ThinCell && limits.Allow(market.Today);

    private PlannedCell Describe(int place, double earnings)
    {
        ObservedCell cell = Basis.Cells[place];
        CellMarket market = Calibration.Markets[place];
        CellLimits limits = CellLimits.For(market.Today, cell.Distance, cell.Duration, Options.Guardrails);
        CellState planned = optimum.States[place];

        // A lost trip takes with it the provider time that its pay drew, and the goal holds both.
        double hoursDrawn = planned.IsClosed ? 0 : SupplyElasticity / (1 + SupplyElasticity) * planned.Providers / planned.Trips;
        return new PlannedCell
        {
            Observed = cell,
            Today = market.Today,
            Planned = planned,
            Limits = limits,
            IsHeld = IsHeld(cell, market, limits),
            DemandElasticity = market.DemandElasticity,
            Duration = cell.Duration,
            TripValue = (optimum.Multipliers.Trips * cell.Price) + (optimum.Multipliers.Hours * earnings * hoursDrawn),
        };
    }
}
