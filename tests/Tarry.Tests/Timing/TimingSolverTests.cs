using Tarry.Numerics;
using Tarry.Timing;
using Tarry.Timing.Solving;

namespace Tarry.Tests.Timing;

public class TimingSolverTests
{
    [Fact]
    public void Solve_TheManualsExample_GivesItsFigures()
    {
        var market = new TimingMarket
        {
            RushShare = 0.3,
            RushValue = 40,
            TimelyValue = 22.8,
            LateValue = 14,
            Capacity = 400,
            DemandLevels = [new() { Demand = 640, Probability = 0.5 }, new() { Demand = 160, Probability = 0.5 }],
            DiscountFactor = 0.9,
        };
        TimingSolution solution = TimingSolver.Solve(market);
        TimingMenu menu = solution.At(demand: 640, backlog: 0);
        double gain = solution.Optimal.Profit - solution.Surge.Profit;

        Assert.Equal(32.01, menu.RushPrice, 0.005);
        Assert.Equal(208.0 / 448, menu.TimelyProbability, 1e-12);
        Assert.Equal(1539.24, gain, 0.005);

        // Surge charges 22.80, except in a quiet period after a busy one, when 168 are waiting and it charges 14.
        Assert.Equal((0.5 * 22.8 * 400) + (0.25 * 22.8 * 160) + (0.25 * 14 * (160 + 168)), solution.Surge.Profit, 1e-6);
    }

    [Fact]
    public void Backlogs_Region2a_HasTheSharesOfFigure5()
    {
        TimingSolution solution = TimingSolver.Solve(TimingMarkets.TwoLevels(0.3, 0.36, 0.24, 1.6, 0.4, 0.4, 0.9));

        Assert.Equal(
            [(0.28, 0.6), (0.88, 0.24), (1.12, 0.16)],
            solution.Backlogs.Select(state => (Math.Round(state.Backlog, 9), Math.Round(state.Probability, 9))));
    }

    // The backlog is then a walk with equal steps between two walls, whose long-run shares are geometric.
    [Theory]
    [InlineData(0.01, 0.5)]
    [InlineData(0.002, 0.5)]
    [InlineData(0.005, 0.499)]
    public void Backlogs_TinySwings_AreThoseOfARandomWalk(double swing, double busy)
    {
        TimingSolution solution = TimingSolver.Solve(TimingMarkets.TwoLevels(0, 0.6, 0.6, 1 + swing, 1 - swing, busy, 0.2));
        (double Backlog, double Probability)[] inner = [.. solution.Backlogs.Where(state => state.Backlog < 0.99)];

        Assert.Equal(0, solution.Policy.Floor);
        Assert.Equal(1, solution.Backlogs.Sum(state => state.Probability), 1e-8);
        Assert.All(inner.Zip(inner[1..]), pair => Assert.Equal(pair.First.Probability * busy / (1 - busy), pair.Second.Probability, 1e-9));
        Assert.Equal(swing, inner[1].Backlog, 1e-12);
    }

    [Fact]
    public void Averages_RandomLevels_EqualALongRunOfEachPolicy()
    {
        var random = new RandomSource(7);
        for (int trial = 0; trial < 10; trial++)
        {
            TimingSolution solution = TimingSolver.Solve(TimingMarkets.Random(random, 3 + random.Below(8)));
            void Check(TimingAverages averages, Func<double, double, PeriodOutcome> policy)
            {
                PeriodOutcome period = default;
                double Next() =>
                    (period = policy(solution.Scaled.Demands[random.Pick(solution.Scaled.Probabilities)], period.Deferred)).Profit + period.ConsumerSurplus;
                Estimate run = Estimate.Of(Enumerable.Range(0, 50).Select(_ => Enumerable.Range(0, 2000).Average(_ => Next())));
                Assert.Equal(run.Mean, averages.TotalSurplus, (4 * run.StandardError) + 1e-9);
            }

            Check(solution.Optimal, solution.Policy.Act);
            Check(solution.Surge, solution.SurgePolicy.Act);
        }
    }

    [Fact]
    public void Surge_LateValueTooLowToUse_EqualsProposition8()
    {
        var random = new RandomSource(8);
        for (int trial = 0; trial < 40; trial++)
        {
            double share = 0.5 * random.Uniform(), timely = random.Uniform(), high = 1 + random.Uniform(), low = 2 - high, busy = random.Uniform();
            TimingSolution solution = TimingSolver.Solve(TimingMarkets.TwoLevels(share, timely, timely * low * random.Uniform(), high, low, busy, 0.9));

            Assert.Equal((busy * Math.Max(share * high, timely)) + ((1 - busy) * low * Math.Max(share, timely)), solution.Surge.Profit, 1e-9);
        }
    }

    [Fact]
    public void Surge_SteadyLowDemand_AlternatesBetweenBuildingABacklogAndClearingIt()
    {
        TimingSolution solution = TimingSolver.Solve(TimingMarkets.TwoLevels(0.4, 0.5, 0.49, 0.5, 0.5, 0.5, 0.9999));

        Assert.Equal((1, 0.49), (solution.At(0.5, 0).SurgePrice, solution.At(0.5, 0.3).SurgePrice));
        Assert.Equal((0.2 + (0.8 * 0.49)) / 2, solution.Surge.Profit, 1e-9);
    }

    [Theory]
    [InlineData(0.47, true)]
    [InlineData(0.8, false)]
    public void IsParetoImprovement_NeedsCustomersToGainToo(double timely, bool expected) =>
        Assert.Equal(expected, TimingSolver.Solve(TimingMarkets.TwoLevels(0.3, timely, 0.15, 1.6, 0.4, 0.5, 0.9)).IsParetoImprovement);

    [Fact]
    public void Solve_ExtremeMarkets_ConvergeInTheOrderOfTheirInformation()
    {
        var random = new RandomSource(9);
        double Any(params double[] choices) => choices[random.Below(choices.Length)];
        for (int trial = 0; trial < 60; trial++)
        {
            double timely = Any(1e-6, 0.3, 0.6, 1), spread = Any(1e-7, 0.02, 0.5, 5), middle = Any(0.01, 1, 1, 30);
            TimingSolution solution = TimingSolver.Solve(new TimingMarket
            {
                RushShare = Any(0, 1e-9, 0.3, 0.999),
                TimelyValue = timely,
                LateValue = timely * Any(0, 0.5, 0.99, 1),
                DemandLevels =
                [
                    new() { Demand = 0, Probability = Any(0, 0, 1e-6, 1) },
                    .. Enumerable.Range(0, (int)Any(1, 2, 7))
                        .Select(_ => new DemandLevel { Demand = middle * Math.Exp(spread * (random.Uniform() - 0.5)), Probability = 1 }),
                ],
                DiscountFactor = 0.9999,
            });
            double slack = 1e-3 * solution.FirstBest.Profit;

            Assert.True(solution.Accuracy.Converged);
            Assert.InRange(solution.Optimal.Profit, solution.Surge.Profit - slack, solution.FirstBest.Profit + slack);
            Assert.InRange(solution.At(0, 0).RushPrice, timely, 1);
        }
    }
}
