using Tarry.Server.Journal;

namespace Tarry.Server.Storage;

/// <summary>
/// What one market writes in one step: all of it or none. It has at least one entry, whose key is what stops a second writer.
/// </summary>
internal sealed record Commit(string Market, MarketHeader Header, IReadOnlyList<Entry> Entries)
{
    /// <summary>Those that are new or have changed, by number.</summary>
    public IReadOnlyDictionary<long, Order> Orders { get; init; } = new Dictionary<long, Order>();

    public IReadOnlyList<KeptReply> Replies { get; init; } = [];

    /// <summary>By lane, for those that have changed since the last snapshots.</summary>
    public IReadOnlyDictionary<string, Snapshot> Snapshots { get; init; } = new Dictionary<string, Snapshot>();

    /// <summary>When the next decision falls due, if any will.</summary>
    public DateTime? Due { get; init; }
}

/// <summary>The reply that an idempotency key was given.</summary>
/// <param name="Key">Unique across all markets.</param>
/// <param name="Request">What was asked, to tell a repeat from another use of the key.</param>
/// <param name="Status">The HTTP status.</param>
/// <param name="Body">The JSON, as it was sent.</param>
/// <param name="KeptAt">When, for retention.</param>
internal sealed record KeptReply(string Key, string Request, int Status, byte[] Body, DateTime KeptAt);

/// <summary>A market as its store has it.</summary>
/// <param name="Header">Its standing.</param>
/// <param name="Priced">The entry with its definition.</param>
/// <param name="Snapshots">Its mechanisms, by lane.</param>
/// <param name="Tail">The entries after the snapshots.</param>
/// <param name="Waiting">Its open orders.</param>
internal sealed record StoredMarket(
    MarketHeader Header,
    Entry Priced,
    IReadOnlyDictionary<string, Snapshot> Snapshots,
    IReadOnlyList<Entry> Tail,
    IReadOnlyList<Order> Waiting)
{
    /// <summary>Null unless one is running.</summary>
    public StoredExperiment? Experiment { get; init; }
}

/// <summary>The entry that holds a running experiment, and the quotes of the orders that wait, which tell their arms.</summary>
internal sealed record StoredExperiment(Entry Started, IReadOnlyList<Entry> WaitingQuotes);

/// <summary>The store could not be read or written. A write may or may not have happened, unless it was a conflict.</summary>
internal sealed class StoreException(string message, Exception? inner = null) : IOException(message, inner)
{
    /// <summary>Somebody else wrote first, and nothing of this write was kept.</summary>
    public bool IsConflict { get; init; }

    /// <summary>The store was waited for in vain, so trying again at once would only double the wait.</summary>
    public bool IsTimeout { get; init; }
}
