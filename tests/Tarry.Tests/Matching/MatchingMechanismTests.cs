using System.Text.Json;
using System.Text.Json.Nodes;
using Tarry.Matching;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Tests.Matching;

public class MatchingMechanismTests
{
    private static readonly Scenario Live = MatchingMarkets.BaseScenario.With("askRule=trueQueue").With("minimumAsk=0");
    private static readonly SolvedMatching Solved = (SolvedMatching)Live.Solved();
    private readonly MarketDriver driver = new(Solved.CreateMechanism());

    [Fact]
    public void Accept_TwoBuyersThenASeller_MatchesTheFirstAtHerQuotedPrice()
    {
        (MenuOption first, MenuOption second) = (Order(10, 1, Side.Buyer), Order(11, 2, Side.Buyer));
        MenuOption sell = Quote(12, Side.Seller);

        Assert.Equal((Solved.Solution.Ask(10, 0, 0), Solved.Solution.Ask(11, 0, 1)), (first.Price, second.Price));
        Assert.Equal(Solved.Solution.Bid(12).Value, sell.Price, 1e-7);
        Assert.Equal(
            [(DecisionKind.Serve, 1, 3, 0), (DecisionKind.Charge, 1, 0, first.Price), (DecisionKind.Pay, 3, 0, sell.Price)],
            driver.Accept(12, 3, sell).ToArray().Select(decision => (decision.Kind, decision.Party, decision.Provider, decision.Amount)));
        Assert.Contains("$0.280 is taken off the base price of $6.43", driver.Mechanism.Explain(second, Solved.Units).Why, StringComparison.Ordinal);
    }

    [Fact]
    public void Accept_TheSellerIsGone_IsRefused()
    {
        Order(1, 1, Side.Seller);
        MenuOption now = Order(2, 2, Side.Buyer);

        Assert.Equal(DecisionKind.Refuse, driver.Accept(3, 3, now)[0].Kind);
    }

    [Fact]
    public void Horizon_ReleasesTheUnmatched_AndOpensANewRound()
    {
        double opening = Quote(1, Side.Buyer).Price;
        MenuOption stale = Order(49, 1, Side.Buyer);

        Assert.Equal(
            [(DecisionKind.Release, 50), (DecisionKind.Refuse, 50.5)],
            driver.Accept(50.5, 2, stale).ToArray().Select(decision => (decision.Kind, decision.Time)));
        Assert.Equal(opening, Order(1001, 3, Side.Buyer).Price, 1e-12);
        Assert.Equal(1050, driver.Mechanism.NextDue);
    }

    [Fact]
    public void Cancel_FromTheMiddleOfTheLine_KeepsTheOrderOfTheRest()
    {
        Array.ForEach([1, 2, 3], party => Order(party, party, Side.Seller));

        Assert.Equal(DecisionKind.Release, driver.Cancel(4, 2)[0].Kind);
        Assert.Empty(driver.Cancel(4, 2).ToArray());
        Assert.Equal([1, 3], driver.AdvanceTo(50).ToArray().Select(decision => decision.Party));
    }

    [Fact]
    public void Ask_HopelessPlaceOrLowValuation_GetsNoOffer()
    {
        Assert.Empty(driver.Ask(1, 9, new Request { Valuation = 6 })[^1].Options);
        Assert.Empty(driver.Ask(1, 9, new Request { Valuation = 2, Side = Side.Seller })[^1].Options);
        Array.ForEach([1, 2, 3], party => Order(10, party, Side.Buyer));
        Assert.Empty(driver.Ask(49.9, 4)[^1].Options);
    }

    [Theory]
    [InlineData(true, 50)]
    [InlineData(false, 20)]
    public void Restore_WithAShorterHorizon_KeepsTheCloseOfOpenOrders(bool somebodyWaits, double close)
    {
        _ = somebodyWaits ? Order(1, 1, Side.Buyer) : Quote(1, Side.Buyer);
        var shorter = new MarketDriver(Live.With("at", null).With("horizon=20").Solved().CreateMechanism());
        shorter.Mechanism.Restore(driver.Mechanism.Save());
        shorter.Accept(2, 2, shorter.Ask(2, 2)[^1].Options[0]);

        Assert.Equal(close, shorter.Mechanism.NextDue);
    }

    [Fact]
    public void Restore_AtEveryStepOfARandomRun_DecidesAlike()
    {
        var random = new RandomSource(5);
        MenuOption quoted = Quote(0, Side.Buyer);
        HashSet<DecisionKind> seen = [];
        for ((double time, long party) = (0, 1); time < 170; time += random.Exponential(4), party++)
        {
            MarketEvent happening = random.Below(9) switch
            {
                0 => new(EventKind.Cancel, time, party - random.Below(9)),
                < 5 => new(EventKind.Ask, time, party) { Request = new Request { Side = (Side)random.Below(2) } },
                _ => new(EventKind.Accept, time, party) { Option = quoted },
            };
            var restored = new MarketDriver(Solved.CreateMechanism());
            restored.Mechanism.Restore(JsonNode.Parse(JsonText.Write(driver.Mechanism.Save())).AsObject());
            Decision[] decided = driver.Apply(happening).ToArray();
            Assert.Equal(JsonSerializer.Serialize(decided), JsonSerializer.Serialize(restored.Apply(happening).ToArray()));
            quoted = decided is [.., { Options: [var option] }] ? option : quoted;
            seen.UnionWith(decided.Select(decision => decision.Kind));
        }

        Assert.Equal(Enum.GetValues<DecisionKind>(), seen.Order());
    }

    private MenuOption Quote(double time, Side side) => driver.Ask(time, 99, new Request { Side = side })[^1].Options.Single();

    private MenuOption Order(double time, long party, Side side)
    {
        MenuOption option = Quote(time, side);
        driver.Accept(time, party, option);
        return option;
    }
}
