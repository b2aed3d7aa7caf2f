using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Planning.Files;
using Tarry.Server.Journal;
using Request = Tarry.Mechanisms.Request;

namespace Tarry.Server.Plans;

/// <summary>
/// One zone of a plan. Prices come from the cell of the local hour. An ordinary order joins the line for providers at once;
/// an order from a menu is held by that menu's mechanism, and joins the line when the mechanism serves it.
/// </summary>
/// <param name="pricing">The plan.</param>
/// <param name="lane">The zone's key. If the plan no longer has it, only its open orders are left to finish.</param>
/// <param name="openedAt">Time 0.</param>
internal sealed class ZoneMechanism(PlanPricing pricing, string lane, DateTime openedAt) : Mechanism
{
    private const string Standard = "standard";

    // An option's terms start with its tier's key (0 for the ordinary ride) and the pay. Then come the tier's own,
    // or for the ordinary ride the local hour, whether it is a weekend, and the distance (0 for the average trip).
    private const int TierTerm = 0, PayTerm = 1, OwnTerms = 2;

    /// <summary>A menu that has had no request for this many hours, and holds no order, is forgotten.</summary>
    private const double IdleHours = 2;

    private readonly StoredZone? zone = pricing.Plan.FindZone(lane);
    private readonly Dispatch dispatch = new();
    private readonly List<Tier> tiers = [];
    private readonly Dictionary<Tier, double> lastAsked = [];
    private readonly Dictionary<long, (Tier Tier, double Pay)> held = [];

    /// <summary>The log's zones that this one stood for, once the plan no longer has it.</summary>
    private string[]? formerMembers = pricing.Zones.Contains(lane) ? null : [lane];

    public override bool NeedsProviders => true;

    public override double NextDue => tiers.Count == 0 ? double.PositiveInfinity : tiers.Min(tier => tier.NextDue);

    /// <summary>Whether the plan no longer has the zone.</summary>
    public bool IsFormer => formerMembers is not null;

    /// <summary>The plan's zones that now cover a former zone's ground.</summary>
    public IReadOnlyList<string> Heirs => field ??= [.. (formerMembers ?? []).Select(member => pricing.Plan.FindZone(member)?.Key).OfType<string>().Distinct()];

    public bool WantsProvider => dispatch.HasTrips;

    public bool HoldsMenuOrders => held.Count > 0;

    private PlanPricing Pricing => pricing;

    /// <summary>Takes from the zone's mechanism under the last plan what its saved state lacks: its solved menus and its members.</summary>
    public void Follow(ZoneMechanism earlier)
    {
        earlier.tiers.ForEach(tier => pricing.Adopt(earlier.Pricing, tier.Scenario));
        if (IsFormer)
        {
            formerMembers = earlier.formerMembers ?? [.. (earlier.zone?.Members ?? []).Select(member => member.Key).DefaultIfEmpty(lane)];
        }
    }

    /// <summary>Takes the place of an Ask, since a plan reads more of a request than a model does.</summary>
    public void Offer(double time, long party, QuoteRequest request, Decisions decisions)
    {
        DateTime Local(DateTime moment) => moment.Kind == DateTimeKind.Utc ? pricing.Clock.Show(moment).DateTime : moment;
        StoredCell? CellAt(DateTime moment) => zone is null ? null : pricing.Plan.FindCell(zone, Local(moment));
        DateTime now = openedAt.AddTicks((long)Math.Round(time * TimeSpan.TicksPerHour)), wanted = request.Time ?? now;
        if (CellAt(wanted) is not { } cell)
        {
            string when = Local(wanted).ToString("dddd 'at' HH:mm", CultureInfo.InvariantCulture);
            decisions.OfferNothing(time, party, $"The plan has no price for this zone on {when}, since its log had no trips then.");
            return;
        }

        double price = cell.PriceFor(request.Units), pay = cell.WageFor(request.Units);
        IEnumerable<MenuOption> From(string kind, string? destination) =>
            cell.Menus.FirstOrDefault(menu => menu.Kind == kind && string.Equals(menu.Destination, destination, StringComparison.OrdinalIgnoreCase)) is { } menu
            && ReferenceEquals(cell, CellAt(now))
                ? Ask(TierFor(menu.Scenario, time), time, party, request, cell.Price > 0 ? price / cell.Price : 1, pay, decisions)
                : [];

        List<MenuOption> options = [.. request.WaitAndSave == true ? From(StoredMenu.WaitAndSave, null) : []];
        if (options.Count == 0)
        {
            options.Add(new MenuOption(Standard, price, cell.WaitMinutes / 60) { Terms = [0, pay, Local(wanted).Hour, cell.Weekend ? 1 : 0, request.Units ?? 0] });
        }

        options.AddRange(request.Destination is { } end ? From(StoredMenu.Shared, KeyOf(end)) : []);
        decisions.Offer(time, party, options);
    }

    public override Explanation Explain(MenuOption option, Units units)
    {
        if (TierOf(option) is { } tier)
        {
            return tier.Explain(Inner(option), units);
        }

        (double hour, double weekend, double distance) = (option.Terms[OwnTerms], option.Terms[OwnTerms + 1], option.Terms[OwnTerms + 2]);
        string unit = pricing.Plan.DistanceUnit switch { "mile" => " miles", { } other => " " + other, null => "" };
        string trip = distance > 0 ? $"a trip of {Format.Number(distance)}{unit}" : "the average trip";
        string hours = string.Create(CultureInfo.InvariantCulture, $"between {hour:00}:00 and {hour + 1:00}:00");
        return new Explanation(
            "Next available",
            $"The planned price for {trip} from {zone?.Label} {hours} {(weekend > 0 ? "at the weekend" : "on a weekday")}, charged when a provider takes the job. "
            + $"Orders are served in turn{(option.ExpectedWait is { } wait ? $"; the price allows for an average wait of {units.Time(wait)}" : "")}.");
    }

    public override IReadOnlyList<Gauge> Gauges(double time) => dispatch.Gauges(time);

    public override JsonObject Save() => new()
    {
        ["dispatch"] = dispatch.Save(),
        ["formerMembers"] = formerMembers is null ? null : JsonText.List(formerMembers),
        ["tiers"] = JsonText.List(tiers, tier => new JsonObject
        {
            ["scenario"] = tier.Scenario,
            ["lastAsked"] = lastAsked[tier],
            ["state"] = tier.Save(),
            ["held"] = JsonText.List(held.Where(order => order.Value.Tier == tier), order => new JsonArray(order.Key, order.Value.Pay)),
        }),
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
            string scenario = (string?)saved["scenario"] ?? "";
            var tier = new Tier(scenario, pricing, saved["state"] as JsonObject);
            tiers.Add(tier);
            lastAsked[tier] = (double?)saved["lastAsked"] ?? 0;
            foreach (JsonArray order in (saved["held"] as JsonArray ?? []).OfType<JsonArray>())
            {
                held[(long?)order[0] ?? 0] = (tier, (double?)order[1] ?? 0);
                tier.Start();
            }
        }
    }

    protected override void Ask(double time, long party, in Request request, Decisions decisions) =>
        Offer(time, party, new QuoteRequest(Units: request.Units), decisions);

    protected override void Accept(double time, long party, MenuOption option, Decisions decisions)
    {
        if (option.Terms[TierTerm] == 0)
        {
            dispatch.Add(time, [new Passenger(party, option.Price, time)], option.Terms[PayTerm], decisions);
        }
        else if (TierOf(option) is { } tier)
        {
            held[party] = (tier, option.Terms[PayTerm]);
            Pass(tier, new MarketEvent(EventKind.Accept, time, party) { Option = Inner(option) }, decisions);
        }
        else
        {
            decisions.Refuse(time, party, "This menu has ended. Please ask for a new quote.");
        }
    }

    protected override void Cancel(double time, long party, Decisions decisions)
    {
        if (held.TryGetValue(party, out var order))
        {
            Pass(order.Tier, new MarketEvent(EventKind.Cancel, time, party), decisions);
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

    private static MenuOption Inner(MenuOption option) => option with { Terms = [.. option.Terms.Skip(OwnTerms)] };

    private IEnumerable<MenuOption> Ask(Tier tier, double time, long party, QuoteRequest request, double scale, double pay, Decisions decisions) =>
        Pass(tier, new MarketEvent(EventKind.Ask, time, party) { Request = request.ForMechanism() }, decisions)
            .Select(option => tier.Shown(option, scale)).Select(option => option with { Terms = [tier.Key, pay, .. option.Terms] });

    // Corridors end in the log's own zones, also in those that the plan pools.
    private string KeyOf(string destination) =>
        pricing.Plan.FindZone(destination)?.Members.FirstOrDefault(
            member => destination.Equals(member.Name, StringComparison.OrdinalIgnoreCase)).Key ?? destination;

    private Tier? TierOf(MenuOption option) => tiers.Find(tier => tier.Key == option.Terms[TierTerm]);

    private Tier TierFor(string scenario, double time)
    {
        tiers.RemoveAll(idle => time - lastAsked[idle] > IdleHours && !held.Values.Any(order => order.Tier == idle) && lastAsked.Remove(idle));
        if (tiers.Find(tier => tier.Scenario == scenario) is not { } found)
        {
            tiers.Add(found = new Tier(scenario, pricing));
        }

        lastAsked[found] = time;
        return found;
    }

    /// <summary>Tells a tier of an event. Those whom it serves become trips: one each, or one for all who share, paid as its model says.</summary>
    /// <returns>What it offers, if the event is an Ask.</returns>
    private IReadOnlyList<MenuOption> Pass(Tier tier, MarketEvent happening, Decisions decisions)
    {
        IReadOnlyList<MenuOption> offered = [];
        List<Passenger> sharing = [];
        foreach (Decision decision in tier.Apply(happening))
        {
            double pay = decision.Kind != DecisionKind.Serve && held.Remove(decision.Party, out var order) ? order.Pay : 0;
            switch (decision.Kind)
            {
                case DecisionKind.Offer:
                    offered = decision.Options ?? [];
                    break;
                case DecisionKind.Charge when tier.IsShared:
                    sharing.Add(new Passenger(decision.Party, decision.Amount, happening.Time, tier.DecayRate));
                    break;
                case DecisionKind.Charge:
                    dispatch.Add(happening.Time, [new Passenger(decision.Party, decision.Amount, happening.Time)], pay, decisions);
                    break;
                case DecisionKind.Pay:
                    dispatch.Add(happening.Time, [.. sharing], decision.Amount, decisions);
                    sharing.Clear();
                    break;
                case DecisionKind.Release:
                    decisions.Release(happening.Time, decision.Party, decision.Reason ?? "");
                    break;
                case DecisionKind.Refuse:
                    decisions.Refuse(happening.Time, decision.Party, decision.Reason ?? "");
                    break;
            }
        }

        return offered;
    }
}
