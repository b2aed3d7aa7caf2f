using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting.Internal;
using Microsoft.Extensions.Logging.Abstractions;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Workbench;

namespace Tarry.Server.Tests.Workbench;

public sealed class UpdatesTests : IDisposable
{
    private readonly SolverQueue queue = new(new ServiceLimits());
    private readonly ApplicationLifetime lifetime = new(NullLogger<ApplicationLifetime>.Instance);
    private readonly MemoryStream body = new();

    public void Dispose()
    {
        queue.Dispose();
        body.Dispose();
    }

    [Fact]
    public async Task Progress_IsSentOnceForEachPercentAndStage()
    {
        await Send(job =>
        {
            Array.ForEach([0.5, 0.501, 0.509], share => job.Report(share, "Reading"));
            job.Report(0.509, "Solving");
        });
        Assert.Equal(
            """{"progress":{"stage":"Reading","percent":50}}|{"progress":{"stage":"Solving","percent":50}}|""",
            Encoding.UTF8.GetString(body.ToArray()).Replace('\n', '|'));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Job_IsStopped_WhenThePageHangsUpOrTheServiceStops(bool hangsUp)
    {
        using var hangUp = new CancellationTokenSource();
        bool wasStopped = false;
        await Send(
            job =>
            {
                (hangsUp ? hangUp.Cancel : (Action)lifetime.StopApplication)();
                wasStopped = job.Cancellation.IsCancellationRequested;
            },
            hangUp.Token);
        Assert.True(wasStopped);
    }

    private Task Send(Action<Job> work, CancellationToken aborted = default) =>
        new Updates(queue, lifetime, NullLogger.Instance)
            .Send(new DefaultHttpContext { RequestAborted = aborted, Response = { Body = body } }, work, cancellation: CancellationToken.None);
}
