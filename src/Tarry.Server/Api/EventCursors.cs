using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Tarry.Output;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Storage;

namespace Tarry.Server.Api;

/// <summary>
/// The last event that a reader has had. After a restore, a market gives its lost events' sequences to new ones,
/// so a cursor also has a tag that is drawn from the event itself, as in "4653-9f2c41d07be3". A bare sequence has none.
/// </summary>
internal readonly record struct EventCursor(long Sequence, string? Tag)
{
    private const int TagBytes = 6;

    public static EventCursor Of(LiveEvent happening)
    {
        string identity = string.Create(
            CultureInfo.InvariantCulture,
            $"{happening.Time.Ticks} {(int)happening.Type} {happening.Quote} {happening.Order} {happening.Provider}");
        return new(happening.Sequence, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(identity)), 0, TagBytes));
    }

    /// <summary>Null if absent.</summary>
    public static EventCursor? Read(string? text, string name) => text?.Split('-') switch
    {
        null => null,
        [var sequence, { Length: 2 * TagBytes } tag] => new(Bodies.Whole(sequence, name, 1) ?? 0, tag),
        _ => new(Bodies.Whole(text, name, 0) ?? 0, Tag: null),
    };

    public override string ToString() =>
        Tag is null ? Sequence.ToString(CultureInfo.InvariantCulture) : string.Create(CultureInfo.InvariantCulture, $"{Sequence}-{Tag}");
}

/// <summary>Refuses to resume from an event that this journal never held.</summary>
internal sealed class EventCursors(Store store)
{
    /// <summary>
    /// The last sequence that can mean only one event. It is short of infinity once the store is known to have been restored.
    /// </summary>
    public async Task<long> LastUnambiguous(string market) =>
        await store.Note(Notes.Restored) is null ? long.MaxValue : await store.NotedSequence(Notes.RestoredAtPrefix + market);

    /// <summary>Null for sequence 0, and for an event that is archived or yet to come.</summary>
    public async Task<EventCursor?> At(string market, long sequence) =>
        await store.Entries(market, sequence, sequence) is [var entry] ? EventCursor.Of(entry.Event) : null;

    /// <param name="market">Whose event it names.</param>
    /// <param name="cursor">As the reader gave it.</param>
    /// <param name="lastBare">The last sequence that may come without a tag.</param>
    /// <exception cref="RefusalException">409, if it is from another history.</exception>
    public async Task Check(string market, EventCursor cursor, long lastBare)
    {
        long head = JournalId.IsMarketName(market) ? await store.Head(market) : 0;
        bool isForeign = cursor.Tag is null
            ? cursor.Sequence > lastBare
            : head > 0 && await At(market, cursor.Sequence) is { } own && own != cursor;
        if (head > 0 && (cursor.Sequence > head || isForeign))
        {
            long shared = await LastUnambiguous(market);
            string remedy = shared <= head
                ? $"It was first restored at sequence {shared}: reconcile what you read after that, and resume from there."
                : $"Its last event is {head}. Reconcile what you have read, and resume from an event that both have.";
            throw new RefusalException(Problem.Of(
                409,
                "other-history",
                $"This journal never held event {Format.Quoted(cursor.ToString())}, as happens after a backup is restored. {remedy}"));
        }
    }
}
