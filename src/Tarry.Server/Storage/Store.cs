using System.Data.Common;
using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Server.Journal;

namespace Tarry.Server.Storage;

/// <summary>One statement, with values for its @names.</summary>
internal sealed record Sql(string Text, params (string Name, object Value)[] Parameters);

/// <summary>
/// Journals, and the orders, replies and snapshots that are written with them. SQLite and PostgreSQL have the same tables
/// and share these reads. Every failure is a <see cref="StoreException"/>.
/// </summary>
internal abstract class Store : IMarketStore, IAsyncDisposable
{
    /// <summary>Below the current one only if the store was opened for reading, which changes nothing.</summary>
    public long SchemaVersion { get; protected init; } = Schema.Version;

    public abstract Task Write(Commit commit);

    public abstract Task Reschedule(string market, long head, DateTime? due);

    public abstract Task Keep(string market, long head, IReadOnlyList<KeptReply> replies);

    public virtual Task AwaitReplication() => Task.CompletedTask;

    /// <summary>Reads something of a market, and gives it only once it would survive a failover.</summary>
    public virtual Task<T> ReadReplicated<T>(string market, Func<Task<T>> read) => read();

    /// <summary>All of the statements, or none.</summary>
    public abstract Task Execute(params IReadOnlyList<Sql> statements);

    public abstract Task<List<T>> Query<T>(Sql query, Func<DbDataReader, T> read);

    /// <summary>The SQL for "is one of the JSON array in @list".</summary>
    public abstract string Among(string type);

    public abstract ValueTask DisposeAsync();

    /// <summary>A small write, which fails where a commit would.</summary>
    public Task Probe() => Execute(Notes.Put(Notes.Probe, Guid.NewGuid().ToString()));

    public async Task<string?> Note(string name)
    {
        var query = new Sql("SELECT value FROM tarry_notes WHERE name = @name", ("name", name));
        return (await Query(query, row => row.GetString(0))).FirstOrDefault();
    }

    /// <summary>0 if there is no such note.</summary>
    public async Task<long> NotedSequence(string name) => long.Parse(await Note(name) ?? "0", CultureInfo.InvariantCulture);

    public async Task<List<string>> Markets(bool closedToo = false)
    {
        var query = new Sql("SELECT name FROM tarry_markets WHERE closed <= @closed", ("closed", closedToo ? 1 : 0));
        return [.. (await Query(query, row => row.GetString(0))).Order(StringComparer.Ordinal)];
    }

    public Task<List<string>> MarketsDue(DateTime now) =>
        Query(new Sql("SELECT name FROM tarry_markets WHERE due <= @now", ("now", now.Ticks)), row => row.GetString(0));

    public Task<List<string>> MarketsWithWaitingOrders() =>
        Query(new Sql("SELECT DISTINCT market FROM tarry_orders WHERE waiting = 1"), row => row.GetString(0));

    public async Task<long> Head(string market)
    {
        var query = new Sql("SELECT head FROM tarry_markets WHERE name = @market", ("market", market));
        return (await Query(query, row => row.GetInt64(0))).FirstOrDefault();
    }

    public async Task<MarketHeader?> Header(string market)
    {
        var query = new Sql("SELECT header FROM tarry_markets WHERE name = @market", ("market", market));
        return (await Query(query, row => JournalJson.Read(Bytes(row, 0), JournalJson.Default.MarketHeader))).FirstOrDefault();
    }

    public async Task<StoredMarket?> Load(string market)
    {
        if (await Header(market) is not { } header)
        {
            return null;
        }

        List<KeyValuePair<string, Snapshot>> snapshots = await Query(
            new Sql(
                "SELECT lane, state FROM tarry_snapshots WHERE market = @market AND sequence >= @opened",
                ("market", market),
                ("opened", header.OpenedBy)),
            row => KeyValuePair.Create(row.GetString(0), JournalJson.Read(Bytes(row, 1), JournalJson.Default.Snapshot)));
        Entry priced = (await Entries(market, header.PricedBy, header.PricedBy)).Single();
        List<Entry> tail = await Entries(market, header.SnapshotBy + 1, header.Head);
        var waiting = new Sql("SELECT body FROM tarry_orders WHERE market = @market AND waiting = 1", ("market", market));
        List<Order> open = await Query(waiting, ReadOrder);
        StoredExperiment? experiment = null;
        if (header.Experiment is { StoppedAt: null, StartedBy: var started })
        {
            List<Entry> openQuotes = await Quotes(market, [.. open.Select(order => JournalId.NumberOf(order.Id))]);
            experiment = new((await Entries(market, started, started)).Single(), openQuotes);
        }

        var stored = new StoredMarket(header, priced, snapshots.ToDictionary(), tail, open) { Experiment = experiment };

        // The parts would not fit together.
        return await Head(market) == header.Head
            ? stored
            : throw new StoreException("Another node wrote to the market while it was being read.") { IsConflict = true };
    }

    /// <summary>Both ends are included. Without types, all are read.</summary>
    public async Task<List<Entry>> Entries(
        string market, long first, long last, IReadOnlyCollection<string>? types = null, int most = int.MaxValue)
    {
        var query = new Sql(
            $"""
            SELECT entry FROM tarry_journal WHERE market = @market AND sequence BETWEEN @first AND @last
            {(types is null ? "" : $"AND type {Among("text")}")} ORDER BY sequence LIMIT @most
            """,
            ("market", market),
            ("first", first),
            ("last", last),
            ("list", List(types ?? [])),
            ("most", most));
        return await WithMenus(market, await Query(query, ReadEntry));
    }

    public async Task<Entry?> Version(string market, int version)
    {
        var query = new Sql(
            "SELECT entry FROM tarry_journal WHERE market = @market AND sequence = "
            + "(SELECT sequence FROM tarry_journal WHERE market = @market AND type = 'priced' ORDER BY sequence LIMIT 1 OFFSET @before)",
            ("market", market),
            ("before", version - 1));
        return version < 1 ? null : (await Query(query, ReadEntry)).FirstOrDefault();
    }

    public async Task<List<Entry>> Quotes(string market, IReadOnlyCollection<long> sequences) =>
        sequences.Count == 0 ? [] : await WithMenus(market, await StoredQuotes(market, sequences));

    public virtual async Task<List<Order>> Orders(string market, IReadOnlyCollection<long> numbers)
    {
        if (numbers.Count == 0)
        {
            return [];
        }

        var query = new Sql(
            $"SELECT body FROM tarry_orders WHERE market = @market AND number {Among("bigint")}",
            ("market", market),
            ("list", List(numbers)));
        return await Query(query, ReadOrder);
    }

    /// <summary>Newest quote first.</summary>
    public Task<List<Order>> RecentOrders(string market, int most, long before = long.MaxValue) => Query(
        new Sql(
            "SELECT body FROM tarry_orders WHERE market = @market AND number < @before ORDER BY number DESC LIMIT @most",
            ("market", market),
            ("before", before),
            ("most", most)),
        ReadOrder);

    public virtual async Task<List<KeptReply>> Replies(IReadOnlyCollection<string> keys)
    {
        if (keys.Count == 0)
        {
            return [];
        }

        return await Query(
            new Sql($"SELECT key, request, status, body, kept FROM tarry_replies WHERE key {Among("text")}", ("list", List(keys))),
            row => new KeptReply(
                row.GetString(0), row.GetString(1), row.GetInt32(2), Bytes(row, 3), new DateTime(row.GetInt64(4), DateTimeKind.Utc)));
    }

    public static string List(IEnumerable<long> numbers) => JsonText.List(numbers, number => (JsonNode)number).ToJsonString();

    public static string List(IEnumerable<string> texts) => JsonText.List(texts).ToJsonString();

    /// <summary>Without the menus that other quotes hold for them.</summary>
    protected virtual Task<List<Entry>> StoredQuotes(string market, IReadOnlyCollection<long> sequences) => Query(
        new Sql(
            $"SELECT entry FROM tarry_journal WHERE market = @market AND sequence {Among("bigint")} AND type = 'quoted'",
            ("market", market),
            ("list", List(sequences))),
        ReadEntry);

    private async Task<List<Entry>> WithMenus(string market, List<Entry> entries)
    {
        HashSet<long> wanted = [.. entries.Select(entry => entry.MenuOf).OfType<long>()];
        var holders = (await Quotes(market, wanted)).ToDictionary(entry => entry.Event.Sequence);
        foreach (Entry entry in entries)
        {
            // A holder can be missing only for a quote that has just been archived with it.
            if (entry.MenuOf is { } sequence && holders.TryGetValue(sequence, out Entry? holder))
            {
                entry.Event.Options = holder.Event.Options;
                entry.Terms = holder.Terms;
            }
        }

        return entries;
    }

    private static byte[] Bytes(DbDataReader row, int column) => row.GetFieldValue<byte[]>(column);

    private static Entry ReadEntry(DbDataReader row) => JournalJson.Read(Bytes(row, 0), JournalJson.Default.Entry);

    private static Order ReadOrder(DbDataReader row) => JournalJson.Read(Bytes(row, 0), JournalJson.Default.Order);
}
