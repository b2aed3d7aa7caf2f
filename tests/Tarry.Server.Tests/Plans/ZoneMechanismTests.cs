using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Plans;

namespace Tarry.Server.Tests.Plans;

public sealed class ZoneMechanismTests
{
    private static readonly DateTime TuesdayAtEight = new(2026, 3, 3, 13, 0, 0, DateTimeKind.Utc);
    private static readonly QuoteRequest Shared = new(Destination: "Old Town");
    private static readonly PlanPricing WithMenus = Read(menus: true);

    [Fact]
    public void Offer_DuringWhichARestoredMenuServesItsRiders_DispatchesThem()
    {
        var zone = new ZoneMechanism(WithMenus, "Station", TuesdayAtEight);
        zone.Apply(new MarketEvent(EventKind.ProviderArrives, 0, 1), new Decisions());
        zone.Apply(new MarketEvent(EventKind.Accept, 0, 2) { Option = Offer(zone, 2)[^1].Options[^1] }, new Decisions());
        JsonObject state = Saved(zone);

        // As if a later solver had put the threshold below the riders' value.
        state["tiers"][0]["state"]["collectiveValue"] = 1000.0;
        var restored = new ZoneMechanism(WithMenus, "Station", TuesdayAtEight);
        restored.Restore(state);

        Assert.Equal(
            [(DecisionKind.Serve, 2L), (DecisionKind.Charge, 2L), (DecisionKind.Pay, 1L), (DecisionKind.Offer, 3L)],
            Offer(restored, 3).Select(decision => (decision.Kind, decision.Party)));
    }

    [Fact]
    public void Reprice_WithAMenuInUse_TakesOverItsSolution()
    {
        var lanes = new MarketLanes(WithMenus, TuesdayAtEight, []);
        var zone = (ZoneMechanism)lanes.Get("Station").Mechanism;
        Offer(zone, 1);
        string scenario = (string)Saved(zone)["tiers"][0]["scenario"];
        PlanPricing last = Read(menus: false);

        lanes.Reprice(Read(menus: false));
        lanes.Reprice(last);

        Assert.Same(WithMenus.Menu(scenario), last.Menu(scenario));
    }

    [Fact]
    public void Restore_OfAMenuWithoutOrders_KeepsItUnsolvedUntilItsQuoteIsAccepted()
    {
        var zone = new ZoneMechanism(WithMenus, "Station", TuesdayAtEight);
        MenuOption option = Offer(zone, 1)[^1].Options[^1];
        JsonObject state = Saved(zone);
        JsonNode unsolvable = state["tiers"][0].DeepClone();
        unsolvable["scenario"] = "{}";
        state["tiers"].AsArray().Add(unsolvable);
        var restored = new ZoneMechanism(Read(menus: false), "Station", TuesdayAtEight);

        restored.Restore(state);

        Assert.Equal((state.ToJsonString(), double.PositiveInfinity), (restored.Save().ToJsonString(), restored.NextDue));
        restored.Apply(new MarketEvent(EventKind.Accept, 0, 1) { Option = option }, new Decisions());
        Assert.Equal(10.0 / 60, restored.NextDue, 1e-9);
    }

    private static JsonObject Saved(ZoneMechanism zone) => JsonNode.Parse(zone.Save().ToJsonString()).AsObject();

    private static Decision[] Offer(ZoneMechanism zone, long party)
    {
        var decisions = new Decisions();
        zone.Offer(0, party, Shared, decisions);
        return decisions.All.ToArray();
    }

    private static PlanPricing Read(bool menus)
    {
        JsonNode plan = JsonNode.Parse(File.ReadAllText(Samples.Fixture("version-1/plan.json")));
        static bool IsAsked(JsonNode cell) => (string)cell["zone"] == "Station" && cell["hours"].AsArray().Any(hour => (int)hour == 8);
        plan["cells"].AsArray().Where(cell => !menus || !IsAsked(cell)).ToList().ForEach(cell => cell["menus"] = new JsonArray());
        return PlanPricing.Read(new Definition(IsPlan: true, plan.ToJsonString()), CancellationToken.None);
    }
}
