using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Planning.Running;
using Tarry.Planning.Stored;
using MarketDriver = Tarry.Simulation.MarketDriver;

namespace Tarry.Planning.Tests.Menus;

public class MenuPlannerTests
{
    private const string On = "menus.include=true";

    [Fact]
    public void Run_TheExample_OffersSharingOnBusyCorridors()
    {
        var byKind = Offered(Plans.Example).ToLookup(entry => entry.Menu.Kind);

        Assert.Empty(byKind[MenuKind.WaitAndSave]);
        Assert.Contains(byKind[MenuKind.Shared], entry => (entry.Cell.Zone, entry.Menu.Destination) == ("Station", "Old Town"));
        Assert.All(byKind[MenuKind.Shared], entry => Assert.True(entry.Cell.Today.Trips > 5 && !entry.Cell.Zone.StartsWith("other", StringComparison.Ordinal)));
    }

    [Fact]
    public void Run_CrowdsThatTheFleetCanServe_GetATierOnlyWhereTheZoneStandsAlone()
    {
        // Customers in a rush who will not pay the tier's surcharge are lost, so it pays only where they are few.
        PlanDocument alone = Plans.Of(Plans.Csv(new SyntheticLog()), Plans.PerZone, On, "menus.menuCells=16", "menus.rushShare=0.2");

        Assert.Contains(new MenuRefusal(MenuKind.WaitAndSave, MenuFinding.WithinCapacity), Refusals(Plans.Example));
        Assert.Equal(["Station"], Offered(alone).Where(entry => entry.Menu.Kind == MenuKind.WaitAndSave).Select(entry => entry.Cell.Zone).Distinct());
    }

    [Theory]
    [InlineData("guardrails.largestChange=0.15")]
    [InlineData("guardrails={\"largestChange\": 0.3, \"priceFloor\": 11, \"priceCap\": 16.5, \"longestWait\": 8, \"payFloorPerMinute\": 0.6}")]
    public void Run_WhateverCustomersChoose_ChargesAndWaitsStayWithinTheGuardrails(string setting)
    {
        PlanDocument plan = Plans.OfExample(setting, On, "menus.menuCells=12");
        var rails = Plans.Settings(setting).Options.Guardrails;

        Assert.NotEmpty(Offered(plan));
        Assert.All(Offered(plan), entry =>
        {
            (StoredCell cell, StoredMenu menu) = entry;
            SolvedMenu solved = new MenuSolutions().Of(menu.Scenario.Text);
            double today = menu.OrdinaryPrice / (1 + cell.PriceChange);
            double low = Math.Max(today * (1 - rails.LargestChange), rails.PriceFloor ?? 0);
            double high = Math.Min(today * (1 + rails.LargestChange), rails.PriceCap ?? double.MaxValue);
            var charges = Charges(solved, perTimeUnit: solved.HoursPerUnit * cell.Planned.Trips).ToList();
            Assert.True(charges.Count > 100);
            Assert.All(charges, charge => Assert.InRange(charge.Amount, Math.Max(low, menu.LowestPrice) - 1e-6, Math.Min(high, menu.HighestPrice) + 1e-6));
            Assert.True(charges.Max(charge => charge.Wait) * 60 * solved.HoursPerUnit <= (rails.LongestWait ?? 10) + 1e-6);
        });
    }

    [Fact]
    public void Run_SteadyDemandAndNoDestinations_OffersNothingAndSaysSo()
    {
        PlanDocument plan = Plans.Of(Plans.Csv("time,fare", Plans.Times(14, _ => 25), time => $"{time:s},12"), On);

        Assert.Equal([MenuFinding.SteadyDemand], Refusals(plan).Select(refusal => refusal.Reason).Distinct());
        Assert.StartsWith("No menu would pay", plan.Menus.Verdict);
        Assert.Contains(plan.Menus.Notes, note => note.Contains("no destinations"));
    }

    [Fact]
    public void Run_TimesRoundedToQuarterHours_AreNotTakenForSwings()
    {
        PlanDocument plan = Plans.Of(Plans.Csv("time,fare", Plans.Times(7, _ => 40), time => $"{time:yyyy-MM-dd HH}:{time.Minute / 15 * 15:00},12"), On);

        Assert.Empty(Refusals(plan));
        Assert.Contains(plan.Menus.Notes, note => note.Contains("rounded to 15 minutes"));
    }

    [Theory]
    [InlineData("guardrails.largestChange=0.02", "NoRoom")]
    [InlineData("menus.detourPay=1", "NoGain")]
    public void Run_WhereSharingCannotPay_GivesTheReason(string setting, string reason)
    {
        PlanDocument plan = Plans.OfExample(setting, On, "menus.menuCells=6");

        Assert.DoesNotContain(Offered(plan), entry => entry.Menu.Kind == MenuKind.Shared);
        Assert.Contains(Refusals(plan), refusal => refusal.Kind == MenuKind.Shared && refusal.Reason.ToString() == reason);
    }

    private static IEnumerable<(StoredCell Cell, StoredMenu Menu)> Offered(PlanDocument plan) =>
        plan.Cells.SelectMany(cell => cell.Menus, (cell, menu) => (cell, menu));

    private static IEnumerable<MenuRefusal> Refusals(PlanDocument plan) => plan.Cells.SelectMany(cell => cell.MenusRefused);

    private static IEnumerable<(double Amount, double Wait)> Charges(SolvedMenu menu, double perTimeUnit)
    {
        var market = new MarketDriver(menu.Open());
        var random = new RandomSource(5);
        List<double> asked = [0];
        List<Decision> decisions = [];
        for (int party = 1; party <= 500; party++)
        {
            asked.Add(asked[^1] + random.Exponential(perTimeUnit * (party / 50 % 2 == 0 ? 0.3 : 2)));
            decisions.AddRange(market.Ask(asked[party], party));
            if (decisions[^1].Options is { Count: > 0 } options)
            {
                decisions.AddRange(market.Accept(asked[party], party, options[random.Below(options.Count)]));
            }
        }

        return decisions.Where(decision => decision.Kind == DecisionKind.Charge).Select(charge => (charge.Amount, charge.Time - asked[(int)charge.Party]));
    }
}
