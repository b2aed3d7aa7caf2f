using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Tarry.Output;
using Tarry.Server.Markets;
using Tarry.Server.Telemetry;

namespace Tarry.Server.Workbench;

/// <summary>
/// Runs a job in the solver queue and sends what it finds as it goes, a JSON object to a line. The job lasts no longer than its request,
/// so the page cancels by hanging up. A fault after the first line is a last line, <c>{"problem": …}</c>.
/// </summary>
internal sealed class Updates(SolverQueue queue, IHostApplicationLifetime lifetime, ILogger log)
{
    public static Task Reply(HttpContext context, JsonObject body)
    {
        context.Response.ContentType = "application/json; charset=utf-8";
        context.Response.Headers.CacheControl = "no-store";
        return context.Response.WriteAsync(JsonText.Write(body, indented: false));
    }

    public async Task Send(HttpContext context, Action<Job> work, TimeSpan? timeLimit = null, CancellationToken cancellation = default)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping, cancellation);
        var lines = Channel.CreateUnbounded<string>();
        Task running = Run(work, lines.Writer, timeLimit, ending.Token);
        HttpResponse response = context.Response;
        response.ContentType = "application/x-ndjson; charset=utf-8";
        response.Headers["X-Accel-Buffering"] = "no";
        await foreach (string line in lines.Reader.ReadAllAsync(CancellationToken.None))
        {
            await response.WriteAsync(line + "\n", CancellationToken.None);
        }

        try
        {
            await running;
        }
        catch (Exception fault) when (response.HasStarted)
        {
            string problem = JsonSerializer.Serialize(Explain(fault, context), ViewJson.Default.Problem);
            await response.WriteAsync($"{{\"problem\":{problem}}}\n", CancellationToken.None);
        }
    }

    private async Task Run(Action<Job> work, ChannelWriter<string> lines, TimeSpan? timeLimit, CancellationToken cancellation)
    {
        try
        {
            await queue.Run(
                token =>
                {
                    work(new Job(lines, token));
                    return true;
                },
                timeLimit,
                cancellation);
        }
        finally
        {
            lines.Complete();
        }
    }

    private Problem Explain(Exception fault, HttpContext context)
    {
        if ((fault is OperationCanceledException ? Problem.Of(503, "unavailable", "The work was broken off. Try again.") : Problem.From(fault)) is { } problem)
        {
            return problem;
        }

        log.Failed(context.Request.Path.ToUriComponent(), fault);
        return Problem.Fault;
    }
}

/// <summary>A job's way to the page. Any thread may use it.</summary>
internal sealed class Job(ChannelWriter<string> lines, CancellationToken cancellation) : IProgress<double>
{
    private Tuple<string?, int>? reported;

    public CancellationToken Cancellation => cancellation;

    public void Send(string name, JsonNode? value) => lines.TryWrite(JsonText.Write(new JsonObject { [name] = value }, indented: false));

    public void Report(double value) => Report(value, stage: null);

    /// <summary>Sends progress, if its stage or whole percent is new.</summary>
    public void Report(double share, string? stage)
    {
        var now = Tuple.Create(stage, (int)(100 * share));
        if (!now.Equals(Interlocked.Exchange(ref reported, now)))
        {
            Send("progress", new JsonObject { ["stage"] = stage, ["percent"] = now.Item2 });
        }
    }
}
