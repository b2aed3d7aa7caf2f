using Tarry.Planning.Calibrating;
using Tarry.Planning.Pricing;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Fleets;

/// <summary>A calibration with its goal, guardrails and doubt. Each city is solved apart.</summary>
internal sealed class FleetProblem
{
    /// <summary>For a search that only prices a guardrail or looks for a direction.</summary>
    public const double RoughTolerance = 2e-3;
    private readonly PlanOptions options;
    private readonly Dictionary<(int Fleet, int Slot), long> rowsByBand;

    public FleetProblem(PlanBasis basis)
    {
        options = basis.Options;
        Calibration = new FleetCalibration(basis);
        Doubt = new Doubt(Calibration);
        rowsByBand = basis.Cells.GroupBy(cell => (cell.Zone.Fleet, cell.Slot)).ToDictionary(band => band.Key, band => band.Sum(cell => cell.Rows));
    }

    public FleetCalibration Calibration { get; }

    public Doubt Doubt { get; }

    public CellLimits LimitsOf(FleetCell cell, Guardrail? lifted)
    {
        CellState today = cell.Today;
        CellLimits limits = CellLimits.For(today, cell.Observed.Distance, cell.Observed.Duration, options.Guardrails, lifted);
        if (!Calibration.Basis.IsPaidByTrip)
        {
            return limits with { LowestWage = new(today.Wage, null), HighestWage = new(today.Wage, null) };
        }

        // A cell that pays more than that today is only kept from getting worse.
        double highest = Math.Max(options.Guardrails.HighestPayoutRatio, today.Wage / today.Price);
        return lifted == Guardrail.PayoutRatio ? limits : limits with { HighestPayout = new(highest, Guardrail.PayoutRatio) };
    }

    /// <summary>A thin cell follows its zone and band, unless the band is thin too or the user has set a number. Caps and floors move any cell.</summary>
    public bool IsHeld(FleetCell cell)
    {
        ObservedCell observed = cell.Observed;
        long rows = options.Cells.HoldsThinCells ? observed.Rows : rowsByBand[(observed.Zone.Fleet, observed.Slot)];
        return rows < options.Cells.ThinCell && LimitsOf(cell, null).Allow(cell.Today);
    }

    /// <summary>For one world alone.</summary>
    public CityProblem In(FleetCity city, World world, Guardrail? lifted = null)
    {
        CellLimits Limits(FleetCell cell)
        {
            CellLimits limits = LimitsOf(cell, lifted);
            return IsHeld(cell) ? CellLimits.HeldAt(cell.Today) with { LongestWait = limits.LongestWait } : limits;
        }

        return new CityProblem(city, [.. city.Cells.Select(Limits)], world, Calibration.Basis.Evidence.Grid.Bands)
        {
            HoldTrips = options.HoldTotals && lifted != Guardrail.TotalTrips,
            HoldHours = options.HoldTotals && lifted != Guardrail.TotalProviderHours && Calibration.Basis.IsPaidByTrip,
            WelfareWeight = options.WelfareWeight,
        };
    }

    public CityProblem Hedged(FleetCity city) => Hedged(city, null);

    /// <summary>Other worlds count by their gains at equal totals, which mean nothing once a total is let go.</summary>
    public CityProblem Hedged(FleetCity city, Guardrail? lifted)
    {
        bool holdsTotals = options.HoldTotals && lifted is not (Guardrail.TotalTrips or Guardrail.TotalProviderHours);

        // Where waits are assumed, so are all trips that shorter waits would win back, and the totals are surer to stray.
        double strayCharge = Hedge.UsualStrayCharge * (Calibration.MeasuresWaits ? 1 : 2);
        return In(city, Doubt.Central, lifted) with { OtherWorlds = holdsTotals ? Doubt.Extremes : [], StrayCharge = strayCharge };
    }

    public CityOptimum[] Solve(Func<FleetCity, CityProblem> problemOf, CityOptimum[]? starts, double tolerance, CancellationToken cancellation) =>
        [.. Calibration.Cities.Select((city, i) => CitySearch.Solve(problemOf(city), starts?[i], tolerance, cancellation))];

    /// <summary>Today's totals as calibrated in a world, and what these moves would bring there.</summary>
    public (WeekTotals Today, WeekTotals Planned) TotalsIn(World world, CityOptimum[] optima)
    {
        List<CellState> today = [];
        List<CellState> planned = [];
        foreach ((FleetCity city, CityOptimum optimum) in Calibration.Cities.Zip(optima))
        {
            var market = new CityMarket(city, world, options.WelfareWeight);
            today.AddRange(market.States);
            market.Settle(optimum.Moves);
            planned.AddRange(market.States);
        }

        IEnumerable<ObservedCell> cells = Calibration.Cities.SelectMany(city => city.Cells).Select(cell => cell.Observed);
        WeekTotals Sum(List<CellState> states) => WeekSums.Of(states.Zip(cells, (state, cell) => (state, cell.Price, cell.HoursPerWeek)));
        return (Sum(today), Sum(planned));
    }
}
