using System.Text.Json.Nodes;
using Tarry.Scenarios;
using Tarry.Tests.Reference;

namespace Tarry.Tests.Stock;

public class StockModelTests
{
    private static readonly Scenario Small = ReferenceCases.Scenario("stock", "Figure 1 setting, two units").With("at=[]");

    public static TheoryData<string> Cases => ReferenceCases.Names("stock");

    [Theory]
    [MemberData(nameof(Cases))]
    public void Solve_ReferenceCase_Agrees(string name) => ReferenceCases.Check("stock", name);

    [Fact]
    public void Solve_StatesWithAValuationOrABid_AreAnswered()
    {
        JsonNode states = Small.With("""
            at=[{"time": 0.5, "arrivals": 2, "unitsLeft": 2, "waiting": [0.6], "valuation": 0.7},
                {"time": 0.5, "arrivals": 2, "unitsLeft": 2, "waiting": [0.6], "bid": 0.5443},
                {"time": 0.5, "arrivals": 2, "unitsLeft": 2, "bid": 0.4}]
            """).Solve()["at"];

        Assert.Equal(["hold", "hold", "refuse"], states.AsArray().Select(state => (string)state["answer"]));
        Assert.Equal(0.5443, (double)states[0]["bid"], tolerance: 1e-4);
        Assert.Equal(0.7, (double)states[1]["valuation"], tolerance: 2e-3);
        Assert.Null(states[2]["payment"]);
    }

    [Theory]
    [InlineData("units=100001", "units", "from 1 to 100,000")]
    [InlineData("arrivals.weights=[1]", "arrivals.weights", "one for each")]
    [InlineData("arrivals.rates=[0, 0]", "arrivals.rates", "No buyer ever arrives")]
    [InlineData("""at=[{"time": 2, "arrivals": 1, "unitsLeft": 1}]""", "at.0.time", "after the deadline")]
    [InlineData("""at=[{"time": 0, "arrivals": 1, "unitsLeft": 3}]""", "at.0.unitsLeft", "from 1 to 2")]
    [InlineData("""laterValuations=[{"from": 1, "valuation": {"kind": "uniform", "min": 0, "max": 2}}]""", "laterValuations.0.from", "before the deadline")]
    [InlineData("""laterValuations=[{"from": 0.5, "valuation": {"kind": "uniform", "min": 0, "max": 0.9}}]""", "laterValuations.0.valuation", "hazard-rate order")]
    public void Solve_BadInput_NamesThePlaceAndTheCause(string change, string place, string words)
    {
        BadInputException fault = Assert.Throws<BadInputException>(() => Small.With(change).Solve());
        Assert.Equal(place, fault.Place);
        Assert.Contains(words, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Solve_NeitherDiscountingNorDeadline_IsRefused() =>
        Assert.Equal("discountRate", Assert.Throws<BadInputException>(() => Small.With("discountRate=0").With("deadline=null").Solve()).Place);

    [Fact]
    public void Figures_OfASaleWithLearning_ShowCutoffsAndPayments()
    {
        var figures = Small.Solved().Figures(CancellationToken.None);
        Assert.Equal(["Cutoffs over time by arrivals, with 2 units left", "Cutoffs over time by units left", "Payments against valuation"], figures.Take(3).Select(figure => figure.Title));
        Assert.All(figures[0].Series, line => Assert.Equal(0.5, line.Y[^1]));
        Assert.DoesNotContain(figures.SelectMany(figure => figure.Series).SelectMany(line => line.Y), double.IsNaN);
    }
}
