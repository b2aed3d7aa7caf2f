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

    private OfferLog(OfferFile[] files, OfferReader reader, OfferLogOptions options, double? secondsPerWaitUnit)
    {
        (Files, OptionNames, ZoneNames, Rows, Skipped) = (files, reader.Options.Names, reader.Zones.Names, reader.Rows.Count, reader.Skipped);
        ExtraNames = [.. files[0].Extras.Select(extra => files[0].Table.Header[extra.Index])];
        CustomerNames = reader.CustomerNames;
        InstrumentNames = [.. files[0].Instruments.Select(instrument => files[0].Table.Header[instrument.Index])];
        warnings.AddRange(files.SelectMany(file => file.Table.Warnings));
        Span<OfferRow> rows = CollectionsMarshal.AsSpan(reader.Rows);
        bool hasWaits = OfferCleaner.SettleWaits(rows, files.Any(file => file.Places.ContainsKey(OfferField.Wait)), warnings);
        OfferCleaner.DropWildValues(rows);
        WaitUnit = !hasWaits ? null
            : secondsPerWaitUnit is { } seconds ? new WaitUnit(seconds, IsGuessed: false)
            : WaitUnit.Guess(OfferCleaner.Quantile(rows, offer => offer.Wait, 0.5));

        var quotes = new RowGroups(rows.Length, row => reader.Rows[row].Quote);
        for (int quote = 0; quote < quotes.Count; quote++)
        {
            HasMenus |= quotes[quote].Length <= OfferCleaner.MostOptions
                ? OfferCleaner.SettleQuote(rows, quotes[quote]) > 1
                : throw NotQuotes(rows[quotes[quote][0]], $"Its quote has more than {OfferCleaner.MostOptions} options, which is the limit.");
        }

        OfferCleaner.WarnOfMissingPrices(rows, warnings);
        if (!HasMenus && ExtraNames.Count == 0)
        {
            OfferCleaner.DropFreeDeclines(rows);
            if (reader.Customers > 0)
            {
                (Repeats, FittingValuesOfTime) = RepeatedOffers.Settle(rows, new RowGroups(rows.Length, row => reader.Rows[row].Offer.Customer), options.Repeats, warnings);
            }
        }

        Keep(reader, quotes);
        Dropped = Account(reader.Rows);
    }

    public IReadOnlyList<OfferFile> Files { get; }

    public long Rows { get; }

    public long Used => Rows - Dropped.Sum(entry => entry.Rows);

    public IReadOnlyList<DroppedOffers> Dropped { get; }

    public SkippedLines Skipped { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Each quote's options stand together.</summary>
    public IReadOnlyList<Offer> Offers => offers;

    public int Quotes => quoteStarts.Count - 1;

    /// <summary>Some quote has more than one option.</summary>
    public bool HasMenus { get; }

    /// <summary>Null in a log of menus, and where no customer has two offers.</summary>
    public Repeats? Repeats { get; }

    /// <summary>Where answers bound values, they agree with each other only for values of time between these.</summary>
    public (double Low, double High) FittingValuesOfTime { get; } = (0, double.PositiveInfinity);

    /// <summary>Null in a log without usable waits.</summary>
    public WaitUnit? WaitUnit { get; }

    public string? Currency => Files.Select(file => file.Currency).FirstOrDefault(currency => currency is not null);

    public IReadOnlyList<string> OptionNames { get; }

    public IReadOnlyList<string> ZoneNames { get; }

    /// <summary>Empty unless <see cref="OfferLogOptions.KeepsCustomerNames"/> is set.</summary>
    public IReadOnlyList<string> CustomerNames { get; }

    public IReadOnlyList<string> ExtraNames { get; }

    public IReadOnlyList<string> InstrumentNames { get; }

    /// <summary>The files' names, for a message about the log as a whole.</summary>
    public string Name => Files.Count == 1 ? Files[0].Table.Path : $"{Files[0].Table.Path} and {Files.Count - 1} more";

    private int FurtherColumns => ExtraNames.Count + InstrumentNames.Count;

    /// <exception cref="BadInputException">A file cannot be read, is ambiguous, or has no usable row.</exception>
    public static OfferLog Read(IReadOnlyList<string> paths, OfferLogOptions options, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        OfferFile[] files = paths.Count > 0
            ? [.. paths.Select(path => new OfferFile(path, options))]
            : throw new BadInputException("No log of offers is given.", "Give the name of at least one file.");
        RequireAlike(files);
        double? unit = files.Select(file => file.SecondsPerWaitUnit).FirstOrDefault(seconds => seconds is not null);
        var reader = new OfferReader(options, unit ?? 60);
        foreach ((int number, OfferFile file) in files.Index())
        {
            reader.Read(file, number, share => progress?.Report((number + share) / files.Length), cancellation);
        }

        return new OfferLog(files, reader, options, unit);
    }

    /// <summary>The place in <see cref="Offers"/> of a quote's first option.</summary>
    public int StartOf(int quote) => quoteStarts[quote];

    public ReadOnlySpan<Offer> OptionsOf(int quote) => CollectionsMarshal.AsSpan(offers)[quoteStarts[quote]..quoteStarts[quote + 1]];

    public ReadOnlySpan<double> ExtrasOf(int offer) => CollectionsMarshal.AsSpan(extras).Slice(offer * FurtherColumns, ExtraNames.Count);

    public double InstrumentOf(int offer, int instrument) => extras[(offer * FurtherColumns) + ExtraNames.Count + instrument];

    /// <summary>The same log with other prices.</summary>
    public OfferLog Repriced(Func<Offer, double> price)
    {
        var copy = (OfferLog)MemberwiseClone();
        copy.offers = offers.ConvertAll(offer => offer with { Price = price(offer) });
        return copy;
    }

    public JsonObject ToJson() => new()
    {
        ["rows"] = Rows,
        ["used"] = Used,
        ["dropped"] = new JsonObject(Dropped.Select(entry => KeyValuePair.Create(entry.Reason.Key(), (JsonNode?)entry.Rows))),
        ["columns"] = new JsonObject(Files[0].Places.Select(entry => KeyValuePair.Create(entry.Key.Key(), (JsonNode?)Files[0].Table.Header[entry.Value]))),
        ["skippedLines"] = Skipped.ToJson(),
        ["quotes"] = Quotes,
        ["repeats"] = Repeats?.Key(),
    };

    private static void RequireAlike(OfferFile[] files)
    {
        if (files.GroupBy(file => Path.GetFullPath(file.Table.Path)).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new BadInputException("It is given twice, so its offers would count twice.", "Give each file once.", file: twice.First().Table.Path);
        }

        if (files.Where(file => file.Currency is not null).DistinctBy(file => file.Currency).ToArray() is [OfferFile first, OfferFile second, ..])
        {
            throw new BadInputException(
                $"Its prices are in {second.Currency}, but those of {Format.Printable(first.Table.Path)} are in {first.Currency}.", "Fit each currency apart.", file: second.Table.Path);
        }

        if (files.Any(file => file.SecondsPerWaitUnit is not null)
            && files.FirstOrDefault(file => file.SecondsPerWaitUnit is null && file.Places.ContainsKey(OfferField.Wait)) is { } bare)
        {
            throw new BadInputException("Its waits name no unit, while another file's do.", "Give --wait-unit seconds, minutes or hours.", file: bare.Table.Path);
        }
    }

    private BadInputException NotQuotes(in OfferRow row, string cause) => new(
        cause,
        "Rows that share a quote are one customer's options. If the column means something else, give --column quote= to ignore it.",
        Files[row.File].Table.Place(row.Line),
        Files[row.File].Table.Path);

    private void Keep(OfferReader reader, RowGroups quotes)
    {
        offers.Capacity = reader.Rows.Count;
        for (int quote = 0; quote < quotes.Count; quote++)
        {
            foreach (int row in quotes[quote])
            {
                if (OfferCleaner.IsOffer(reader.Rows[row]))
                {
                    offers.Add(reader.Rows[row].Offer);
                    extras.AddRange(CollectionsMarshal.AsSpan(reader.Extras).Slice(row * FurtherColumns, FurtherColumns));
                }
            }

            if (offers.Count > quoteStarts[^1])
            {
                quoteStarts.Add(offers.Count);
            }
        }
    }

    private DroppedOffers[] Account(List<OfferRow> rows)
    {
        DroppedOffers[] dropped =
        [
            .. rows.Where(row => row.Drop != OfferDrop.None).CountBy(row => row.Drop).OrderBy(entry => entry.Key).Select(entry =>
            {
                OfferRow first = rows.Find(row => row.Drop == entry.Key);
                return new DroppedOffers(entry.Key, entry.Value, Files[first.File].Table.Path, Files[first.File].Table.Place(first.Line));
            }),
        ];
        if (dropped.Any(entry => entry.Reason == OfferDrop.SeveralChosen && entry.Rows > MostSeveralChosenShare * Rows))
        {
            throw NotQuotes(rows.Find(row => row.Drop == OfferDrop.SeveralChosen), "More than one option of its quote is chosen, as in many other quotes.");
        }

        if (dropped.Any(entry => entry.Reason == OfferDrop.NoAnswer) && rows.Exists(row => row.Offer.Accepted)
            && !rows.Exists(row => !row.Offer.Accepted && row.Drop is OfferDrop.None or OfferDrop.IncompleteQuote))
        {
            throw new BadInputException("Every answer is either yes or empty.", "If an empty cell means declined, give --answer =no.", file: Name);
        }

        DroppedOffers? commonest = dropped.MaxBy(entry => entry.Rows);
        if (offers.Count == 0)
        {
            throw commonest is null
                ? new BadInputException("It has no rows.", "Give a log with a row for each offer.", file: Name)
                : new BadInputException(
                    $"No row can be used. The commonest reason: {commonest.Explanation}.",
                    "Mend the rows, or name other columns with --column FIELD=NAME.",
                    commonest.FirstPlace,
                    commonest.FirstFile);
        }

        warnings.AddRange(dropped.Where(entry => entry.Reason != OfferDrop.NotAvailable).Select(entry =>
            $"{entry.FirstFile}: {entry.FirstPlace}: {entry.Explanation}. Rows left out for this: {Format.Number(entry.Rows)} of {Format.Number(Rows)}."));
        return dropped;
    }
}
