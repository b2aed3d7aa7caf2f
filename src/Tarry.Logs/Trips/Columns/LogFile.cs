using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>One file of a log, with what its header and first rows show: columns, units, currency and typical sizes.</summary>
internal sealed class LogFile
{
    private const string OneCurrency = "Convert the amounts to one currency, or give --currency if they are in one.";
    private const double TypicalTripSeconds = 900, TypicalWaitSeconds = 300, SecondsPerDistance = 180;

    // No service has a typical trip of so many miles or kilometres.
    private const double LeastTypicalMetres = 500;
    private static readonly (double Seconds, string Name)[] TimeUnits =
        [(1, "seconds"), (60, "minutes"), (3600, "hours"), (1e-3, "milliseconds"), (1e-6, "microseconds"), (1e-9, "nanoseconds")];

    private readonly TripLogOptions options;
    private readonly Dictionary<TripField, double> scales = [];
    private readonly Dictionary<TripField, double> typical = [];
    private readonly Dictionary<TripField, string> unitNames = [];

    public LogFile(Table table, IReadOnlyDictionary<TripField, string> named, TripLogOptions options)
    {
        (Table, this.options, City) = (table, options, CityLayout.Of(table));
        table.UsualDateOrder ??= City is null ? null : DateOrder.MonthFirst;
        (Places, Sample sample) = new ColumnFinder(table, named).Find();
        DistanceUnit = Places.ContainsKey(TripField.Distance) ? FindDistanceUnit(sample) : null;
        Measure(TripField.Distance, sample, 1, DistanceUnit?.Name());
        Currency = options.Currency ?? FindCurrency(sample) ?? (City is null ? null : "USD");
        foreach (TripField field in (TripField[])[TripField.Fare, TripField.Pay])
        {
            bool inCents = UnitWords.IsCents(UnitWord(field));
            Measure(field, sample, inCents ? 0.01 : 1, inCents ? "cents" : Currency);
        }

        TripField start = Places.ContainsKey(TripField.PickupTime) ? TripField.PickupTime : TripField.RequestTime;
        MeasureTime(TripField.Duration, sample, sample.TypicalGap(start, TripField.DropoffTime));
        MeasureTime(TripField.Wait, sample, sample.TypicalGap(TripField.RequestTime, TripField.PickupTime));
        HasRoundedTimes = sample[start].Count >= 20
            && sample[start].Concat(sample[TripField.DropoffTime]).All(cell => cell.Time.Milliseconds % (15 * Moment.Minute) == 0);
    }

    public Table Table { get; }

    public CityLayout? City { get; }

    /// <summary>Each field's place in the header, in the order of the fields.</summary>
    public Dictionary<TripField, int> Places { get; }

    /// <summary>The unit that the file's distances are written in, if anything tells.</summary>
    public DistanceUnit? DistanceUnit { get; }

    public string? Currency { get; }

    /// <summary>Times are in quarters of an hour, too coarse to stand in for a blank duration.</summary>
    public bool HasRoundedTimes { get; }

    /// <summary>The zone whose clock changes the file's wall-clock times follow.</summary>
    public string? TimeZone => options.Table.TimeZone ?? City?.TimeZone;

    /// <summary>What a written 1 stands for: seconds for a length of time, and whole money for cents.</summary>
    public double Scale(TripField field) => scales.GetValueOrDefault(field, 1);

    /// <summary>The median among the first rows, scaled; NaN where they have none.</summary>
    public double Typical(TripField field) => typical.GetValueOrDefault(field, double.NaN);

    public IReadOnlyList<ColumnUse> Uses() =>
        [.. Places.Select(entry => new ColumnUse(entry.Key.Key(), Table.Header[entry.Value], unitNames.GetValueOrDefault(entry.Key)))];

    private string UnitWord(TripField field) => !Places.TryGetValue(field, out int place) ? ""
        : Table.UnitOf(place) ?? FieldNames.Match(Table.Header[place]).Find(match => match.Field == field)?.Unit ?? FieldNames.LastWord(Table.Header[place]);

    private void Measure(TripField field, Sample sample, double scale, string? unit)
    {
        (scales[field], typical[field]) = (scale, scale * sample.Typical(field) ?? double.NaN);
        if (unit is not null)
        {
            unitNames[field] = unit;
        }
    }

    private DistanceUnit? FindDistanceUnit(Sample sample)
    {
        string? inCells = OneOf(
            sample, [TripField.Distance], cell => UnitWords.DistanceNamed(UnitWords.LettersOf(cell))?.Name(), "Convert the distances to one unit.");
        DistanceUnit? unit = UnitWords.DistanceNamed(inCells ?? UnitWord(TripField.Distance))
            ?? (City is null ? options.DistanceUnit : Trips.DistanceUnit.Mile);
        if (unit is null && sample.Typical(TripField.Distance) is >= LeastTypicalMetres and double size)
        {
            Table.Warn($"A typical distance is {Format.Number(size)}, so distances are taken to be in metres. If they are not, give --distance-unit.");
            return Trips.DistanceUnit.Metre;
        }

        return unit;
    }

    private string? FindCurrency(Sample sample) =>
        OneOf(sample, [TripField.Fare, TripField.Pay], UnitWords.CurrencyIn, OneCurrency)
        ?? CurrencyInColumn()
        ?? UnitWords.CurrencyIn(UnitWord(TripField.Fare))
        ?? (Places.TryGetValue(TripField.Fare, out int place) ? UnitWords.CurrencySignIn(Table.Header[place]) : null);

    // Logs of several markets tend to be sorted by market, so the whole column is read.
    private string? CurrencyInColumn()
    {
        int[] places = Table.PlacesOf(name => ColumnNames.Fold(name) is "currency" or "currencycode");
        if (places.Length == 0 || !Places.ContainsKey(TripField.Fare))
        {
            return null;
        }

        string? first = null;
        foreach (TableBatch batch in Table.Read([new Column(places[0], CellKind.Text)]))
        {
            for (int row = 0; row < batch.Count; row++)
            {
                first ??= batch.Text(0, row);
                if (batch.Text(0, row) is { } text && !text.Equals(first, StringComparison.OrdinalIgnoreCase))
                {
                    string cause = $"It has {Format.Quoted(text)}, but earlier rows have {Format.Quoted(first ?? "")}.";
                    throw new BadInputException(cause, OneCurrency, Table.Place(batch.Line(row), places[0]), Table.Path);
                }
            }
        }

        return first is null ? null : UnitWords.CurrencyIn(first) ?? (first.Length == 3 && first.All(char.IsAsciiLetter) ? first.ToUpperInvariant() : null);
    }

    // The one unit that the cells name, if any do.
    private string? OneOf(Sample sample, TripField[] fields, Func<string, string?> unitIn, string remedy)
    {
        string? found = null;
        foreach (TripField field in fields)
        {
            foreach (Sample.Cell cell in sample[field].Where(cell => cell.Number is not null && cell.Written.AsSpan().ContainsAnyExceptInRange(',', '9')))
            {
                string? unit = unitIn(cell.Written);
                found ??= unit;
                if (unit is not null && unit != found)
                {
                    throw new BadInputException(
                        $"{cell.Quoted} is in {unit}, but earlier cells are in {found}.", remedy, Table.Place(cell.Line, Places[field]), Table.Path);
                }
            }
        }

        return found;
    }

    private void MeasureTime(TripField field, Sample sample, double? betweenTimes)
    {
        double? bare = Sample.Typical(sample[field].Where(cell => cell.IsBare).Select(cell => cell.Number));
        double? stated = UnitWords.SecondsIn(UnitWord(field)) ?? options.DurationUnit?.TotalSeconds;
        double? twoParts = Sample.Typical(sample[field].Where(cell => cell.HasTwoParts).Select(cell => cell.Number));
        double unit = stated
            ?? (bare is { } size ? JudgeTimeUnit(field, size, betweenTimes) : twoParts is { } least ? JudgeTwoParts(field, least, betweenTimes) : 1);
        Measure(field, sample, unit, (bare ?? twoParts ?? stated) is null ? null : Array.Find(TimeUnits, known => known.Seconds == unit).Name);
        typical[field] = Sample.Typical(sample[field]
            .Select(cell => cell.Number * (cell.IsBare ? unit : cell.HasTwoParts && unit == 3600 ? 60 : 1))) ?? betweenTimes ?? double.NaN;
    }

    // 0:25 is 25 seconds or 25 minutes.
    private double JudgeTwoParts(TripField field, double asSeconds, double? betweenTimes)
    {
        bool hours = asSeconds * Math.Sqrt(60) < (betweenTimes ?? (field == TripField.Duration ? TypicalTripSeconds : TypicalWaitSeconds));
        if (betweenTimes is null)
        {
            Table.Warn($"Column {Format.Quoted(Table.Header[Places[field]])} is taken to hold "
                + $"{(hours ? "hours and minutes" : "minutes and seconds")}. If it does not, give --duration-unit.");
        }

        return hours ? 3600 : 60;
    }

    // Units lie 60 or more times apart, so even a rough idea of the length tells them apart.
    private double JudgeTimeUnit(TripField field, double size, double? betweenTimes)
    {
        double byDistance = SecondsPerDistance * Typical(TripField.Distance) * (DistanceUnit == Trips.DistanceUnit.Metre ? 0.001 : 1);
        double? expected = betweenTimes ?? (field == TripField.Duration && byDistance > 0 ? byDistance : null);
        string column = Format.Quoted(Table.Header[Places[field]]);
        if (expected is null && (field == TripField.Duration ? size is > 90 and < 180 : size is > 30 and < 60))
        {
            throw new BadInputException(
                $"A typical value is {Format.Number(size)}, which may be seconds or minutes.",
                "Give --duration-unit seconds or --duration-unit minutes.",
                $"column {column}",
                Table.Path);
        }

        double wanted = expected ?? (field == TripField.Duration ? TypicalTripSeconds : TypicalWaitSeconds);
        (double seconds, string name) = TimeUnits.MinBy(unit => Math.Abs(Math.Log(size * unit.Seconds / wanted)));
        if (betweenTimes is null)
        {
            Table.Warn($"Column {column} names no unit. A typical value is {Format.Number(size)}, so it is taken to be in {name}. If it is not, "
                + "give --duration-unit.");
        }

        return seconds;
    }
}
