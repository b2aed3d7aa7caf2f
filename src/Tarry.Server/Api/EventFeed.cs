using System.Buffers;
using System.Globalization;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using Tarry.Input;
using Tarry.Output;
using Tarry.Server.Cluster;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Storage;

namespace Tarry.Server.Api;

/// <summary>A market's events as a page or as server-sent events. Both read the journal, so a slow reader holds nobody up and misses nothing.</summary>
internal sealed class EventFeed(LiveMarkets markets, CommitSignals signals, IHostApplicationLifetime lifetime)
{
    public const string StreamType = "text/event-stream";
    private const int UsualPage = 1000, LargestPage = 10_000;
    private const long HeartbeatMilliseconds = 15_000;
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(200);
    private int streams;

    public async Task Answer(string market, HttpContext context)
    {
        HttpRequest request = context.Request;
        long from = (Bodies.Whole(request.Headers["Last-Event-ID"], "Last-Event-ID", 0) + 1)
            ?? Bodies.Whole(request.Query["from"], "from", 0)
            ?? (Bodies.Whole(request.Query["after"], "after", 0) + 1)
            ?? 1;
        int limit = (int)Math.Min(Bodies.Whole(request.Query["limit"], "limit", 1) ?? UsualPage, LargestPage);
        string[]? types = Types(request.Query["type"]);
        EventPage page = await markets.Events(market, from, limit, types);
        if (!request.Headers.Accept.ToString().Contains(StreamType, StringComparison.OrdinalIgnoreCase))
        {
            await Reply.Ok(page, ViewJson.Default.EventPage).ExecuteAsync(context);
            return;
        }

        using var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        try
        {
            if (Interlocked.Increment(ref streams) > ServiceLimits.Streams)
            {
                throw new RefusalException(
                    Problem.Of(429, "too-many-streams", $"{ServiceLimits.Streams} streams are open, which is the limit. Close one, or read pages."));
            }

            context.Response.ContentType = StreamType;
            context.Response.Headers.CacheControl = "no-store";
            await Stream(context.Response.BodyWriter, market, page, types, ending.Token);
        }
        catch (Exception fault) when (fault is OperationCanceledException or StoreException)
        {
            // The stream just ends, and the client comes back with Last-Event-ID.
        }
        finally
        {
            Interlocked.Decrement(ref streams);
        }
    }

    private static string[]? Types(string? list)
    {
        IReadOnlyList<string> known = CamelCaseEnum<EventType>.Names;
        string[]? types = list?.Split(',', StringSplitOptions.TrimEntries);
        return types?.FirstOrDefault(type => !known.Contains(type)) is { } unknown
            ? throw Bodies.BadQuery("type", $"{Format.Quoted(unknown)} is not a type of event. {Spelling.Suggest(unknown, known)}")
            : types;
    }

    private async Task Stream(PipeWriter body, string market, EventPage page, string[]? types, CancellationToken ending)
    {
        Task committed = Task.CompletedTask;
        long heartbeat = 0;
        while (true)
        {
            foreach (LiveEvent happening in page.Events)
            {
                Encoding.UTF8.GetBytes(string.Create(CultureInfo.InvariantCulture, $"id: {happening.Sequence}\ndata: "), body);
                body.Write(JsonSerializer.SerializeToUtf8Bytes(happening, ViewJson.Default.LiveEvent));
                body.Write("\n\n"u8);
            }

            // A comment opens the stream, and keeps proxies from closing a quiet one.
            if (Environment.TickCount64 >= heartbeat)
            {
                body.Write(":\n\n"u8);
                heartbeat = Environment.TickCount64 + HeartbeatMilliseconds;
            }

            await body.FlushAsync(ending);
            if (!page.More)
            {
                await committed.WaitAsync(LookInterval, ending).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            ending.ThrowIfCancellationRequested();
            committed = signals.Next(market);
            page = await markets.Events(market, page.Next, UsualPage, types);
        }
    }
}
