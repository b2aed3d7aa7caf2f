using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Planning.Menus;
using Tarry.Scenarios;
using MarketDriver = Tarry.Simulation.MarketDriver;

namespace Tarry.Planning.Tests.Menus;

public class MenuPlannerTests
{
    [Fact]
    public void Run_TheExample_OffersTiersOnlyWhereCrowdsCome_AndSharingOnBusyCorridors()
    {
        ILookup<bool, Menu> byKind = Plans.Example.Menus.Offered.ToLookup(menu => menu.Destination is null);

        Assert.Equal(["Station"], byKind[true].Select(menu => menu.Cell.Observed.Zone.Key).Distinct());
        Assert.Contains(byKind[false], menu => (menu.Cell.Observed.Zone.Key, menu.Destination.Key) == ("Station", "Old Town"));
        Assert.All(byKind[false], menu => Assert.True(menu.Cell.Today.Trips > 5 && !menu.Cell.Observed.Zone.IsPooled));
    }

    [Theory]
    [InlineData("guardrails.largestChange=0.15")]
    [InlineData("guardrails={\"largestChange\": 0.3, \"priceFloor\": 12, \"priceCap\": 16.5, \"longestWait\": 8, \"payFloorPerMinute\": 0.6}")]
    public void Run_WhateverCustomersChoose_ChargesAndWaitsStayWithinTheGuardrails(string setting)
    {
        Plan plan = Plans.OfExample(setting, "menus.include=true", "menus.menuCells=12");
        var rails = plan.Prices.Settings.Guardrails;

        Assert.NotEmpty(plan.Menus.Offered);
        Assert.All(plan.Menus.Offered, menu =>
        {
            double today = menu.OrdinaryPrice / (1 + menu.Cell.PriceChange), minutes = menu.Scenario.Units.Seconds.Value / 60;
            double low = Math.Max(today * (1 - rails.LargestChange), rails.PriceFloor ?? 0), high =
                Math.Min(today * (1 + rails.LargestChange), rails.PriceCap ?? double.MaxValue);
            var charges = Charges(Scenario.Parse(menu.Scenario.ToJson().ToJsonString()), perTimeUnit: minutes * menu.Cell.Planned.Trips / 60).ToList();
            Assert.True(charges.Count > 100);
            Assert.All(charges, charge => Assert.InRange(charge.Amount, Math.Max(low, menu.LowestPrice) - 1e-6, Math.Min(high, menu.HighestPrice) + 1e-6));
            Assert.True(charges.Max(charge => charge.Wait) * minutes <= (rails.LongestWait ?? 10) + 1e-6);
        });
    }

    [Fact]
    public void Run_SteadyDemandAndNoDestinations_OffersNothingAndSaysSo()
    {
        MenuPlan menus = Plans.Of(Plans.Csv("time,fare", Plans.Times(14, _ => 25), time => $"{time:s},12"), "menus.include=true").Menus;

        Assert.Equal([Finding.SteadyDemand], menus.Findings.Select(finding => finding.Finding).Distinct());
        Assert.StartsWith("No menu would pay", menus.Verdict);
        Assert.Contains(menus.Notes, note => note.Contains("no destinations"));
    }

    [Fact]
    public void Run_TimesRoundedToQuarterHours_AreNotTakenForSwings()
    {
        MenuPlan menus = Plans.Of(
            Plans.Csv("time,fare", Plans.Times(7, _ => 40), time => $"{time:yyyy-MM-dd HH}:{time.Minute / 15 * 15:00},12"), "menus.include=true").Menus;

        Assert.Empty(menus.Findings);
        Assert.Contains(menus.Notes, note => note.Contains("rounded to 15 minutes"));
    }

    [Theory]
    [InlineData("guardrails.largestChange=0.02", "NoRoom")]
    [InlineData("menus.detourPay=1", "NoGain")]
    public void Run_WhereSharingCannotPay_GivesTheReason(string setting, string reason)
    {
        MenuPlan menus = Plans.OfExample(setting, "menus.include=true", "menus.menuCells=6").Menus;

        Assert.DoesNotContain(menus.Offered, menu => menu.Destination is not null);
        Assert.Contains(menus.Findings, finding => finding.IsShared && finding.Finding.ToString() == reason);
    }

    private static IEnumerable<(double Amount, double Wait)> Charges(Scenario scenario, double perTimeUnit)
    {
        var market = new MarketDriver(Menu.Solve(scenario, CancellationToken.None)());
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
