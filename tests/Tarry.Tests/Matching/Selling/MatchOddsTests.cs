using Tarry.Matching.Selling;
using Tarry.Matching.Solving;
using Tarry.Numerics;

namespace Tarry.Tests.Matching.Selling;

public class MatchOddsTests
{
    // This is why the two ask rules earn the same.
    [Theory]
    [InlineData(0.7, 0.7, 25, 25)]
    [InlineData(0.7, 0.9, 49, 1)]
    [InlineData(300, 295, 9.8, 0.2)]
    public void Behind_AveragedOverTheQueue_IsTheAverageProspect(double own, double other, double time, double left)
    {
        double[] queue = Input.Require.Weights(new Imbalance(own * time, other * time).OwnQueue.ToArray());
        var average = MatchOdds.OnAverage(own, other, time, left, seesNobody: true);

        Assert.Equal(average.Chance, queue.Select((share, ahead) => share * MatchOdds.Behind(ahead, other, left).Chance).Sum(), 1e-10);
        Assert.Equal(average.Stay, queue.Select((share, ahead) => share * MatchOdds.Behind(ahead, other, left).Stay).Sum(), 1e-10);
    }

    [Theory]
    [InlineData(0.001, 0.002)]
    [InlineData(36, 36)]
    [InlineData(56, 36)]
    [InlineData(1e5, 1e5)]
    [InlineData(1.009e5, 1e5)]
    public void Table_AnyTime_IsWithinItsStatedError(double own, double other) => Assert.All([true, false], seesNobody =>
    {
        var table = new MatchOddsTable(own, other, 1, seesNobody);
        double[] times = [0, 1, .. Grid.Geometric(1e-7, 0.5, 40).SelectMany(time => new[] { time, 1 - time })];
        MatchOdds[] exact = [.. times.Select(time => MatchOdds.OnAverage(own, other, time, 1 - time, seesNobody))];
        double largest = exact.Max(odds => odds.StayPerMatch);

        Assert.All(times.Zip(exact), pair => Assert.Equal(pair.Second.StayPerMatch, table.At(pair.First).StayPerMatch, MatchOddsTable.Error * largest));
    });
}
