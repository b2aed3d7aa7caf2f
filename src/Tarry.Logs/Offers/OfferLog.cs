using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips;
using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>The usable offers of one or more files, quote by quote, with an account of every row left out.</summary>
internal sealed class OfferLog
{
    private const double MostSeveralChosenShare = 0.2;
    private readonly List<string> warnings = [];
    private readonly List<double> extras = [];
    private readonly List<int> quoteStarts = [0];
    private List<Offer> offers = [];

    private OfferLog(OfferFile[] files, OfferRows read, OfferLogOptions options, double? secondsPerWaitUnit)
    {
        Files = files;
        Side = files.Length > 0 ? files[0].Side : options.Side ?? OfferSide.Customer;
        Rows = read.Rows.Count(row => !row.SharesLine);
        Skipped = read.Skipped;
        Currency = read.Currency;
        OptionNames = read.Options.Names;
        ZoneNames = read.Zones.Names;
        CustomerNames = read.Customers.Names;
        ExtraNames =
        [
            .. options.Extras.Select((name, extra) => files[0].Extras[extra] is { } column ? files[0].Table.Header[column.Index] : name),
        ];
        InstrumentNames = [.. options.Instruments.Select((_, instrument) => files[0].Table.Header[files[0].Instruments[instrument].Index])];
        warnings.AddRange(files.SelectMany(file => file.Table.Warnings));
        Span<OfferRow> rows = CollectionsMarshal.AsSpan(read.Rows);
        bool hasWaits = OfferCleaner.SettleWaits(rows, secondsPerWaitUnit is not null || files.Any(file => file.HasWaits), warnings);
        OfferCleaner.DropWildValues(rows);
        if (hasWaits)
        {
            WaitUnit = secondsPerWaitUnit is { } seconds
                ? new WaitUnit(seconds, IsGuessed: false)
                : WaitUnit.Guess(OfferCleaner.Quantile(rows, offer => offer.Wait, 0.5));
        }

        var quotes = new RowGroups(rows.Length, row => read.Rows[row].Quote);
        for (int quote = 0; quote < quotes.Count; quote++)
        {
            HasMenus |= quotes[quote].Length <= OfferCleaner.MostOptions
                ? OfferCleaner.SettleQuote(rows, quotes[quote]) > 1
                : throw NotQuotes(
                    rows[quotes[quote][0]], $"Its quote has more than {OfferCleaner.MostOptions} options, which is the limit.");
        }

        OfferCleaner.WarnOfMissingPrices(rows, warnings);
        if (Side == OfferSide.Provider)
        {
            OfferCleaner.DropUnpaidAcceptances(rows);
        }
        else if (!HasMenus && ExtraNames.Count == 0)
        {
            OfferCleaner.DropFreeDeclines(rows);
            if (read.Customers.Count > 0)
            {
                var customers = new RowGroups(rows.Length, row => read.Rows[row].Offer.Customer);
                (Repeats, FittingValuesOfTime) = RepeatedOffers.Settle(rows, customers, options.Repeats, warnings);
            }
        }

        Keep(read, quotes);
        HasCounts = offers.Exists(offer => offer.Count > 1);
        Dropped = Account(read.Rows);
    }

    /// <summary>Empty for offers from memory.</summary>
    public IReadOnlyList<OfferFile> Files { get; }

    public OfferSide Side { get; }

    /// <summary>Lines of the files, of which one may hold several offers.</summary>
    public long Rows { get; }

    public long Used => Rows - Dropped.Sum(entry => entry.Rows);

    public IReadOnlyList<DroppedOffers> Dropped { get; }

    public SkippedLines Skipped { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Each quote's options stand together.</summary>
    public IReadOnlyList<Offer> Offers => offers;

    public int Quotes => quoteStarts.Count - 1;

    /// <summary>The quotes that were answered, with each that stands for several counted in full.</summary>
    public long Answers => HasCounts ? offers.Sum(offer => (long)offer.Count) : Quotes;

    /// <summary>Some offer stands for several. Never with menus, extras, instruments or distances: there each is held by itself.</summary>
    public bool HasCounts { get; }

    /// <summary>Some quote has more than one option.</summary>
    public bool HasMenus { get; }

    /// <summary>Null in a log of menus, and where no customer has two offers.</summary>
    public Repeats? Repeats { get; }

    /// <summary>Where answers bound values, they agree with each other only for values of time between these.</summary>
    public (double Low, double High) FittingValuesOfTime { get; } = (0, double.PositiveInfinity);

    /// <summary>Null in a log without usable waits.</summary>
    public WaitUnit? WaitUnit { get; }

    public string? Currency { get; }

    public IReadOnlyList<string> OptionNames { get; }

    public IReadOnlyList<string> ZoneNames { get; private set; }

    /// <summary>Every file has the coordinates of its pickups.</summary>
    public bool HasPoints =>
        Files.Count > 0 && Files.All(file => file.Places.ContainsKey(OfferField.Latitude) && file.Places.ContainsKey(OfferField.Longitude));

    /// <summary>Empty unless <see cref="OfferLogOptions.KeepsCustomerNames"/> is set.</summary>
    public IReadOnlyList<string> CustomerNames { get; }

    public IReadOnlyList<string> ExtraNames { get; }

    public IReadOnlyList<string> InstrumentNames { get; }

    /// <summary>The files' names, for a message about the log as a whole.</summary>
    public string Name => Files switch
    {
        [] => "the offers",
        [var only] => only.Table.Path,
        _ => $"{Files[0].Table.Path} and {Files.Count - 1} more",
    };

    private int FurtherColumns => ExtraNames.Count + InstrumentNames.Count;

    /// <exception cref="BadInputException">A file cannot be read, is ambiguous, or has no usable row.</exception>
    public static OfferLog Read(
        IReadOnlyList<string> paths, OfferLogOptions options, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        OfferFile[] files = paths.Count > 0
            ? [.. paths.SelectMany(path => OfferFile.Open(path, options, _ => false)).Select(table => new OfferFile(table, options))]
            : throw new BadInputException("No log of offers is given.", "Give the name of at least one file.");
        RequireAlike(files);
        double? unit = files.Select(file => file.SecondsPerWaitUnit).FirstOrDefault(seconds => seconds is not null);
        var read = new OfferRows(options.KeepsCustomerNames)
        {
            Currency = files.Select(file => file.Currency).OfType<string>().FirstOrDefault(),
        };
        foreach ((int number, OfferFile file) in files.Index())
        {
            new OfferReader(file, number, options, unit ?? 60, read)
                .Read(share => progress?.Report((number + share) / files.Length), cancellation);
        }

        return new OfferLog(files, read, options, unit);
    }

    /// <summary>Single offers from memory, with waits in minutes or NaN. Prices must be at least 0.</summary>
    public static OfferLog Of(IEnumerable<(double Price, double Wait, bool Accepted)> offers, OfferSide side)
    {
        var read = new OfferRows();
        foreach ((double price, double wait, bool accepted) in offers)
        {
            var offer = new Offer { Price = price, Wait = wait, Accepted = accepted, Hour = -1, Option = -1, Customer = -1, Zone = -1 };
            read.Rows.Add(new OfferRow { Offer = offer, Quote = -1, Line = read.Rows.Count + 1 });
        }

        bool hasWaits = side == OfferSide.Customer && read.Rows.Exists(row => !double.IsNaN(row.Offer.Wait));
        return new OfferLog([], read, new OfferLogOptions { Side = side }, hasWaits ? 60 : null);
    }

    /// <summary>The place in <see cref="Offers"/> of a quote's first option.</summary>
    public int StartOf(int quote) => quoteStarts[quote];

    public ReadOnlySpan<Offer> OptionsOf(int quote) => CollectionsMarshal.AsSpan(offers)[quoteStarts[quote]..quoteStarts[quote + 1]];

    public ReadOnlySpan<double> ExtrasOf(int offer) => CollectionsMarshal.AsSpan(extras).Slice(offer * FurtherColumns, ExtraNames.Count);

    public double InstrumentOf(int offer, int instrument) => extras[(offer * FurtherColumns) + ExtraNames.Count + instrument];

    /// <summary>The same log with each offer changed, given its place in <see cref="Offers"/>.</summary>
    public OfferLog Restated(Func<Offer, int, Offer> change)
    {
        var copy = (OfferLog)MemberwiseClone();
        copy.offers = [.. offers.Select(change)];
        return copy;
    }

    /// <summary>The same log, with each offer in the zone of its pickup.</summary>
    public OfferLog Zoned(IZoneLocator locator)
    {
        OfferLog copy = Restated((offer, _) => offer with { Zone = locator.ZoneOf(new GeoPoint(offer.Latitude, offer.Longitude)) });
        copy.ZoneNames = locator.Keys;
        return copy;
    }

    public JsonObject ToJson() => new()
    {
        ["rows"] = Rows,
        ["used"] = Used,
        ["dropped"] = DroppedOffers.ToJson(Dropped),
        ["columns"] = new JsonObject(Files.Take(1).SelectMany(file => file.Columns).GroupBy(use => use.Field, use => use.Column)
            .Select(field => KeyValuePair.Create(field.Key, (JsonNode?)string.Join(", ", field)))),
        ["skippedLines"] = Skipped.ToJson(),
        ["quotes"] = Answers,
        ["repeats"] = Repeats?.Key(),
    };

    private static void RequireAlike(OfferFile[] files)
    {
        if (files.GroupBy(file => Path.GetFullPath(file.Table.Path)).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new BadInputException(
                "It is given twice, so its offers would count twice.", "Give each file once.", file: twice.First().Table.Path);
        }

        if (files.FirstOrDefault(file => file.Side != files[0].Side) is { } other)
        {
            throw new BadInputException(
                $"Its offers are to {other.Side.Key()}s, but those of {Format.Printable(files[0].Table.Path)} are to "
                    + $"{files[0].Side.Key()}s.",
                "Fit each side apart.",
                file: other.Table.Path);
        }

        if (files.Where(file => file.Currency is not null).DistinctBy(file => file.Currency)
            .ToArray() is [OfferFile first, OfferFile second, ..])
        {
            throw new BadInputException(
                $"Its prices are in {second.Currency}, but those of {Format.Printable(first.Table.Path)} are in {first.Currency}.",
                "Fit each currency apart.",
                file: second.Table.Path);
        }

        if (files.Any(file => file.SecondsPerWaitUnit is not null)
            && files.FirstOrDefault(file => file.SecondsPerWaitUnit is null && file.HasWaits) is { } bare)
        {
            throw new BadInputException(
                "Its waits name no unit, while another file's do.", "Give --wait-unit seconds, minutes or hours.", file: bare.Table.Path);
        }
    }

    private BadInputException NotQuotes(in OfferRow row, string cause) => new(
        cause,
        "Rows that share a quote are one customer's options. If the column means something else, give --column quote= to ignore it.",
        Files[row.File].Table.Place(row.Line),
        Files[row.File].Table.Path);

    private void Keep(OfferRows read, RowGroups quotes)
    {
        // Only the fit of a valuation weighs its offers.
        bool weighs = FurtherColumns == 0 && !HasMenus && !read.Rows.Exists(row => row.Offer.Distance > 0);
        if (!weighs && read.Rows.Sum(row => OfferCleaner.IsOffer(row) ? (long)row.Offer.Count : 0) > OfferRows.Most)
        {
            throw new BadInputException(
                $"Its counts add up to more than {Format.Number(OfferRows.Most)} offers, which is the limit with extras, "
                    + "instruments or distances.",
                "Fit a shorter period, or rows of price and quantity.",
                file: Name);
        }

        offers.Capacity = read.Rows.Count;
        for (int quote = 0; quote < quotes.Count; quote++)
        {
            for (int copies = weighs ? 1 : read.Rows[quotes[quote][0]].Offer.Count; copies > 0; copies--)
            {
                foreach (int row in quotes[quote])
                {
                    if (OfferCleaner.IsOffer(read.Rows[row]))
                    {
                        offers.Add(weighs ? read.Rows[row].Offer : read.Rows[row].Offer with { Count = 1 });
                        extras.AddRange(CollectionsMarshal.AsSpan(read.Extras).Slice(row * FurtherColumns, FurtherColumns));
                    }
                }

                if (offers.Count == quoteStarts[^1])
                {
                    break;
                }

                quoteStarts.Add(offers.Count);
            }
        }
    }

    /// <summary>A line is used if any of its rows is. Else it counts under the reason that is most its own.</summary>
    private DroppedOffers[] DroppedLines(List<OfferRow> rows)
    {
        static int Rank(OfferDrop drop) =>
            drop switch { OfferDrop.None => 0, OfferDrop.IncompleteQuote => 2, OfferDrop.NotAvailable => 3, _ => 1 };
        SortedDictionary<OfferDrop, (long Lines, OfferRow First)> found = [];
        for (int next = 0; next < rows.Count;)
        {
            OfferRow telling = rows[next++];
            for (; next < rows.Count && rows[next].SharesLine; next++)
            {
                telling = Rank(rows[next].Drop) < Rank(telling.Drop) ? rows[next] : telling;
            }

            if (telling.Drop != OfferDrop.None)
            {
                (long lines, OfferRow first) = found.GetValueOrDefault(telling.Drop, (0, telling));
                found[telling.Drop] = (lines + 1, first);
            }
        }

        DroppedOffers Entry(long lines, OfferRow first) => Files.Count == 0
            ? new(first.Drop, lines, Name, $"offer {Format.Number(first.Line)}")
            : new(first.Drop, lines, Files[first.File].Table.Path, Files[first.File].Table.Place(first.Line));
        return [.. found.Values.Select(entry => Entry(entry.Lines, entry.First))];
    }

    private DroppedOffers[] Account(List<OfferRow> rows)
    {
        DroppedOffers[] dropped = DroppedLines(rows);
        if (dropped.Any(entry => entry.Reason == OfferDrop.SeveralChosen && entry.Rows > MostSeveralChosenShare * Rows))
        {
            throw NotQuotes(
                rows.Find(row => row.Drop == OfferDrop.SeveralChosen),
                "More than one option of its quote is chosen, as in many other quotes.");
        }

        if (dropped.Any(entry => entry.Reason == OfferDrop.NoAnswer) && rows.Exists(row => row.Offer.Accepted)
            && !rows.Exists(row => !row.Offer.Accepted && row.Drop is OfferDrop.None or OfferDrop.IncompleteQuote))
        {
            throw new BadInputException(
                "Every answer is either yes or empty.", "If an empty cell means declined, give --answer =no.", file: Name);
        }

        if (offers.Count == 0)
        {
            throw DroppedOffers.NothingLeft(dropped, Name);
        }

        warnings.AddRange(dropped.Where(entry => entry.IsFault).Select(entry => entry.Warning(Rows)));
        return dropped;
    }
}
