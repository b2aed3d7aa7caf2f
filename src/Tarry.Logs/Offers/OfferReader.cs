using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Columns;
using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>Reads the rows of one file, and marks those that cannot be used on their own account.</summary>
internal sealed class OfferReader
{
    private readonly OfferFile file;
    private readonly int fileNumber;
    private readonly OfferRows read;
    private readonly double secondsPerWaitUnit;
    private readonly AnswerReader answers;
    private readonly List<Column> columns = [];

    // One, or one for each option that has columns of its own.
    private readonly Slots[] offersInARow;
    private string? lastCurrency;
    private bool sawUtc, sawLocal;

    public OfferReader(OfferFile file, int fileNumber, OfferLogOptions options, double secondsPerWaitUnit, OfferRows read)
    {
        this.file = file;
        this.fileNumber = fileNumber;
        this.read = read;
        this.secondsPerWaitUnit = secondsPerWaitUnit;
        answers = new AnswerReader(file, options);
        offersInARow = file.Layout.Options.Count == 0 ? [SlotsFor(null)] : [.. file.Layout.Options.Select(SlotsFor)];
    }

    public static OfferDrop DropFor(RowFault fault) => fault switch
    {
        RowFault.None => OfferDrop.None,
        RowFault.NotChosen => OfferDrop.NotChosen,
        RowFault.CutOff => OfferDrop.CutOff,
        RowFault.ExtraCells => OfferDrop.ExtraCells,
        _ => OfferDrop.MissingCells,
    };

    public void Read(Action<double> progress, CancellationToken cancellation)
    {
        long lines = 0;
        read.Skipped += new SkippedLines(file.Table.LinesAboveHeader, 0, 0, 0, 0);
        foreach (TableBatch batch in file.Table.Read(columns, cancellation))
        {
            if (read.Rows.Count + ((long)batch.Count * offersInARow.Length) > OfferRows.Most)
            {
                throw new BadInputException(
                    $"The log has more than {Format.Number(OfferRows.Most)} rows, which is the limit.",
                    "Fit a sample of its customers, or a shorter period.",
                    file: file.Table.Path);
            }

            for (int row = 0; row < batch.Count; row++)
            {
                lines += ReadLine(batch, row) ? 1 : 0;
            }

            read.Skipped += batch.Skipped;
            progress(batch.Progress);
        }

        if (sawUtc)
        {
            file.Table.Warn(
                sawLocal ? LocalClock.MixedClocks : "Its times are in UTC, so hours of the day are too. Give --time-zone for local hours.");
        }

        answers.RequireFewUnknown(lines);
    }

    private Slots SlotsFor(OptionColumns? option)
    {
        int SlotOf(Column? column)
        {
            if (column is not null && !columns.Contains(column))
            {
                columns.Add(column);
            }

            return column is null ? -1 : columns.IndexOf(column);
        }

        int FieldSlot(OfferField field)
        {
            if (option is not null && option.Fields.TryGetValue(field, out (int Place, string) own) && !file.Places.ContainsKey(field))
            {
                return SlotOf(ColumnFor(field, own.Place));
            }

            return file.Places.TryGetValue(field, out int place) ? SlotOf(ColumnFor(field, place)) : -1;
        }

        Column? OwnExtra(int extra) => option?.Extras[extra] is { } place ? OfferFile.NumberColumn(file.Table, place) : null;
        int[] numbers = [.. file.Extras.Select((shared, extra) => shared ?? OwnExtra(extra)).Concat(file.Instruments).Select(SlotOf)];
        return new Slots(
            [.. Enum.GetValues<OfferField>().Select(FieldSlot)], numbers, option is null ? -1 : read.Options.IdOf(option.Name));
    }

    private Column ColumnFor(OfferField field, int place) => field switch
    {
        OfferField.Accepted when file.Layout.Answers == AnswerKind.OptionName => new Column(place, CellKind.Text),
        OfferField.Accepted when file.Layout.Answers != AnswerKind.YesOrNo => new Column(place, CellKind.Number),
        OfferField.Price or OfferField.Distance or OfferField.Count or OfferField.Declined => new Column(place, CellKind.Number),
        OfferField.Accepted or OfferField.Available => new Column(place, CellKind.YesNo),
        OfferField.Wait => new Column(place, CellKind.Duration) { SecondsPerUnit = file.SecondsPerWaitUnit ?? secondsPerWaitUnit },
        OfferField.Quote or OfferField.Customer => IdColumn.In(file.Table, place),
        OfferField.Latitude => new Column(place, CellKind.Latitude),
        OfferField.Longitude => new Column(place, CellKind.Longitude),
        OfferField.Time => new Column(place, CellKind.Time),
        _ => new Column(place, CellKind.Text),
    };

    /// <summary>Says whether the line was whole and picked.</summary>
    private bool ReadLine(TableBatch batch, int row)
    {
        OfferDrop drop = DropFor(batch.Faults[row]);
        Slots first = offersInARow[0];
        if (drop == OfferDrop.None && first[OfferField.Currency] is >= 0 and int currency)
        {
            NoteCurrency(batch, currency, row);
        }

        if (file.Layout.Options.Count > 0)
        {
            ReadOptions(batch, row, drop);
            return drop == OfferDrop.None;
        }

        OfferRow offer = ReadTerms(batch, row, first, drop);
        if (file.Layout.Answers != AnswerKind.YesOrNo)
        {
            ReadCounts(batch, row, offer);
            return drop == OfferDrop.None;
        }

        ReadAnswer(batch, row, first, ref offer);
        if (first[OfferField.Count] is >= 0 and int count)
        {
            SetCount(ref offer, batch.Number(count, row));
        }

        Add(offer, batch, row, first);
        return drop == OfferDrop.None;
    }

    private void ReadAnswer(TableBatch batch, int row, Slots slots, ref OfferRow offer)
    {
        if (offer.Drop is OfferDrop.None or > OfferDrop.UnreadableAnswer)
        {
            offer.Offer.Accepted = answers.YesOrNo(batch, slots[OfferField.Accepted], row, out OfferDrop fault);
            offer.Drop = fault == OfferDrop.None ? offer.Drop : fault;
        }
    }

    private void ReadOptions(TableBatch batch, int row, OfferDrop drop)
    {
        bool isNamed = file.Layout.Answers == AnswerKind.OptionName;
        int taken = isNamed && drop == OfferDrop.None
            ? answers.OptionTaken(batch, offersInARow[0][OfferField.Accepted], row, out drop)
            : -1;
        int quote = read.Quotes.Another();
        for (int option = 0; option < offersInARow.Length; option++)
        {
            Slots slots = offersInARow[option];
            OfferRow offer = ReadTerms(batch, row, slots, drop) with { Quote = quote, SharesLine = option > 0 };
            offer.Offer.Accepted = option == taken;
            if (!isNamed)
            {
                ReadAnswer(batch, row, slots, ref offer);
            }

            // An option without a column of waits, such as one's own car, has none.
            offer.Offer.Wait = slots[OfferField.Wait] < 0 && file.HasWaits ? 0 : offer.Offer.Wait;
            offer.Drop = (offer.Drop, offer.Offer.Accepted) switch
            {
                (OfferDrop.NoPrice, false) => OfferDrop.NotAvailable,
                (OfferDrop.NotAvailable, true) => OfferDrop.UnreadableAnswer,
                _ => offer.Drop,
            };
            Add(offer, batch, row, slots);
        }
    }

    /// <summary>A line of counts becomes a row for those who accepted and a row for those who did not.</summary>
    private void ReadCounts(TableBatch batch, int row, OfferRow offer)
    {
        Slots slots = offersInARow[0];
        double? answer = batch.Number(slots[OfferField.Accepted], row);
        double? total = slots[OfferField.Count] >= 0
            ? batch.Number(slots[OfferField.Count], row)
            : answer + batch.Number(slots[OfferField.Declined], row);
        double? accepted = file.Layout.Answers switch
        {
            AnswerKind.Number => answer,
            AnswerKind.Percent => Math.Round(answer * total / 100 ?? double.NaN),
            _ => Math.Round(answer * total ?? double.NaN),
        };
        if (!(accepted >= 0 && accepted <= total && total > 0))
        {
            SetCount(ref offer, null);
            Add(offer, batch, row, slots);
            return;
        }

        (bool IsYes, double Count)[] parts = [(true, accepted.Value), (false, total.Value - accepted.Value)];
        foreach ((bool isYes, double count) in parts.Where(part => part.Count > 0))
        {
            offer.Offer.Accepted = isYes;
            SetCount(ref offer, count);
            Add(offer, batch, row, slots);
            offer.SharesLine = true;
        }
    }

    private static void SetCount(ref OfferRow offer, double? count)
    {
        if (count is >= 1 and <= int.MaxValue && double.IsInteger(count.Value))
        {
            offer.Offer.Count = (int)count.Value;
        }
        else if (offer.Drop == OfferDrop.None)
        {
            offer.Drop = OfferDrop.NoCount;
        }
    }

    private void Add(in OfferRow offer, TableBatch batch, int row, Slots slots)
    {
        read.Rows.Add(offer);
        foreach (int slot in slots.Numbers)
        {
            read.Extras.Add(slot < 0 ? 0 : batch.Number(slot, row) ?? 0);
        }
    }

    /// <summary>All but the answer.</summary>
    private OfferRow ReadTerms(TableBatch batch, int row, Slots slots, OfferDrop drop)
    {
        int wait = slots[OfferField.Wait];
        int customer = slots[OfferField.Customer];
        int quote = slots[OfferField.Quote];
        int option = slots[OfferField.Option];
        bool isWhole = batch.Faults[row] == RowFault.None;
        Moment moment = slots[OfferField.Time] is >= 0 and int time ? batch.Columns[time].Times[row] : Moment.Missing;
        float? Measure(OfferField field) => slots[field] is >= 0 and int slot ? (float?)batch.Number(slot, row) : null;
        double unitsInAWhole = file.MinorUnit is { } minor ? Math.Round(1 / UnitWords.WorthOf(minor, read.Currency)) : 1;
        var offer = new Offer
        {
            Price = (batch.Number(slots[OfferField.Price], row) ?? double.NaN) / unitsInAWhole,
            Wait = wait < 0 ? double.NaN : (batch.Number(wait, row) ?? double.NaN) / secondsPerWaitUnit,
            Customer = customer < 0 ? -1 : read.Customers.IdOf(batch, customer, row, scope: 0),
            Option = option >= 0 && isWhole ? read.Options.IdOf(batch.Text(option, row)) : slots.Option,
            Zone = slots[OfferField.Zone] is >= 0 and int zone && isWhole ? read.Zones.IdOf(batch.Text(zone, row)) : -1,
            Hour = HourOf(moment),
            Time = moment.HasDate ? moment.Milliseconds : 0,
            Distance = Measure(OfferField.Distance) ?? 0,
            Latitude = Measure(OfferField.Latitude) ?? float.NaN,
            Longitude = Measure(OfferField.Longitude) ?? float.NaN,
        };
        bool isDeclineOption = quote >= 0 && !(offer.Price > 0) && option >= 0
            && AnswerReader.IsDeclineOption(batch.Text(option, row) ?? batch.Written(option, row));
        if (drop == OfferDrop.None && slots[OfferField.Available] is >= 0 and int available && batch.YesNo(available, row) == false)
        {
            drop = OfferDrop.NotAvailable;
        }

        return new OfferRow
        {
            Offer = offer,

            // Files and surveys often number each day's or each person's quotes from 1.
            Quote = quote < 0 || drop == OfferDrop.NotChosen
                ? -1
                : read.Quotes.IdOf(batch, quote, row, ((long)fileNumber << 32) + offer.Customer + 1),
            IsDeclineOption = isDeclineOption,
            File = fileNumber,
            Line = batch.Line(row),
            Drop = drop != OfferDrop.None || isDeclineOption ? drop : FaultOfNumbers(batch, row, slots, offer.Price),
        };
    }

    private static OfferDrop FaultOfNumbers(TableBatch batch, int row, Slots slots, double price)
    {
        bool isUnreadable = batch.IsUnreadable(slots[OfferField.Price], row);
        bool lacksExtra = false;
        foreach (int slot in slots.Numbers)
        {
            isUnreadable |= slot >= 0 && batch.IsUnreadable(slot, row);
            lacksExtra |= slot >= 0 && batch.Number(slot, row) is null;
        }

        return price switch
        {
            _ when isUnreadable => OfferDrop.UnreadableNumber,
            double.NaN => OfferDrop.NoPrice,
            < 0 => OfferDrop.NegativePrice,
            _ => lacksExtra ? OfferDrop.NoExtra : OfferDrop.None,
        };
    }

    private void NoteCurrency(TableBatch batch, int column, int row)
    {
        if (batch.Text(column, row) is not { } written || ReferenceEquals(written, lastCurrency))
        {
            return;
        }

        lastCurrency = written;
        string currency = UnitWords.CurrencyIn(written) ?? written.ToUpperInvariant();
        if ((read.Currency ??= currency) != currency)
        {
            int place = file.Places[OfferField.Currency];
            throw new BadInputException(
                $"The offers are in more than one currency: {Format.Quoted(read.Currency)} and {Format.Quoted(currency)}.",
                $"Pick one, as with --where {Format.Quoted($"{file.Table.Header[place]}={written}")}.",
                file.Table.Place(batch.Line(row), place),
                file.Table.Path);
        }
    }

    private sbyte HourOf(Moment moment)
    {
        sawUtc |= moment.IsUtc;
        sawLocal |= moment.HasDate && !moment.IsUtc;
        return (sbyte)(moment.IsTimeOfDay || (moment.HasDate && !moment.IsDateOnly) ? moment.Milliseconds / Moment.Hour % 24 : -1);
    }

    /// <summary>Where one offer's cells are in a batch; −1 for those that it lacks.</summary>
    private sealed record Slots(int[] Fields, int[] Numbers, int Option)
    {
        public int this[OfferField field] => Fields[(int)field];
    }
}
