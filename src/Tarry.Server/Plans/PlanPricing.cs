using Tarry.Input;
using Tarry.Logs.Trips;
using Tarry.Logs.Trips.Columns;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Planning.Geography;
using Tarry.Planning.Running;
using Tarry.Planning.Stored;
using Tarry.Server.Journal;
using Tarry.Server.Pricings;

namespace Tarry.Server.Plans;

/// <summary>A plan as one market, in hours, with a lane for each zone.</summary>
internal sealed class PlanPricing : Pricing
{
    private const int LongestWaitMilliseconds = 20_000;
    private readonly PlanLocator locator;
    private Task solvingMenus = Task.CompletedTask;

    private PlanPricing(Definition definition, PlanDocument plan)
        : base(definition, new Units(plan.Currency ?? Units.Default.Currency, "hour"))
    {
        Zones = [.. plan.Zones.Select(zone => zone.Key)];
        Require.That(Zones.Count > 0, "zones", "The plan has none.", "Use a plan.json as \"tarry plan\" wrote it.");
        Require.That(
            Zones.All(zone => !zone.Contains('\0')), "zones", "A zone's name has a null character.", "Mend the log, and plan again.");
        Plan = new ServedPlan(plan, definition.TimeZone);
        locator = new PlanLocator(Plan);
        Shortage = new Shortage(plan);
        Neighbourhoods = new Neighbourhoods(Plan);
        Warnings = [.. WarningsOf(plan)];
    }

    public ServedPlan Plan { get; }

    public Shortage Shortage { get; }

    public Neighbourhoods Neighbourhoods { get; }

    public override string Model => "plan";

    public override string Title => Plan.Document.Zones is [var only] ? $"Plan for {only.Label}" : $"Plan for {Zones.Count} zones";

    public override IReadOnlyList<string> Warnings { get; }

    public override IReadOnlyList<string> Zones { get; }

    /// <summary>
    /// Ordinary rides need no solving, so after a restart they are quoted at once while the menus are solved behind them.
    /// </summary>
    public static PlanPricing Read(Definition definition, bool withMenus, CancellationToken cancellation)
    {
        var pricing = new PlanPricing(definition, PlanFile.Parse(definition.Text));
        string[] scenarios = withMenus ? [.. pricing.Plan.MenuScenarios] : [];
        void SolveMenus() => Cores.Map(scenarios.Length, index => pricing.Plan.Menus.Of(scenarios[index]), cancellation);
        pricing.solvingMenus = Task.Factory.StartNew(SolveMenus, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Current);
        return pricing;
    }

    /// <summary>Waits for the menus, though not for so long that a plan with hundreds of them could not be published.</summary>
    public override void Prepare(CancellationToken cancellation)
    {
        if (Task.WaitAny([solvingMenus], LongestWaitMilliseconds, cancellation) == 0)
        {
            solvingMenus.GetAwaiter().GetResult();
        }
    }

    public override string Zone(string? written) => Plan.RequireZone(written).Key;

    public override string? Place(string? written) => Plan.FindMember(written)?.Key is { } key && !Plan.HasZone(key) ? key : null;

    public override (QuoteRequest Request, string? Fallback) Locate(QuoteRequest request, DateTime now)
    {
        LocatedZone? start = request.Pickup is { } pickup ? locator.Require(PointOf(pickup), "pickup") : null;
        if (start is not null || request.Dropoff is not null)
        {
            // A trip may end anywhere. Beyond the zones, it only gets no shared ride.
            string? destination = request.Dropoff is { } dropoff ? locator.Find(PointOf(dropoff), "dropoff")?.Member : request.Destination;
            request = request with { Zone = start?.Member ?? request.Zone, Destination = destination };
            request = request with { Units = request.Units ?? LeastLongDistance(request, now), Pickup = null, Dropoff = null };
        }

        return Plan.Document.Fallback is null
            ? (request, null)
            : (request, PlanLocator.FallbackOf(Plan.RequireZone(request.Zone), Plan.Clock.Local(request.Time ?? now), start?.Fallback));
    }

    // Without a distance a trip is priced as its cell's average one, which is surely too little if the straight line alone is longer.
    private double? LeastLongDistance(QuoteRequest request, DateTime now)
    {
        if (request is not { Pickup: { } pickup, Dropoff: { } dropoff }
            || UnitWords.DistanceNamed(Plan.Document.DistanceUnit ?? "") is not { } unit)
        {
            return null;
        }

        double straight = Earth.Kilometres(PointOf(pickup), PointOf(dropoff)) / unit.Kilometres();
        return straight > CellAt(request.Zone, request.Time ?? now)?.Measured.Distance ? Math.Round(straight, 2) : null;
    }

    public override string ZoneAt(Position location) => locator.Require(PointOf(location), "location").Member;

    /// <summary>The time is in UTC, or else local.</summary>
    public StoredCell? CellAt(string? zone, DateTime time) => Plan.FindZone(zone)?.CellAt(Plan.Clock.Local(time));

    public override void RequirePriceable(string? zone, QuoteRequest request, DateTime now)
    {
        Plan.RequirePlausible(request.Units, request.Minutes);
        if (request.Units == 0 && CellAt(zone, request.Time ?? now)?.PriceFor(0, request.Minutes) < 0.005)
        {
            throw new BadInputException(
                "It is 0, and this plan has neither a base nor a minimum fare.", "Leave it out, for the average trip's price.", "distance");
        }
    }

    // Both amounts move in proportion to the cell's own, so whatever a menu, a shortage or an experiment did to the quote carries over.
    public override TripAmounts? Remeasure(Entry quoted, MenuOption option, TripAmounts asQuoted, double? distance, double? minutes)
    {
        Plan.RequirePlausible(distance, minutes);
        QuoteRequest request = quoted.Request ?? QuoteRequest.Plain;
        if (CellAt(quoted.Event.Zone, request.Time ?? quoted.Event.Time) is not { } cell)
        {
            return null;
        }

        distance ??= request.Units ?? (cell.Rates.PriceTariff is null ? null : cell.Measured.Distance);
        minutes ??= request.Minutes;
        static double Ratio(double actual, double expected) => expected > 0 ? actual / expected : 1;
        double charge = asQuoted.Charge * Ratio(cell.PriceFor(distance, minutes), cell.PriceFor(request.Units, request.Minutes));
        double wage = cell.WageFor(distance, minutes);
        double payRatio = Ratio(wage, cell.WageFor(request.Units, request.Minutes));
        if (option.Id.StartsWith(Tier.SharedPrefix, StringComparison.Ordinal))
        {
            return new TripAmounts(charge, asQuoted.Pay * payRatio);
        }

        double bonus = (double)(quoted.Event.Bonus ?? 0);
        double floor = Math.Min(wage, cell.Rates.WageFloorFor(distance ?? cell.Measured.Distance ?? 0, minutes));
        return new TripAmounts(charge, Math.Max((TierTerms.In(option).Pay - bonus) * payRatio, floor) + bonus);
    }

    /// <summary>The orders that the plan expects between two instants, by zone. Those that end unserved or cancelled count too.</summary>
    public Dictionary<string, double> ForecastOrders(DateTime from, DateTime to)
    {
        // Every time zone's hours begin on a quarter of an hour.
        const long Quarter = 15 * TimeSpan.TicksPerMinute;
        var forecast = Zones.ToDictionary(zone => zone, _ => 0.0);
        for (DateTime start = from, end; start < to; start = end)
        {
            end = new DateTime(Math.Min(to.Ticks, ((start.Ticks / Quarter) + 1) * Quarter), DateTimeKind.Utc);
            DateTime local = Plan.Clock.Local(start);
            foreach (ServedZone zone in Plan.Zones)
            {
                if (zone.CellAt(local) is { } cell)
                {
                    double perHour = cell.Planned.Trips + cell.Measured.Cancelled + cell.Measured.Unserved;
                    forecast[zone.Key] += perHour * (end - start).TotalHours;
                }
            }
        }

        return forecast;
    }

    public override Mechanism CreateMechanism(string lane, DateTime openedAt) => new ZoneMechanism(Plan, lane, openedAt);

    public override Mechanism CreateSuccessor(string lane, Mechanism earlier, DateTime openedAt)
    {
        var next = new ZoneMechanism(Plan, lane, openedAt);
        next.Follow((ZoneMechanism)earlier);
        return next;
    }

    public override void Ask(Mechanism mechanism, in MarketEvent arrival, QuoteRequest request, TermsChange change, Decisions decisions)
    {
        var trip = new TripRequest
        {
            Time = request.Time,
            Distance = request.Units,
            Minutes = request.Minutes,
            Destination = request.Destination,
            WaitAndSave = request.WaitAndSave == true,
            Valuation = request.Valuation,
            Demand = request.Demand,
            Change = request.Terms is { } arm ? OnTopOf(change, arm) : change,
        };
        ((ZoneMechanism)mechanism).Offer(arrival.Time, arrival.Party, trip, decisions);
    }

    private static TermsChange OnTopOf(TermsChange change, ArmTerms arm) =>
        change with { Price = ((1 + change.Price) * arm.Price) - 1, Pay = ((1 + change.Pay) * arm.Wage) - 1 };

    private static GeoPoint PointOf(Position position) => new(position.Latitude, position.Longitude);

    private IEnumerable<string> WarningsOf(PlanDocument plan)
    {
        if ((Definition.TimeZone ?? plan.TimeZone) is null)
        {
            yield return "The plan has no time zone, so its hours are taken as UTC. "
                + "Give --time-zone, or timeZone in the query, or send the local \"time\" with each quote.";
        }

        if (plan.Currency is null)
        {
            yield return $"The plan has no currency, so its amounts are called {Units.Currency}. "
                + "Plan again with --currency to change that.";
        }
    }
}
