using Tarry.Server.Journal;
using Tarry.Server.Storage;

namespace Tarry.Server.Archives;

/// <summary>
/// Reads journals from their first event, whether that is in the store or archived, also while events are being archived.
/// </summary>
internal sealed class WholeJournal(Store store, string archiveFolder)
{
    /// <summary>Readers go through a journal in order, and look back only as far as an order's quote.</summary>
    private const int FilesKept = 3;

    private readonly Dictionary<string, List<ArchivedStretch>> stretches = [];
    private readonly List<(string File, List<ArchivedEntry> Entries)> recent = [];

    /// <inheritdoc cref="Store.Entries"/>
    public async Task<List<Entry>> Entries(string market, long first, long last, IReadOnlyCollection<string>? types, int most)
    {
        // Versions never leave the store.
        if (types is not null && types.SequenceEqual(["priced"]))
        {
            return await store.Entries(market, first, last, types, most);
        }

        // The store is read first: whatever it has lost by then is listed.
        bool isListed = stretches.GetValueOrDefault(market) is [.., var end] && end.Last >= last;
        List<Entry> stored = isListed ? [] : await store.Entries(market, first, last, types, most);
        List<ArchivedStretch> archived = await Stretches(market);
        long lastArchived = archived.LastOrDefault()?.Last ?? 0;
        if (stored.Count == most && stored[0].Event.Sequence <= lastArchived)
        {
            stored = await store.Entries(market, lastArchived + 1, last, types, most);
        }

        IEnumerable<Entry> old = archived.Where(stretch => stretch.Last >= first && stretch.First <= last).SelectMany(Open)
            .Select(line => line.Entry)
            .Where(entry => entry.Event.Sequence >= first && entry.Event.Sequence <= last)
            .Where(entry => types?.Contains(CamelCaseEnum<EventType>.Names[(int)entry.Event.Type]) ?? true);
        return [.. old.Concat(stored.Where(entry => entry.Event.Sequence > lastArchived)).Take(most)];
    }

    public async Task<List<Entry>> Quotes(string market, IReadOnlyCollection<long> sequences)
    {
        List<Entry> stored = await store.Quotes(market, sequences);
        var archived = (await Archived(market, sequences)).ToDictionary(line => line.Entry.Event.Sequence, line => line.Entry);
        return [.. archived.Values, .. stored.Where(entry => !archived.ContainsKey(entry.Event.Sequence))];
    }

    /// <summary>An order that is in both may have changed since it was archived, so the store's counts.</summary>
    public async Task<List<Order>> Orders(string market, IReadOnlyCollection<long> numbers)
    {
        List<Order> stored = await store.Orders(market, numbers);
        List<ArchivedEntry> archived = await Archived(market, numbers.Except(stored.Select(order => JournalId.NumberOf(order.Id))));
        return [.. archived.Select(line => line.Order).OfType<Order>(), .. stored];
    }

    private async Task<List<ArchivedEntry>> Archived(string market, IEnumerable<long> sequences)
    {
        List<ArchivedStretch> archived = await Stretches(market);
        List<ArchivedEntry> found = [];
        int place = 0;
        foreach (long sequence in sequences.Order())
        {
            while (place < archived.Count && archived[place].Last < sequence)
            {
                place++;
            }

            if (place < archived.Count)
            {
                found.Add(Open(archived[place])[(int)(sequence - archived[place].First)]);
            }
        }

        return found;
    }

    private async Task<List<ArchivedStretch>> Stretches(string market)
    {
        List<ArchivedStretch> known = stretches.GetValueOrDefault(market) ?? [];
        if (await store.LastArchived(market) > (known.LastOrDefault()?.Last ?? 0))
        {
            stretches[market] = known = await store.Archives(market);
        }

        return known;
    }

    private List<ArchivedEntry> Open(ArchivedStretch stretch)
    {
        int place = recent.FindIndex(opened => opened.File == stretch.File);
        if (place >= 0)
        {
            return recent[place].Entries;
        }

        recent.RemoveRange(0, Math.Max(0, recent.Count + 1 - FilesKept));
        recent.Add((stretch.File, ArchiveFile.Read(Path.Combine(archiveFolder, stretch.File))));
        return recent[^1].Entries;
    }
}
