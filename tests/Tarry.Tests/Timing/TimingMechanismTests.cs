using System.Text.Json;
using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Timing;

namespace Tarry.Tests.Timing;

public class TimingMechanismTests
{
    private static readonly SolvedScenario Rides = Examples.Load("timing").Solved();
    private static readonly Request Busy = new() { Demand = 640 };
    private readonly MarketDriver driver = new(Rides.CreateMechanism());
    private long party;

    [Fact]
    public void Ask_BusyPeriod_QuotesTheSolversMenuInWords()
    {
        IReadOnlyList<MenuOption> menu = Menu(0.25, Busy);

        Assert.Equal([("rush", 32.01), ("wait", 22.8)], menu.Select(option => (option.Id, Math.Round(option.Price, 2))));
        Assert.StartsWith(
            "About 46% of such orders are served when this period ends, for $22.80.",
            driver.Mechanism.Explain(menu[1], Rides.Units).Why,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Ask_EverybodyFits_QuotesOneTier() =>
        Assert.Equal(("rush", 22.8), Menu(0, new Request { Demand = 160 }).Select(option => (option.Id, option.Price)).Single());

    [Theory]
    [InlineData(45, "rush")]
    [InlineData(39, "wait")]
    [InlineData(20, null)]
    public void Ask_StatedValuation_GetsTheOptionMeantForIt(double valuation, string? expected) =>
        Assert.Equal(expected, Menu(0, Busy with { Valuation = valuation }).SingleOrDefault()?.Id);

    [Fact]
    public void Ask_NoStatedDemand_FollowsTheRecentRequestRate()
    {
        double Demand(double time) => driver.Mechanism.Gauges(time).Single(gauge => gauge.Name == "demand").Value;
        Array.ForEach(Grid.Even(0, 0.99, 600), time => Menu(time, default));

        Assert.Equal([640, 640, 160, 160], new[] { 1, 1.2, 1.6, 9 }.Select(Demand));
    }

    [Fact]
    public void Close_KeepsTheQuotedChanceToWithinOneCustomer_AndServesTheRestLate()
    {
        Order(100, 0.5, "wait");
        Decision[] first = driver.AdvanceTo(1).ToArray(), second = driver.AdvanceTo(5).ToArray();

        Assert.Equal(Enumerable.Repeat((1.0, 22.8), 46), Charges(first));
        Assert.Equal(Enumerable.Repeat((2.0, 14.0), 54), Charges(second));
        Assert.Equal(double.PositiveInfinity, driver.Mechanism.NextDue);
    }

    [Fact]
    public void Close_RushOrdersTookTheCapacity_ReleasesTheBacklogUncharged()
    {
        Order(2, 0.5, "wait");
        driver.AdvanceTo(1);
        MenuOption stale = Menu(1.1, Busy)[0];
        Order(400, 1.5, "rush");

        Assert.Equal(DecisionKind.Refuse, driver.Accept(1.6, ++party, stale)[0].Kind);
        Assert.Equal(DecisionKind.Release, Assert.Single(driver.AdvanceTo(2).ToArray()).Kind);
    }

    [Fact]
    public void Accept_FractionalCapacity_CarriesTheFractionOn()
    {
        var small = new MarketDriver(Rides.Scenario.With("capacity=2.5").Solved().CreateMechanism());
        var rush = new MenuOption("rush", 40, 0);

        Assert.Equal(10, Enumerable.Range(0, 40).Count(i => small.Accept(i / 10.0, i + 1, rush)[0].Kind == DecisionKind.Serve));
    }

    [Fact]
    public void Restore_AfterRepricing_KeepsTheTermsOfOpenOrders()
    {
        Order(2, 0.5, "wait");
        Mechanism dearer = Rides.Scenario.With("timelyValue=30").With("lateValue=20").Solved().CreateMechanism();
        dearer.Restore(driver.Mechanism.Save());

        Assert.Equal([(1, 22.8), (2, 14)], Charges(new MarketDriver(dearer).AdvanceTo(2).ToArray()));
    }

    [Fact]
    public void Restore_AtEveryStepOfARandomRun_DecidesAlikeAndWithinCapacity()
    {
        SolvedScenario solved = Examples.Load("timing-levels").Solved();
        var original = new MarketDriver(solved.CreateMechanism());
        var random = new RandomSource(3);
        List<Decision> all = [];
        MenuOption quoted = TimingMechanism.LateOnly(6);
        for (double time = 0; time < 5; time += random.Exponential(200))
        {
            MarketEvent happening = random.Below(10) switch
            {
                0 => new(EventKind.Cancel, time, party - random.Below(80)),
                < 5 => new(EventKind.Accept, time, ++party) { Option = quoted },
                _ => new(EventKind.Ask, time, ++party) { Request = new Request { Demand = random.Below(200) == 0 ? 70 : null } },
            };
            Mechanism copy = solved.CreateMechanism();
            copy.Restore(JsonNode.Parse(JsonText.Write(original.Mechanism.Save())).AsObject());
            Decision[] decided = original.Apply(happening).ToArray();
            Assert.Equal(JsonSerializer.Serialize(decided), JsonSerializer.Serialize(new MarketDriver(copy).Apply(happening).ToArray()));
            quoted = decided is [.., { Options.Count: > 0 } offer] ? offer.Options[random.Below(offer.Options.Count)] : quoted;
            all.AddRange(decided);
        }

        Assert.Equal(
            60,
            all.Where(decision => decision.Kind == DecisionKind.Serve).CountBy(decision => Math.Ceiling(decision.Time)).Max(period => period.Value));
    }

    private static IEnumerable<(double, double)> Charges(Decision[] decisions) =>
        decisions.Where(decision => decision.Kind == DecisionKind.Charge).Select(decision => (decision.Time, decision.Amount));

    private IReadOnlyList<MenuOption> Menu(double time, Request request) => driver.Ask(time, ++party, request)[^1].Options;

    private void Order(int count, double time, string tier)
    {
        for (int i = 0; i < count; i++)
        {
            MenuOption option = Menu(time, Busy).Single(option => option.Id == tier);
            driver.Accept(time, party, option);
        }
    }
}
