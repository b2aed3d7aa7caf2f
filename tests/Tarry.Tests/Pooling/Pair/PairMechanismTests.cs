using Tarry.Mechanisms;
using Tarry.Pooling.Pair;
using Tarry.Simulation;

namespace Tarry.Tests.Pooling.Pair;

public class PairMechanismTests
{
    private static readonly PairQuotes Plain = Quotes(Markets.Riders);
    private static readonly PairQuotes Detours = Quotes(Markets.Riders with { SharingUtility = 0.9, SharingExtraCost = 0.2 });
    private static readonly PairQuotes LateSupplier = Quotes(Markets.Riders with { SupplierRate = 0.1 });

    [Fact]
    public void Restore_AtAnyMoment_ChangesNoLaterDecision() => Assert.All([Detours, LateSupplier], quotes => Assert.Equal(
        Chaos.Run(step => step == 0 ? new PairMechanism(quotes) : null, seats: 2),
        Chaos.Run(step => step % 7 == 0 ? new PairMechanism(quotes) : null, seats: 2)));

    [Fact]
    public void Restore_UnderOtherInputs_KeepsEveryPromise()
    {
        PairQuotes[] versions = [Plain, Detours, LateSupplier];
        Assert.NotEmpty(Chaos.Run(step => step % 11 == 0 ? new PairMechanism(versions[step % 3]) : null, seats: 2));
    }

    [Fact]
    public void Accept_ToShareWithADetour_ChargesBothLessAndCostsMore()
    {
        var market = new MarketDriver(new PairMechanism(Detours));
        MenuOption first = market.Ask(0, 1, new Request { Valuation = 20 })[^1].Options[0];
        market.Accept(0, 1, first);
        MenuOption second = market.Ask(4, 2)[^1].Options.Single(option => option.Id == "share");
        Decision[] decisions = market.Accept(5, 2, second).ToArray();
        Assert.Equal(0.9 * first.Price * Math.Exp(-0.03 * 5), decisions[1].Amount, 1e-12);
        Assert.Equal(second.ExpectedCharge.Value, decisions[3].Amount, 1e-12);
        Assert.Equal(1.2 * 11, decisions[4].Amount, 1e-12);
    }

    [Theory]
    [InlineData(15, false)]
    [InlineData(30, true)]
    public void FallDue_TheSecondNeverAnswers_ServesTheFirstOnlyIfSheCoversTheCost(double valuation, bool isServed)
    {
        var market = new MarketDriver(new PairMechanism(Plain));
        market.Accept(0, 1, market.Ask(0, 1, new Request { Valuation = valuation })[^1].Options[0]);
        MenuOption toShare = market.Ask(1, 2)[^1].Options[0];
        Decision settled = market.AdvanceTo(10)[0];
        Assert.Equal((isServed ? DecisionKind.Serve : DecisionKind.Release, 3, 1), (settled.Kind, settled.Time, settled.Party));
        Assert.Equal(DecisionKind.Refuse, market.Accept(11, 2, toShare)[0].Kind);
    }

    private static PairQuotes Quotes(PairMarket market) => new(PairSolver.Solve(market), MenuSize: 3, AnswerTime: 2);
}
