using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using Tarry.Input;
using Tarry.Output;
using Tarry.Server.Archives;
using Tarry.Server.Cluster;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Storage;

namespace Tarry.Server.Api;

/// <summary>
/// A market's events as a page or as server-sent events. Both read the journal, so a slow reader holds nobody up and misses nothing.
/// </summary>
internal sealed class EventFeed(
    LiveMarkets markets, Store store, EventCursors cursors, CommitSignals signals, IHostApplicationLifetime lifetime)
{
    public const string StreamType = "text/event-stream";
    private const int UsualPage = 1000, LargestPage = 10_000;
    private const long HeartbeatMilliseconds = 15_000;
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(200);
    private int streams;

    public async Task Answer(string market, HttpContext context)
    {
        HttpRequest request = context.Request;
        var query = new EventQuery(
            EventCursor.Read(request.Headers["Last-Event-ID"] is [{ Length: > 0 } id] ? id : null, "Last-Event-ID"),
            Bodies.Whole(request.Query["from"], "from", 0),
            EventCursor.Read(request.Query["after"], "after"),
            (int)Math.Min(Bodies.Whole(request.Query["limit"], "limit", 1) ?? UsualPage, LargestPage),
            Types(request.Query["type"]));
        if (request.Headers.Accept.ToString().Contains(StreamType, StringComparison.OrdinalIgnoreCase))
        {
            await AnswerWithStream(market, query, context);
            return;
        }

        EventPage page = await FirstPage(market, query);
        EventCursor? last = page.Events is [.., var end] && end.Sequence == page.Next - 1
            ? EventCursor.Of(end)
            : await cursors.At(market, page.Next - 1);
        await Reply.Ok(page with { Cursor = last?.ToString() }, ViewJson.Default.EventPage).ExecuteAsync(context);
    }

    private static void OpenStream(HttpResponse response)
    {
        response.ContentType = StreamType;
        response.Headers.CacheControl = "no-store";

        // Otherwise nginx holds events back until its buffer is full.
        response.Headers["X-Accel-Buffering"] = "no";
        response.BodyWriter.Write("retry: 1000\n\n"u8);
    }

    private static string[]? Types(string? list)
    {
        IReadOnlyList<string> known = CamelCaseEnum<EventType>.Names;
        string[]? types = list?.Split(',', StringSplitOptions.TrimEntries);
        return types?.FirstOrDefault(type => !known.Contains(type)) is { } unknown
            ? throw Bodies.BadQuery("type", $"{Format.Quoted(unknown)} is not a type of event. {Spelling.Suggest(unknown, known)}")
            : types;
    }

    private async Task<EventPage> FirstPage(string market, EventQuery query)
    {
        if (!JournalId.IsMarketName(market))
        {
            throw new RefusalException(Problem.UnknownMarket(market));
        }

        long from;
        if (query.LastEventId is { } lastId)
        {
            // Past a known restore this history's ids have tags, so a bare one is the other's.
            await cursors.Check(market, lastId, await cursors.LastUnambiguous(market));
            from = lastId.Sequence + 1;
        }
        else if (query.From is { } first)
        {
            if (await cursors.LastUnambiguous(market) < first - 1)
            {
                await cursors.Check(market, new EventCursor(first - 1, Tag: null), lastBare: long.MaxValue);
            }

            from = first;
        }
        else if (query.After is { } after)
        {
            await cursors.Check(market, after, lastBare: long.MaxValue);
            from = after.Sequence + 1;
        }
        else
        {
            from = await store.LastArchived(market) + 1;
        }

        return await markets.Events(market, from, query.Limit, query.Types);
    }

    private async Task AnswerWithStream(string market, EventQuery query, HttpContext context)
    {
        bool IsOpen() => context.Response.ContentType is not null;
        bool wantsCursors = Bodies.Switch(context.Request, "cursors") || query.After?.Tag is not null;
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        try
        {
            if (Interlocked.Increment(ref streams) > ServiceLimits.Streams)
            {
                throw new RefusalException(
                    Problem.Of(
                        429,
                        "too-many-streams",
                        $"{ServiceLimits.Streams} streams are open, which is the limit. Close one, or read pages."));
            }

            EventPage page = await FirstPage(market, query);
            long lastBare = wantsCursors ? 0 : await cursors.LastUnambiguous(market);
            OpenStream(context.Response);
            await Stream(context.Response.BodyWriter, market, page, query.Types, lastBare, ending.Token);
        }
        catch (StoreException) when (!IsOpen())
        {
            // EventSource gives up for good on any status but 200, and comes back after a stream that ends.
            OpenStream(context.Response);
        }
        catch (Exception fault) when (IsOpen() && fault is OperationCanceledException or StoreException or RefusalException)
        {
            // The stream just ends, and the client comes back with Last-Event-ID.
        }
        finally
        {
            Interlocked.Decrement(ref streams);
        }
    }

    private async Task Stream(PipeWriter body, string market, EventPage page, string[]? types, long lastBare, CancellationToken ending)
    {
        Task committed = Task.CompletedTask;
        long heartbeat = 0;
        while (true)
        {
            foreach (LiveEvent happening in page.Events)
            {
                EventCursor id = happening.Sequence <= lastBare ? new(happening.Sequence, Tag: null) : EventCursor.Of(happening);
                Encoding.UTF8.GetBytes($"id: {id}\ndata: ", body);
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

    /// <summary>Of the three places to start, the first that is given counts.</summary>
    private sealed record EventQuery(EventCursor? LastEventId, long? From, EventCursor? After, int Limit, string[]? Types);
}
