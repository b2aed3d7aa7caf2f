using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Tarry.Server.Journal;
using Tarry.Server.Storage;

namespace Tarry.Server.Archives;

/// <summary>
/// Moves old events and their finished orders to files, and forgets old idempotency keys. It works in small steps beside the markets,
/// may be killed between any two, and may run on several nodes at once. Nothing is deleted before its file is on disk and listed.
/// </summary>
internal sealed class Archiver(Store store, string folder)
{
    private const int EntriesPerFile = 20_000, RowsPerStep = 2000;

    /// <summary>Gives the number of events that were archived.</summary>
    public async Task<long> ArchiveBefore(DateTime cutoff, CancellationToken cancellation)
    {
        long archived = 0;
        foreach (string market in await store.Markets(closedToo: true))
        {
            while (await ArchiveStretch(market, cutoff) is > 0 and var count)
            {
                archived += count;
                cancellation.ThrowIfCancellationRequested();
            }

            await DeleteArchivedEntries(market, cancellation);
        }

        await DeleteReplies(cutoff, cancellation);
        return archived;
    }

    private static bool IsSettled(Order order, DateTime cutoff) => order.Status != OrderStatus.Waiting && order.ClosedAt < cutoff;

    private async Task<int> ArchiveStretch(string market, DateTime cutoff)
    {
        long first = await store.LastArchived(market) + 1;
        List<Entry> entries = await store.ReadReplicated(market, () => OldEntries(market, first, cutoff));
        if (entries.Count == 0)
        {
            return 0;
        }

        long last = entries[^1].Event.Sequence;
        List<(long Number, string Body)> rows = await store.Query(
            new Sql(
                "SELECT number, body FROM tarry_orders WHERE market = @market AND number BETWEEN @first AND @last",
                ("market", market),
                ("first", first),
                ("last", last)),
            row => (row.GetInt64(0), row.GetString(1)));
        var orders =
            rows.ToDictionary(row => row.Number, row => JournalJson.Read(Encoding.UTF8.GetBytes(row.Body), JournalJson.Default.Order));

        string name = string.Create(
            CultureInfo.InvariantCulture,
            $"{market}.{first:000000000000}.{RandomNumberGenerator.GetHexString(8, lowercase: true)}.jsonl.gz");
        string path = Path.Combine(folder, name);
        try
        {
            Directory.CreateDirectory(folder);
            ArchiveFile.Write(
                path, market, [.. entries.Select(entry => new ArchivedEntry(entry, orders.GetValueOrDefault(entry.Event.Sequence)))]);
        }
        catch when (File.Exists(path))
        {
            File.Delete(path);
            throw;
        }

        // An order that has changed since it was read stays in the store, which is where readers look first.
        IEnumerable<Sql> deletions = rows.Where(row => IsSettled(orders[row.Number], cutoff)).Select(row => new Sql(
            "DELETE FROM tarry_orders WHERE market = @market AND number = @number AND body = @body",
            ("market", market),
            ("number", row.Number),
            ("body", row.Body)));
        try
        {
            await store.Execute([ArchiveIndex.Add(market, new ArchivedStretch(first, last, name)), .. deletions]);
            return entries.Count;
        }
        catch (StoreException fault) when (fault.IsConflict)
        {
            File.Delete(path);
            return 0;
        }
    }

    /// <summary>
    /// The next stretch. It ends before the quote of an order that ended lately, so that the order can leave with its quote later.
    /// </summary>
    private async Task<List<Entry>> OldEntries(string market, long first, DateTime cutoff)
    {
        if (await store.Header(market) is not { } header
            || await store.Entries(market, first, first) is not [var oldest]
            || oldest.Event.Time >= cutoff)
        {
            return [];
        }

        // A restart replays the entries after the snapshots.
        long last = Math.Min(header.SnapshotBy, first + EntriesPerFile - 1);
        List<Entry> entries = [.. (await store.Entries(market, first, last)).TakeWhile(entry => entry.Event.Time < cutoff)];
        long[] quotes = [.. entries.Where(entry => entry.Event.Type == EventType.Quoted).Select(entry => entry.Event.Sequence)];
        long firstRecent = (await store.Orders(market, quotes)).Where(order => order.ClosedAt >= cutoff || IsAboutToEnd(order))
            .Select(order => JournalId.NumberOf(order.Id)).DefaultIfEmpty(long.MaxValue).Min();

        // If another node is deleting these, it has listed them, and the gaps do not matter: this stretch will conflict.
        return [.. entries.TakeWhile(entry => entry.Event.Sequence < firstRecent)];
    }

    // One that may wait for ever must not hold the rest up. It stays in the store with its quote.
    private static bool IsAboutToEnd(Order order) => order is { Status: OrderStatus.Waiting, ExpiresAt: not null };

    private async Task DeleteArchivedEntries(string market, CancellationToken cancellation)
    {
        long lastArchived = await store.LastArchived(market);
        if (lastArchived == 0)
        {
            return;
        }

        // The last one stays, for a reader's cursor to be checked against.
        HashSet<long> needed = [lastArchived, .. await StillNeeded(market, lastArchived)];
        for (long after = 0; !cancellation.IsCancellationRequested;)
        {
            List<long> old = await store.Query(
                new Sql(
                    "SELECT sequence FROM tarry_journal WHERE market = @market AND sequence > @after AND sequence <= @last "
                    + $"AND type NOT IN ('priced', 'experimentStarted') ORDER BY sequence LIMIT {RowsPerStep}",
                    ("market", market),
                    ("after", after),
                    ("last", lastArchived)),
                row => row.GetInt64(0));
            if (old.Count == 0)
            {
                return;
            }

            after = old[^1];
            await store.Execute(new Sql(
                $"DELETE FROM tarry_journal WHERE market = @market AND sequence {store.Among("bigint")}",
                ("market", market),
                ("list", Store.List(old.Except(needed)))));
        }
    }

    /// <summary>The archived quotes whose orders are still in the store, and those that hold a menu for quotes that are.</summary>
    private async Task<HashSet<long>> StillNeeded(string market, long lastArchived)
    {
        List<long> ordered = await store.Query(
            new Sql(
                "SELECT number FROM tarry_orders WHERE market = @market AND number <= @last", ("market", market), ("last", lastArchived)),
            row => row.GetInt64(0));
        HashSet<long> needed = [.. ordered];
        foreach (long[] some in ordered.Chunk(RowsPerStep))
        {
            needed.UnionWith((await store.Quotes(market, some)).Select(quote => quote.MenuOf).OfType<long>());
        }

        // Schema 1 set no bound on how far back a quote's menu may lie.
        long end = Math.Max(lastArchived + Entry.FarthestMenu, await store.NotedSequence(Notes.UpgradedAtPrefix + market));
        for (long first = lastArchived + 1; first <= end; first += EntriesPerFile)
        {
            List<Entry> quotes = await store.Entries(market, first, Math.Min(end, first + EntriesPerFile - 1), ["quoted"]);
            needed.UnionWith(quotes.Select(quote => quote.MenuOf).OfType<long>().Where(holder => holder <= lastArchived));
        }

        return needed;
    }

    // The times have no index, which every order would pay for, so the keys are gone through in order.
    private async Task DeleteReplies(DateTime cutoff, CancellationToken cancellation)
    {
        for (string after = ""; !cancellation.IsCancellationRequested;)
        {
            List<(string Key, long Kept)> page = await store.Query(
                new Sql($"SELECT key, kept FROM tarry_replies WHERE key > @after ORDER BY key LIMIT {RowsPerStep}", ("after", after)),
                row => (row.GetString(0), row.GetInt64(1)));
            if (page.Count == 0)
            {
                return;
            }

            after = page[^1].Key;
            string[] old = [.. page.Where(reply => reply.Kept < cutoff.Ticks).Select(reply => reply.Key)];
            if (old.Length > 0)
            {
                await store.Execute(new Sql($"DELETE FROM tarry_replies WHERE key {store.Among("text")}", ("list", Store.List(old))));
            }
        }
    }
}
