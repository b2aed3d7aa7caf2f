using Tarry.Input;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Planning.Running;
using Tarry.Planning.Stored;
using Tarry.Server.Journal;
using Tarry.Server.Pricings;

namespace Tarry.Server.Plans;

/// <summary>A plan as one market, in hours, with a lane for each zone.</summary>
internal sealed class PlanPricing : Pricing
{
    private const int LongestWaitMilliseconds = 20_000;
    private Task solvingMenus = Task.CompletedTask;

    private PlanPricing(Definition definition, PlanDocument plan)
        : base(definition, new Units(plan.Currency ?? Units.Default.Currency, "hour"))
    {
        Zones = [.. plan.Zones.Select(zone => zone.Key)];
        Require.That(Zones.Count > 0, "zones", "The plan has none.", "Use a plan.json as \"tarry plan\" wrote it.");
        Require.That(Zones.All(zone => !zone.Contains('\0')), "zones", "A zone's name has a null character.", "Mend the log, and plan again.");
        Plan = new ServedPlan(plan, definition.TimeZone);
        Warnings = [.. WarningsOf(plan)];
    }

    public ServedPlan Plan { get; }

    public override string Model => "plan";

    public override string Title => Plan.Document.Zones is [var only] ? $"Plan for {only.Label}" : $"Plan for {Zones.Count} zones";

    public override IReadOnlyList<string> Warnings { get; }

    public override IReadOnlyList<string> Zones { get; }

    /// <summary>Ordinary rides need no solving, so after a restart they are quoted at once while the menus are solved behind them.</summary>
    public static PlanPricing Read(Definition definition, CancellationToken cancellation)
    {
        var pricing = new PlanPricing(definition, PlanFile.Parse(definition.Text));
        string[] scenarios = [.. pricing.Plan.MenuScenarios];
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

    public override Mechanism CreateMechanism(string lane, DateTime openedAt) => new ZoneMechanism(Plan, lane, openedAt);

    public override Mechanism CreateSuccessor(string lane, Mechanism earlier, DateTime openedAt)
    {
        var next = new ZoneMechanism(Plan, lane, openedAt);
        next.Follow((ZoneMechanism)earlier);
        return next;
    }

    public override void Ask(Mechanism mechanism, in MarketEvent arrival, QuoteRequest request, Decisions decisions)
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
        };
        ((ZoneMechanism)mechanism).Offer(arrival.Time, arrival.Party, trip, decisions);
    }

    private IEnumerable<string> WarningsOf(PlanDocument plan)
    {
        if ((Definition.TimeZone ?? plan.TimeZone) is null)
        {
            yield return "The plan has no time zone, so its hours are taken as UTC. "
                + "Give --time-zone, or timeZone in the query, or send the local \"time\" with each quote.";
        }

        if (plan.Currency is null)
        {
            yield return $"The plan has no currency, so its amounts are called {Units.Currency}. Plan again with --currency to change that.";
        }
    }
}
