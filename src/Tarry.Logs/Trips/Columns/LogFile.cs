using Tarry.Logs.Tables;

namespace Tarry.Logs.Trips.Columns;

/// <summary>
/// What a written 1 stands for, the median among the first rows in those terms (NaN if they have none), and the unit's name.
/// </summary>
internal sealed record FieldScale(double Scale, double Typical, string? Unit);

/// <summary>One file of a log, with what its header and first rows show: columns, clocks, units, currency and typical sizes.</summary>
internal sealed class LogFile
{
    private readonly ColumnChoice choice;
    private readonly Dictionary<TripField, FieldScale> scales;

    public LogFile(LogSource source)
    {
        Table = source.Table;
        Header = source.Header;
        Table.UsualDateOrder ??= City is null ? null : DateOrder.MonthFirst;
        (choice, Sample own) = new ColumnFinder(source).Find();
        Sample sample = source.Shared?.For(Table, choice.Places) ?? own;
        Points = FilePoints.Of(choice, own);
        Dates = StandInDates.Of(choice, own);
        Places = choice.Places;
        Clocks = new FileClocks(choice, own);
        Grain = new RowGrain(choice, sample);
        var lengths = new LengthUnits(choice, sample);
        var money = new MoneyUnits(choice, own, sample, lengths.Scales[TripField.Duration].Typical);
        scales = new Dictionary<TripField, FieldScale>(lengths.Scales) { [TripField.Fare] = money.Fare, [TripField.Pay] = money.Pay };
        DistanceUnit = lengths.DistanceUnit;
        HasUsableWaits = lengths.HasUsableWaits;
        Currency = money.Currency;
        HasFreeTrips = money.HasFreeTrips;
        TripField start = Places.ContainsKey(TripField.PickupTime) ? TripField.PickupTime : TripField.RequestTime;
        HasRoundedTimes = sample[start].Count >= 20
            && sample[start].Concat(sample[TripField.DropoffTime]).All(cell => cell.Time.Milliseconds % (15 * Moment.Minute) == 0);
    }

    public LogSource Source => choice.Source;

    public Table Table { get; }

    public LogHeader Header { get; }

    public CityLayout? City => Header.City;

    /// <summary>Each field's place in the header, in the order of the fields.</summary>
    public Dictionary<TripField, int> Places { get; }

    /// <summary>The places of the tips, tolls and taxes that are taken off the fare.</summary>
    public IReadOnlyList<int> FareExtras => choice.FareExtras;

    public FileClocks Clocks { get; }

    /// <summary>Null where the file has dates of its own.</summary>
    public StandInDates? Dates { get; }

    public FilePoints Points { get; }

    public RowGrain Grain { get; }

    /// <summary>The unit that the file's distances are written in, if anything tells.</summary>
    public DistanceUnit? DistanceUnit { get; }

    public string? Currency { get; }

    /// <summary>A refund has a count or a fare below 0, which some formats can rule out before any row is read.</summary>
    public bool MayHaveRefunds => Places.ContainsKey(TripField.Count)
        || (Places.TryGetValue(TripField.Fare, out int fare) && (FareExtras.Count > 0 || Table.MayBeNegative(fare)));

    /// <summary>Times are in quarters of an hour, too coarse to stand in for a blank duration.</summary>
    public bool HasRoundedTimes { get; }

    /// <summary>False where the time from request to pickup is no wait for a provider.</summary>
    public bool HasUsableWaits { get; }

    /// <summary>A fare of zero is a price here, and no fault.</summary>
    public bool HasFreeTrips { get; }

    /// <summary>Days up to 12 have changed places with their months. Only a pass over all rows can show it.</summary>
    public bool HasSwappedDates { get; set; }

    /// <summary>What a written 1 stands for: seconds for a length of time, and whole money for cents.</summary>
    public double Scale(TripField field) => scales[field].Scale;

    /// <summary>The median among the first rows, scaled; NaN where they have none.</summary>
    public double Typical(TripField field) => scales[field].Typical;

    public IReadOnlyList<ColumnUse> Uses() => [.. Places.Select(entry =>
        new ColumnUse(entry.Key.Key(), Table.Header[entry.Value], UnitOf(entry.Key)) { Certainty = choice.CertaintyOf(entry.Key) })];

    private string? UnitOf(TripField field)
    {
        string?[] parts =
        [
            scales.GetValueOrDefault(field)?.Unit ?? Clocks.NameOfClock(field),
            field == TripField.Fare && FareExtras.Count > 0
                ? "less " + string.Join(" and ", FareExtras.Select(place => Table.Header[place]))
                : null,
            Grain.Totals.Contains(field) ? "in all" : null,
        ];
        return string.Join(", ", parts.OfType<string>()) is not "" and var unit ? unit : null;
    }
}
