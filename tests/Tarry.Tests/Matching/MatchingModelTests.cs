using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Tests.Reference;

namespace Tarry.Tests.Matching;

public class MatchingModelTests
{
    public static TheoryData<string> Cases => ReferenceCases.Names("matching");

    [Theory]
    [MemberData(nameof(Cases))]
    public void Solve_ReferenceCase_GivesItsFigures(string name) => ReferenceCases.Check("matching", name);

    [Theory]
    [InlineData("buyerRate=0", "buyerRate")]
    [InlineData("sellerRate=1e6", "sellerRate")]
    [InlineData("horizon=-1", "horizon")]
    [InlineData("buyerWaitingCost=-1", "buyerWaitingCost")]
    [InlineData("samples=1", "samples")]
    [InlineData("askRule=paper", "askRule")]
    [InlineData("at.0.time=51", "at.0.time")]
    [InlineData("at.0.waitingSellers=0.5", "at.0.waitingSellers")]
    [InlineData("at.3.waitingBuyers=1", "at.3.waitingBuyers")]
    public void Solve_BadInput_NamesTheKey(string change, string key) =>
        Assert.Equal(key, Assert.Throws<BadInputException>(() => MatchingMarkets.BaseScenario.With(change).Solve()).Place);

    [Theory]
    [InlineData("loses money", "horizon=100000")]
    [InlineData("below the bid when no seller", "buyerWaitingCost=0.5")]
    [InlineData("below the bid for about", "buyerWaitingCost=0.5", "askRule=trueQueue")]
    [InlineData("turned away", "minimumAsk=6")]
    [InlineData("nothing is traded", "sellerCost.max=12", "sellerCost.min=11")]
    [InlineData("at any prices", "basePrices=optimized", "buyerWaitingCost=50", "sellerWaitingCost=50")]
    [InlineData("Lotteries", """valuation={"kind":"empirical","samples":[5,5,5,5,5,6,12,13]}""", "sellerRate=1")]
    public void Solve_DoubtfulMarket_Warns(string words, params string[] changes)
    {
        Scenario changed = changes.Aggregate(MatchingMarkets.BaseScenario, (scenario, change) => scenario.With(change));

        Assert.DoesNotContain(MatchingMarkets.BaseScenario.Solved().Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
        Assert.Contains(changed.Solve()["warnings"].AsArray(), warning => ((string)warning).Contains(words, StringComparison.Ordinal));
    }

    [Fact]
    public void Solve_NoGainsFromTrade_EarnsNothingAndQuotesNothing()
    {
        SolvedScenario solved = MatchingMarkets.BaseScenario.With("sellerCost.max=12").With("sellerCost.min=11").Solved();
        JsonObject result = solved.ToJson();

        Assert.Equal(
            [0, 0, 0, 0],
            new[] { result["volume"], result["fluidProfit"], result["expectedProfit"], result["clairvoyant"]["profit"] }.Select(node => (double)node));
        Assert.Null(result["guarantee"]);
        Assert.Null(result["at"][0]["ask"]);
        Assert.Single(solved.Figures(default));
    }

    [Theory]
    [InlineData("matching", 3)]
    [InlineData("matching-freight", 4)]
    public void Figures_Example_HoldNoUndefinedPoint(string example, int count)
    {
        IReadOnlyList<Figure> figures = Examples.Load(example).With("samples=20").Solved().Figures(default);

        Assert.Equal(count, figures.Count);
        Assert.DoesNotContain(figures.SelectMany(figure => figure.Series).SelectMany(series => series.Y), double.IsNaN);
    }
}
