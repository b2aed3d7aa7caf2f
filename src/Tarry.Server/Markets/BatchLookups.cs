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

    public bool FoundReplies => replies.Count > newReplies.Count;

    public static async Task<BatchLookups> Fetch(IMarketStore store, string market, Command[] commands)
    {
        IAboutOrder[] aboutOrders = [.. commands.OfType<IAboutOrder>()];
        HashSet<long> quoted =
            [.. aboutOrders.Where(command => command is Command.Accept or Command.Complete).Select(command => command.Number)];
        Task<List<Entry>> quotes = store.Quotes(market, quoted);
        Task<List<Order>> orders = store.Orders(market, aboutOrders.Select(command => command.Number).ToHashSet());
        Task<List<KeptReply>> replies =
            store.Replies([.. commands.OfType<IKeyed>().SelectMany(keyed => IdempotencyKey.StoredForms(keyed.Key))]);
        await Task.WhenAll(quotes, orders, replies);
        return new BatchLookups(
            (await quotes).ToDictionary(entry => entry.Event.Sequence),
            (await orders).ToDictionary(order => JournalId.NumberOf(order.Id)),
            (await replies).ToDictionary(reply => reply.Key));
    }

    public Entry? Quote(long number) => quotes.GetValueOrDefault(number);

    public Order? Order(long number) => orders.GetValueOrDefault(number);

    public KeptReply? Reply(string key) => replies.GetValueOrDefault(key) ?? replies.GetValueOrDefault(IdempotencyKey.Bare(key));

    public void Keep(string key, string request, Reply reply, DateTime now)
    {
        var kept = new KeptReply(IdempotencyKey.Bare(key), request, reply.Status, reply.Body, now);
        replies.Add(kept.Key, kept);
        newReplies.Add(kept);
    }
}
