using Tarry.Server.Journal;

namespace Tarry.Server.Storage;

/// <summary>What a market's writer needs of a store. Every failure is a <see cref="StoreException"/>.</summary>
internal interface IMarketStore
{
    /// <summary>Done once the commit is on disk, and on any synchronous standby. It conflicts unless it follows the stored head.</summary>
    Task Write(Commit commit);

    /// <summary>Notes a new due time that came about without an entry, unless the journal has moved past this head.</summary>
    Task Reschedule(string market, long head, DateTime? due);

    /// <summary>Keeps replies that came about without an entry, unless the journal has moved past this head.</summary>
    Task Keep(string market, long head, IReadOnlyList<KeptReply> replies);

    /// <summary>
    /// Done once all that has been read so far would survive a failover. A commit whose wait for the standby was broken off
    /// can be read before that, so nothing that was read may be passed on until then.
    /// </summary>
    Task AwaitReplication();

    /// <summary>0 for a market that has never existed.</summary>
    Task<long> Head(string market);

    /// <summary>Null for a market that has never existed.</summary>
    Task<StoredMarket?> Load(string market);

    /// <summary>The entry that made a version, with its definition; null if there is no such version.</summary>
    Task<Entry?> Version(string market, int version);

    /// <summary>Callers choose the sequences, so other entries are not read: one of them may hold a whole plan.</summary>
    Task<List<Entry>> Quotes(string market, IReadOnlyCollection<long> sequences);

    Task<List<Order>> Orders(string market, IReadOnlyCollection<long> numbers);

    Task<List<KeptReply>> Replies(IReadOnlyCollection<string> keys);
}
