using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Pooling;
using Tarry.Simulation;

namespace Tarry.Tests.Pooling;

public class PoolingMechanismTests
{
    private static readonly PoolingSolution FourSeats = PoolingSolver.Solve(Markets.Ride with { Seats = 4 }, 1e-3);
    private static readonly PoolingSolution Limited = FourSeats.With(3, longestWait: 6);
    private static readonly PoolingSolution TwoSeats = PoolingSolver.Solve(Markets.Ride with { Seats = 2, DecayRate = 0.1, ServiceCost = 5 }, 1e-3);

    [Fact]
    public void Restore_AtAnyMoment_ChangesNoLaterDecision() => Assert.Equal(
        Chaos.Run(step => step == 0 ? new PoolingMechanism(Limited) : null, seats: 4),
        Chaos.Run(step => step % 7 == 0 ? new PoolingMechanism(Limited) : null, seats: 4));

    [Fact]
    public void Restore_UnderOtherInputs_KeepsEveryPromise()
    {
        PoolingSolution[] versions = [FourSeats, TwoSeats, Limited];
        Assert.NotEmpty(Chaos.Run(step => step % 11 == 0 ? new PoolingMechanism(versions[step % 3]) : null, seats: 4));
    }

    [Fact]
    public void Restore_WithFewerSeats_SendsAFullVehicleAtTheNextEvent()
    {
        MarketDriver before = WithRiders(FourSeats, 3, suppliers: 1);
        var after = new PoolingMechanism(TwoSeats);
        after.Restore(before.Mechanism.Save());
        Assert.Equal([1, 2], Parties(new MarketDriver(after).Ask(1, 9), DecisionKind.Serve).Take(2));
    }

    [Fact]
    public void Accept_TheLastSeat_ServesAllAndChargesEachLessForHerWait()
    {
        MarketDriver market = WithRiders(FourSeats, 3, suppliers: 1);
        MenuOption last = Assert.Single(market.Ask(10, 4)[^1].Options);
        Decision[] decisions = market.Accept(10, 4, last).ToArray();
        Assert.Equal([1, 2, 3, 4], Parties(decisions, DecisionKind.Serve));
        Assert.Equal(FourSeats.Menu(new PoolingState { Suppliers = 1 })[0].Price * Math.Exp(-0.03 * 10), decisions[1].Amount, 1e-12);
        Assert.Equal((last.Price, DecisionKind.Pay, 101, 11), (decisions[^2].Amount, decisions[^1].Kind, decisions[^1].Party, decisions[^1].Amount));
    }

    [Fact]
    public void Accept_AfterTheSupplierOrTheSeatIsGone_IsRefused()
    {
        MarketDriver market = WithRiders(FourSeats, 3, suppliers: 1);
        MenuOption now = market.Ask(1, 4)[^1].Options[0];
        market.ProviderLeaves(1, 101);
        Assert.Equal([4], Parties(market.Accept(1, 4, now), DecisionKind.Refuse));
        MenuOption wait = market.Ask(2, 5)[^1].Options[0];
        Assert.Empty(market.Accept(2, 5, wait).ToArray());
        Assert.Equal([6], Parties(market.Accept(2, 6, wait), DecisionKind.Refuse));
        Assert.Empty(market.Ask(3, 7)[^1].Options);
    }

    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(1, 0, 2)]
    public void FallDue_AtTheLongestWait_ServesAllOrReleasesTheFirst(int suppliers, int released, int served)
    {
        MarketDriver market = WithRiders(Limited, 1, suppliers);
        market.Accept(2, 2, market.Ask(2, 2)[^1].Options[^1]);
        Assert.Equal(6, market.Mechanism.NextDue);
        Decision[] decisions = market.AdvanceTo(7).ToArray();
        Assert.Equal((released, served), (Parties(decisions, DecisionKind.Release).Length, Parties(decisions, DecisionKind.Serve).Length));
        Assert.All(decisions, decision => Assert.Equal(6, decision.Time));
    }

    [Fact]
    public void Cancel_TakesTheRidersValueOutOfTheCollectiveValue()
    {
        MarketDriver market = WithRiders(FourSeats, 2, suppliers: 0), alone = WithRiders(FourSeats, 1, suppliers: 0);
        market.Cancel(5, 2);
        Assert.Equal(alone.Mechanism.Gauges(9)[0].Value, market.Mechanism.Gauges(9).Single(gauge => gauge.Name == "collectiveValue").Value, 1e-12);
    }

    [Fact]
    public void Ask_WithAValuation_GetsTheOneExactOption()
    {
        MarketDriver market = WithRiders(FourSeats, 0, suppliers: 1);
        Assert.Equal(FourSeats.Offer(new PoolingState { Suppliers = 1 }, 24).Price,
            Assert.Single(market.Ask(0, 1, new Request { Valuation = 24 })[^1].Options).Price);
        Assert.Empty(market.Ask(0, 2, new Request { Valuation = 5 })[^1].Options);
        Assert.Equal(["now", "wait-1"], market.Ask(0, 3)[^1].Options.Select(option => option.Id));
    }

    [Fact]
    public void Ask_ServiceAtOnce_IsLeftOutWhereNobodyWouldTakeIt()
    {
        PoolingSolution van = PoolingSolver.Solve(Markets.Ride with { ArrivalRate = 5, ServiceCost = 100, SupplierRate = double.PositiveInfinity }, 1e-3);
        Assert.DoesNotContain(van.Menu(default), option => option.IsImmediate);
        Assert.True(van.Menu(new PoolingState { Waiting = 20, CollectiveValue = van.Threshold(1) - 20 })[^1].IsImmediate);
        Assert.True(van.Offer(default, valuation: 2000).IsImmediate);
    }

    [Theory]
    [InlineData(-1, 0)]
    [InlineData(double.NaN, 0)]
    [InlineData(1e308, 2)]
    [InlineData(double.PositiveInfinity, 2)]
    public void Ask_AnAbsurdValuation_LeavesTheMarketFinite(double valuation, int admitted)
    {
        MarketDriver market = WithRiders(FourSeats, 0, suppliers: 0);
        for (int rider = 1; rider <= 2; rider++)
        {
            foreach (MenuOption option in market.Ask(0, rider, new Request { Valuation = valuation })[^1].Options)
            {
                Assert.InRange(option.Price, 13, 40);
                market.Accept(0, rider, option);
            }
        }

        Assert.Equal(admitted, market.Mechanism.Save()["riders"].AsArray().Count);
        Assert.True(double.IsFinite((double)market.Mechanism.Save()["collectiveValue"]));
    }

    [Fact]
    public void Explain_AWaitingOption_StatesTheMostToPayAndTheDiscountRule()
    {
        MarketDriver market = WithRiders(Limited, 0, suppliers: 1);
        MenuOption option = market.Ask(0, 1)[^1].Options[^1];
        var units = new Units("USD", "minute");
        string why = market.Mechanism.Explain(option, units).Why;
        Assert.StartsWith($"You pay at most {units.Money(option.Price)}, and 1% less for every 20 s that you wait", why, StringComparison.Ordinal);
        Assert.Contains("Within 6 min you are served", why, StringComparison.Ordinal);
    }

    private static long[] Parties(ReadOnlySpan<Decision> decisions, DecisionKind kind) =>
        [.. decisions.ToArray().Where(decision => decision.Kind == kind).Select(decision => decision.Party)];

    private static MarketDriver WithRiders(PoolingSolution solution, int riders, int suppliers)
    {
        var market = new MarketDriver(new PoolingMechanism(solution));
        for (int supplier = 1; supplier <= suppliers; supplier++)
        {
            market.ProviderArrives(0, 100 + supplier);
        }

        for (int rider = 1; rider <= riders; rider++)
        {
            market.Accept(0, rider, market.Ask(0, rider)[^1].Options[^1]);
        }

        return market;
    }
}
