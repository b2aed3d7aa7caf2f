using Tarry.Logs.Tables;
using Tarry.Logs.Trips;
using Tarry.Logs.Trips.Columns;
using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>One file of offers: its columns, and the units that its header and first rows show.</summary>
internal sealed class OfferFile
{
    public OfferFile(string path, OfferLogOptions options)
    {
        string[] given = [.. options.Columns.Values, .. options.Extras, .. options.Instruments];
        HashSet<string> named = [.. given.Select(ColumnNames.Fold).Where(name => name.Length > 0)];
        Table = Table.Open(path, options.Table, name => OfferColumns.IsKnown(name) || named.Contains(ColumnNames.Fold(name)));

        // The hour of day, which matters most, does not depend on the order of day and month unless instants are converted.
        Table.UsualDateOrder = options.Table.TimeZone is null ? DateOrder.DayFirst : null;
        int[] extras = [.. options.Extras.Concat(options.Instruments).Select(Table.Require)];
        Places = OfferColumns.Find(Table, options, extras);
        Extras = [.. extras.Take(options.Extras.Count).Select(NumberColumn)];
        Instruments = [.. extras.Skip(options.Extras.Count).Select(NumberColumn)];

        (OfferField Field, TripField ReadAs)[] sampled =
        [
            (OfferField.Price, TripField.Fare), (OfferField.Wait, TripField.Wait), (OfferField.Available, TripField.Cancelled),
            (OfferField.Time, TripField.RequestTime), (OfferField.Distance, TripField.Distance),
        ];
        sampled = [.. sampled.Where(entry => Places.ContainsKey(entry.Field))];
        var sample = new Sample(Table, sampled.ToDictionary(entry => entry.ReadAs, entry => Places[entry.Field]));
        foreach ((OfferField field, TripField readAs) in sampled)
        {
            RefuseMisfit(field, sample.Misfit(readAs), isNeeded: field == OfferField.Price || options.Columns.ContainsKey(field));
        }

        string priceName = Table.Header[Places[OfferField.Price]], priceUnit = OfferColumns.UnitOf(OfferField.Price, priceName);
        IsInCents = UnitWords.IsCents(priceUnit);
        Currency = CurrencyOf(sample[TripField.Fare]) ?? UnitWords.CurrencyNamed(priceUnit) ?? UnitWords.CurrencySignIn(priceName);
        SecondsPerWaitUnit = Places.TryGetValue(OfferField.Wait, out int wait)
            ? UnitWords.SecondsIn(OfferColumns.UnitOf(OfferField.Wait, Table.Header[wait])) ?? options.SecondsPerWaitUnit ?? UnitInCells(sample[TripField.Wait])
            : null;
    }

    public Table Table { get; }

    public SortedDictionary<OfferField, int> Places { get; }

    public IReadOnlyList<Column> Extras { get; }

    public IReadOnlyList<Column> Instruments { get; }

    public bool IsInCents { get; }

    public string? Currency { get; }

    /// <summary>Null where nothing names the unit of a bare number.</summary>
    public double? SecondsPerWaitUnit { get; }

    public IReadOnlyList<ColumnUse> Columns =>
    [
        .. Places.Select(entry => new ColumnUse(entry.Key.Key(), Table.Header[entry.Value], UnitOf(entry.Key))),
        .. Extras.Select(extra => new ColumnUse("extra", Table.Header[extra.Index])),
        .. Instruments.Select(instrument => new ColumnUse("instrument", Table.Header[instrument.Index])),
    ];

    public IEnumerable<string> UnusedColumns =>
        Table.Header.Where(name => name.Length > 0).Except(Columns.Select(use => use.Column));

    private string? UnitOf(OfferField field) => field switch
    {
        OfferField.Price => IsInCents ? "cents" : Currency,
        OfferField.Wait when SecondsPerWaitUnit is { } seconds => new WaitUnit(seconds, IsGuessed: false).Name + "s",
        _ => null,
    };

    private void RefuseMisfit(OfferField field, (long Line, string Cause)? misfit, bool isNeeded)
    {
        if (misfit is not var (line, cause))
        {
            return;
        }

        int place = Places[field];
        string remedy = $"Mend the column, or name another with --column {field.Key()}=NAME.";
        Table.Warn(isNeeded
            ? throw new BadInputException(cause, remedy, Table.Place(line, place), Table.Path)
            : $"Column {Format.Quoted(Table.Header[place])} is not read as {field.Key()}: {cause} {remedy}");
        Places.Remove(field);
    }

    private Column NumberColumn(int place)
    {
        var sample = new Sample(Table, new Dictionary<TripField, int> { [TripField.Fare] = place, [TripField.Cancelled] = place });
        return sample.Misfit(TripField.Fare) is not var (line, cause) ? new Column(place, CellKind.Number)
            : sample.Misfit(TripField.Cancelled) is null ? new Column(place, CellKind.YesNo)
            : throw new BadInputException(cause, "An extra column or an instrument holds numbers, or yes and no. Give each category a column of its own.", Table.Place(line, place), Table.Path);
    }

    private string? CurrencyOf(IReadOnlyList<Sample.Cell> prices)
    {
        Sample.Cell[] marked = [.. prices.Where(cell => cell.Number is not null && UnitWords.CurrencyIn(cell.Written) is not null).DistinctBy(cell => UnitWords.CurrencyIn(cell.Written))];
        return marked switch
        {
            [] => null,
            [var only] => UnitWords.CurrencyIn(only.Written),
            [var first, var second, ..] => throw new BadInputException(
                $"{second.Quoted} is in another currency than {first.Quoted}.", "Fit each currency apart.", Table.Place(second.Line, Places[OfferField.Price]), Table.Path),
        };
    }

    private double? UnitInCells(IReadOnlyList<Sample.Cell> waits)
    {
        Sample.Cell[] withUnits = [.. waits.Where(cell => cell is { Number: > 0, IsBare: false })];
        double?[] units = [.. withUnits.Select(cell => UnitWords.SecondsIn(UnitWords.LettersOf(cell.Written))).Distinct()];
        return units switch
        {
            [] => null,
            [{ } only] => only,
            _ when waits.FirstOrDefault(cell => cell.IsBare) is { } bare => throw new BadInputException(
                $"{bare.Quoted} names no unit, while {withUnits[0].Quoted} does.",
                "Give --wait-unit seconds, minutes or hours.",
                Table.Place(bare.Line, Places[OfferField.Wait]),
                Table.Path),
            _ => 60,
        };
    }
}
