using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>Reads the rows of one or more files, and marks those that cannot be used on their own account.</summary>
internal sealed class OfferReader(OfferLogOptions options, double secondsPerWaitUnit)
{
    public const int MostRows = 30_000_000;

    // A word that stands in this many rows is an answer of some kind, and leaving those rows out would tilt the rest.
    private const double MostUnknownShare = 0.02;
    private const int FewRows = 3;

    private static readonly string[] YesWords = ["accept", "booked", "bought", "purchased", "chosen", "selected", "converted", "taken", "ordered", "j"];
    private static readonly string[] NoWords = ["decline", "reject", "refused", "not accepted", "not booked", "not chosen", "expired", "abandoned"];
    private static readonly string[] DeclineOptions = ["none", "decline", "declined", "nothing", "nopurchase", "nochoice", "optout", "outside", "outsideoption", "noneofthese"];

    private readonly IdColumn quotes = new(), customers = new(options.KeepsCustomerNames);
    private readonly int[] slots = new int[Enum.GetValues<OfferField>().Length];
    private (long Rows, BadInputException? First) unknownAnswers;
    private bool sawUtc, sawLocal;

    public List<OfferRow> Rows { get; } = [];

    /// <summary>Row by row, a value for each extra column and then for each instrument.</summary>
    public List<double> Extras { get; } = [];

    public NameColumn Options { get; } = new();

    public NameColumn Zones { get; } = new();

    public SkippedLines Skipped { get; private set; }

    public int Customers => customers.Count;

    public IReadOnlyList<string> CustomerNames => customers.Names;

    public void Read(OfferFile file, int number, Action<double> progress, CancellationToken cancellation)
    {
        Array.Fill(slots, -1);
        List<Column> columns = [.. file.Extras, .. file.Instruments];
        foreach ((OfferField field, int place) in file.Places)
        {
            slots[(int)field] = columns.Count;
            columns.Add(field switch
            {
                OfferField.Price or OfferField.Distance => new Column(place, CellKind.Number),
                OfferField.Accepted or OfferField.Available => new Column(place, CellKind.YesNo),
                OfferField.Wait => new Column(place, CellKind.Duration) { SecondsPerUnit = file.SecondsPerWaitUnit ?? secondsPerWaitUnit },
                OfferField.Quote or OfferField.Customer => IdColumn.In(file.Table, place),
                OfferField.Time => new Column(place, CellKind.Time),
                _ => new Column(place, CellKind.Text),
            });
        }

        int before = Rows.Count;
        (unknownAnswers, sawUtc, sawLocal) = (default, false, false);
        Skipped += new SkippedLines(file.Table.LinesAboveHeader, 0, 0, 0, 0);
        foreach (TableBatch batch in file.Table.Read(columns, cancellation))
        {
            if (Rows.Count + batch.Count > MostRows)
            {
                throw new BadInputException(
                    $"The log has more than {Format.Number(MostRows)} rows, which is the limit.", "Fit a sample of its customers, or a shorter period.", file: file.Table.Path);
            }

            for (int row = 0; row < batch.Count; row++)
            {
                Rows.Add(ReadRow(file, number, batch, row));
            }

            Skipped += batch.Skipped;
            progress(batch.Progress);
        }

        if (sawUtc)
        {
            file.Table.Warn(sawLocal ? LocalClock.MixedClocks : "Its times are in UTC, so hours of the day are too. Give --time-zone for local hours.");
        }

        if (unknownAnswers.First is { } fault && unknownAnswers.Rows > Math.Max(MostUnknownShare * (Rows.Count - before), Math.Min(FewRows, (Rows.Count - before) / 4)))
        {
            throw fault;
        }
    }

    private int Slot(OfferField field) => slots[(int)field];

    private OfferRow ReadRow(OfferFile file, int number, TableBatch batch, int row)
    {
        int price = Slot(OfferField.Price), wait = Slot(OfferField.Wait), customer = Slot(OfferField.Customer), quote = Slot(OfferField.Quote);
        bool isWhole = batch.Faults[row] == RowFault.None, isAvailable = Slot(OfferField.Available) is not (>= 0 and int flag) || batch.YesNo(flag, row) != false;
        OfferDrop answerFault = OfferDrop.None;
        Moment moment = Slot(OfferField.Time) is >= 0 and int time ? batch.Columns[time].Times[row] : Moment.Missing;
        var offer = new Offer
        {
            Price = (batch.Number(price, row) ?? double.NaN) / (file.IsInCents ? 100 : 1),
            Wait = wait < 0 ? double.NaN : (batch.Number(wait, row) ?? double.NaN) / secondsPerWaitUnit,
            Accepted = isWhole && isAvailable && Answer(file, batch, row, out answerFault),
            Customer = customer < 0 ? -1 : customers.IdOf(batch, customer, row, scope: 0),
            Option = Slot(OfferField.Option) is >= 0 and int option && isWhole ? Options.IdOf(batch, option, row) : -1,
            Zone = Slot(OfferField.Zone) is >= 0 and int zone && isWhole ? Zones.IdOf(batch, zone, row) : -1,
            Hour = HourOf(moment),
            Time = moment.HasDate ? moment.Milliseconds : 0,
            Distance = Slot(OfferField.Distance) is >= 0 and int distance ? (float)(batch.Number(distance, row) ?? 0) : 0,
        };

        (bool Empty, bool Unreadable) extras = default;
        for (int extra = 0; extra < file.Extras.Count + file.Instruments.Count; extra++)
        {
            Extras.Add(batch.Number(extra, row) ?? 0);
            extras = (extras.Empty || batch.Number(extra, row) is null, extras.Unreadable || batch.IsUnreadable(extra, row));
        }

        bool isDeclineOption = quote >= 0 && !(offer.Price > 0) && Slot(OfferField.Option) is >= 0 and int name
            && DeclineOptions.Contains(ColumnNames.Fold(batch.Text(name, row) ?? batch.Written(name, row)));
        return new OfferRow
        {
            Offer = offer,

            // Files and surveys often number each day's or each person's quotes from 1.
            Quote = quote < 0 ? -1 : quotes.IdOf(batch, quote, row, scope: ((long)number << 32) + offer.Customer + 1),
            IsDeclineOption = isDeclineOption,
            File = number,
            Line = batch.Line(row),
            Drop = !isWhole ? batch.Faults[row] switch { RowFault.CutOff => OfferDrop.CutOff, RowFault.ExtraCells => OfferDrop.ExtraCells, _ => OfferDrop.MissingCells }
                : !isAvailable ? OfferDrop.NotAvailable
                : answerFault != OfferDrop.None || isDeclineOption ? answerFault
                : batch.IsUnreadable(price, row) || extras.Unreadable ? OfferDrop.UnreadableNumber
                : double.IsNaN(offer.Price) ? OfferDrop.NoPrice
                : offer.Price < 0 ? OfferDrop.NegativePrice
                : extras.Empty ? OfferDrop.NoExtra
                : OfferDrop.None,
        };
    }

    private bool Answer(OfferFile file, TableBatch batch, int row, out OfferDrop fault)
    {
        int column = Slot(OfferField.Accepted);
        bool? answer = batch.YesNo(column, row);
        fault = OfferDrop.None;
        if (answer is not null && options.Answers.IsEmpty)
        {
            return answer.Value;
        }

        string written = batch.Written(column, row).Trim(), word = written.ToLowerInvariant();
        if (options.Answers.TryGetValue(word, out bool? meaning))
        {
            answer = meaning;
        }
        else if (batch.IsUnreadable(column, row))
        {
            if (YesWords.Contains(word) || NoWords.Contains(word))
            {
                return YesWords.Contains(word);
            }

            unknownAnswers = (unknownAnswers.Rows + 1, unknownAnswers.First ?? new BadInputException(
                $"{(written.Length == 0 ? "The value" : Format.Quoted(written))} is neither yes nor no, and too many rows are like it to leave them out.",
                "Give one row for each offer. Say what a word means with --answer WORD=yes, no or skip, or name another column with --column accepted=NAME.",
                file.Table.Place(batch.Line(row), file.Places[OfferField.Accepted]),
                file.Table.Path));
            fault = OfferDrop.UnreadableAnswer;
            return false;
        }

        fault = answer is null ? OfferDrop.NoAnswer : OfferDrop.None;
        return answer ?? false;
    }

    private sbyte HourOf(Moment moment)
    {
        (sawUtc, sawLocal) = (sawUtc || moment.IsUtc, sawLocal || (moment.HasDate && !moment.IsUtc));
        return (sbyte)(moment.IsTimeOfDay || (moment.HasDate && !moment.IsDateOnly) ? moment.Milliseconds / Moment.Hour % 24 : -1);
    }
}
