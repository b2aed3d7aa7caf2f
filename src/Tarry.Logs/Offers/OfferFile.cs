using Tarry.Logs.Tables;
using Tarry.Logs.Trips;
using Tarry.Logs.Trips.Columns;
using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>One file of offers: its columns, and the units that its header and first rows show.</summary>
internal sealed class OfferFile
{
    private static readonly Dictionary<OfferField, TripField> SampledAs = new()
    {
        [OfferField.Price] = TripField.Fare,
        [OfferField.Wait] = TripField.Wait,
        [OfferField.Available] = TripField.Cancelled,
        [OfferField.Time] = TripField.RequestTime,
        [OfferField.Distance] = TripField.Distance,
    };

    public OfferFile(Table table, OfferLogOptions options)
    {
        Table = table;

        // The hour of day, which matters most, does not depend on the order of day and month unless instants are converted.
        Table.UsualDateOrder = options.Table.TimeZone is null ? DateOrder.DayFirst : null;
        Side = options.Side ?? OfferColumns.SideOf(Table, options);
        Layout = OfferLayout.Find(Table, options, Side);
        Extras = [.. options.Extras.Select((name, extra) => HasOwn(extra) ? null : NumberColumn(Table, Table.Require(name)))];
        Instruments = [.. options.Instruments.Select(name => NumberColumn(Table, Table.Require(name)))];
        Dictionary<OfferField, int> sampled = SampledAs.Keys.ToDictionary(field => field, field => FirstColumnOf(field)?.Place ?? -1)
            .Where(entry => entry.Value >= 0).ToDictionary();
        var sample = new Sample(Table, sampled.ToDictionary(entry => SampledAs[entry.Key], entry => entry.Value));
        foreach (OfferField field in sampled.Keys)
        {
            RefuseMisfit(field, sample.Misfit(SampledAs[field]), isNeeded: field == OfferField.Price || options.Columns.ContainsKey(field));
        }

        (int pricePlace, string priceName) = FirstColumnOf(OfferField.Price) ?? throw OfferColumns.Missing(Table, OfferField.Price);
        string priceUnit = OfferColumns.UnitOf(OfferField.Price, priceName);
        MinorUnit = UnitWords.IsMinorUnit(priceUnit) ? priceUnit : null;
        string? inCells = options.Where.IsEmpty ? CurrencyOf(sample[TripField.Fare], pricePlace) : null;
        Currency = inCells ?? UnitWords.CurrencyNamed(priceUnit) ?? UnitWords.CurrencySignIn(Table.Header[pricePlace]);
        if (FirstColumnOf(OfferField.Wait) is var (waitPlace, waitName))
        {
            SecondsPerWaitUnit = UnitWords.SecondsIn(OfferColumns.UnitOf(OfferField.Wait, waitName))
                ?? options.SecondsPerWaitUnit
                ?? UnitInCells(sample[TripField.Wait], waitPlace);
        }
    }

    public Table Table { get; }

    public OfferSide Side { get; }

    public OfferLayout Layout { get; }

    public SortedDictionary<OfferField, int> Places => Layout.Places;

    /// <summary>Null for an extra of which each option has its own column.</summary>
    public IReadOnlyList<Column?> Extras { get; }

    public IReadOnlyList<Column> Instruments { get; }

    /// <summary>Such as "cents"; null for whole money.</summary>
    public string? MinorUnit { get; }

    /// <summary>As the prices or their header name it. A column of currencies is read with the rows.</summary>
    public string? Currency { get; }

    public bool HasWaits => FirstColumnOf(OfferField.Wait) is not null;

    /// <summary>Null where nothing names the unit of a bare number.</summary>
    public double? SecondsPerWaitUnit { get; }

    public IReadOnlyList<ColumnUse> Columns =>
    [
        .. Layout.Options.SelectMany(option => option.Fields)
            .Select(entry => KeyValuePair.Create(entry.Key, entry.Value.Place))
            .Concat(Places)
            .OrderBy(entry => entry.Key)
            .Select(entry => new ColumnUse(entry.Key.Key(), Table.Header[entry.Value], UnitOf(entry.Key))),
        .. Extras.Select(extra => extra?.Index).Concat(Layout.Options.SelectMany(option => option.Extras)).OfType<int>()
            .Select(place => new ColumnUse("extra", Table.Header[place])),
        .. Instruments.Select(instrument => new ColumnUse("instrument", Table.Header[instrument.Index])),
        .. (Table.Filter?.Columns ?? []).Select(column => new ColumnUse("where", Table.Header[column.Index])),
    ];

    public IEnumerable<string> UnusedColumns => Table.Header.Where(name => name.Length > 0).Except(Columns.Select(use => use.Column));

    /// <summary>
    /// A file's table, or all of a folder's. A header is told from titles by the known names and by those that the options give.
    /// </summary>
    public static Table[] Open(string path, OfferLogOptions options, Func<string, bool> isKnown)
    {
        string[] given = [.. options.Columns.Values, .. options.Extras, .. options.Instruments];
        HashSet<string> named = [.. given.Select(ColumnNames.Fold).Where(name => name.Length > 0)];
        bool IsKnown(string name) =>
            OfferColumns.IsKnown(name) || OptionColumns.IsKnown(name) || isKnown(name) || named.Contains(ColumnNames.Fold(name));
        Table[] tables = Directory.Exists(path)
            ? [.. TableFiles.Open(path, options.Table, IsKnown).Select(file => file.Table ?? throw NoTable(file))]
            : [Table.Open(path, options.Table, IsKnown)];
        Array.ForEach(tables, table => table.Filter = options.Where.IsEmpty ? null : new RowFilter(table, options.Where));
        return tables;
    }

    public static bool IsOfPay(string path, OfferLogOptions options) =>
        OfferColumns.SideOf(Open(path, options, _ => false)[0], options) == OfferSide.Provider;

    public static Column NumberColumn(Table table, int place)
    {
        var sample = new Sample(table, new Dictionary<TripField, int> { [TripField.Fare] = place, [TripField.Cancelled] = place });
        if (sample.Misfit(TripField.Fare) is not var (line, cause))
        {
            return new Column(place, CellKind.Number);
        }

        return sample.Misfit(TripField.Cancelled) is null ? new Column(place, CellKind.YesNo) : throw new BadInputException(
            cause,
            "An extra column or an instrument holds numbers, or yes and no. Give each category a column of its own.",
            table.Place(line, place),
            table.Path);
    }

    private static BadInputException NoTable(TableFile file) =>
        file.Fault ?? new BadInputException("It holds no table.", "Take it out of the folder.", file: file.Path);

    private bool HasOwn(int extra) => Layout.Options.Any(option => option.Extras[extra] is not null);

    private (int Place, string Name)? FirstColumnOf(OfferField field)
    {
        if (Places.TryGetValue(field, out int place))
        {
            return (place, Table.Header[place]);
        }

        return Layout.Options.FirstOrDefault(option => option.Fields.ContainsKey(field))?.Fields[field];
    }

    private string? UnitOf(OfferField field) => field switch
    {
        OfferField.Price => MinorUnit ?? Currency,
        OfferField.Wait when SecondsPerWaitUnit is { } seconds => new WaitUnit(seconds, IsGuessed: false).Name + "s",
        OfferField.Accepted when Layout.Answers != AnswerKind.YesOrNo => Format.Label(Layout.Answers.ToString()).ToLowerInvariant(),
        _ => null,
    };

    private void RefuseMisfit(OfferField field, (long Line, string Cause)? misfit, bool isNeeded)
    {
        if (misfit is not var (line, cause) || FirstColumnOf(field) is not var (place, _))
        {
            return;
        }

        string remedy = $"Mend the column, or name another with --column {field.Key()}=NAME.";
        if (isNeeded || !Places.Remove(field))
        {
            throw new BadInputException(cause, remedy, Table.Place(line, place), Table.Path);
        }

        Table.Warn($"Column {Format.Quoted(Table.Header[place])} is not read as {field.Key()}: {cause} {remedy}");
    }

    private string? CurrencyOf(IReadOnlyList<Sample.Cell> prices, int place)
    {
        Sample.Cell[] marked =
        [
            .. prices.Where(cell => cell.Number is not null && UnitWords.CurrencyIn(cell.Written) is not null)
                .DistinctBy(cell => UnitWords.CurrencyIn(cell.Written)),
        ];
        return marked switch
        {
            [] => null,
            [var only] => UnitWords.CurrencyIn(only.Written),
            [var first, var second, ..] => throw new BadInputException(
                $"{second.Quoted} is in another currency than {first.Quoted}.",
                "Fit each currency apart.",
                Table.Place(second.Line, place),
                Table.Path),
        };
    }

    private double? UnitInCells(IReadOnlyList<Sample.Cell> waits, int place)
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
                Table.Place(bare.Line, place),
                Table.Path),
            _ => 60,
        };
    }
}
