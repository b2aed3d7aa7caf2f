using Tarry.Numerics;
using Tarry.Server.Markets;
using Tarry.Server.Settings;

namespace Tarry.Server.Tests.Markets;

public sealed class SolverQueueTests
{
    [Fact]
    public async Task Run_ParallelWork_UsesNoThreadThatAnswersRequests()
    {
        using var queue = new SolverQueue(new ServiceLimits());

        Assert.DoesNotContain(true, await queue.Run(cancellation => Cores.Map(200, _ => Thread.CurrentThread.IsThreadPoolThread, cancellation)));
    }

    [Fact]
    public async Task Run_BeyondItsLimits_IsRefused()
    {
        using var queue = new SolverQueue(new ServiceLimits { Solves = 1 });
        using var done = new ManualResetEventSlim();
        Task<bool> running = queue.Run(cancellation => done.Wait(Timeout.Infinite, cancellation));
        Assert.Equal(429, (await Assert.ThrowsAsync<RefusalException>(() => queue.Run(_ => 0))).Problem.Status);
        done.Set();
        await running;

        done.Reset();
        Task<bool> endless = queue.Run(cancellation => done.Wait(Timeout.Infinite, cancellation), TimeSpan.FromMilliseconds(20));
        Assert.Equal(422, (await Assert.ThrowsAsync<RefusalException>(() => endless)).Problem.Status);
    }
}
