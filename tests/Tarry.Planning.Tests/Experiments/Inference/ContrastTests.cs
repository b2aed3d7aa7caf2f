using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Tests.Experiments.Inference;

public sealed class ContrastTests
{
    private const int Coins = 12;

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    public void Of_OverEverySchedule_IsUnbiased_AndStatesItsOwnVariance(double effect)
    {
        var random = new Random(3);
        double[] sizes = [.. Enumerable.Range(0, Coins).Select(_ => 50 + (100 * random.NextDouble()))];
        double Draw(int block) => sizes[block % Coins] * ((block < Coins ? 1 : 1.3) + (0.3 * random.NextDouble()));
        double[] control = [.. Enumerable.Range(0, 2 * Coins).Select(Draw)];
        Linearised Difference(int tosses)
        {
            Plot[] plots =
                [.. Enumerable.Range(0, 2 * Coins).Select(block => Block(block, (tosses >> (block % Coins) & 1) == block / Coins))];
            double Metric(Plot plot) => control[plot.Index] + (plot.Treated ? effect * sizes[plot.Coin] : 0);
            return new Contrast(plots, plot => sizes[plot.Coin], levelDays: 1).Of(Metric).Difference;
        }

        // The two schedules that give each day one arm cannot tell the arm from the day.
        Linearised[] all = [.. Enumerable.Range(1, (1 << Coins) - 2).Select(Difference)];
        double truth = 2 * effect * sizes.Sum();
        double variance = all.Average(found => Math.Pow(found.Value - truth, 2));
        Assert.Equal(truth, all.Average(found => found.Value), 1e-6);
        Assert.InRange(all.Average(found => Math.Pow(found.StandardError, 2)) / variance, 0.85, 1.15);
    }

    [Fact]
    public void HasBothArms_WhereEachDayHasOne_IsFalse() =>
        Assert.False(new Contrast([Block(0, true), Block(1, true), Block(12, false), Block(13, false)], _ => 1, levelDays: 1).HasBothArms);

    [Fact]
    public void Of_OneBlockInEachArm_HasNoErrorToState() =>
        Assert.False(
            new Contrast([Block(0, treated: true), Block(1, treated: false)], _ => 1, 1).Of(plot => 9 + plot.Index).Difference.IsUsable);

    // From tables of Student's t.
    [Theory]
    [InlineData(0.05, 6, 2.5706)]
    [InlineData(0.001, 11, 4.5869)]
    [InlineData(0.04, 1_000_000, 2.0538)]
    public void Reach_IsStudentsQuantile(double missChance, int coins, double expected) =>
        Assert.Equal(expected, new Confidence(missChance).Reach(coins), 1e-4);

    private static Plot Block(int block, bool treated)
    {
        DateTime start = TestTown.First.ToDateTime(TimeOnly.MinValue).AddHours(2 * block);
        return new Plot(block, block % Coins, treated, start, start.AddHours(2), 1);
    }
}
