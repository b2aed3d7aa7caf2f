using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Server.Journal;
using Tarry.Server.Storage;

namespace Tarry.Server.Markets;

/// <summary>
/// A market's books: it turns decisions into entries, orders and money, and holds them until they are committed.
/// What it has committed is stored as it stands and never worked out again, so no later solver can change it.
/// </summary>
internal sealed class MarketLedger(string market, MarketHeader header, IEnumerable<Order> open)
{
    private readonly Dictionary<long, Order> waiting = open.ToDictionary(order => JournalId.NumberOf(order.Id));

    /// <summary>The orders of the service that is being settled.</summary>
    private readonly List<Order> service = [];
    private List<Entry> entries = [];
    private Dictionary<long, Order> changed = [];
    private DateTime lastEntry = header.Time;

    public MarketHeader Header => header;

    public Money Money { get; private set; } = new(header.Currency);

    public IReadOnlyDictionary<long, Order> Waiting => waiting;

    /// <summary>Those not yet committed.</summary>
    public IReadOnlyList<Entry> Entries => entries;

    /// <summary>An order that is waiting, or has changed since the last commit.</summary>
    public Order? Find(long number) => waiting.GetValueOrDefault(number) ?? changed.GetValueOrDefault(number);

    public void UseCurrency(string currency)
    {
        if (currency != header.Currency)
        {
            (header.Currency, header.Totals, Money) = (currency, new Totals(), new Money(currency));
        }
    }

    /// <summary>Gives the entry the next sequence, and the market's time unless it fell due earlier. Times never go back within a journal.</summary>
    public Entry Append(LiveEvent happening, DateTime? due = null)
    {
        lastEntry = due is { } earlier ? new DateTime(Math.Clamp(earlier.Ticks, lastEntry.Ticks, header.Time.Ticks), DateTimeKind.Utc) : header.Time;
        (happening.Sequence, happening.Time) = (++header.Head, lastEntry);
        entries.Add(new Entry(happening));
        return entries[^1];
    }

    public Order Open(LiveEvent quote, QuotedOption option, OptionTerms terms)
    {
        string quoteId = quote.Quote ?? "";
        var order = new Order
        {
            Id = JournalId.OrderId(quoteId),
            Market = market,
            Version = quote.Version ?? 0,
            Quote = quoteId,
            Option = option.Id,
            Side = quote.Side ?? MarketSide.Buyer,
            Zone = quote.Zone,
            Price = option.Price,
            Currency = header.Currency,
            ExpectedWait = option.ExpectedWait,
            PlacedAt = header.Time,
        };
        Entry entry = Append(
            new() { Type = EventType.Ordered, Order = order.Id, Option = option.Id, Price = option.Price, Side = quote.Side, Zone = quote.Zone });
        (entry.Party, entry.Terms) = (quote.Sequence, [terms]);
        header.Totals.Orders++;
        return waiting[quote.Sequence] = changed[quote.Sequence] = order;
    }

    /// <summary>Books the decisions about orders. A decision about somebody who is not waiting is a fault, and nothing is committed.</summary>
    /// <param name="decisions">As one event brought them out.</param>
    /// <param name="lane">Whose decisions they are.</param>
    /// <param name="lanes">For their times.</param>
    /// <param name="cancelling">The order whose customer asked to be let go.</param>
    public void Settle(ReadOnlySpan<Decision> decisions, Lane lane, MarketLanes lanes, long cancelling = 0)
    {
        Decision serving = default;
        service.Clear();
        foreach (Decision decision in decisions)
        {
            switch (decision.Kind)
            {
                case DecisionKind.Serve:
                    if ((decision.Time, decision.Provider) != (serving.Time, serving.Provider))
                    {
                        service.Clear();
                    }

                    serving = decision;
                    Serve(decision.Party, NameOf(decision.Provider, lane), lanes.Instant(decision.Time));
                    break;
                case DecisionKind.Charge:
                    Charge(changed[decision.Party], decision.Amount);
                    break;
                case DecisionKind.Pay:
                    Pay(decision, NameOf(decision.Party, lane), lanes.Instant(decision.Time));
                    break;
                case DecisionKind.Release:
                    Release(decision.Party, decision.Party == cancelling ? null : decision.Reason ?? "", lanes.Instant(decision.Time));
                    break;
            }
        }

        foreach (Decision decision in decisions)
        {
            lane.RemoveProvider(decision.Provider);
        }
    }

    /// <summary>Lets a waiting order go. Without a reason, it was its customer who cancelled.</summary>
    public void Release(long number, string? reason, DateTime? due = null)
    {
        Order order = waiting[number];
        Entry entry = Append(
            new() { Type = reason is null ? EventType.Cancelled : EventType.Released, Order = order.Id, Zone = order.Zone, Reason = reason }, due);
        entry.Party = number;
        order.Reason = reason;
        Close(number, reason is null ? OrderStatus.Cancelled : OrderStatus.Released, entry.Event.Time);
    }

    /// <summary>Hands over all that is not yet committed. Nothing may change until the commit has been written.</summary>
    public Commit Take()
    {
        var commit = new Commit(market, header, entries) { Orders = changed };
        (entries, changed) = ([], []);
        return commit;
    }

    private string? NameOf(long supplier, Lane lane) => lane.Providers.GetValueOrDefault(supplier) ?? Find(supplier)?.Id;

    private void Serve(long number, string? provider, DateTime? due)
    {
        Order order = waiting[number];
        Entry entry = Append(new() { Type = EventType.Served, Order = order.Id, Zone = order.Zone, Provider = provider }, due);
        order.Provider = provider;
        Close(number, OrderStatus.Served, entry.Event.Time);
        service.Add(order);
    }

    private void Charge(Order order, double amount)
    {
        decimal charge = Math.Min(Money.Round(amount), order.Price);
        order.Charge = charge;
        header.Totals.Takings += charge;
        Append(new() { Type = EventType.Charged, Order = order.Id, Amount = charge, Currency = order.Currency }, order.ClosedAt);
    }

    private void Pay(Decision decision, string? provider, DateTime? due)
    {
        Order? seller = waiting.GetValueOrDefault(decision.Party);
        decimal pay = Math.Max(Money.Round(decision.Amount), seller?.Price ?? decimal.MinValue);
        header.Totals.Pay += pay;
        Entry entry = Append(new() { Type = EventType.Paid, Order = seller?.Id, Provider = provider, Amount = pay, Currency = header.Currency }, due);
        if (seller is not null)
        {
            seller.Pay = pay;
            Close(decision.Party, OrderStatus.Served, entry.Event.Time);
        }

        for (int i = 0; i < service.Count; i++)
        {
            service[i].Pay = Money.Share(pay, i, service.Count);
        }

        service.Clear();
    }

    private void Close(long number, OrderStatus status, DateTime time)
    {
        Order order = changed[number] = waiting[number];
        waiting.Remove(number);
        (order.Status, order.ClosedAt) = (status, time);
        Totals totals = header.Totals;
        totals.Cancelled += status == OrderStatus.Cancelled ? 1 : 0;
        totals.Released += status == OrderStatus.Released ? 1 : 0;
        if (status == OrderStatus.Served)
        {
            double wait = (time - order.PlacedAt).TotalSeconds;
            totals.Served++;
            totals.TotalWaitSeconds += wait;
            totals.LongestWaitSeconds = Math.Max(totals.LongestWaitSeconds, wait);
        }
    }
}
