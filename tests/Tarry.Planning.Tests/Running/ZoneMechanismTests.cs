using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Planning.Running;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Tests.Running;

public sealed class ZoneMechanismTests
{
    private static readonly DateTime TuesdayAtEight = new(2026, 3, 3, 8, 0, 0);
    private static readonly TripRequest Shared = new() { Destination = "Old Town" };
    private static readonly PlanDocument Stored = PlanFile.Load(Repository.PathOf("tests/Tarry.Server.Tests/Fixtures/version-1/plan.json"));
    private static readonly ServedPlan WithMenus = new(Stored);

    [Fact]
    public void Offer_DuringWhichARestoredMenuServesItsRiders_DispatchesThem()
    {
        ZoneMechanism zone = Station(WithMenus);
        zone.Apply(new MarketEvent(EventKind.ProviderArrives, 0, 1), new Decisions());
        zone.Apply(new MarketEvent(EventKind.Accept, 0, 2) { Option = Offer(zone, 2, Shared)[^1].Options[^1] }, new Decisions());
        JsonObject state = Saved(zone);

        // As if a later solver had put the threshold below the riders' value.
        state["tiers"][0]["state"]["collectiveValue"] = 1000.0;
        ZoneMechanism restored = Station(WithMenus);
        restored.Restore(state);

        Assert.Equal(
            [(DecisionKind.Serve, 2L), (DecisionKind.Charge, 2L), (DecisionKind.Pay, 1L), (DecisionKind.Offer, 3L)],
            Offer(restored, 3, Shared).Select(decision => (decision.Kind, decision.Party)));
    }

    [Fact]
    public void Follow_WithAMenuInUse_TakesOverItsSolution()
    {
        ZoneMechanism zone = Station(WithMenus);
        Offer(zone, 1, Shared);
        string scenario = (string)Saved(zone)["tiers"][0]["scenario"];
        ServedPlan next = WithoutMenus();

        Station(next).Follow(zone);

        Assert.Same(WithMenus.Menus.Of(scenario), next.Menus.Of(scenario));
    }

    [Fact]
    public void Restore_OfAMenuWithoutOrders_KeepsItUnsolvedUntilItsQuoteIsAccepted()
    {
        ZoneMechanism zone = Station(WithMenus);
        MenuOption option = Offer(zone, 1, Shared)[^1].Options[^1];
        JsonObject state = Saved(zone);
        JsonNode unsolvable = state["tiers"][0].DeepClone();
        unsolvable["scenario"] = "{}";
        state["tiers"].AsArray().Add(unsolvable);
        ZoneMechanism restored = Station(WithoutMenus());

        restored.Restore(state);

        Assert.Equal((state.ToJsonString(), double.PositiveInfinity), (restored.Save().ToJsonString(), restored.NextDue));
        restored.Apply(new MarketEvent(EventKind.Accept, 0, 1) { Option = option }, new Decisions());
        Assert.Equal(10.0 / 60, restored.NextDue, 1e-9);
    }

    [Fact]
    public void Offer_WithAChangeOfTerms_ScalesPriceAndPay_ButKeepsThePayFloor()
    {
        StoredCell cell = Station(WithMenus).CellAt(0);
        StoredCell floored = cell with { Rates = cell.Rates with { LeastWage = 0.95 * cell.Planned.Wage } };
        ZoneMechanism zone = Station(new ServedPlan(Stored with { Cells = [floored] }));
        MenuOption Quote(TermsChange change) => Offer(zone, 1, new TripRequest { Change = change })[^1].Options.Single();

        MenuOption dearer = Quote(new TermsChange(Price: 0.1, Pay: 0.2, Bonus: 1, WaitHours: 0.5));

        Assert.Equal(1.1 * cell.Planned.Price, dearer.Price, 9);
        Assert.Equal((1.2 * cell.Planned.Wage) + 1, OrdinaryTerms.In(dearer).Value.Pay, 9);
        Assert.Equal(0.5, dearer.ExpectedWait);
        Assert.Equal(0.95 * cell.Planned.Wage, OrdinaryTerms.In(Quote(new TermsChange(Pay: -0.2))).Value.Pay, 9);
    }

    private static ZoneMechanism Station(ServedPlan plan) => new(plan, "Station", TuesdayAtEight);

    private static ServedPlan WithoutMenus() => new(Stored with { Cells = [.. Stored.Cells.Select(cell => cell with { Menus = [] })] });

    private static JsonObject Saved(ZoneMechanism zone) => JsonNode.Parse(zone.Save().ToJsonString()).AsObject();

    private static Decision[] Offer(ZoneMechanism zone, long party, TripRequest request)
    {
        var decisions = new Decisions();
        zone.Offer(0, party, request, decisions);
        return decisions.All.ToArray();
    }
}
