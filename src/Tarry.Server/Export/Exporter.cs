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

/// <summary>
/// Journals as the files that planning and fitting read. It reads page by page, beside a running service if need be, and solves nothing.
/// </summary>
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

    /// <summary>
    /// Quotes that say nothing of what buyers pay for a posted menu: sellers', empty ones, and answers to a bid or a stated valuation.
    /// </summary>
    public long QuotesLeftOut { get; private set; }

    public IReadOnlyList<string> Markets => [.. markets.Select(market => market.Name)];

    /// <summary>With its time zone. Null unless one market is exported, and a plan prices it.</summary>
    public PlanDocument? ServedPlan => markets is [var only] ? only.Plan?.Document : null;

    public bool MixesPlanWithOthers => markets.Count > 1 && markets.Exists(market => market.Plan is not null);

    public IReadOnlyList<string> Currencies =>
        [.. markets.SelectMany(market => market.Versions.Values).Select(version => version.Units.Currency).Distinct()];

    /// <summary>With no names, all markets are exported, closed ones too.</summary>
    public static Exporter Open(
        string folder, string? postgres, IReadOnlyList<string> names, string? timeZone, string? archiveFolder = null)
    {
        // An unknown time zone is refused before anything is opened.
        _ = new WallClock(timeZone);
        Store store = postgres is null ? SqliteStore.OpenForReading(folder) : Wait(PostgresStore.Open(postgres, forReading: true));
        var exporter = new Exporter(store, archiveFolder ?? Path.Combine(folder, ServiceOptions.ArchiveFolderName));
        try
        {
            List<string> known = Wait(exporter.store.Markets(closedToo: true));
            if (names.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
            {
                throw new BadInputException($"There is no market {Format.Quoted(unknown)}.", Spelling.Suggest(unknown, known), "--market");
            }

            IEnumerable<string> wanted = known.Where(name => names.Count == 0 || names.Contains(name));
            exporter.markets.AddRange(wanted.Select(name => exporter.Survey(name, timeZone)));
            return exporter;
        }
        catch
        {
            exporter.Dispose();
            throw;
        }
    }

    /// <summary>For one market of a running service. The store stays the service's, so this one is not to be disposed of.</summary>
    public static Exporter Beside(Store store, string archiveFolder, string market)
    {
        var exporter = new Exporter(store, archiveFolder);
        exporter.markets.Add(exporter.Survey(market, timeZone: null));
        return exporter;
    }

    /// <summary>A trip log of buyers' orders, or the same columns for sellers'.</summary>
    public void WriteOrders(TextWriter writer, MarketSide side)
    {
        bool withRefunds = markets.Exists(market => market.HasRefunds);
        string[] columns =
        [
            "order", "market", "version", "request_time", "pickup_time", "zone", "destination", "distance", "duration_minutes",
            "option", "quoted", "fare", "pay", "currency", "status", "driver",
        ];
        Csv.WriteRow(writer, WithArm(withRefunds ? [.. columns, "given_back"] : [.. columns], quoted: null));
        foreach (ExportedMarket market in markets)
        {
            foreach (List<Entry> page in Pages(market.Name, market.Head, EventType.Ordered))
            {
                long[] numbers = [.. page.Where(entry => entry.Event.Side == side).Select(entry => entry.Party ?? 0)];
                var quotes = Wait(journal.Quotes(market.Name, numbers)).ToDictionary(entry => entry.Event.Sequence);
                Dictionary<long, Order> orders = OrdersBy(market, numbers);
                foreach (long number in numbers)
                {
                    object?[] row = OrderRow(market, orders[number], quotes[number]);
                    Csv.WriteRow(writer, WithArm(withRefunds ? [.. row, orders[number].Refunded] : row, quotes[number]));
                }

                Orders += side == MarketSide.Buyer ? numbers.Length : 0;
                SellerOrders += side == MarketSide.Seller ? numbers.Length : 0;
            }
        }
    }

    /// <summary>
    /// A row for each option of each quote. An option counts as accepted if the customer tried to order it, even in vain.
    /// </summary>
    public void WriteOffers(TextWriter writer)
    {
        object?[] columns = ["quote", "market", "version", "time", "zone", "distance", "option", "price", "wait_minutes", "accepted"];
        Csv.WriteRow(writer, WithArm(columns, quoted: null));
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
                    entry.Event is { Side: MarketSide.Seller } or { Options: null or [] }
                        || (entry.Request?.Bid ?? entry.Request?.Valuation) is not null);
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

    private static object?[] OrderRow(ExportedMarket market, Order order, Entry quoted)
    {
        QuoteRequest request = quoted.Request ?? QuoteRequest.Plain;
        WallClock? clock = market.Versions[order.Version].Clock;
        OrderStatus status = order.Status == OrderStatus.Completed ? OrderStatus.Served : order.Status;
        string? served = status == OrderStatus.Served && order.ClosedAt is { } time ? Show(time, clock) : null;
        string statusName = status == OrderStatus.Released ? "unserved" : CamelCaseEnum<OrderStatus>.Names[(int)status];
        return
        [
            order.Id, order.Market, order.Version, Show(order.PlacedAt, clock), served,
            market.ZoneOf(quoted), market.KeyOf(request.Destination), order.Distance ?? request.Units, order.Minutes ?? request.Minutes,
            order.Option, order.Price, order.Charge, order.Pay, order.Currency, statusName, order.Provider,
        ];
    }

    private void WriteQuote(TextWriter writer, ExportedMarket market, Entry entry, string? chosen)
    {
        LiveEvent quote = entry.Event;
        (Units units, WallClock? clock) = market.Versions[quote.Version ?? 0];
        foreach ((string id, decimal price, double? wait) in quote.Options ?? [])
        {
            double? minutes = wait * units.Seconds / 60 is { } exact ? Math.Round(exact, 4) : null;
            object?[] row =
            [
                quote.Quote, market.Name, quote.Version, Show(quote.Time, clock), market.ZoneOf(entry), entry.Request?.Units,
                id, price, minutes, id == chosen ? 1 : 0,
            ];
            Csv.WriteRow(writer, WithArm(row, entry));
            Offers++;
        }
    }

    /// <summary>Adds a quote's arm to a row, or without a quote the header's names, where any market has had an experiment.</summary>
    private object?[] WithArm(object?[] row, Entry? quoted)
    {
        if (!markets.Exists(market => market.HadExperiment))
        {
            return row;
        }

        return quoted is { Request: var request }
            ? [.. row, request?.Customer, quoted.Event.Arm, request?.Terms?.Price, request?.Terms?.Wage]
            : [.. row, "customer", "arm", "price_multiplier", "wage_multiplier"];
    }

    private ExportedMarket Survey(string name, string? timeZone)
    {
        MarketHeader header = Wait(store.Header(name)) ?? new MarketHeader();
        var market = new ExportedMarket(name, header.Head, header.Totals.Refunded > 0, header.Experiment is not null);

        // One at a time, since each may hold a whole plan.
        foreach (Entry entry in Pages(name, market.Head, EventType.Priced, length: 1).SelectMany(page => page))
        {
            PlanDocument? plan = entry.Definition is { IsPlan: true } definition ? PlanFile.Parse(definition.Text) : null;
            string? ownZone = entry.Definition?.TimeZone ?? plan?.TimeZone;
            market.Plan = plan is null ? null : new ServedPlan(plan with { TimeZone = ownZone ?? timeZone });
            WallClock? clock = (timeZone ?? ownZone) is { } zone ? new WallClock(zone) : null;
            market.Versions[entry.Event.Version ?? 0] = (new Units(entry.Event.Currency ?? "", entry.Event.TimeUnit ?? ""), clock);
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
    private sealed record ExportedMarket(string Name, long Head, bool HasRefunds, bool HadExperiment)
    {
        public Dictionary<int, (Units Units, WallClock? Clock)> Versions { get; } = [];

        /// <summary>Its last version, if that is a plan.</summary>
        public ServedPlan? Plan { get; set; }

        /// <summary>Callers write a zone by id or by name and in any case, and the next plan must see one zone in those.</summary>
        public string? KeyOf(string? written) => Plan?.FindMember(written)?.Key ?? written;

        public string ZoneOf(Entry quoted) => quoted.Event.Place ?? KeyOf(quoted.Request?.Zone) ?? quoted.Event.Zone ?? Name;
    }
}
