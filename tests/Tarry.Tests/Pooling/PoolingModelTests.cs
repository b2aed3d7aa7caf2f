using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Output;
using Tarry.Pooling;
using Tarry.Pooling.Pair;
using Tarry.Scenarios;
using Tarry.Tests.Reference;

namespace Tarry.Tests.Pooling;

public class PoolingModelTests
{
    public static TheoryData<string> Cases => ReferenceCases.Names("pooling");

    [Theory]
    [MemberData(nameof(Cases))]
    public void Solve_ReferenceCase_Agrees(string name) => ReferenceCases.Check("pooling", name);

    [Theory]
    [InlineData("pooling", "arrivalRate=0", "arrivalRate")]
    [InlineData("pooling", "arrivalRate=\"infinity\"", "arrivalRate")]
    [InlineData("pooling", "supplierRate=-1", "supplierRate")]
    [InlineData("pooling", "discountRate=-1", "discountRate")]
    [InlineData("pooling", "decayRate=1e-9", "decayRate")]
    [InlineData("pooling", "serviceCost=1e9", "serviceCost")]
    [InlineData("pooling", "seats=0", "seats")]
    [InlineData("pooling", "seats=2.5", "seats")]
    [InlineData("pooling", "menuSize=21", "menuSize")]
    [InlineData("pooling", "longestWait=0", "longestWait")]
    [InlineData("pooling", "at.0.waiting=5", "at.0.waiting")]
    [InlineData("pooling", "at.0.suppliers=-1", "at.0.suppliers")]
    [InlineData("pooling", "at.0.collectiveValue=-1", "at.0.collectiveValue")]
    [InlineData("pooling-pair", "menuSize=1", "menuSize")]
    [InlineData("pooling-pair", "sharingUtility=0", "sharingUtility")]
    [InlineData("pooling-pair", "sharingExtraCost=2", "sharingExtraCost")]
    [InlineData("pooling-pair", "at.1.valuation=-3", "at.1.valuation")]
    public void Solve_BadParameter_NamesTheKey(string example, string change, string key) =>
        Assert.Equal(key, Assert.Throws<BadInputException>(() => Examples.Load(example).With(change).Solve()).Place);

    [Fact]
    public void Solve_ALateSupplierWithDetours_IsRefused() => Assert.Equal(
        "supplierRate",
            Assert.Throws<BadInputException>(() => Examples.Load("pooling-pair").With("supplierRate=1").With("sharingUtility=0.9").Solve()).Place);

    [Theory]
    [InlineData("pooling", "seats=4", 6)]
    [InlineData("pooling", "serviceCost=20000", 1)]
    [InlineData("pooling-pair", "sharingUtility=0.9", 6)]
    [InlineData("pooling-pair", "arrivalRate=\"infinity\"", 4)]
    public void Figures_AreDrawnWithoutNaN(string example, string change, int count)
    {
        SolvedScenario solved = Examples.Load(example).With(change).Solved();
        IReadOnlyList<Figure> figures = solved.Figures(default);
        Assert.Equal(count, figures.Count);
        Assert.All(figures.SelectMany(figure => figure.Series), series => Assert.DoesNotContain(series.X.Concat(series.Y), double.IsNaN));
        Assert.DoesNotContain(solved.Headlines(), headline => $"{headline}".Contains("NaN", StringComparison.Ordinal));
    }

    [Fact]
    public void Solve_ALongestWaitThatUndoesPooling_StillEarnsWhatAPostedPriceDoes()
    {
        JsonObject result = Examples.Load("pooling").With("longestWait=0.05").With("supplierRate=\"infinity\"").Solve();
        double error = 4 * (double)result["longestWait"]["standardError"];
        double posted = (double)result["postedPrice"]["profit"];
        Assert.InRange((double)result["longestWait"]["profit"], posted - error, (1.05 * posted) + error);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-14)]
    public void Solve_NextToNoDiscounting_GivesTheLongRunAverage(double discountRate)
    {
        SolvedScenario solved = Examples.Load("pooling").With("discountRate", discountRate).Solved();
        JsonObject result = solved.ToJson();
        Assert.Equal((double)Examples.Load("pooling").With("discountRate", 1e-8).Solve()["profitRate"], (double)result["profitRate"], 1e-4);
        Assert.Equal(discountRate == 0, result["profits"][0] is null);
        Simulated.AgreesWithTheSolver(solved, batches: 8);
    }

    [Fact]
    public void Solve_ABusThatNobodyCouldHireAlone_QuotesNoPercentageOverNothing()
    {
        SolvedScenario bus = Examples.Load("pooling").With("at", null).With("serviceCost", 150)
            .With("seats", 16).With("arrivalRate", 5).With("supplierRate", double.PositiveInfinity).Solved();
        Assert.StartsWith("+$", bus.Headlines().Single(headline => headline.Label == "What sharing brings").Value);
        Assert.Null(bus.ToJson()["postedPrice"]["gain"]);
    }

    [Fact]
    public void Figures_ShowNoRiderWorthMoreThanTheTopValuation()
    {
        Scenario twoSeats = Examples.Load("pooling").With("at", null).With("seats", 2).With("serviceCost", 6);
        IReadOnlyList<Figure> figures = twoSeats.With("valuation", Distribution.Uniform(5, 15).ToJson()).Solved().Figures(default);
        Assert.InRange(figures[0].Series.SelectMany(series => series.X).Max(), 5, 15);
        Assert.DoesNotContain(figures, figure => figure.Title.StartsWith("Thresholds", StringComparison.Ordinal));
        Assert.Contains(figures[1].Series, series => series.Name == "1 waiting, worth $7.50");
    }

    [Fact]
    public void TheManualsSnippet_Runs()
    {
        var market = new PoolingMarket
        {
            ArrivalRate = 0.5,
            SupplierRate = 0.2,
            DiscountRate = 0.00005,
            DecayRate = 0.03,
            ServiceCost = 11,
            Valuation = Distribution.Lognormal(median: 18, sigma: 0.4),
            Seats = 4,
        };
        PoolingSolution solution = PoolingSolver.Solve(market);
        var state = new PoolingState { Suppliers = 1, Waiting = 2, CollectiveValue = 22 };
        IReadOnlyList<PoolingOption> menu = solution.Menu(state);
        PoolingOption exact = solution.Offer(state, valuation: 24);

        PairSolution pair = PairSolver.Solve(new PairMarket
        {
            ArrivalRate = 0.2,
            DiscountRate = 0.00002,
            DecayRate = 0.03,
            ServiceCost = 11,
            Valuation = market.Valuation,
        });

        Assert.Equal([14.80, 19.81], menu.Select(option => Math.Round(option.Price, 2)));
        Assert.Equal(14.81, exact.Price, 0.005);
        Assert.Equal(9.94, pair.Optimal.Profit, 0.005);
    }
}
