using Tarry.Server.Journal;
using Tarry.Server.Markets;

namespace Tarry.Server.Tests.Simulation;

/// <summary>Sets what the callers were told beside what the standby holds, once every request has had its answer.</summary>
internal static class SimulatedAudit
{
    public static void Check(Tables tables, SimulatedCallers callers)
    {
        LiveEvent[] events = [.. tables.EntriesAfter(0).Select(entry => entry.Event)];
        var orders = tables.Orders.Keys.Select(tables.Order).ToDictionary(order => order.Id);
        Assert.Equal(Enumerable.Range(1, events.Length), events.Select(happening => (int)happening.Sequence));
        CheckNothingIsLostOrDoubled(events, orders, callers);
        CheckProviders(events);
        CheckMoney(events, orders, JournalJson.Read(tables.Header, JournalJson.Default.MarketHeader).Totals);
    }

    private static void CheckNothingIsLostOrDoubled(LiveEvent[] events, Dictionary<string, Order> orders, SimulatedCallers callers)
    {
        ILookup<EventType, LiveEvent> ofType = events.ToLookup(happening => happening.Type);
        IEnumerable<(T Command, Order Order)> Told<T>() => callers.Acknowledged.Where(pair => pair.Key is T)
            .Select(pair => ((T)(object)pair.Key, pair.Value.Read(JournalJson.Default.Order)));

        var quotes = ofType[EventType.Quoted].ToDictionary(quote => quote.Quote);
        Assert.All(callers.Quotes, quote => Assert.Equal(
            quote.Options.Select(option => option.Price), quotes.GetValueOrDefault(quote.Id)?.Options.Select(option => option.Price)));
        Assert.Equal(
            Told<Command.Accept>().Select(told => (told.Order.Id, told.Order.Price, told.Order.PlacedAt)).Order(),
            ofType[EventType.Ordered].Select(ordered => (ordered.Order, ordered.Price.Value, ordered.Time)).Order());
        Assert.Equal(
            Told<Command.Refund>().Select(told => (told.Order.Id, (decimal)told.Command.Amount)).Order(),
            ofType[EventType.Refunded].Select(refund => (refund.Order, refund.Amount.Value)).Order());
        Assert.Equal(
            Told<Command.Complete>().Select(told => told.Order.Id).Order(), ofType[EventType.Completed].Select(done => done.Order).Order());
        Assert.All(Told<Command.Assign>(), told => Assert.Equal(told.Command.Provider, orders[told.Order.Id].Provider));
        Assert.All(Told<Command.Cancel>(), told => Assert.Equal(told.Order.Status, orders[told.Order.Id].Status));
        Assert.Equal(
            callers.Acknowledged.Count(pair => pair is { Key: Command.Arrive, Value.Status: 201 }),
            ofType[EventType.ProviderArrived].Count());

        LiveEvent[] ends = [.. ofType[EventType.Served], .. ofType[EventType.Cancelled], .. ofType[EventType.Released]];
        Assert.Equal(
            orders.Values.Where(order => order.Status != OrderStatus.Waiting).Select(order => order.Id).Order(),
            ends.Select(end => end.Order).Order());
    }

    private static void CheckProviders(LiveEvent[] events)
    {
        HashSet<string> free = [];
        foreach (LiveEvent happening in events.Where(happening => happening.Provider?.StartsWith(
            "posted", StringComparison.Ordinal) == true))
        {
            bool holds = happening switch
            {
                { Type: EventType.ProviderArrived } => free.Add(happening.Provider),
                { Type: EventType.Served } => free.Contains(happening.Provider),
                { Type: EventType.ProviderLeft } or { Type: EventType.Paid, Reason: null } => free.Remove(happening.Provider),
                _ => true,
            };
            Assert.True(holds, $"A provider is in two places: {happening}");
        }
    }

    private static void CheckMoney(LiveEvent[] events, Dictionary<string, Order> orders, Totals totals)
    {
        decimal Sum(EventType type, string order = null) =>
            events.Where(happening => happening.Type == type && (order is null || happening.Order == order))
                .Sum(happening => happening.Amount ?? 0);

        foreach (Order order in orders.Values)
        {
            Assert.Equal((Sum(EventType.Charged, order.Id), Sum(EventType.Refunded, order.Id)), (order.Charge ?? 0, order.Refunded ?? 0));
            Assert.InRange(order.Charge ?? 0, order.Refunded ?? 0, order.Price);
            Assert.Equal(order.Status is OrderStatus.Served or OrderStatus.Completed, order.Charge is not null);
        }

        Assert.All(events, happening => Assert.Equal(0, (happening.Amount ?? 0) % 0.01m));
        Assert.Equal((Sum(EventType.Charged) - Sum(EventType.Refunded), Sum(EventType.Paid)), (totals.Takings, totals.Pay));
        Assert.Equal((orders.Count, orders.Values.Sum(order => order.Pay ?? 0)), ((int)totals.Orders, totals.Pay));
    }
}
