using Tarry.Numerics;

namespace Tarry.Tests.Numerics;

public class PipelineTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(7, 3)]
    public void Run_ThroughRingsAsLongAsTheLead_PassesOnEveryValue(int stages, int lead)
    {
        const int Turns = 2000;
        long[,] rings = new long[stages, lead];
        long[] sums = new long[stages];
        List<long> results = [];
        new Pipeline(stages, Turns, lead, (stage, turn) =>
        {
            rings[stage, turn % lead] = sums[stage] += stage == 0 ? 1 : rings[stage - 1, turn % lead] % 1000;
            (stage == stages - 1 ? results : null)?.Add(sums[stage]);
        }).Run(CancellationToken.None);

        long[] expected = [.. Enumerable.Range(1, Turns).Select(turn => (long)turn)];
        for (int stage = 1; stage < stages; stage++)
        {
            long sum = 0;
            expected = [.. expected.Select(value => sum += value % 1000)];
        }

        Assert.Equal(expected, results);
    }

    [Fact]
    public async Task Run_OnASchedulerOfOneThread_Finishes()
    {
        int done = 0;
        var pipeline = new Pipeline(4, 50, 2, (_, _) => done++);
        await Task.Factory.StartNew(
            () => pipeline.Run(CancellationToken.None), CancellationToken.None, TaskCreationOptions.None, new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler);
        Assert.Equal(200, done);
    }

    [Fact]
    public void Run_AStageFails_TheOthersStopWaitingForIt() => Assert.Throws<FormatException>(() =>
        new Pipeline(3, 100, 2, (stage, turn) => _ = (stage, turn) == (1, 10) ? throw new FormatException() : 0).Run(CancellationToken.None));
}
