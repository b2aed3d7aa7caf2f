using Tarry.Server.Journal;
using Tarry.Server.Storage;

namespace Tarry.Server.Markets;

/// <summary>
/// What a batch of commands needs from the store, read in three queries. Quotes, finished orders and kept replies
/// are never held in memory, so a market's size does not grow with its history.
/// </summary>
internal sealed class BatchLookups(Dictionary<long, Entry> quotes, Dictionary<long, Order> orders, Dictionary<string, KeptReply> replies)
{
    private readonly List<KeptReply> newReplies = [];

    public IReadOnlyList<KeptReply> NewReplies => newReplies;

    public static async Task<BatchLookups> Fetch(Store store, string market, Command[] commands)
    {
        HashSet<long> accepted = [.. commands.OfType<Command.Accept>().Select(accept => accept.Number)];
        Task<List<Entry>> quotes = store.Quotes(market, accepted);
        Task<List<Order>> orders = store.Orders(market, [.. accepted.Union(commands.OfType<Command.Cancel>().Select(cancel => cancel.Number))]);
        Task<List<KeptReply>> replies = store.Replies([.. commands.OfType<IKeyed>().Select(keyed => keyed.Key)]);
        await Task.WhenAll(quotes, orders, replies);
        return new BatchLookups(
            (await quotes).ToDictionary(entry => entry.Event.Sequence),
            (await orders).ToDictionary(order => JournalId.NumberOf(order.Id)),
            (await replies).ToDictionary(reply => reply.Key));
    }

    public Entry? Quote(long number) => quotes.GetValueOrDefault(number);

    public Order? Order(long number) => orders.GetValueOrDefault(number);

    public KeptReply? Reply(string key) => replies.GetValueOrDefault(key);

    public void Keep(KeptReply reply)
    {
        replies.Add(reply.Key, reply);
        newReplies.Add(reply);
    }
}
