using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Simulation;
using Tarry.Stock;
using Tarry.Stock.Selling;
using Tarry.Tests.Distributions;

namespace Tarry.Tests.Stock;

public class StockMechanismTests
{
    private static readonly SaleRules Figure1 = StockSolver.Solve(Sales.Figure1).Rules;
    private readonly MarketDriver sale = new(new StockMechanism(Figure1));

    [Fact]
    public void Ask_Plainly_OffersBuyingNowAndCheaperLessLikelyBids()
    {
        IReadOnlyList<MenuOption> menu = Ask(sale, 0.1, 1);
        Assert.Equal(["now", "hold-1", "hold-2", "hold-3"], menu.Select(option => option.Id));
        Assert.Equal(menu.OrderByDescending(option => option.Price), menu);
        Assert.Equal(menu.OrderByDescending(option => option.ServiceProbability), menu);
        Assert.Contains("You pay only if you get a unit", sale.Mechanism.Explain(menu[1], Units.Default).Why, StringComparison.Ordinal);
    }

    [Fact]
    public void Ask_WithABuyerWaiting_QuotesTheReferencePayment()
    {
        Hold(0.2, 1, valuation: 0.6);
        Assert.Equal(0.5443, Ask(sale, 0.5, 2, new Request { Valuation = 0.7 }).Single().Price, tolerance: 2e-4);
    }

    [Theory]
    [InlineData(0.9, "now")]
    [InlineData(0.52, "hold")]
    [InlineData(0.4, "")]
    [InlineData(double.NaN, "")]
    public void Ask_WithABid_AcceptsHoldsOrRefuses(double bid, string answer)
    {
        IReadOnlyList<MenuOption> options = Ask(sale, 0.1, 1, new Request { Bid = bid });
        Assert.Equal(answer, options.SingleOrDefault()?.Id ?? "");
        Assert.All(options, option => Assert.True(option.Price <= bid));
    }

    [Fact]
    public void HeldBid_IsServedWhenTheCutoffFallsToIt()
    {
        MenuOption held = Hold(0.1, 1, valuation: 0.78);
        double due = sale.Mechanism.NextDue;
        Assert.Equal(0.78, StockSolver.Solve(Sales.Figure1).At(Sales.State(due, 1, 2)).Cutoff, tolerance: 5e-4);
        Assert.Equal([(DecisionKind.Serve, due, 0), (DecisionKind.Charge, due, held.Price)], sale.AdvanceTo(0.9).ToArray().Select(one => (one.Kind, one.Time, one.Amount)));
    }

    [Fact]
    public void Deadline_ServesTheHighestBidsAndClosesTheSale()
    {
        Hold(0.97, 1, valuation: 0.505);
        Hold(0.98, 2, valuation: 0.51);
        Assert.Equal((DecisionKind.Release, 1), Outcomes(sale.Accept(0.98, 3, Ask(sale, 0.98, 3, new Request { Valuation = 0.52 })[0])).Single());
        Decision[] closing = sale.AdvanceTo(2).ToArray();

        Assert.Equal([(DecisionKind.Charge, 3), (DecisionKind.Charge, 2)], Outcomes(closing));
        Assert.Equal(1, closing[^1].Time);
        Assert.Empty(Ask(sale, 2, 4));
    }

    [Fact]
    public void Accept_AfterTheDeadline_IsRefused() => Assert.Equal(DecisionKind.Refuse, sale.Accept(1, 1, Ask(sale, 0.99, 1)[0])[0].Kind);

    [Fact]
    public void Accept_AHundredQuotesForTwoUnits_ServesTwoAtTheirQuotedPrices()
    {
        MenuOption[] quotes = [.. Enumerable.Range(1, 100).Select(party => Ask(sale, 0.1, party)[0])];
        Decision[] last = [.. quotes.Select((quote, index) => sale.Accept(0.2, index + 1, quote)[^1])];
        Assert.Equal([quotes[0].Price, quotes[1].Price], last.Where(one => one.Kind == DecisionKind.Charge).Select(one => one.Amount));
        Assert.Equal(98, last.Count(one => one.Kind == DecisionKind.Refuse));
    }

    [Fact]
    public void Cancel_ReleasesTheBid()
    {
        Hold(0.1, 1, valuation: 0.7);
        Assert.Equal((DecisionKind.Release, 1), Outcomes(sale.Cancel(0.2, 1)).Single());
        Assert.Empty(sale.AdvanceTo(2).ToArray());
    }

    [Fact]
    public void Restore_IntoASmallerStock_KeepsTheBestBidsTermsAndReleasesTheOther()
    {
        Hold(0.1, 1, valuation: 0.6);
        MenuOption best = Hold(0.2, 2, valuation: 0.7);
        var repriced = new MarketDriver(new StockMechanism(StockSolver.Solve(Sales.Figure1 with { Units = 1, DiscountRate = 0.2 }).Rules));
        repriced.Mechanism.Restore(sale.Mechanism.Save());
        Decision[] rest = repriced.AdvanceTo(1).ToArray();

        Assert.Equal([(DecisionKind.Release, 1), (DecisionKind.Charge, 2)], Outcomes(rest));
        Assert.Equal(best.Price, rest[^1].Amount);
    }

    [Theory]
    [MemberData(nameof(Sales.Seeds), MemberType = typeof(Sales))]
    public void Sale_RestoredFromTextAtEveryStepAndDrivenByBids_MatchesOneDrivenByValuations(int seed)
    {
        SaleRules rules = StockSolver.Solve(Sales.Random(seed)).Rules;
        var random = new RandomSource(seed);
        for (int run = 0; run < 30; run++)
        {
            MarketDriver direct = new(new StockMechanism(rules)), named = new(new StockMechanism(rules));
            int party = 0, sold = 0;
            for (double time = random.Exponential(8); party < 12; time += random.Exponential(8))
            {
                var restored = new StockMechanism(rules);
                restored.Restore(JsonNode.Parse(named.Mechanism.Save().ToJsonString()).AsObject());
                named = new MarketDriver(restored);
                double valuation = rules.Market.Valuation.Sample(random);
                List<Decision> told = [.. direct.Ask(time, ++party, new Request { Valuation = valuation })];
                MenuOption option = told[^1].Options.SingleOrDefault();
                List<Decision> read = [.. named.Ask(time, party, new Request { Bid = option?.Price ?? 0 })];
                if (option is not null)
                {
                    read.AddRange(named.Accept(time, party, read[^1].Options.Single()));
                    told.AddRange(direct.Accept(time, party, option));
                }

                Assert.Equal(Outcomes(told), Outcomes(read));
                Assert.All(told.Zip(read), pair => Assert.Equal(pair.First.Amount, pair.Second.Amount, 1e-6 * pair.First.Amount));
                Assert.All(told.Zip(read), pair => Assert.Equal(pair.First.Time, pair.Second.Time, tolerance: 1e-4));
                sold += told.Count(one => one.Kind == DecisionKind.Serve);
            }

            Assert.True(sold <= rules.Market.Units);
        }
    }

    // Once the low rate is all but sure, the cutoff hardly moves. A bid just under it used to be served at once, well below the price of buying now.
    [Fact]
    public void Ask_ABidJustUnderTheBuyNowPrice_IsNotServedAtOnceForLess()
    {
        SaleRules rules = StockSolver.Solve(Sales.Figure1 with { Units = 1, Arrivals = Arrivals.Mixture([2, 40], [1, 1]) }).Rules;
        double now = Ask(new MarketDriver(new StockMechanism(rules)), 0.5, 1)[0].Price;
        var quiet = new MarketDriver(new StockMechanism(rules));
        MenuOption held = Ask(quiet, 0.5, 1, new Request { Bid = now - 0.001 }).Single();
        quiet.Accept(0.5, 1, held);

        Assert.True(held.Price < now - 0.02);
        Assert.Equal(1, quiet.Mechanism.NextDue);
    }

    // The menu used to price a place between two tied buyers, and then put its taker ahead of both.
    [Fact]
    public void Ask_BehindTiedBuyers_ChargesForPassingThemAll()
    {
        var tied = new MarketDriver(new StockMechanism(StockSolver.Solve(Sales.Figure1 with { Units = 3, Valuation = Zoo.All["two far humps"], Arrivals = Arrivals.Poisson(20) }).Rules));
        foreach (int party in new[] { 1, 2 })
        {
            tied.Accept(0.7, party, Ask(tied, 0.7, party, new Request { Valuation = 5 }).Single());
        }

        double tie = (double)tied.Mechanism.Save()["bids"][0]["score"];
        MenuOption[] ahead = [.. Grid.Even(2, 9, 200).SelectMany(bid => Ask(tied, 0.7, 3, new Request { Bid = bid })).Where(option => option.Terms is [var score] && score > tie)];
        Assert.NotEmpty(ahead);
        Assert.All(ahead, option => Assert.Equal(ahead[0].ServiceProbability.Value, option.ServiceProbability.Value, tolerance: 0.1));
    }

    private static IReadOnlyList<MenuOption> Ask(MarketDriver market, double time, long party, Request request = default) => market.Ask(time, party, request)[^1].Options;

    private static (DecisionKind, long)[] Outcomes(ReadOnlySpan<Decision> decisions) => Outcomes(decisions.ToArray().ToList());

    private static (DecisionKind, long)[] Outcomes(List<Decision> decisions) =>
        [.. decisions.Where(one => one.Kind is not (DecisionKind.Serve or DecisionKind.Offer)).Select(one => (one.Kind, one.Party))];

    private MenuOption Hold(double time, long party, double valuation)
    {
        MenuOption held = Ask(sale, time, party, new Request { Valuation = valuation }).Single();
        Assert.Empty(sale.Accept(time, party, held).ToArray());
        return held;
    }
}
