using Tarry.Distributions;
using Tarry.Matching;
using Tarry.Matching.Solving;
using Tarry.Numerics;
using static Tarry.Tests.Matching.MatchingMarkets;

namespace Tarry.Tests.Matching;

public class MatchingSolverTests
{
    [Fact]
    public void Solve_TheManualsExample_GivesItsFigures()
    {
        var market = new MatchingMarket
        {
            BuyerRate = 3,
            SellerRate = 2.5,
            Horizon = 60,
            Valuation = Distribution.Lognormal(median: 22, sigma: 0.4),
            SellerCost = Distribution.Gamma(shape: 6, scale: 1.5),
            BuyerWaitingCost = 0.35,
            SellerWaitingCost = 0.2,
        };
        MatchingSolution solution = MatchingSolver.Solve(market);
        double? ask = solution.Ask(time: 30, waitingSellers: 0);
        double? bid = solution.Bid(time: 30);
        Estimate bound = MatchingSolver.ClairvoyantBound(market, samples: 1000);

        Assert.Equal((21.53, 9.27), (Math.Round(ask.Value, 2), Math.Round(bid.Value, 2)));
        Assert.Equal(1116.45, bound.Mean, 4 * bound.StandardError);
    }

    [Fact]
    public void Solve_BaseMarket_HasThePapersPricesToRounding()
    {
        PricePair fluid = MatchingSolver.Solve(Base).Fluid;

        Assert.Equal(45.0 / 7, fluid.Ask, 1e-13);
        Assert.Equal(10.0 / 7, fluid.Bid, 1e-13);
    }

    [Fact]
    public void Solve_RandomMarkets_ExpectedProfitIsBelowTheBoundIsBelowFluidProfit()
    {
        var random = new RandomSource(1);
        for (int trial = 0; trial < 30; trial++)
        {
            MatchingSolution solution = MatchingSolver.Solve(Random(random));
            Estimate bound = MatchingSolver.ClairvoyantBound(solution.Market, 400, trial);

            Assert.InRange(solution.ExpectedProfit, solution.Guarantee.Value * solution.FluidProfit, solution.Optimized.ExpectedProfit);
            Assert.InRange(bound.Mean, solution.Optimized.ExpectedProfit - (4 * bound.StandardError), solution.FluidProfit + (4 * bound.StandardError));
            Assert.Equal(solution.FluidProfit, FluidPrices.IronedProfit(solution.Market), 1e-8 * solution.FluidProfit);
        }
    }

    [Fact]
    public void Solve_LargerMarket_MovesPricesAsTheorem3Says()
    {
        const double Rounding = 1e-9;
        var random = new RandomSource(2);
        for (int trial = 0; trial < 25; trial++)
        {
            MatchingMarket market = Random(random);
            MatchingSolution before = MatchingSolver.Solve(market);
            double growth = 1 + random.Uniform();
            MatchingMarket moreBuyers =
                market with { BuyerRate = growth * market.BuyerRate }, moreSellers = market with { SellerRate = growth * market.SellerRate };
            foreach ((MatchingMarket larger, int rise) in new[] { (moreBuyers, 1), (moreSellers, -1) })
            {
                MatchingSolution after = MatchingSolver.Solve(larger);
                double[] changes =
                [
                    rise * (after.Fluid.Ask - before.Fluid.Ask), rise * (after.Fluid.Bid - before.Fluid.Bid), after.Fluid.Buyers - before.Fluid.Buyers,
                ];

                Assert.All(changes, change => Assert.True(change > -Rounding));
                Assert.True(after.FluidProfit > before.FluidProfit);
            }
        }
    }

    [Fact]
    public void Solve_MixturesAndTiedSamples_FindTheHighestOfSeveralPeaks()
    {
        var random = new RandomSource(3);
        Distribution Lumpy(double scale) => random.Below(2) == 0
            ? Distribution.Empirical([0, scale, .. Enumerable.Range(0, 12).Select(_ => scale * random.Below(6) / 6)])
            : Distribution.Mixture([random.Uniform(), 0.3], [Distribution.Uniform(0.2 * scale, 0.4 * scale), Distribution.Uniform(0.8 * scale, scale)]);
        for (int trial = 0; trial < 40; trial++)
        {
            MatchingMarket market = Random(random) with { Valuation = Lumpy(10), SellerCost = Lumpy(5) };
            double searched = Grid.Even(0, Math.Min(market.BuyerRate, market.SellerRate) * market.Horizon, 2001)
                .Max(volume => volume * (PricePair.AskFor(market, volume) - PricePair.BidFor(market, volume)));

            Assert.InRange(MatchingSolver.Solve(market).FluidProfit, searched * (1 - 1e-12), searched * 1.01);
        }
    }

    [Fact]
    public void Optimized_RandomMarkets_BeatEveryPairOnAGrid()
    {
        var random = new RandomSource(4);
        for (int trial = 0; trial < 15; trial++)
        {
            MatchingMarket market = Random(random);
            double searched = (
                from buyers in Grid.Even(0, market.BuyerRate * market.Horizon, 60)
                from sellers in Grid.Even(0, market.SellerRate * market.Horizon, 60)
                where Math.Abs(Math.Sqrt(buyers) - Math.Sqrt(sellers)) <= OptimizedPrices.WidestImbalance
                select PricePair.For(market, buyers, sellers).ExpectedProfit).Max();

            Assert.True(MatchingSolver.Solve(market).Optimized.ExpectedProfit >= searched * (1 - 1e-7));
        }
    }

    [Fact]
    public void Solve_AMillionArrivalsASide_MatchesTheNormalLimit()
    {
        MatchingMarket market = Base with { BuyerRate = 1e6, SellerRate = 1e6, Horizon = 1 };
        MatchingSolution solution = MatchingSolver.Solve(market);
        double volume = 5e6 / 14, leftOver = Math.Sqrt(volume / Math.PI);

        Assert.Equal((5 * (volume - leftOver)) - (0.2 * 2 / 3 * leftOver), solution.ExpectedProfit, 0.01);
        Assert.Equal((45.0 / 7) - (0.1 * Math.Sqrt(2 / Math.PI / volume)), solution.Ask(0.5, 0).Value, 1e-6);
        Assert.Equal(8, MatchingSolver.Samples(market, null));
        Assert.Equal(10_000, MatchingSolver.Samples(Base, null));
        Assert.Equal(solution.FluidProfit, MatchingSolver.ClairvoyantBound(market, 2).Mean, 0.005 * solution.FluidProfit);
    }

    [Fact]
    public void ClairvoyantBound_StandardError_IsTheSpreadBetweenSeeds()
    {
        Estimate[] bounds = [.. Enumerable.Range(0, 200).Select(seed => MatchingSolver.ClairvoyantBound(Base with { Horizon = 5 }, 100, seed))];
        double spread = Estimate.Of(bounds.Select(bound => bound.Mean)).StandardError * Math.Sqrt(bounds.Length);

        Assert.Equal(spread, bounds.Average(bound => bound.StandardError), 0.2 * spread);
        Assert.Equal(bounds[7], MatchingSolver.ClairvoyantBound(Base with { Horizon = 5 }, 100, 7));
    }

    [Fact]
    public void Ask_AtTheTwoEnds_ReachesItsLimits()
    {
        const double Rate = 5.0 / 7, Ask = 45.0 / 7;
        MatchingSolution paper = MatchingSolver.Solve(Base), honest = MatchingSolver.Solve(Base with { AskRule = AskRule.TrueQueue });
        double empty = MathNet.Numerics.SpecialFunctions.BesselIScaled(0, 100 * Rate);

        Assert.Equal(Ask - (0.1 / Rate), paper.Ask(0, 0).Value, 1e-10);
        Assert.Equal(Ask - (0.1 * (1 + empty) / (2 * Rate * empty)), paper.Ask(50, 0).Value, 1e-9);
        Assert.Equal(10.0 / 7, paper.Bid(50).Value, 1e-10);
        Assert.Equal(Ask - (0.1 / Rate), honest.Ask(50, 0).Value, 1e-10);
        Assert.Equal(double.NegativeInfinity, honest.Ask(50, 0, waitingBuyers: 1));
    }
}
