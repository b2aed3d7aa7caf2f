using Tarry.Numerics;
using Tarry.Timing;
using Tarry.Timing.Solving;

namespace Tarry.Tests.Timing.Solving;

public class DeferralPolicyTests
{
    private const double Exact = 1e-9;

    [Theory]
    [InlineData("1")]
    [InlineData("2a")]
    [InlineData("2b")]
    [InlineData("2c")]
    [InlineData("3a")]
    [InlineData("3b")]
    [InlineData("3c")]
    public void Deferred_RandomMarkets_EqualsPropositions4To7(string region)
    {
        var random = new RandomSource(4);
        for (int found = 0; found < 40;)
        {
            double share = 0.05 + (0.85 * random.Uniform()), swing = random.Uniform(), timely = random.Uniform();
            var paper = new Paper(share, timely * random.Uniform(), 1 + swing, 1 - swing, random.Uniform(), 0.99 * random.Uniform());
            if (share * paper.High >= 1 || swing <= (1 - share) / (1 + share) || paper.Region(timely) != region)
            {
                continue;
            }

            found++;
            var market = new ScaledMarket(paper.Market(timely));
            Assert.Equal(region, TimingRegions.Of(market));
            paper.Check(region, new DeferralPolicy(market, market.TimelyMargin, default));
            paper.Check(paper.Region(share + ((1 - share) * timely)), new DeferralPolicy(market, timely, default));
        }
    }

    [Fact]
    public void Deferred_OnTheBorderOfTwoRegions_FollowsTheLowerOne()
    {
        var paper = new Paper(0.3, 0.25, 1.6, 0.4, 0.5, 0.9);
        Assert.All(paper.Borders.Index(), border =>
        {
            var market = new ScaledMarket(paper.Market(border.Item));
            Assert.Equal(TimingRegions.Names[border.Index], TimingRegions.Of(market));
            paper.Check(TimingRegions.Names[border.Index], new DeferralPolicy(market, market.TimelyMargin, default));
        });
    }

    // With demands in tenths and a rush share in tenths, every kink lies on a grid of hundredths, where trying every choice is exact.
    [Fact]
    public void Value_SeveralLevels_EqualsASearchOverEveryChoice()
    {
        var random = new RandomSource(5);
        for (int trial = 0; trial < 8; trial++)
        {
            var market = new ScaledMarket(TimingMarkets.Random(random, 3 + random.Below(3), step: 0.1) with { DiscountFactor = 0.7 });
            double[] future = new double[201];
            double Best(double demand, double backlog)
            {
                double rush = Math.Min(market.RushShare * demand, 1), patient = market.Patient(demand), best = 0;
                for (int deferred = (int)Math.Round(100 * patient); deferred >= 0 && rush + patient - (deferred / 100.0) < 1 + Exact; deferred--)
                {
                    double timely = patient - (deferred / 100.0), rushPrice = 1 - (timely / patient * (1 - market.TimelyValue));
                    best = Math.Max(
                        best,
                        (rush * rushPrice) + (timely * market.TimelyValue) + (Math.Min(backlog, 1 - rush - timely) * market.LateValue) + future[deferred]);
                }

                return best;
            }

            for (int sweep = 0; sweep < 65; sweep++)
            {
                future = [.. future.Select((_, backlog) => market.Discount * market.Average(demand => Best(demand, backlog / 100.0)))];
            }

            var policy = new DeferralPolicy(market, market.TimelyMargin, default);
            Assert.All(
                market.Demands,
                demand => Assert.All([0, 0.13, 0.5, 1.7], backlog => Assert.Equal(Best(demand, backlog), policy.Value(demand, backlog), 1e-8)));
        }
    }

    [Fact]
    public void Value_SoManyKinksThatTheyAreThinned_MeetsBellmansEquationWithinItsEstimate()
    {
        var random = new RandomSource(6);
        for (int trial = 0; trial < 10; trial++)
        {
            var market = new ScaledMarket(TimingMarkets.Random(random, 30));
            var policy = new DeferralPolicy(market, market.TimelyMargin, default);
            double allowed = (Exact + (4 * policy.EstimatedError)) * policy.Value(1, 0) * (1 - market.Discount);
            Assert.InRange(policy.EstimatedError, 0, 1e-5);
            Assert.All(market.Demands, demand =>
            {
                PeriodOutcome period = policy.Act(demand, 0.2);
                Assert.Equal(
                    period.Profit + (market.Discount * market.Average(next => policy.Value(next, period.Deferred))),
                    policy.Value(demand, 0.2),
                    allowed);
            });
        }
    }

    /// <summary>The thresholds and policies as the propositions print them.</summary>
    private sealed record Paper(double Share, double Late, double High, double Low, double Busy, double Discount)
    {
        public double[] Borders
        {
            get
            {
                double lull = Discount * (1 - Busy);
                double[] factors =
                [
                    0, lull, (Discount + (Discount * lull * Busy)) / (1 + (Discount * Busy)), 1, (1 + lull + (lull * lull)) / (1 + lull), 1 + lull,
                ];
                return [.. factors.Select(factor => Share + ((1 - Share) * factor * Late))];
            }
        }

        public TimingMarket Market(double timely) => TimingMarkets.TwoLevels(Share, timely, Late, High, Low, Busy, Discount);

        public string Region(double timely) => TimingRegions.Names[Borders.Count(border => timely > border)];

        public void Check(string region, DeferralPolicy policy) => Assert.All(Grid.Even(0, (1 - Share) * High, 25), backlog =>
        {
            double allHigh = (1 - Share) * High, allLow = (1 - Share) * Low, clearHigh = Math.Min(backlog + High - 1, allHigh);
            double clearLow = backlog <= 1 - Low ? 0 : Math.Min(backlog + Low - 1, allLow), roomInLull = Math.Min(1 - (Share * Low), allHigh);
            (double high, double low) = region switch
            {
                "1" => (allHigh, allLow),
                "2a" => (backlog <= allLow ? roomInLull : clearHigh, allLow),
                "2b" => (clearHigh, Math.Min(1 - (Share * High), allLow)),
                "2c" => (clearHigh, clearLow),
                "3a" => (backlog <= allLow ? clearHigh : roomInLull, clearLow),
                "3b" => (High - 1, clearLow),
                _ => (High - 1, 0),
            };
            Assert.Equal(high, policy.Deferred(High, backlog), Exact);
            Assert.Equal(low, policy.Deferred(Low, backlog), Exact);
        });
    }
}
