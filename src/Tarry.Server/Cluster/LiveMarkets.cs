using System.Collections.Concurrent;
using Tarry.Output;
using Tarry.Server.Archives;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Storage;

namespace Tarry.Server.Cluster;

/// <summary>
/// Everything that can be done with live markets, on any node. Changes go through the market's writer; history is read from the store.
/// </summary>
internal sealed class LiveMarkets(Store store, CommandBatcher batcher, ServiceOptions options)
{
    private const int RecentOrders = 20;
    private static readonly TimeSpan LongestWaitInList = TimeSpan.FromSeconds(3);

    /// <summary>Names that have a journal. Others are turned away before they cost a writer.</summary>
    private readonly ConcurrentDictionary<string, bool> known = new();

    /// <summary>Names that are being priced just now, and by how many callers.</summary>
    private readonly Dictionary<string, int> pricing = [];

    /// <summary>Creates or re-prices a market, once its definition is solved.</summary>
    public async Task<Reply> Price(string market, Definition definition, bool confirmed = false, CancellationToken cancellation = default)
    {
        if (!JournalId.IsMarketName(market))
        {
            return Problem.Of(
                422,
                "bad-name",
                $"{Format.Quoted(market)} cannot name a market. "
                + $"Use up to {JournalId.LongestMarketName} ASCII letters, digits, dots, dashes and underscores, "
                + "and start with a letter or digit.");
        }

        string[] ahead = CountPricing(market, +1);
        try
        {
            List<string> open = await store.Markets();
            if (!open.Contains(market) && open.Union(ahead).Count() > options.Limits.Markets)
            {
                return Problem.Of(
                    422,
                    "too-many-markets",
                    $"The limit of {Format.Number(options.Limits.Markets)} open markets is reached. Close one, or raise --max-markets.");
            }

            return await UntilSolved(market, new Command.Price(definition, confirmed), cancellation);
        }
        finally
        {
            CountPricing(market, -1);
        }
    }

    /// <summary>Sends a command again for as long as the market answers that it is solving.</summary>
    public async Task<Reply> UntilSolved(string market, Command command, CancellationToken cancellation)
    {
        for (int pause = 2; ; pause = Math.Min(2 * pause, 100))
        {
            Reply reply = await batcher.Send(market, command);
            if (!reply.IsPending)
            {
                return reply;
            }

            await Task.Delay(pause, cancellation);
        }
    }

    public Task<Reply> SetRules(string market, MarketRules change) => Send(market, new Command.SetRules(change));

    public Task<Reply> Close(string market) => Send(market, new Command.Close());

    public Task<Reply> Quote(string market, QuoteRequest request) => Send(market, new Command.Quote(request));

    public async Task<Reply> Accept(string key, string quote, string option)
    {
        if (JournalId.Parse(quote, 'q') is { } ticket && await Exists(ticket.Market))
        {
            return await batcher.Send(ticket.Market, new Command.Accept(key, quote, ticket.Number, option));
        }

        return await store.Replies(IdempotencyKey.StoredForms(key)) is [] ? Problem.UnknownQuote(quote) : Problem.KeyReused;
    }

    public async Task<Reply> Order(string id)
    {
        if (JournalId.Parse(id, 'o') is not (string market, long number))
        {
            return Problem.UnknownOrder(id);
        }

        List<Order> found = await store.ReadReplicated(market, () => store.Orders(market, [number]));
        if (found is [var order] && order.Id == id)
        {
            return Reply.Ok(order, JournalJson.Default.Order);
        }

        return found is [] && number <= await store.LastArchived(market)
            ? Problem.Archived("Orders of that age")
            : Problem.UnknownOrder(id);
    }

    public Task<Reply> Cancel(string id) => SendAboutOrder(id, number => new Command.Cancel(id, number));

    /// <summary>Sends an order's market the command that is made from the order's number.</summary>
    public async Task<Reply> SendAboutOrder(string id, Func<long, Command> command, CancellationToken cancellation = default) =>
        JournalId.Parse(id, 'o') is (string market, long number) && await Exists(market)
            ? await UntilSolved(market, command(number), cancellation)
            : Problem.UnknownOrder(id);

    public Task<Reply> Arrive(string market, string? provider = null, string? zone = null, string? key = null, Position? location = null) =>
        Send(market, new Command.Arrive(key ?? IdempotencyKey.New(), provider, zone, location));

    public Task<Reply> Leave(string market, string provider, string? key = null) =>
        Send(market, new Command.Leave(key ?? IdempotencyKey.New(), provider));

    /// <exception cref="RefusalException">There is no such market, or it cannot answer.</exception>
    public async Task<Market> Describe(string market, bool inFull = true)
    {
        Market state = (await Send(market, new Command.Describe(inFull))).Read(ViewJson.Default.Market);
        return state with { RecentOrders = await store.ReadReplicated(market, () => store.RecentOrders(market, RecentOrders)) };
    }

    /// <summary>Open markets in order of name.</summary>
    public async Task<MarketList> List(string? after = null, int limit = 100)
    {
        string[] names = [.. (await store.Markets()).Where(name => string.CompareOrdinal(name, after) > 0)];
        Task<Market>[] answers = [.. names.Take(limit).Select(name => Describe(name, inFull: false))];
        await ((Task)Task.WhenAll(answers).WaitAsync(LongestWaitInList)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Market[] markets = [.. answers.Where(answer => answer.IsCompletedSuccessfully).Select(answer => answer.Result)];
        string[] unavailable = [.. names.Take(limit).Except(markets.Select(market => market.Name))];
        return new MarketList(markets, unavailable, names.Length > limit ? names[limit - 1] : null);
    }

    /// <summary>With types, a page looks at a bounded stretch of the journal, so it may be short or empty though more follows.</summary>
    /// <exception cref="RefusalException">The market has never existed, or these events have been archived.</exception>
    public async Task<EventPage> Events(string market, long from, int limit, IReadOnlyCollection<string>? types = null)
    {
        const int LongestStretch = 50_000;
        long head = JournalId.IsMarketName(market) ? await store.ReadReplicated(market, () => store.Head(market)) : 0;
        if (head == 0)
        {
            throw new RefusalException(Problem.UnknownMarket(market));
        }

        from = Math.Max(from, 1);
        if (from > head)
        {
            return new EventPage([], from, More: false);
        }

        long last = Math.Min(head, from + LongestStretch);
        List<Entry> entries = await store.Entries(market, from, last, types, limit);

        // Asked afterwards, so that it covers whatever was deleted during the read.
        if (await store.LastArchived(market) is var archived && from <= archived)
        {
            throw new RefusalException(Problem.Archived($"Events up to {archived}"));
        }

        long next = 1 + (entries.Count == limit ? entries[^1].Event.Sequence : last);
        return new EventPage([.. entries.Select(entry => entry.Event)], next, next <= head);
    }

    public Task<Reply> Send(string market, Command command) =>
        known.ContainsKey(market) ? batcher.Send(market, command) : SendIfExists(market, command);

    private async Task<Reply> SendIfExists(string market, Command command) =>
        await Exists(market) ? await batcher.Send(market, command) : Problem.UnknownMarket(market);

    private async ValueTask<bool> Exists(string market)
    {
        if (!known.ContainsKey(market) && JournalId.IsMarketName(market) && await store.Head(market) > 0)
        {
            known[market] = true;
        }

        return known.ContainsKey(market);
    }

    private string[] CountPricing(string market, int change)
    {
        lock (pricing)
        {
            if ((pricing[market] = pricing.GetValueOrDefault(market) + change) == 0)
            {
                pricing.Remove(market);
            }

            return [.. pricing.Keys];
        }
    }
}
