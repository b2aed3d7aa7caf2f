using System.Collections.Immutable;
using System.Text.Json;
using Tarry.Server.Journal;
using Tarry.Server.Storage;

namespace Tarry.Server.Tests.Simulation;

/// <summary>A fault that is put in on purpose, to show that the simulation finds it.</summary>
public enum Flaw
{
    None,
    AcknowledgesBeforeTheStandby,
    ReadsBeforeTheStandby,
    ForgetsReplies,
    LetsTwoWrite,
}

/// <summary>One market's rows, as JSON, so that nothing in a writer's memory can change them.</summary>
internal sealed record Tables
{
    public byte[] Header { get; init; }

    public ImmutableList<byte[]> Journal { get; init; } = [];

    public ImmutableSortedDictionary<long, byte[]> Orders { get; init; } = ImmutableSortedDictionary<long, byte[]>.Empty;

    public ImmutableDictionary<string, KeptReply> Replies { get; init; } = ImmutableDictionary<string, KeptReply>.Empty;

    public ImmutableSortedDictionary<string, (long Sequence, byte[] State)> Snapshots { get; init; } =
        ImmutableSortedDictionary<string, (long, byte[])>.Empty;

    public Entry Entry(long sequence)
    {
        Entry entry = JournalJson.Read(Journal[(int)sequence - 1], JournalJson.Default.Entry);
        if (entry.MenuOf is { } holder && Entry(holder) is var menu)
        {
            entry.Event.Options = menu.Event.Options;
            entry.Terms = menu.Terms;
        }

        return entry;
    }

    public List<Entry> EntriesAfter(long sequence) =>
        [.. Enumerable.Range((int)sequence + 1, Journal.Count - (int)sequence).Select(next => Entry(next))];

    public Order Order(long number) => JournalJson.Read(Orders[number], JournalJson.Default.Order);
}

/// <summary>A primary with a synchronous standby, either of which may fail.</summary>
internal sealed class SimulatedDatabase
{
    public Tables Primary { get; set; } = new();

    public Tables Standby { get; set; } = new();

    public bool IsStandbyDown { get; set; }

    /// <summary>The standby comes back, and either catches up or takes over.</summary>
    public void Mend(bool byFailover)
    {
        Primary = Standby = byFailover ? Standby : Primary;
        IsStandbyDown = false;
    }
}

/// <summary>
/// One process's connection. Before each call and after each write it lets the simulation fail it, kill it or run the other writer.
/// </summary>
internal sealed class SimulatedStore(SimulatedDatabase database, Flaw flaw, Func<SimulatedStore, bool, Task> interfere) : IMarketStore
{
    public bool IsKilled { get; set; }

    public Task Write(Commit commit) => Change(tables =>
    {
        int before = (int)commit.Entries[0].Event.Sequence - 1;
        if (tables.Journal.Count != before && flaw != Flaw.LetsTwoWrite)
        {
            throw new StoreException("Another has written.") { IsConflict = true };
        }

        return WithReplies(tables, commit.Replies) with
        {
            Header = JsonSerializer.SerializeToUtf8Bytes(commit.Header, JournalJson.Default.MarketHeader),
            Journal = tables.Journal.GetRange(0, before)
                .AddRange(commit.Entries.Select(entry => JsonSerializer.SerializeToUtf8Bytes(entry, JournalJson.Default.Entry))),
            Orders = tables.Orders.SetItems(commit.Orders.Select(
                order => KeyValuePair.Create(order.Key, JsonSerializer.SerializeToUtf8Bytes(order.Value, JournalJson.Default.Order)))),
            Snapshots = tables.Snapshots.SetItems(commit.Snapshots.Select(lane => KeyValuePair.Create(
                lane.Key, (commit.Header.Head, JsonSerializer.SerializeToUtf8Bytes(lane.Value, JournalJson.Default.Snapshot))))),
        };
    });

    public Task Reschedule(string market, long head, DateTime? due) => Change(tables => tables);

    public Task Keep(string market, long head, IReadOnlyList<KeptReply> replies) =>
        Change(tables => tables.Journal.Count == head ? WithReplies(tables, replies) : tables);

    public Task AwaitReplication() => flaw == Flaw.ReadsBeforeTheStandby ? Task.CompletedTask : Change(tables => tables);

    public Task<long> Head(string market) => Read(tables => (long)tables.Journal.Count);

    public Task<StoredMarket?> Load(string market) => Read(tables =>
    {
        if (tables.Header is null)
        {
            return null;
        }

        MarketHeader header = JournalJson.Read(tables.Header, JournalJson.Default.MarketHeader);
        return new StoredMarket(
            header,
            tables.Entry(header.PricedBy),
            tables.Snapshots.Where(lane => lane.Value.Sequence >= header.OpenedBy)
                .ToDictionary(lane => lane.Key, lane => JournalJson.Read(lane.Value.State, JournalJson.Default.Snapshot)),
            tables.EntriesAfter(header.SnapshotBy),
            [.. tables.Orders.Keys.Select(tables.Order).Where(order => order.Status == OrderStatus.Waiting)]);
    });

    public Task<Entry?> Version(string market, int version) =>
        Read(tables => tables.EntriesAfter(0).Find(entry => entry.Event.Type == EventType.Priced && entry.Event.Version == version));

    public Task<List<Entry>> Quotes(string market, IReadOnlyCollection<long> sequences) => Read(tables =>
        sequences.Where(sequence => sequence <= tables.Journal.Count).Select(tables.Entry)
            .Where(entry => entry.Event.Type == EventType.Quoted).ToList());

    public Task<List<Order>> Orders(string market, IReadOnlyCollection<long> numbers) =>
        Read(tables => numbers.Where(tables.Orders.ContainsKey).Select(tables.Order).ToList());

    public Task<List<KeptReply>> Replies(IReadOnlyCollection<string> keys) =>
        Read(tables => keys.Distinct().Where(tables.Replies.ContainsKey).Select(key => tables.Replies[key]).ToList());

    private Tables WithReplies(Tables tables, IReadOnlyList<KeptReply> replies)
    {
        if (replies.Any(reply => tables.Replies.ContainsKey(reply.Key)))
        {
            throw new StoreException("The key is taken.") { IsConflict = true };
        }

        return flaw == Flaw.ForgetsReplies
            ? tables
            : tables with { Replies = tables.Replies.AddRange(replies.Select(reply => KeyValuePair.Create(reply.Key, reply))) };
    }

    private async Task<T> Read<T>(Func<Tables, T> read)
    {
        await interfere(this, false);
        return read(database.Primary);
    }

    // As in PostgreSQL, a commit that the standby lacks can be read on the primary.
    private async Task Change(Func<Tables, Tables> change)
    {
        await interfere(this, true);
        database.Primary = change(database.Primary);
        if (!database.IsStandbyDown)
        {
            database.Standby = database.Primary;
        }
        else if (flaw != Flaw.AcknowledgesBeforeTheStandby)
        {
            throw new StoreException("The standby did not answer.") { IsTimeout = true };
        }

        await interfere(this, true);
    }
}
