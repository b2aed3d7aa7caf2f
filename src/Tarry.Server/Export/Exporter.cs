using System.Globalization;
using Tarry.Input;
using Tarry.Output;
using Tarry.Planning.Running;
using Tarry.Planning.Stored;
using Tarry.Server.Archives;
using Tarry.Server.Journal;
using Tarry.Server.Settings;
using Tarry.Server.Storage;

namespace Tarry.Server.Export;

/// <summary>Journals as the files that planning and fitting read. It reads page by page, beside a running service if need be, and solves nothing.</summary>
internal sealed class Exporter : IDisposable
{
    private const int PageLength = 2000;
    private readonly Store store;
    private readonly WholeJournal journal;
    private readonly List<ExportedMarket> markets = [];

    private Exporter(Store store, string archiveFolder)
    {
        this.store = store;
        journal = new WholeJournal(store, archiveFolder);
    }

    public long Orders { get; private set; }

    public long SellerOrders { get; private set; }

    /// <summary>Quotes in the offers' file.</summary>
    public long Quotes { get; private set; }

    public long Offers { get; private set; }

    /// <summary>Quotes that say nothing of what buyers pay for a posted menu: sellers', empty ones, and answers to a bid or a stated valuation.</summary>
    public long QuotesLeftOut { get; private set; }

    public IReadOnlyList<string> Markets => [.. markets.Select(market => market.Name)];

    public IReadOnlyList<string> Currencies => [.. markets.SelectMany(market => market.Versions.Values).Select(version => version.Units.Currency).Distinct()];

    /// <summary>With no names, all markets are exported, closed ones too.</summary>
    public static Exporter Open(string folder, string? postgres, IReadOnlyList<string> names, string? timeZone, string? archiveFolder = null)
    {
        WallClock? clock = timeZone is null ? null : new WallClock(timeZone);
        Store store = postgres is null ? SqliteStore.OpenForReading(folder) : Wait(PostgresStore.Open(postgres, forReading: true));
        var exporter = new Exporter(store, archiveFolder ?? Path.Combine(folder, ServiceOptions.ArchiveFolderName));
        try
        {
            List<string> known = Wait(exporter.store.Markets(closedToo: true));
            if (names.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
            {
                throw new BadInputException($"There is no market {Format.Quoted(unknown)}.", Spelling.Suggest(unknown, known), "--market");
            }

            exporter.markets.AddRange(known.Where(name => names.Count == 0 || names.Contains(name)).Select(name => exporter.Survey(name, clock)));
            return exporter;
        }
        catch
        {
            exporter.Dispose();
            throw;
        }
    }

    /// <summary>A trip log of buyers' orders, or the same columns for sellers'.</summary>
    public void WriteOrders(TextWriter writer, MarketSide side)
    {
        Csv.WriteRow(
            writer,
            "order", "market", "version", "request_time", "pickup_time", "zone", "destination", "distance", "duration_minutes",
            "option", "quoted", "fare", "pay", "currency", "status", "driver");
        foreach (ExportedMarket market in markets)
        {
            foreach (List<Entry> page in Pages(market.Name, market.Head, EventType.Ordered))
            {
                long[] numbers = [.. page.Where(entry => entry.Event.Side == side).Select(entry => entry.Party ?? 0)];
                var quotes = Wait(journal.Quotes(market.Name, numbers)).ToDictionary(entry => entry.Event.Sequence);
                var orders = OrdersBy(market, numbers);
                foreach ((Order order, QuoteRequest? request) in numbers.Select(number => (orders[number], quotes[number].Request)))
                {
                    WallClock? clock = market.Versions[order.Version].Clock;
                    string? served = order is { Status: OrderStatus.Served, ClosedAt: { } time } ? Show(time, clock) : null;
                    string status = order.Status == OrderStatus.Released ? "unserved" : CamelCaseEnum<OrderStatus>.Names[(int)order.Status];
                    Csv.WriteRow(
                        writer,
                        order.Id, order.Market, order.Version, Show(order.PlacedAt, clock), served, request?.Zone ?? order.Zone ?? market.Name, request?.Destination,
                        request?.Units, request?.Minutes, order.Option, order.Price, order.Charge, order.Pay, order.Currency, status, order.Provider);
                }

                (Orders, SellerOrders) = side == MarketSide.Buyer ? (Orders + numbers.Length, SellerOrders) : (Orders, SellerOrders + numbers.Length);
            }
        }
    }

    /// <summary>A row for each option of each quote. An option counts as accepted if the customer tried to order it, even in vain.</summary>
    public void WriteOffers(TextWriter writer)
    {
        Csv.WriteRow(writer, "quote", "market", "version", "time", "zone", "distance", "option", "price", "wait_minutes", "accepted");
        foreach (ExportedMarket market in markets)
        {
            Dictionary<string, string?> refused = [];
            foreach (Entry entry in Pages(market.Name, market.Head, EventType.Refused).SelectMany(page => page))
            {
                refused.TryAdd(entry.Event.Quote ?? "", entry.Event.Option);
            }

            foreach (List<Entry> page in Pages(market.Name, market.Head, EventType.Quoted))
            {
                QuotesLeftOut += page.RemoveAll(entry =>
                    entry.Event is { Side: MarketSide.Seller } or { Options: null or [] } || (entry.Request?.Bid ?? entry.Request?.Valuation) is not null);
                Quotes += page.Count;
                var orders = OrdersBy(market, [.. page.Select(entry => entry.Event.Sequence)]);
                foreach (Entry entry in page)
                {
                    // Her first choice tells what she prefers; a later order from the same quote was second best.
                    WriteQuote(
                        writer,
                        market,
                        entry,
                        refused.GetValueOrDefault(entry.Event.Quote ?? "") ?? orders.GetValueOrDefault(entry.Event.Sequence)?.Option);
                }
            }
        }
    }

    public void Dispose() => store.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static T Wait<T>(Task<T> reading) => reading.GetAwaiter().GetResult();

    private static string Show(DateTime time, WallClock? clock) => clock is null
        ? time.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture)
        : clock.Show(time).ToString("yyyy-MM-dd'T'HH:mm:ss.fffzzz", CultureInfo.InvariantCulture);

    private void WriteQuote(TextWriter writer, ExportedMarket market, Entry entry, string? chosen)
    {
        LiveEvent quote = entry.Event;
        (Units units, WallClock? clock) = market.Versions[quote.Version ?? 0];
        foreach ((string id, decimal price, double? wait) in quote.Options ?? [])
        {
            double? minutes = wait * units.Seconds / 60 is { } exact ? Math.Round(exact, 4) : null;
            Csv.WriteRow(
                writer,
                quote.Quote, market.Name, quote.Version, Show(quote.Time, clock), entry.Request?.Zone ?? quote.Zone ?? market.Name, entry.Request?.Units, id, price, minutes,
                id == chosen ? 1 : 0);
            Offers++;
        }
    }

    private ExportedMarket Survey(string name, WallClock? clock)
    {
        var market = new ExportedMarket(name, Wait(store.Head(name)), []);

        // One at a time, since each may hold a whole plan.
        foreach (Entry entry in Pages(name, market.Head, EventType.Priced, length: 1).SelectMany(page => page))
        {
            string? timeZone = clock is null && entry.Definition is { IsPlan: true } plan ? plan.TimeZone ?? PlanFile.Parse(plan.Text).TimeZone : null;
            market.Versions[entry.Event.Version ?? 0] =
                (new Units(entry.Event.Currency ?? "", entry.Event.TimeUnit ?? ""), timeZone is null ? clock : new WallClock(timeZone));
        }

        return market;
    }

    private Dictionary<long, Order> OrdersBy(ExportedMarket market, long[] numbers) =>
        Wait(journal.Orders(market.Name, numbers)).ToDictionary(order => JournalId.NumberOf(order.Id));

    private IEnumerable<List<Entry>> Pages(string market, long head, EventType type, int length = PageLength)
    {
        // Each query looks at a bounded stretch, so that none holds the database for long.
        const int Stretch = 100_000;
        for (long first = 1; first <= head;)
        {
            long last = Math.Min(head, first + Stretch);
            List<Entry> page = Wait(journal.Entries(market, first, last, [CamelCaseEnum<EventType>.Names[(int)type]], length));
            first = 1 + (page.Count == length ? page[^1].Event.Sequence : last);
            yield return page;
        }
    }

    /// <summary>The head is where the journal ended when the export began.</summary>
    private sealed record ExportedMarket(string Name, long Head, Dictionary<int, (Units Units, WallClock? Clock)> Versions);
}
