using Tarry.Numerics;
using Tarry.Output;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Measuring;
using Tarry.Planning.Pricing;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Fleets;

/// <summary>Prices and wages for zones that share their providers, chosen to hold up across the doubt.</summary>
internal sealed class FleetPrices : PriceList
{
    private const double Tolerance = 1e-4;

    // The share of each cell's doubt that is taken to line up with its change of price, for or against the plan.
    private const double Alignment = 0.5;
    private readonly FleetProblem problem;
    private readonly CityOptimum[] optima;

    public FleetPrices(PlanBasis basis, CancellationToken cancellation)
        : base(basis)
    {
        problem = new FleetProblem(basis);
        optima = problem.Solve(problem.Hedged, null, Tolerance, cancellation);
        PlannedCell[] cells = new PlannedCell[basis.Cells.Count];
        double miss = 0;
        foreach ((FleetCity city, CityOptimum optimum) in Calibration.Cities.Zip(optima))
        {
            miss = Math.Max(miss, Describe(city, optimum, cells));
        }

        Cells = WithNearbyProviders(cells);
        Accuracy = new SearchAccuracy
        {
            Converged = optima.All(optimum => optimum.Accuracy.Converged),
            EstimatedError = optima.Max(optimum => optimum.Accuracy.EstimatedError),
            Iterations = optima.Max(optimum => optimum.Accuracy.Iterations),
            CalibrationError = miss,
        };
    }

    public FleetCalibration Calibration => problem.Calibration;

    public override IReadOnlyList<PlannedCell> Cells { get; }

    public override SearchAccuracy Accuracy { get; }

    public override double SupplyElasticity => problem.Doubt.Central.Supply;

    public override double? WaitExponent => Calibration.WaitExponent;

    private bool ChangesNothing => Cells.All(cell => cell.Planned == cell.Today);

    public override bool Binds(Guardrail total) =>
        optima.Any(optimum => (total == Guardrail.TotalTrips ? optimum.Multipliers.Trips : optimum.Multipliers.Hours) > 0);

    public override WeekTotals? Without(Guardrail lifted, CancellationToken cancellation)
    {
        CityOptimum[] free = problem.Solve(city => problem.Hedged(city, lifted), optima, FleetProblem.RoughTolerance, cancellation);
        return free.All(optimum => optimum.Accuracy.Converged) ? problem.TotalsIn(problem.Doubt.Central, free).Planned : null;
    }

    public override PlanDoubts Doubt(Func<LogDays, CellEvidence> evidenceOf, CancellationToken cancellation)
    {
        Doubt doubt = problem.Doubt;
        NamedWorld[] named = [.. doubt.OneAtATime(), .. Aligned(), new("Demand is a curve, not a line", "demandElasticity", Curved(doubt.Central))];
        (WeekTotals Today, WeekTotals Planned)[] In(World[] worlds) =>
            Cores.Map(worlds.Length, world => problem.TotalsIn(worlds[world], optima), cancellation);
        SensitivityCase[] cases = [.. named.Zip(In([.. named.Select(world => world.World)]), Case)];
        World[] corners = [.. doubt.Corners(doubt.Demand)];
        World[] more = [.. corners, .. corners.Concat(Aligned().Select(world => world.World)).Select(Curved)];
        (WeekTotals, WeekTotals)[] others = [.. cases.Select(world => (world.Today, world.Planned)), .. In(more)];
        double margin = SamplingMargin();
        Outlook outlook = OutlookOver(others, margin) with { MattersMost = MattersMost(cases.Where(IsUnmeasured)) };
        if (Basis.Demand is not null)
        {
            outlook = outlook with { LongRunProfitChange = OutlookOver([.. others, .. In([.. doubt.Corners(doubt.UsualDemand)])], margin).ProfitChange };
        }

        Survival[] survivals = ChangesNothing
            ? [.. Cells.Select(_ => new Survival(null, null))]
            : new Firmness(problem, optima, Cells).Of(evidenceOf, cancellation);
        return new PlanDoubts(outlook, cases, survivals);
    }

    public override void AddInputs(PlanInputList inputs)
    {
        string shares = $"Providers drive to customers {Format.Percent(1 - Calibration.Utilization - Calibration.IdleShare, 0)} of their time, "
            + $"and are idle {Format.Percent(Calibration.IdleShare, 0)}.";
        string how = Options.Assumptions.Utilization is null ? "The log does not show single providers at work." : PlanInputList.YourSetting;
        (InputSource source, string note) = Calibration.MeasuresIdle
            ? (InputSource.Measured, "From the gaps between each provider's jobs; a gap under an hour counts as idle.")
            : (InputSource.Assumed, $"{how} Idle providers are taken to go as the square root of the load.");
        inputs.Set("utilization", "Utilisation", Calibration.Utilization, Format.Percent(Calibration.Utilization, 0), source, $"{note} {shares}");

        if (!Calibration.MeasuresWaits)
        {
            double minutes = 60 * FleetCalibration.AssumedWait(Basis);
            string given = Options.Assumptions.TypicalWait is null ? "The log has no waits." : PlanInputList.YourSetting;
            inputs.Set("wait", "Wait for pickup", minutes, Words.Minutes(minutes), InputSource.Assumed, $"{given} It is longer where providers seem scarce.");
        }

        double exponent = Calibration.WaitExponent;
        string cause = Basis.Evidence.Gaps is null ? "requests" : "idle providers";
        (source, note) = Basis.Evidence.WaitLaw is null
            ? (InputSource.Assumed, "That is how far the nearest of them is, if they are spread evenly.")
            : (InputSource.Fitted, $"From how waits and {cause} vary together in the same hour of different days.");
        string meaning = $"With 10% more providers idle, waits are {Format.Percent(1 - Math.Pow(1.1, -exponent))} shorter.";
        inputs.Set("waitExponent", "Law of waits", exponent, Format.Number(exponent, 2), source, $"{meaning} {note}");
    }

    // The way through logarithms leaves an amount that is on a limit a few bits off it.
    private static CellState Within(CellState state, CellLimits limits)
    {
        static double Snap(double amount, Bound low, Bound high)
        {
            if (amount < low.Value * (1 + 1e-12))
            {
                return low.Value;
            }

            return amount > high.Value * (1 - 1e-12) ? high.Value : amount;
        }

        double price = Snap(state.Price, limits.LowestPrice, limits.HighestPrice);
        double wage = Snap(state.Wage, limits.LowestWage, limits.HighestWage);
        double most = limits.HighestPayout.Value * price;
        if (wage <= most || wage > most * (1 + 1e-12))
        {
            return state with { Price = price, Wage = wage };
        }

        return most >= limits.LowestWage.Value
            ? state with { Price = price, Wage = most }
            : state with { Price = limits.ClampPrice(wage / limits.HighestPayout.Value), Wage = wage };
    }

    private bool IsUnmeasured(SensitivityCase world) => world.Input switch
    {
        "demandElasticity" => Basis.Demand is null,
        "utilization" => !Calibration.MeasuresIdle,
        "waitingCost" => Basis.MeasuredWaitingCost is null,
        _ => true,
    };

    private SensitivityCase Case(NamedWorld named, (WeekTotals Today, WeekTotals Planned) totals) =>
        new(named.Name, named.World.Demand * Basis.DemandElasticity, named.World.Supply, totals.Today, totals.Planned) { Input = named.Input };

    // Worlds in which customers mind most just where prices rise, and just where they fall.
    private IEnumerable<NamedWorld> Aligned()
    {
        double Takings(PlannedCell cell) => cell.Observed.HoursPerWeek * cell.Today.Trips * cell.Today.Price;
        double spread = Math.Sqrt(Cells.Sum(cell => Takings(cell) * cell.PriceChange * cell.PriceChange) / Cells.Sum(Takings));
        if (spread == 0)
        {
            yield break;
        }

        foreach ((int way, string where) in new[] { (1, "rise"), (-1, "fall") })
        {
            double Factor(FleetCell cell) => Math.Exp(way * Alignment * cell.ElasticityDoubt * Math.Clamp(Cells[cell.Place].PriceChange / spread, -2, 2));
            World world = problem.Doubt.Central with { DemandByCell = [.. Calibration.Cells.Select(Factor)] };
            yield return new NamedWorld($"Customers more sensitive where prices {where}", "demandElasticity", world);
        }
    }

    // The same world with demand of constant elasticity: the line through today's point and the one at the planned price.
    private World Curved(World world)
    {
        double Factor(FleetCell cell)
        {
            double own = world.DemandByCell?[cell.Place] ?? 1;
            double elasticity = own * world.Demand * cell.Elasticity;
            double change = Cells[cell.Place].PriceChange;
            return Math.Abs(change) < 1e-6 ? own : own * (Math.Pow(1 + change, elasticity) - 1) / (elasticity * change);
        }

        return world with { DemandByCell = [.. Calibration.Cells.Select(Factor)] };
    }

    // Fills in the city's cells, and returns how far the market at today's terms misses today's trips.
    private double Describe(FleetCity city, CityOptimum optimum, PlannedCell[] cells)
    {
        var market = new CityMarket(city, problem.Doubt.Central, Options.WelfareWeight);
        double miss = market.States.Zip(city.Cells, (state, cell) => Math.Abs((state.Trips / cell.Observed.Trips) - 1)).Max();
        market.Value(optimum.Multipliers);
        string?[] reasons = new ChangeReasons(Calibration, city, optimum.Moves).All(market);
        market.Settle(optimum.Moves);
        market.Value(optimum.Multipliers);
        bool keepsToday = optimum.Moves.Price.Concat(optimum.Moves.Wage).All(move => move == 0);
        double[] arrivals = [.. market.Bands.SelectMany(band => band.Arrivals())];
        foreach ((int i, (BandMarket band, int place)) in market.Cells.Index())
        {
            FleetCell cell = city.Cells[i];
            CellLimits limits = problem.LimitsOf(cell, null);
            CellState planned = keepsToday ? cell.Today : Within(band.StateOf(place), limits);
            cells[cell.Place] = new PlannedCell
            {
                Observed = cell.Observed,
                Today = cell.Today,
                Planned = planned,
                Limits = limits,
                IsHeld = problem.IsHeld(cell),
                DemandElasticity = cell.Elasticity,
                TripValue = band.TripValue(place) - (planned.Price - planned.Wage),
                Duration = cell.Duration,
                Pickup = band.PickupOf(place),
                Fleet = new CellFleet(band.IdleIn(place), arrivals[i] - planned.Trips, band.ProviderValue(place), cell.Elasticity),
                Why = reasons[i],
            };
        }

        return miss;
    }

    // Where the log does not say which zones are neighbours, all of a fleet are.
    private PlannedCell[] WithNearbyProviders(PlannedCell[] cells)
    {
        CellGrid grid = Basis.Evidence.Grid;
        Dictionary<int, int> planZoneOf = grid.Zones.SelectMany((zone, place) => zone.Parts.Select(part => (part, place))).ToDictionary();
        IEnumerable<int> Near(PlanZone zone) => Basis.Evidence.Map.NeighboursOf(zone.Parts[0])?.Select(part => planZoneOf[part])
            ?? Enumerable.Range(0, grid.Zones.Count).Where(other => grid.Zones[other].Fleet == zone.Fleet);
        int[][] neighbours = [.. grid.Zones.Select((zone, place) => Near(zone).Except([place]).ToArray())];
        double[] idle = new double[grid.Count];
        foreach (PlannedCell cell in cells)
        {
            idle[cell.Observed.Index] = cell.Fleet?.IdleProviders ?? 0;
        }

        double Nearby(ObservedCell cell) => neighbours[cell.Index / grid.Slots].Sum(zone => idle[grid.Index(zone, cell.Slot)]);
        return [.. cells.Select(cell => cell with { NearbyProviders = Nearby(cell.Observed) })];
    }
}
