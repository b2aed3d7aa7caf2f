using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Stock;
using Tarry.Stock.Solving;
using Tarry.Tests.Distributions;

namespace Tarry.Tests.Stock;

public class StockPricesTests
{
    private static readonly StockSolution Figure1 = StockSolver.Solve(Sales.Figure1);

    [Theory]
    [InlineData(1, 1, new double[0], 0.7, 0.5192)]
    [InlineData(1, 1, new double[0], 0.9, 0.6087)]
    [InlineData(2, 2, new[] { 0.6 }, 0.7, 0.5443)]
    [InlineData(2, 2, new[] { 0.6 }, 0.9, 0.5637)]
    public void ForValuation_Figure1_GivesTheReferencePayment(int arrivals, int unitsLeft, double[] waiting, double valuation, double payment) =>
        Assert.Equal(payment, Figure1.At(Sales.State(0.5, arrivals, unitsLeft, waiting)).ForValuation(valuation).Payment.Value, tolerance: 1e-4);

    [Fact]
    public void ForValuation_OneUnitAndAKnownRate_MeetsTheClosedForm()
    {
        // The cutoff is constant, so a buyer below it wins at the deadline unless a higher one comes first.
        StockPrices prices = StockSolver.Solve(Sales.Figure1 with { Units = 1, Arrivals = Arrivals.Poisson(4) }).At(Sales.State(0.25, 1, 1));
        static double Factor(double valuation) => Math.Exp(-0.75 * (0.095 + (4 * (1 - valuation))));

        Assert.Equal(Factor(0.8), prices.ForValuation(0.8).DiscountFactor, tolerance: 1e-4);
        Assert.Equal(0.8 - (Quadrature.Integrate(Factor, 0.5, 0.8) / Factor(0.8)), prices.ForValuation(0.8).Payment.Value, tolerance: 1e-4);
        Assert.Equal(prices.Cutoff - Quadrature.Integrate(Factor, 0.5, prices.Cutoff), prices.BuyNowPrice.Value, tolerance: 1e-4);
    }

    [Fact]
    public void ForValuation_Welfare_ChargesTheLossToTheOthers()
    {
        // With the unit sold at once, the others lose all that the rest of the sale would have given them.
        StockMarket market = Sales.Figure1 with { Units = 1, Goal = StockGoal.Welfare, Valuation = Distribution.Uniform(3, 4) };
        StockState state = Sales.State(0.3, 1, 1);
        StockOffer offer = StockSolver.Solve(market).At(state).ForValuation(4);

        Assert.Equal(StockAnswer.Accept, offer.Answer);
        Assert.Equal(StockSolver.Solve(market.RestFrom(state)).Welfare.Value, offer.Payment.Value, tolerance: 1e-3);
    }

    [Theory]
    [MemberData(nameof(Sales.Seeds), MemberType = typeof(Sales))]
    public void Cutoff_AnyMarket_RisesWithArrivalsAndFallsWithUnits(int seed)
    {
        StockSolution solution = StockSolver.Solve(Sales.Random(seed) with { Units = 3 });
        double time = new RandomSource(seed).Uniform();
        double Cutoff(int arrivals, int unitsLeft) => solution.At(Sales.State(time, arrivals, unitsLeft)).Cutoff;
        double[] byArrivals = [Cutoff(1, 2), Cutoff(2, 2), Cutoff(7, 2)], byUnits = [Cutoff(2, 3), byArrivals[1], Cutoff(2, 1)];

        Assert.Equal(byArrivals.Order(), byArrivals);
        Assert.Equal(byUnits.Order(), byUnits);
        Assert.True(byUnits[0] >= solution.Reserve);
    }

    [Theory]
    [MemberData(nameof(Sales.Seeds), MemberType = typeof(Sales))]
    public void ForBid_HerOwnBid_GivesTheTermsOfHerValuation(int seed)
    {
        StockMarket market = Sales.Random(seed);
        var random = new RandomSource(seed);
        double[] waiting = [.. Enumerable.Range(0, random.Below(3)).Select(_ => market.Valuation.Quantile(0.8 * random.Uniform()))];
        StockPrices prices = StockSolver.Solve(market).At(Sales.State(random.Uniform(), 3, market.Units, waiting));
        double lastPayment = 0;
        foreach (double valuation in Zoo.Amounts(market.Valuation, 200))
        {
            if (prices.ForValuation(valuation) is { Payment: { } payment } direct)
            {
                StockOffer read = prices.ForBid(payment);
                Assert.Equal(direct.Answer, read.Answer);
                Assert.Equal(payment, read.Payment.Value, 1e-9 * payment);
                Assert.Equal(direct.DiscountFactor, read.DiscountFactor, tolerance: 1e-6);
                Assert.InRange(payment, lastPayment * (1 - 1e-12), valuation);
                lastPayment = payment;
            }
        }
    }

    [Fact]
    public void ForBid_InsideAJumpOrAboveTheTop_IsRoundedDown()
    {
        StockPrices prices = StockSolver.Solve(Sales.Figure1 with { Units = 1, Arrivals = Arrivals.Poisson(4) }).At(Sales.State(0.25, 1, 1));
        double highestHold = prices.ForValuation(prices.Cutoff - 1e-6).Payment.Value, now = prices.BuyNowPrice.Value;

        Assert.True(now - highestHold > 0.05);
        Assert.Equal((StockAnswer.Hold, highestHold), (prices.ForBid(now - 0.01).Answer, prices.ForBid(now - 0.01).Payment.Value));
        Assert.Equal((StockAnswer.Accept, now), (prices.ForBid(5).Answer, prices.ForBid(5).Payment.Value));
        Assert.Equal(StockAnswer.Refuse, prices.ForBid(0.49).Answer);
    }

    [Fact]
    public void ForValuation_AtTheDeadline_PaysTheHighestLosingValuation()
    {
        StockPrices prices = Figure1.At(Sales.State(1, 4, 2, 0.6, 0.8, 0.3));
        Assert.Equal(0.6, prices.ForValuation(0.7).Payment.Value, tolerance: 1e-12);
        Assert.Equal(StockAnswer.Refuse, prices.ForValuation(0.55).Answer);
    }

    [Fact]
    public void At_WaitingBuyersAboveTheCutoff_AreServedFirst()
    {
        Assert.Equal(Figure1.At(Sales.State(0.5, 2, 1)).BuyNowPrice.Value, Figure1.At(Sales.State(0.5, 2, 2, 0.99)).BuyNowPrice.Value, tolerance: 5e-4);
        Assert.Null(Figure1.At(Sales.State(0.5, 3, 2, 0.99, 0.98)).BuyNowPrice);
    }

    [Fact]
    public void At_AnEarlierBuyerUnderRisingValuations_OutranksALaterOneOfEqualValue()
    {
        StockSolution solution = StockSolver.Solve(Sales.Rising);
        StockState state = Sales.State(0.7, 2, 1, 0.8);
        Assert.Equal(StockAnswer.Hold, solution.At(state).ForValuation(0.9).Answer);
        Assert.Equal(StockAnswer.Refuse, solution.At(state with { WaitingSince = [0.5] }).ForValuation(0.9).Answer);
    }

    [Fact]
    public void At_AStateThatNeverHappens_HasTheCutoffOfTheRateItShows() =>
        Assert.Equal((1 + new Scoring(Sales.Figure1.Valuation, StockGoal.Revenue).SteadyCutoff(10, 0.095)) / 2, Figure1.At(Sales.State(0.1, 1_000_000, 1)).Cutoff, tolerance: 1e-5);
}
