using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Running;

/// <summary>
/// One zone of a plan, in hours, as the menu trials, the backtest and the service all run it. Prices come from the cell of the local
/// hour. An ordinary order joins the line for providers at once. An order from a menu is held by that menu's mechanism, and joins
/// the line when the mechanism serves it; if the mechanism lets it go, it ends there, uncharged.
/// </summary>
/// <param name="plan">The plan.</param>
/// <param name="key">The zone's key. If the plan no longer has it, only its open orders are left to finish.</param>
/// <param name="openedAt">Time 0: in UTC, or else local.</param>
internal sealed class ZoneMechanism(ServedPlan plan, string key, DateTime openedAt) : Mechanism, IAssignable
{
    public const string Standard = "standard";

    /// <summary>A menu that has had no request for this many hours, and holds no order, is forgotten.</summary>
    private const double IdleHours = 2;

    private readonly ServedZone? zone = plan.FindZone(key);
    private readonly Dispatch dispatch = new();
    private readonly List<Tier> tiers = [];

    /// <summary>The log's zones that this one stood for, once the plan no longer has it.</summary>
    private string[]? formerMembers = plan.HasZone(key) ? null : [key];

    public override bool NeedsProviders => true;

    public override double NextDue
    {
        get
        {
            double first = double.PositiveInfinity;
            foreach (Tier tier in tiers)
            {
                first = Math.Min(first, tier.NextDue);
            }

            return first;
        }
    }

    /// <summary>Whether the plan no longer has the zone.</summary>
    public bool IsFormer => formerMembers is not null;

    /// <summary>The plan's zones that now cover a former zone's ground.</summary>
    public IReadOnlyList<string> Heirs =>
        field ??= [.. (formerMembers ?? []).Select(member => plan.FindZone(member)?.Key).OfType<string>().Distinct()];

    /// <summary>The log's zones that it stands for, or stood for.</summary>
    public IReadOnlyList<string> Ground => field ??= formerMembers ?? [.. (zone?.Stored.Members ?? []).Select(member => member.Key)];

    public IEnumerable<long> InLine => dispatch.InLine;

    /// <summary>Trips in the line for providers.</summary>
    public int WaitingTrips => dispatch.WaitingTrips;

    public bool WantsProvider => WaitingTrips > 0;

    public bool HoldsMenuOrders => tiers.Exists(tier => tier.Held.Count > 0);

    private ServedPlan Plan => plan;

    /// <summary>Whether the customer waits for a provider, and no longer for a menu.</summary>
    public bool IsInLine(long party) => dispatch.Has(party);

    public void Assign(double time, long party, long provider, Decisions decisions) => dispatch.Assign(time, party, provider, decisions);

    /// <summary>The cell that prices a request at this time; null where there is none.</summary>
    public StoredCell? CellAt(double time) => zone?.CellAt(LocalTime(time));

    /// <summary>Takes from the zone's mechanism under the last plan what its saved state lacks: its solved menus and its members.</summary>
    public void Follow(ZoneMechanism earlier)
    {
        foreach (Tier tier in earlier.tiers)
        {
            plan.Menus.Adopt(earlier.Plan.Menus, tier.Scenario);
        }

        if (IsFormer)
        {
            IEnumerable<string> members = (earlier.zone?.Stored.Members ?? []).Select(member => member.Key);
            formerMembers = earlier.formerMembers ?? [.. members.DefaultIfEmpty(key)];
        }
    }

    /// <summary>Takes the place of an Ask, since a plan reads more of a request than a model does. The offer is the last decision.</summary>
    public void Offer(double time, long party, in TripRequest request, Decisions decisions)
    {
        Apply(new MarketEvent(EventKind.TimePasses, time), decisions);
        DateTime local = request.Time is { } wanted ? plan.Clock.Local(wanted) : LocalTime(time);
        if (zone?.CellAt(local) is not { } cell)
        {
            decisions.OfferNothing(time, party, ServedPlan.NoPriceAt(local));
            return;
        }

        MenuOption ordinary = Ordinary(cell, local, request);

        // Menus are for the current hour only.
        if (cell.Menus.Count == 0 || (request.Time is not null && !ReferenceEquals(cell, CellAt(time))))
        {
            decisions.Offer(time, party, [ordinary]);
            return;
        }

        var ask = new MarketEvent(EventKind.Ask, time, party)
        {
            Request = new Request { Units = request.Distance, Valuation = request.Valuation, Demand = request.Demand },
        };
        List<MenuOption> options = [];
        if (request.WaitAndSave)
        {
            options.AddRange(AskMenu(cell, MenuKind.WaitAndSave, null, ordinary, ask, decisions));
        }

        if (options.Count == 0)
        {
            options.Add(ordinary);
        }

        if (request.Destination is { } destination)
        {
            options.AddRange(AskMenu(cell, MenuKind.Shared, KeyOf(destination), ordinary, ask, decisions));
        }

        decisions.Offer(time, party, options);
    }

    public override Explanation Explain(MenuOption option, Units units)
    {
        if (TierOf(option) is { } tier)
        {
            return tier.Explain(option, units);
        }

        OrdinaryTerms terms = OrdinaryTerms.In(option) ?? default;
        string unit = plan.Document.DistanceUnit == "mile" ? "miles" : plan.Document.DistanceUnit ?? "";
        string trip = terms.Distance is { } distance ? $"a trip of {Format.Number(distance)} {unit}".TrimEnd() : "the average trip";
        string hours = string.Create(CultureInfo.InvariantCulture, $"between {terms.Hour:00}:00 and {terms.Hour + 1:00}:00");
        string days = terms.IsWeekend ? "at the weekend" : "on a weekday";
        string basis = terms.IsLiveWait ? "as things stand, expect to wait" : "the price allows for an average wait of";
        string wait = option.ExpectedWait is { } mean ? $"; {basis} {units.Time(mean)}" : "";
        return new Explanation(
            "Next available",
            $"The planned price for {trip} from {zone?.Stored.Label} {hours} {days}, charged when a provider takes the job. "
            + $"Orders are served in turn{wait}.");
    }

    public override IReadOnlyList<Gauge> Gauges(double time) => dispatch.Gauges(time);

    public override JsonObject Save() => new()
    {
        ["dispatch"] = dispatch.Save(),
        ["formerMembers"] = formerMembers is null ? null : JsonText.List(formerMembers),
        ["tiers"] = JsonText.List(tiers, tier => tier.Save()),
    };

    public override void Restore(JsonObject state)
    {
        dispatch.Restore(state["dispatch"] as JsonObject ?? []);
        if (IsFormer && state["formerMembers"] is JsonArray members)
        {
            formerMembers = [.. members.Select(member => (string?)member).OfType<string>()];
        }

        foreach (JsonObject saved in (state["tiers"] as JsonArray ?? []).OfType<JsonObject>())
        {
            tiers.Add(Tier.Restore(saved, plan.Menus));
        }
    }

    protected override void Ask(double time, long party, in Request request, Decisions decisions) =>
        Offer(time, party, new TripRequest { Distance = request.Units }, decisions);

    protected override void Accept(double time, long party, MenuOption option, Decisions decisions)
    {
        if (OrdinaryTerms.In(option) is { } terms)
        {
            dispatch.Add(time, [new Passenger(party, option.Price, time)], terms.Pay, decisions);
        }
        else if (TierOf(option) is { } tier)
        {
            tier.Held[party] = TierTerms.In(option).Pay;
            Pass(tier, new MarketEvent(EventKind.Accept, time, party) { Option = option }, decisions);
        }
        else
        {
            decisions.Refuse(time, party, "This menu has ended. Please ask for a new quote.");
        }
    }

    protected override void Cancel(double time, long party, Decisions decisions)
    {
        if (tiers.Find(tier => tier.Held.ContainsKey(party)) is { } holder)
        {
            Pass(holder, new MarketEvent(EventKind.Cancel, time, party), decisions);
        }
        else if (dispatch.Remove(time, party, decisions))
        {
            decisions.Release(time, party, Cancelled);
        }
    }

    protected override void ProviderArrives(double time, long provider, Decisions decisions) =>
        dispatch.Apply(new MarketEvent(EventKind.ProviderArrives, time, provider), decisions);

    protected override void ProviderLeaves(double time, long provider, Decisions decisions) =>
        dispatch.Apply(new MarketEvent(EventKind.ProviderLeaves, time, provider), decisions);

    protected override void FallDue(double time, Decisions decisions) =>
        Pass(tiers.First(tier => tier.NextDue <= time), new MarketEvent(EventKind.TimePasses, time), decisions);

    private static MenuOption Ordinary(StoredCell cell, DateTime local, in TripRequest request)
    {
        TermsChange change = request.Change;
        double price = cell.PriceFor(request.Distance, request.Minutes) * (1 + change.Price);
        double planned = cell.WageFor(request.Distance, request.Minutes);
        double floor = cell.Rates.WageFloorFor(request.Distance ?? cell.Measured.Distance ?? 0, request.Minutes);
        double pay = Math.Max(planned * (1 + change.Pay), Math.Min(planned, floor)) + change.Bonus;
        var terms = new OrdinaryTerms(pay, local.Hour, cell.IsWeekend, request.Distance, IsLiveWait: change.WaitHours is not null);
        return new MenuOption(Standard, price, change.WaitHours ?? cell.Planned.WaitMinutes / 60) { Terms = terms.ToNumbers() };
    }

    private DateTime LocalTime(double time) => plan.Clock.Local(openedAt.AddTicks((long)Math.Round(time * TimeSpan.TicksPerHour)));

    private IEnumerable<MenuOption> AskMenu(
        StoredCell cell, MenuKind kind, string? destination, MenuOption ordinary, MarketEvent ask, Decisions decisions)
    {
        bool IsWanted(StoredMenu menu) => menu.Kind == kind && string.Equals(menu.Destination, destination, StringComparison.OrdinalIgnoreCase);
        if (cell.Menus.FirstOrDefault(IsWanted)?.Scenario is not { } scenario)
        {
            return [];
        }

        Tier tier = TierFor(scenario.Text, ask.Time);
        double scale = cell.Planned.Price > 0 ? ordinary.Price / cell.Planned.Price : 1;
        double pay = OrdinaryTerms.In(ordinary)?.Pay ?? 0;
        return Pass(tier, ask, decisions).Select(option => tier.Shown(option, scale, pay));
    }

    // Corridors end in the log's own zones, also in those that the plan pools.
    private string KeyOf(string destination)
    {
        IReadOnlyList<ZoneMember> members = plan.FindZone(destination)?.Stored.Members ?? [];
        return members.FirstOrDefault(member => destination.Equals(member.Name, StringComparison.OrdinalIgnoreCase))?.Key ?? destination;
    }

    private Tier? TierOf(MenuOption option)
    {
        double wanted = TierTerms.In(option).TierKey;
        return tiers.Find(tier => tier.Key == wanted);
    }

    private Tier TierFor(string scenario, double time)
    {
        tiers.RemoveAll(idle => time - idle.LastAsked > IdleHours && idle.Held.Count == 0);
        Tier? found = tiers.Find(tier => tier.Scenario == scenario);
        if (found is null)
        {
            found = new Tier(scenario, plan.Menus);
            tiers.Add(found);
        }

        found.LastAsked = time;
        return found;
    }

    /// <summary>Tells a tier of an event. Those whom it serves become trips: one each, or one for all who share, paid as its model says.</summary>
    /// <returns>What it offers, if the event is an Ask.</returns>
    private IReadOnlyList<MenuOption> Pass(Tier tier, MarketEvent happening, Decisions decisions)
    {
        double time = happening.Time;
        IReadOnlyList<MenuOption> offered = [];
        List<Passenger> sharing = [];
        foreach (Decision decision in tier.Apply(happening))
        {
            switch (decision.Kind)
            {
                case DecisionKind.Offer:
                    offered = decision.Options ?? [];
                    break;
                case DecisionKind.Charge when tier.Solved.IsShared:
                    tier.Held.Remove(decision.Party);
                    sharing.Add(new Passenger(decision.Party, decision.Amount, time, tier.Solved.DecayRate));
                    break;
                case DecisionKind.Charge:
                    tier.Held.Remove(decision.Party, out double pay);
                    dispatch.Add(time, [new Passenger(decision.Party, decision.Amount, time)], pay, decisions);
                    break;
                case DecisionKind.Pay:
                    dispatch.Add(time, sharing, decision.Amount, decisions);
                    sharing = [];
                    break;
                case DecisionKind.Release:
                    tier.Held.Remove(decision.Party);
                    decisions.Release(time, decision.Party, decision.Reason ?? "");
                    break;
                case DecisionKind.Refuse:
                    tier.Held.Remove(decision.Party);
                    decisions.Refuse(time, decision.Party, decision.Reason ?? "");
                    break;
            }
        }

        return offered;
    }
}
