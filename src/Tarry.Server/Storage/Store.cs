using System.Data.Common;
using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Server.Journal;

namespace Tarry.Server.Storage;

/// <summary>
/// Journals, and the orders, replies and snapshots that are written with them. SQLite and PostgreSQL have the same tables
/// and share these reads. Every failure is a <see cref="StoreException"/>.
/// </summary>
internal abstract class Store : IAsyncDisposable
{
    /// <summary>Goes up when the tables change, together with a step that brings older ones up to date.</summary>
    public const int SchemaVersion = 1;

    /// <summary>Done once the commit is on disk.</summary>
    public abstract Task Write(Commit commit);

    /// <summary>Notes a new due time that came about without an entry, unless the journal has moved past this head.</summary>
    public abstract Task Reschedule(string market, long head, DateTime? due);

    /// <summary>Keeps replies that came about without an entry, unless the journal has moved past this head.</summary>
    public abstract Task Keep(string market, long head, IReadOnlyList<KeptReply> replies);

    public abstract ValueTask DisposeAsync();

    public Task Ping() => Query("SELECT name FROM tarry_markets LIMIT 1", row => row.GetString(0));

    public async Task<List<string>> Markets(bool closedToo = false) =>
        [.. (await Query($"SELECT name FROM tarry_markets WHERE closed <= {(closedToo ? 1 : 0)}", row => row.GetString(0))).Order(StringComparer.Ordinal)];

    public Task<List<string>> MarketsDue(DateTime now) =>
        Query("SELECT name FROM tarry_markets WHERE due <= @now", row => row.GetString(0), ("now", now.Ticks));

    /// <summary>0 for a market that has never existed.</summary>
    public async Task<long> Head(string market) =>
        (await Query("SELECT head FROM tarry_markets WHERE name = @market", row => row.GetInt64(0), ("market", market))).FirstOrDefault();

    /// <summary>
    /// Null for a market that has never existed. The header is read first, so if another writer gets in between these reads,
    /// the head is stale and the next commit conflicts.
    /// </summary>
    public async Task<StoredMarket?> Load(string market)
    {
        List<MarketHeader> found = await Query(
            "SELECT header FROM tarry_markets WHERE name = @market", row =>
                JournalJson.Read(Bytes(row, 0), JournalJson.Default.MarketHeader), ("market", market));
        if (found is not [var header])
        {
            return null;
        }

        List<KeyValuePair<string, Snapshot>> snapshots = await Query(
            "SELECT lane, state FROM tarry_snapshots WHERE market = @market AND sequence >= @opened",
            row => KeyValuePair.Create(row.GetString(0), JournalJson.Read(Bytes(row, 1), JournalJson.Default.Snapshot)),
            ("market", market),
            ("opened", header.OpenedBy));
        return new StoredMarket(
            header,
            (await Entries(market, header.PricedBy, header.PricedBy)).Single(),
            snapshots.ToDictionary(),
            await Entries(market, header.SnapshotBy + 1, header.Head),
            await Query("SELECT body FROM tarry_orders WHERE market = @market AND waiting = 1", ReadOrder, ("market", market)));
    }

    /// <summary>Both ends are included. Without types, all are read.</summary>
    public Task<List<Entry>> Entries(string market, long first, long last, IReadOnlyCollection<string>? types = null, int most = int.MaxValue) =>
        WithMenus(market, Query(
        $"""
        SELECT entry FROM tarry_journal WHERE market = @market AND sequence BETWEEN @first AND @last
        {(types is null ? "" : $"AND type {Among("text")}")} ORDER BY sequence LIMIT @most
        """,
        ReadEntry,
        ("market", market),
        ("first", first),
        ("last", last),
        ("list", JsonText.List(types ?? []).ToJsonString()),
        ("most", most)));

    /// <summary>Callers choose the sequences, so other entries are not read: one of them may hold a whole plan.</summary>
    public Task<List<Entry>> Quotes(string market, IReadOnlyCollection<long> sequences) => sequences.Count == 0
        ? Task.FromResult<List<Entry>>([])
        : WithMenus(
            market, LookUp(
                $"SELECT entry FROM tarry_journal WHERE market = @market AND sequence {Among("bigint")} AND type = 'quoted'",
                ReadEntry,
                ("market", market),
                ("list", List(sequences))));

    public Task<List<Order>> Orders(string market, IReadOnlyCollection<long> numbers) => numbers.Count == 0
        ? Task.FromResult<List<Order>>([])
        : LookUp($"SELECT body FROM tarry_orders WHERE market = @market AND number {Among("bigint")}", ReadOrder, ("market", market), ("list", List(numbers)));

    /// <summary>Newest quote first.</summary>
    public Task<List<Order>> RecentOrders(string market, int most) =>
        Query("SELECT body FROM tarry_orders WHERE market = @market ORDER BY number DESC LIMIT @most", ReadOrder, ("market", market), ("most", most));

    public Task<List<KeptReply>> Replies(IReadOnlyCollection<string> keys) => keys.Count == 0
        ? Task.FromResult<List<KeptReply>>([])
        : LookUp(
            $"SELECT key, request, status, body FROM tarry_replies WHERE key {Among("text")}",
            row => new KeptReply(row.GetString(0), row.GetString(1), row.GetInt32(2), Bytes(row, 3)),
            ("list", JsonText.List(keys).ToJsonString()));

    /// <summary>The tables, in SQL that both databases take.</summary>
    protected const string Tables = """
        CREATE TABLE tarry_markets (name text PRIMARY KEY, head bigint NOT NULL, closed integer NOT NULL, due bigint, header text NOT NULL);
        CREATE TABLE tarry_journal (market text NOT NULL, sequence bigint NOT NULL, type text NOT NULL, entry text NOT NULL, PRIMARY KEY (market, sequence));
        CREATE TABLE tarry_orders (market text NOT NULL, number bigint NOT NULL, waiting integer NOT NULL, body text NOT NULL, PRIMARY KEY (market, number));
        CREATE INDEX tarry_orders_waiting ON tarry_orders (market, waiting) WHERE waiting = 1;
        CREATE TABLE tarry_replies (key text PRIMARY KEY, request text NOT NULL, status integer NOT NULL, body text NOT NULL);
        CREATE TABLE tarry_snapshots (market text NOT NULL, lane text NOT NULL, sequence bigint NOT NULL, state text NOT NULL, PRIMARY KEY (market, lane));
        """;

    protected static void RequireKnownSchema(long version, string place)
    {
        if (version > SchemaVersion)
        {
            throw new BadInputException(
                $"A later version of Tarry wrote it (schema {version}; this one knows up to {SchemaVersion}).", "Update Tarry. Nothing was changed.", file: place);
        }
    }

    /// <summary>The SQL for "is one of the JSON array in @list".</summary>
    protected abstract string Among(string type);

    protected abstract Task<List<T>> Query<T>(string sql, Func<DbDataReader, T> read, params (string Name, object Value)[] parameters);

    /// <summary>A query for a few rows by their keys, which a market makes before each commit.</summary>
    protected virtual Task<List<T>> LookUp<T>(string sql, Func<DbDataReader, T> read, params (string Name, object Value)[] parameters) => Query(sql, read, parameters);

    private async Task<List<Entry>> WithMenus(string market, Task<List<Entry>> reading)
    {
        List<Entry> entries = await reading;
        var holders = (await Quotes(market, entries.Select(entry => entry.MenuOf).OfType<long>().ToHashSet())).ToDictionary(entry => entry.Event.Sequence);
        foreach (Entry entry in entries)
        {
            if (entry.MenuOf is { } sequence)
            {
                (entry.Event.Options, entry.Terms) = (holders[sequence].Event.Options, holders[sequence].Terms);
            }
        }

        return entries;
    }

    private static string List(IEnumerable<long> numbers) => JsonText.List(numbers, number => (JsonNode)number).ToJsonString();

    private static byte[] Bytes(DbDataReader row, int column) => row.GetFieldValue<byte[]>(column);

    private static Entry ReadEntry(DbDataReader row) => JournalJson.Read(Bytes(row, 0), JournalJson.Default.Entry);

    private static Order ReadOrder(DbDataReader row) => JournalJson.Read(Bytes(row, 0), JournalJson.Default.Order);
}
