using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>Finds the units of a file's distances, durations and waits, and checks them against each other.</summary>
internal sealed class LengthUnits
{
    private const double TypicalTripSeconds = 900, TypicalWaitSeconds = 300, SecondsPerDistance = 180;

    // No service has a typical trip of so many miles or kilometres.
    private const double LeastTypicalMetres = 500;
    private const double SlowestKilometresPerHour = 1.5, FastestKilometresPerHour = 130;
    private const double LongestTypicalWaitSeconds = 3600;
    private const int FewestRows = 20;

    private static readonly (double Seconds, string Name)[] TimeUnits =
        [(1, "seconds"), (60, "minutes"), (3600, "hours"), (1e-3, "milliseconds"), (1e-6, "microseconds"), (1e-9, "nanoseconds")];

    private readonly ColumnChoice choice;
    private readonly Sample sample;
    private readonly Table table;
    private readonly TripLogOptions options;

    public LengthUnits(ColumnChoice choice, Sample sample)
    {
        this.choice = choice;
        this.sample = sample;
        table = choice.Source.Table;
        options = choice.Source.Options;
        DistanceUnit = choice.Has(TripField.Distance) ? FindDistanceUnit() : null;
        TripField start = choice.Has(TripField.PickupTime) ? TripField.PickupTime : TripField.RequestTime;
        MeasureTime(TripField.Duration, sample.TypicalGap(start, TripField.DropoffTime));
        MeasureTime(TripField.Wait, sample.TypicalGap(TripField.RequestTime, TripField.PickupTime));
        CheckSpeed();
        Scales[TripField.Distance] = new FieldScale(1, TypicalDistance, DistanceUnit?.Name());
        HasUsableWaits = CheckWaits();
    }

    public DistanceUnit? DistanceUnit { get; private set; }

    public Dictionary<TripField, FieldScale> Scales { get; } = [];

    public bool HasUsableWaits { get; }

    private double TypicalDistance => sample.Typical(TripField.Distance) ?? double.NaN;

    private string Quoted(TripField field) => choice.Quoted(choice[field].GetValueOrDefault());

    private DistanceUnit? FindDistanceUnit()
    {
        // A cell in metres has been read as kilometres.
        static string? UnitIn(string cell) =>
            UnitWords.LettersOf(cell) is "m" ? "km" : UnitWords.DistanceNamed(UnitWords.LettersOf(cell))?.Name();
        string? inCells = choice.OneUnitIn(sample, [TripField.Distance], UnitIn, "Convert the distances to one unit.");
        DistanceUnit? unit = UnitWords.DistanceNamed(inCells ?? choice.UnitWord(TripField.Distance))
            ?? (choice.Header.City is null ? options.DistanceUnit : Trips.DistanceUnit.Mile);
        if (unit is null && TypicalDistance >= LeastTypicalMetres)
        {
            table.Warn($"A typical distance is {Format.Number(TypicalDistance)}, so distances are taken to be in metres. "
                + "If they are not, give --distance-unit.");
            return Trips.DistanceUnit.Metre;
        }

        return unit;
    }

    private void MeasureTime(TripField field, double? betweenTimes)
    {
        double? bare = Sample.Typical(sample[field].Where(cell => cell.IsBare).Select(cell => cell.Number));
        double? twoParts = Sample.Typical(sample[field].Where(cell => cell.HasTwoParts).Select(cell => cell.Number));
        double? named = UnitWords.SecondsIn(choice.UnitWord(field));
        double? stated = named is { } seconds
            ? UnlessTimesDisagree(field, seconds, bare, betweenTimes)
            : options.DurationUnit?.TotalSeconds;
        double unit = stated ?? (bare, twoParts) switch
        {
            ({ } size, _) => JudgeTimeUnit(field, size, betweenTimes),
            (_, { } least) => JudgeTwoParts(field, least, betweenTimes),
            _ => 1,
        };
        double? InSeconds(Sample.Cell cell) => cell.Number * (cell.IsBare ? unit : 1) * (cell.HasTwoParts && unit == 3600 ? 60 : 1);
        string? name = (bare ?? twoParts ?? stated) is null ? null : Array.Find(TimeUnits, known => known.Seconds == unit).Name;
        Scales[field] = new FieldScale(unit, Sample.Typical(sample[field].Select(InSeconds)) ?? betweenTimes ?? double.NaN, name);
    }

    // A name may be wrong, but times that give the same length in another unit are not.
    private double UnlessTimesDisagree(TripField field, double named, double? size, double? betweenTimes)
    {
        (double seconds, string name) = Array.Find(TimeUnits, unit => size * unit.Seconds / betweenTimes is > 0.8 and < 1.25);
        if (name is null || seconds == named || sample[field].Count < FewestRows)
        {
            return named;
        }

        table.Warn($"Column {Quoted(field)} names another unit, but the times in its rows show it to be in {name}, and so it is read.");
        return seconds;
    }

    // 0:25 is 25 seconds or 25 minutes.
    private double JudgeTwoParts(TripField field, double asSeconds, double? betweenTimes)
    {
        bool hours = asSeconds * Math.Sqrt(60) < (betweenTimes ?? (field == TripField.Duration ? TypicalTripSeconds : TypicalWaitSeconds));
        if (betweenTimes is null)
        {
            table.Warn($"Column {Quoted(field)} is taken to hold "
                + $"{(hours ? "hours and minutes" : "minutes and seconds")}. If it does not, give --duration-unit.");
        }

        return hours ? 3600 : 60;
    }

    // Units lie 60 or more times apart, so even a rough idea of the length tells them apart.
    private double JudgeTimeUnit(TripField field, double size, double? betweenTimes)
    {
        double byDistance = SecondsPerDistance * TypicalDistance * (DistanceUnit == Trips.DistanceUnit.Metre ? 0.001 : 1);
        double? expected = betweenTimes ?? (field == TripField.Duration && byDistance > 0 ? byDistance : null);
        string column = Quoted(field);
        if (expected is null && (field == TripField.Duration ? size is > 90 and < 180 : size is > 30 and < 60))
        {
            throw new BadInputException(
                $"A typical value is {Format.Number(size)}, which may be seconds or minutes.",
                "Give --duration-unit seconds or --duration-unit minutes.",
                $"column {column}",
                table.Path);
        }

        double wanted = expected ?? (field == TripField.Duration ? TypicalTripSeconds : TypicalWaitSeconds);
        (double seconds, string name) = TimeUnits.MinBy(unit => Math.Abs(Math.Log(size * unit.Seconds / wanted)));
        if (betweenTimes is null)
        {
            table.Warn($"Column {column} names no unit. A typical value is {Format.Number(size)}, so it is taken to be in {name}. "
                + "If it is not, give --duration-unit.");
        }

        return seconds;
    }

    private void CheckSpeed()
    {
        double hours = Scales[TripField.Duration].Typical / 3600;
        double kilometres = TypicalDistance * (DistanceUnit?.Kilometres() ?? 1);
        double speed = kilometres / hours;

        // A long way at a high speed is a train or a plane, and a rented bike may stand still for hours.
        bool isTooFast = speed > FastestKilometresPerHour && (hours < 0.5 || speed > 1000);
        bool isTooSlow = speed < SlowestKilometresPerHour && !choice.Header.IsOfRentals;
        if (sample[TripField.Distance].Count < FewestRows || !(isTooFast || isTooSlow))
        {
            return;
        }

        if (TypicalDistance >= LeastTypicalMetres
            && TypicalDistance / 1000 / hours is > SlowestKilometresPerHour and < FastestKilometresPerHour)
        {
            table.Warn($"Column {Quoted(TripField.Distance)} is read as metres: in its stated unit, "
                + $"a typical trip would have a speed of {Format.Number(speed, 3)} km/h.");
            DistanceUnit = Trips.DistanceUnit.Metre;
            return;
        }

        // No trip is typically over within a minute, and no short one lasts five hours.
        FieldScale duration = Scales[TripField.Duration];
        (double factor, string unit) = duration.Scale == 1 ? (60, "minutes") : (1.0 / 60, "seconds");
        bool isAbsurd = (duration.Scale == 1 && duration.Typical < 60) || (duration.Scale == 60 && hours > 5);
        if (choice.Has(TripField.Duration) && options.DurationUnit is null && isAbsurd
            && sample[TripField.Duration].Any(cell => cell.IsBare)
            && speed / factor is > 5 and < 80)
        {
            table.Warn($"Column {Quoted(TripField.Duration)} is read as {unit}: in its stated unit, a typical trip would have a speed of "
                + $"{Format.Number(speed, 3)} km/h.");
            Scales[TripField.Duration] = new FieldScale(duration.Scale == 1 ? 60 : 1, duration.Typical * factor, unit);
            return;
        }

        table.Warn($"A typical trip goes {Format.Number(kilometres, 3)} km in {Format.Number(60 * hours, 3)} minutes, a speed of "
            + $"{Format.Number(speed, 3)} km/h that cannot be right. A unit is wrong, or a column holds something else: "
            + "check the distance and the duration, and give --distance-unit, --duration-unit or --column.");
        choice.Source.Doubt("its trips have an impossible speed");
    }

    private bool CheckWaits()
    {
        double typical = Scales[TripField.Wait].Typical;
        List<double> gaps = choice.Has(TripField.Wait) ? [] : sample.Gaps(TripField.RequestTime, TripField.PickupTime);
        gaps.Sort();
        if (Math.Max(gaps.Count, sample[TripField.Wait].Count) < FewestRows)
        {
            return true;
        }

        // Real waits begin near zero. Those between two clocks begin near a whole or half hour.
        double shortest = gaps.Count == 0 ? 0 : gaps[gaps.Count / 20];
        bool areShifted = shortest >= 3600 && shortest % 1800 < 600 && typical - shortest < 1200;
        bool areTooLong = typical > Math.Max(LongestTypicalWaitSeconds, 4 * double.MaxNumber(Scales[TripField.Duration].Typical, 0));
        if (areShifted || areTooLong)
        {
            string cause = areShifted
                ? "the request and pickup times seem to be on different clocks"
                : "trips are booked ahead, or the unit is wrong";
            table.Warn($"A typical wait would be {Format.Number(typical / 3600, 3)} hours, so waits are left unread: {cause}. "
                + "To leave the request times out altogether, give --column requestTime=.");
        }

        return !(areShifted || areTooLong);
    }
}
