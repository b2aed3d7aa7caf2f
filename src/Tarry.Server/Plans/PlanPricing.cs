using System.Collections.Concurrent;
using Tarry.Input;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Planning.Files;
using Tarry.Scenarios;
using Tarry.Server.Journal;
using Tarry.Server.Pricings;

namespace Tarry.Server.Plans;

/// <summary>A plan as one market, in hours, with a lane for each zone.</summary>
internal sealed class PlanPricing : Pricing
{
    private const int ZonesNamed = 12;
    private const int LongestWaitMilliseconds = 20_000;
    private readonly ConcurrentDictionary<string, Lazy<SolvedScenario>> menus = new();
    private Task solvingMenus = Task.CompletedTask;

    private PlanPricing(Definition definition, PlanFile plan)
        : base(definition, new Units(plan.Currency ?? Units.Default.Currency, "hour"))
    {
        Require.That(plan.Zones.Count > 0, "zones", "The plan has none.", "Use a plan.json as \"tarry plan\" wrote it.");
        Require.That(plan.Zones.All(zone => !zone.Key.Contains('\0')), "zones", "A zone's name has a null character.", "Mend the log, and plan again.");
        Plan = plan;
        Zones = [.. plan.Zones.Select(zone => zone.Key)];
        string? timeZone = definition.TimeZone ?? plan.TimeZone;
        Clock = new WallClock(timeZone);
        string?[] warnings =
        [
            timeZone is null
                ? "The plan has no time zone, so its hours are taken as UTC. Give --time-zone, or timeZone in the query, or send the local \"time\" with each quote."
                : null,
            plan.Currency is null ? $"The plan has no currency, so its amounts are called {Units.Currency}. Plan again with --currency to change that." : null,
        ];
        Warnings = [.. warnings.OfType<string>()];
    }

    public PlanFile Plan { get; }

    public WallClock Clock { get; }

    public override string Model => "plan";

    public override string Title => Plan.Zones is [var only] ? $"Plan for {only.Label}" : $"Plan for {Zones.Count} zones";

    public override IReadOnlyList<string> Warnings { get; }

    public override IReadOnlyList<string> Zones { get; }

    /// <summary>Ordinary rides need no solving, so after a restart they are quoted at once while the menus are solved behind them.</summary>
    public static PlanPricing Read(Definition definition, CancellationToken cancellation)
    {
        var pricing = new PlanPricing(definition, PlanFile.Parse(definition.Text));
        string[] scenarios =
        [
            .. pricing.Plan.Cells.SelectMany(cell => cell.Menus).Where(
                menu => menu.Kind is StoredMenu.WaitAndSave or StoredMenu.Shared).Select(menu => menu.Scenario),
        ];
        pricing.solvingMenus = Task.Factory.StartNew(
            () =>
                Cores.Map(
                    scenarios.Length,
                    index => pricing.Menu(scenarios[index]),
                    cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Current);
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

    /// <summary>The solution of a menu's scenario. One whose turn has not come, or an earlier plan's in which orders still wait, is solved here.</summary>
    public SolvedScenario Menu(string scenario) => menus.GetOrAdd(scenario, text => new Lazy<SolvedScenario>(() => SolveMenu(text))).Value;

    /// <summary>Takes over a menu that an earlier plan has solved.</summary>
    public void Adopt(PlanPricing earlier, string scenario)
    {
        if (earlier.menus.TryGetValue(scenario, out Lazy<SolvedScenario>? solved) && solved.IsValueCreated)
        {
            menus[scenario] = new Lazy<SolvedScenario>(solved.Value);
        }
    }

    public override string Zone(string? written)
    {
        if (Plan.FindZone(written) is { } zone)
        {
            return zone.Key;
        }

        string[] pooled = [.. Plan.Zones.SelectMany(known => known.Members).Select(member => member.Key).Except(Zones)];
        string? nearest = written is null ? null : Spelling.Nearest(written, Plan.Zones.Select(known => known.Label).Concat(Zones).Concat(pooled));
        string more = Zones.Count > ZonesNamed ? $", and {Zones.Count - ZonesNamed} more that GET on the market lists" : "";
        more += pooled.Length == 0 ? "" : $"; or from the zones pooled into those: {string.Join(", ", pooled.Take(ZonesNamed).Select(Format.Quoted))}";
        more += pooled.Length > ZonesNamed ? $", and {pooled.Length - ZonesNamed} more that plan.json lists" : "";
        throw new BadInputException(
            written is null ? "It is missing, and the plan has several." : $"{Format.Quoted(written)} is not one of the plan's zones.",
            $"{(nearest is null ? "" : $"Did you mean {Format.Quoted(nearest)}? ")}Choose from: {string.Join(", ", Zones.Take(ZonesNamed).Select(Format.Quoted))}{more}.",
            "zone");
    }

    public override Mechanism CreateMechanism(string lane, DateTime openedAt) => new ZoneMechanism(this, lane, openedAt);

    public override Mechanism CreateSuccessor(string lane, Mechanism earlier, DateTime openedAt)
    {
        var next = new ZoneMechanism(this, lane, openedAt);
        next.Follow((ZoneMechanism)earlier);
        return next;
    }

    public override void Ask(Mechanism mechanism, in MarketEvent arrival, QuoteRequest request, Decisions decisions)
    {
        mechanism.Apply(arrival with { Kind = EventKind.TimePasses }, decisions);
        ((ZoneMechanism)mechanism).Offer(arrival.Time, arrival.Party, request, decisions);
    }

    private static SolvedScenario SolveMenu(string scenario)
    {
        SolvedScenario solved = Scenario.Parse(scenario).Solved();
        SecondsIn(solved.Units);
        Require.That(
            solved.Scenario.Model.Name is "timing" or "pooling" && !solved.CreateMechanism().NeedsProviders,
            "menus",
            "One is neither a timing scenario nor a pooling scenario with unlimited supply.",
            "Use a plan.json as \"tarry plan\" wrote it.");
        return solved;
    }
}
