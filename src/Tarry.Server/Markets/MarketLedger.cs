using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Server.Journal;
using Tarry.Server.Pricings;
using Tarry.Server.Storage;

namespace Tarry.Server.Markets;

/// <summary>An order that its mechanism is asked to let go. Without a reason, it is its customer who cancels.</summary>
internal readonly record struct Withdrawal(long Party, string? Reason = null);

/// <summary>
/// A market's books: it turns decisions into entries, orders and money, and holds them until they are committed.
/// What it has committed is stored as it stands and never worked out again, so no later solver can change it.
/// </summary>
internal sealed class MarketLedger(string market, MarketHeader header, IReadOnlyList<Order> open)
{
    private const string Corrected = "The trip differed from its quote.";

    private readonly Dictionary<long, Order> waiting = open.ToDictionary(order => JournalId.NumberOf(order.Id));

    private readonly SortedSet<(DateTime Time, long Number)> expiries = Expiries(open);

    /// <summary>The orders of the service that is being settled.</summary>
    private readonly List<Order> service = [];
    private List<Entry> entries = [];
    private Dictionary<long, Order> changed = [];
    private DateTime lastEntry = header.Time;

    public MarketHeader Header => header;

    public Money Money { get; private set; } = new(header.Currency);

    public IReadOnlyDictionary<long, Order> Waiting => waiting;

    /// <summary>The waiting order that is next to be released for having waited too long.</summary>
    public (DateTime Time, long Number)? NextExpiry => expiries.Count > 0 ? expiries.Min : null;

    /// <summary>No new entry is dated before this.</summary>
    public DateTime LastEntry => lastEntry;

    /// <summary>Those not yet committed.</summary>
    public IReadOnlyList<Entry> Entries => entries;

    /// <summary>An order that is waiting, or has changed since the last commit.</summary>
    public Order? Find(long number) => waiting.GetValueOrDefault(number) ?? changed.GetValueOrDefault(number);

    public void UseCurrency(string currency)
    {
        if (currency != header.Currency)
        {
            header.Currency = currency;
            header.Totals = new Totals();
            header.TotalsAfter = header.Head;
            Money = new Money(currency);
        }
    }

    /// <summary>Waiting orders keep the time that they had left.</summary>
    public void SetClockBack(DateTime now)
    {
        TimeSpan step = header.Time - now;
        lastEntry = header.Time = now;
        foreach ((long number, Order order) in waiting.Where(pair => pair.Value.ExpiresAt is not null))
        {
            order.ExpiresAt -= step;
            changed[number] = order;
        }

        expiries.Clear();
        expiries.UnionWith(Expiries(waiting.Values));
    }

    public void ForgetExpiry(long number)
    {
        if (waiting[number].ExpiresAt is { } time)
        {
            expiries.Remove((time, number));
        }
    }

    /// <summary>
    /// Gives the entry the next sequence, and the market's time unless it fell due earlier. Times go back only with the clock.
    /// </summary>
    public Entry Append(LiveEvent happening, DateTime? due = null)
    {
        long ticks = Math.Clamp((due ?? header.Time).Ticks, lastEntry.Ticks, header.Time.Ticks);
        happening.Time = lastEntry = new DateTime(ticks, DateTimeKind.Utc);
        happening.Sequence = ++header.Head;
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
            Place = quote.Place,
            Price = option.Price,
            Currency = header.Currency,
            ExpectedWait = option.ExpectedWait,
            PlacedAt = header.Time,
        };
        Entry entry = Append(new()
        {
            Type = EventType.Ordered,
            Order = order.Id,
            Option = option.Id,
            Price = option.Price,
            Side = quote.Side,
            Zone = quote.Zone,
            Place = quote.Place,
        });
        entry.Party = quote.Sequence;
        entry.Terms = [terms];
        if (header.RulesInForce.ReleaseAfterSeconds is > 0 and int seconds)
        {
            order.ExpiresAt = header.Time.AddSeconds(seconds);
            expiries.Add((order.ExpiresAt.Value, quote.Sequence));
        }

        header.Totals.Orders++;
        return waiting[quote.Sequence] = changed[quote.Sequence] = order;
    }

    /// <summary>
    /// Books the decisions about orders. A decision about somebody who is not waiting is a fault, and nothing is committed.
    /// </summary>
    /// <param name="decisions">As one event brought them out.</param>
    /// <param name="lane">Whose decisions they are.</param>
    /// <param name="lanes">For their times.</param>
    /// <param name="withdrawal">The order that the mechanism was asked to let go, if any.</param>
    public void Settle(ReadOnlySpan<Decision> decisions, Lane lane, MarketLanes lanes, Withdrawal withdrawal = default)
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
                    string? reason = decision.Party == withdrawal.Party ? withdrawal.Reason : decision.Reason ?? "";
                    Release(decision.Party, reason, lanes.Instant(decision.Time));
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
        EventType type = reason is null ? EventType.Cancelled : EventType.Released;
        Entry entry = Append(new() { Type = type, Order = order.Id, Zone = order.Zone, Reason = reason }, due);
        entry.Party = number;
        order.Reason = reason;
        Close(number, reason is null ? OrderStatus.Cancelled : OrderStatus.Released, entry.Event.Time);
    }

    /// <summary>A menu has let a waiting order join the line for providers.</summary>
    public void Ready(long number)
    {
        Order order = changed[number] = waiting[number];
        order.Held = null;
        Append(new() { Type = EventType.Ready, Order = order.Id, Zone = order.Zone, Place = order.Place });
    }

    /// <summary>Corrects the charge and pay to the actual trip's. The charge never rises, nor falls below what has been refunded.</summary>
    public void Complete(long number, Order order, TripAmounts? actual)
    {
        changed[number] = order;
        order.Status = OrderStatus.Completed;
        order.CompletedAt = header.Time;
        Totals totals = TotalsOf(number);
        totals.Completed++;
        Append(new() { Type = EventType.Completed, Order = order.Id, Zone = order.Zone, Provider = order.Provider });
        if (actual is not { } amounts || order.Charge is not { } charged)
        {
            return;
        }

        var money = new Money(order.Currency);
        decimal chargeChange = Math.Clamp(money.Round(amounts.Charge), order.Refunded ?? 0, charged) - charged;
        if (chargeChange != 0)
        {
            order.Charge += chargeChange;
            totals.Takings += chargeChange;
            Append(new()
            {
                Type = EventType.Charged,
                Order = order.Id,
                Amount = chargeChange,
                Currency = order.Currency,
                Reason = Corrected,
            });
        }

        if (money.Round(amounts.Pay) - order.Pay is { } payChange and not 0)
        {
            order.Pay += payChange;
            totals.Pay += payChange;
            Append(new()
            {
                Type = EventType.Paid,
                Order = order.Id,
                Provider = order.Provider,
                Amount = payChange,
                Currency = order.Currency,
                Reason = Corrected,
            });
        }
    }

    public void Refund(long number, Order order, decimal amount, string? reason)
    {
        changed[number] = order;
        order.Refunded = (order.Refunded ?? 0) + amount;
        Totals totals = TotalsOf(number);
        totals.Refunded += amount;
        totals.Takings -= amount;
        Append(new() { Type = EventType.Refunded, Order = order.Id, Amount = amount, Currency = order.Currency, Reason = reason });
    }

    /// <summary>Hands over all that is not yet committed. Nothing may change until the commit has been written.</summary>
    public Commit Take()
    {
        var commit = new Commit(market, header, entries) { Orders = changed };
        entries = [];
        changed = [];
        return commit;
    }

    private static SortedSet<(DateTime, long)> Expiries(IEnumerable<Order> orders) =>
    [
        .. orders.Where(order => order.ExpiresAt is not null)
            .Select(order => (order.ExpiresAt.GetValueOrDefault(), JournalId.NumberOf(order.Id))),
    ];

    // An order from before a change of currency is in no totals.
    private Totals TotalsOf(long number) =>
        changed[number].Currency == header.Currency && number > (header.TotalsAfter ?? 0) ? header.Totals : new Totals();

    private string? NameOf(long supplier, Lane lane) => lane.Providers.GetValueOrDefault(supplier) ?? Find(supplier)?.Id;

    private void Serve(long number, string? provider, DateTime? due)
    {
        Order order = waiting[number];
        Entry entry = Append(
            new() { Type = EventType.Served, Order = order.Id, Zone = order.Zone, Place = order.Place, Provider = provider }, due);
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
        Entry entry = Append(
            new() { Type = EventType.Paid, Order = seller?.Id, Provider = provider, Amount = pay, Currency = header.Currency }, due);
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
        ForgetExpiry(number);
        waiting.Remove(number);
        order.Status = status;
        order.ClosedAt = time;
        order.ExpiresAt = null;
        order.Held = null;
        Totals totals = header.Totals;
        totals.Cancelled += status == OrderStatus.Cancelled ? 1 : 0;
        totals.Released += status == OrderStatus.Released ? 1 : 0;
        if (status == OrderStatus.Served)
        {
            // An order may have been placed by a clock that was ahead.
            double wait = Math.Max(0, (time - order.PlacedAt).TotalSeconds);
            totals.Served++;
            totals.TotalWaitSeconds += wait;
            totals.LongestWaitSeconds = Math.Max(totals.LongestWaitSeconds, wait);
        }
    }
}
