using Tarry.Logs.Tables;
using Tarry.Logs.Tables.Cells;
using Tarry.Logs.Trips.Columns;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// Applies the rules that need only the row itself. A row is left out if it is no trip or cannot be trusted;
/// a trip with one bad measurement keeps its place in the counts, and loses only that measurement.
/// </summary>
internal sealed class RowCleaner
{
    private const double LeastMovingSeconds = 60;
    private const int RowsPerPattern = 512;
    private readonly LogFile file;
    private readonly TripCells cells;
    private readonly TripField[] fields;
    private readonly TripNames names;
    private readonly PointCleaner? points;
    private readonly PlausibleLimits plausible;
    private readonly LocalClock? clock;
    private readonly Scales scales;
    private readonly OrdinaryRows ordinary;
    private readonly bool fillsDuration;
    private readonly bool changesEveryTime;
    private readonly bool[] exampleGiven = new bool[Enum.GetValues<DropReason>().Length];
    private bool[] marks = [];

    /// <summary>Without <paramref name="points"/>, coordinates are not read.</summary>
    public RowCleaner(LogFile file, TripNames names, DistanceUnit? distanceUnit, PointCleaner? points = null)
    {
        this.file = file;
        this.names = names;
        this.points = points;
        fields = [.. file.Places.Keys.Where(IsNeeded)];
        Columns = [.. fields.Select(ColumnOf), .. file.FareExtras.Select(place => new Column(place, CellKind.Number))];
        cells = new TripCells(file, fields);
        plausible = new PlausibleLimits(file);
        clock = file.Clocks.TimeZone is { } name ? LocalClock.Of(name) : null;
        scales = new Scales(file.DistanceUnit?.Kilometres() / distanceUnit?.Kilometres() ?? 1, file.Scale(TripField.Fare), file.Scale(TripField.Pay));
        ordinary = new OrdinaryRows(cells, plausible, clock, scales);
        fillsDuration = !(file.HasRoundedTimes && cells.HasDuration);
        changesEveryTime = file.Clocks.Converts || file.HasSwappedDates;
    }

    /// <summary>What is to see the times as they are written, if anything.</summary>
    public TimePatterns? Patterns { get; init; }

    /// <summary>What to ask the table for.</summary>
    public Column[] Columns { get; }

    /// <summary>The first row left out for each reason that a user can mend, as a message.</summary>
    public List<(DropReason Reason, BadInputException Fault)> Examples { get; } = [];

    /// <summary>Some start was an instant in UTC, with no time zone to show it in.</summary>
    public bool SawUtc { get; private set; }

    /// <summary>Some start was on another clock than UTC.</summary>
    public bool SawLocal { get; private set; }

    /// <summary>With no time zone known, some trip began in the small hours of a Sunday and ended before it began, or an hour late.</summary>
    public bool SuspectsClockChange { get; private set; }

    /// <summary>Fills the block. The shortcut changes nothing but the time that this takes.</summary>
    public void Clean(TableBatch batch, TripBlock rows, bool takeShortcut = true)
    {
        int count = rows.Count = batch.Count;
        cells.Load(batch);
        Patterns?.Add(cells, count);
        names.Fill(cells, rows, withZones: points is not { GivesZones: true });
        marks = marks.Length < count ? new bool[rows.Capacity] : marks;
        Span<bool> marked = marks.AsSpan(0, count);
        marked.Fill(true);
        for (int first = 0; takeShortcut && !changesEveryTime && first < count; first += RowsPerPattern)
        {
            ordinary.Copy(first, Math.Min(count, first + RowsPerPattern), rows, marked);
        }

        Array.Clear(rows.Dropped, 0, count);
        Array.Clear(rows.Repairs, 0, count);
        ReadOnlySpan<int> zoneIds = cells[TripField.Zone] is { } zones ? zones.Ids.AsSpan(0, count) : [];
        ReadOnlySpan<int> statusIds = cells[TripField.Status] is { } statuses ? statuses.Ids.AsSpan(0, count) : [];
        MarkOutside(0, int.MaxValue, zoneIds, marked);
        MarkOutside(0, int.MaxValue, statusIds, marked);
        MarkOutside((int)TripStatus.Completed, (int)TripStatus.Completed, rows.Status.AsSpan(0, count), marked);
        for (int row = 0; file.Table.Filter is not null && row < count; row++)
        {
            marked[row] |= batch.Faults[row] != RowFault.None;
        }

        CountTrips(batch, rows, marked);
        for (int row = 0; marked[row..].IndexOf(true) is >= 0 and int step; row++)
        {
            row += step;
            DropReason fate = rows.Dropped[row] = batch.Faults[row] switch
            {
                RowFault.None => Clean(row, rows),
                RowFault.NotChosen => DropReason.NotChosen,
                RowFault.CutOff => DropReason.CutOff,
                RowFault.ExtraCells => DropReason.ExtraCells,
                _ => DropReason.MissingCells,
            };
            rows.Repairs[row] |= !zoneIds.IsEmpty && zoneIds[row] < 0 ? Repairs.NoZone : Repairs.None;
            rows.Repairs[row] |= !statusIds.IsEmpty && statusIds[row] < 0 ? Repairs.NoStatus : Repairs.None;
            if (!exampleGiven[(int)fate] && DropExample.Of(file, fields, batch, row, fate) is { } example)
            {
                Examples.Add((fate, example));
            }

            exampleGiven[(int)fate] = true;
        }

        points?.Clean(cells, rows);
        CellColumn? ids = cells[TripField.Id];
        for (int row = 0; ids is not null && row < count; row++)
        {
            rows.Key[row] = RepeatFinder.KeyOf(ids.Raw(row), rows, row);
        }
    }

    private static void MarkOutside(int least, int most, ReadOnlySpan<int> values, Span<bool> marked)
    {
        for (int row = 0; values[row..].IndexOfAnyExceptInRange(least, most) is >= 0 and int step; row += step + 1)
        {
            marked[row + step] = true;
        }
    }

    // A time of day falls on the day of the time before it, or on the next if midnight lies between them.
    private static Moment OnDay(Moment time, Moment before, bool mayPassMidnight)
    {
        if (!time.IsTimeOfDay)
        {
            return time;
        }

        long reading = before.Milliseconds - (before.Milliseconds % Moment.Day) + time.Milliseconds;
        return !before.HasDate ? before.IsMissing ? before : Moment.Unreadable
            : Moment.Wall(mayPassMidnight && reading < before.Milliseconds - (2 * Moment.Hour) ? reading + Moment.Day : reading);
    }

    private bool IsNeeded(TripField field) => field switch
    {
        TripField.Currency => false,
        TripField.Zone or TripField.Destination => points is not { GivesZones: true },
        >= TripField.PickupLatitude => points is not null,
        _ => true,
    };

    private Column ColumnOf(TripField field) =>
        field.ColumnAt(file.Table, file.Places[field]) with { SecondsPerUnit = field.Kind() == CellKind.Duration ? file.Scale(field) : 1 };

    private void CountTrips(TableBatch batch, TripBlock rows, Span<bool> marked)
    {
        double[]? counts = cells[TripField.Count]?.Numbers;
        for (int row = 0; counts is not null && row < rows.Count; row++)
        {
            bool isCount = batch.Faults[row] == RowFault.None && counts[row] is >= 1 and <= Limits.TripsInRow
                && double.IsInteger(counts[row]);
            rows.Trips[row] = isCount ? (int)counts[row] : 1;
            marked[row] |= !isCount;
        }
    }

    // A blank total is none, but a blank quantity is one.
    private DropReason FaultOfCount(int row) => (cells[TripField.Count]?.Numbers[row] ?? 1) switch
    {
        double.NaN => file.Grain.Period > 0 ? DropReason.ZeroCount : DropReason.None,
        0 => DropReason.ZeroCount,
        < 0 => DropReason.Refund,
        double count => count <= Limits.TripsInRow && double.IsInteger(count) ? DropReason.None : DropReason.UnreadableNumber,
    };

    private Repairs ReadTimes(int row, out Moment request, out Moment pickup, out Moment dropoff)
    {
        Repairs repairs = Repairs.None;
        Moment Mended(Moment written)
        {
            Moment mended = file.HasSwappedDates ? TimePatterns.Swap(written) : written;
            repairs |= mended == written ? Repairs.None : Repairs.SwappedDate;
            return mended;
        }

        Moment Real(TripField field, Moment written)
        {
            if (written.DayOfMonth > 0)
            {
                Moment day = file.Dates is { AreMadeUp: false } dates ? dates.OfDayInMonth(written.DayOfMonth) : Moment.Unreadable;
                return day.HasDate ? Moment.Wall(day.Milliseconds + (written.Milliseconds % Moment.Day)) : day;
            }

            bool isPlaceholder = file.Clocks.IsPlaceholder(field, written);
            repairs |= isPlaceholder ? Repairs.PlaceholderTime : Repairs.None;
            return isPlaceholder ? Moment.Missing : Mended(written);
        }

        Moment date = Mended(cells.Date[row]);
        request = OnDay(Real(TripField.RequestTime, cells.Request[row]), date, mayPassMidnight: false);
        pickup = OnDay(Real(TripField.PickupTime, cells.Pickup[row]), request.HasDate ? request : date, request.HasDate);
        dropoff = OnDay(Real(TripField.DropoffTime, cells.Dropoff[row]), pickup.HasDate ? pickup : request, mayPassMidnight: true);
        if (!request.HasDate && !pickup.HasDate && repairs.HasFlag(Repairs.PlaceholderTime))
        {
            // With no better time, the row keeps its placeholder, which lies outside any window.
            request = cells.Request[row].HasDate ? cells.Request[row] : request;
            pickup = cells.Pickup[row].HasDate ? cells.Pickup[row] : pickup;
        }

        request = file.Clocks.Show(TripField.RequestTime, request);
        pickup = file.Clocks.Show(TripField.PickupTime, pickup);
        dropoff = file.Clocks.Show(TripField.DropoffTime, dropoff);
        return repairs
            | (request.IsUnreadable || pickup.IsUnreadable || dropoff.IsUnreadable ? Repairs.UnreadableOtherTime : Repairs.None);
    }

    private DropReason Clean(int row, TripBlock rows)
    {
        Repairs repairs = ReadTimes(row, out Moment request, out Moment pickup, out Moment dropoff);
        Moment start = pickup.HasDate ? pickup : request;
        if (!start.HasDate)
        {
            return request.IsUnreadable || pickup.IsUnreadable ? DropReason.UnreadableTime : DropReason.NoTime;
        }

        SawUtc |= start.IsUtc;
        SawLocal |= !start.IsUtc;
        double distance = cells.Distance[row], duration = cells.Duration[row], wait = cells.Wait[row];
        double fare = cells.Fare[row] * scales.Fare, pay = cells.Pay[row] * scales.Pay;
        bool completed = rows.Status[row] == (int)TripStatus.Completed;
        bool unreadable = distance is CellColumn.Unreadable || duration is CellColumn.Unreadable || wait is CellColumn.Unreadable
            || fare is CellColumn.Unreadable || pay is CellColumn.Unreadable;
        double betweenTimes = duration > 0 && dropoff.HasDate ? (dropoff.UtcMilliseconds - start.UtcMilliseconds) / 1000.0 : double.NaN;
        if (!(duration > 0) && completed && dropoff.HasDate && fillsDuration)
        {
            duration = Seconds(start, dropoff, ref repairs);
            repairs |= cells.HasDuration ? Repairs.DurationFromTimes : Repairs.None;
        }

        DropReason fate = rows.Status[row] switch
        {
            TripNames.UnknownStatus => DropReason.UnknownStatus,
            TripNames.Unfinished => DropReason.Unfinished,
            _ when unreadable => DropReason.UnreadableNumber,
            _ when FaultOfCount(row) is not DropReason.None and var ofCount => ofCount,
            _ when fare < 0 => DropReason.Refund,
            _ when completed && fare == 0 && !file.HasFreeTrips => DropReason.ZeroFare,
            _ when completed && distance <= 0 && Math.Abs(duration) < LeastMovingSeconds => DropReason.NoMovement,
            _ => DropReason.None,
        };

        // Zeros are what a request that was not completed should have, and no fault.
        Repairs ofAmounts = plausible.CheckLength(ref distance, ref duration, betweenTimes)
            | plausible.CheckMoney(ref fare, ref pay, completed);
        wait = double.IsNaN(wait) && request.HasDate && pickup.HasDate ? Seconds(request, pickup, ref repairs) : wait;
        Repairs ofWait = plausible.CheckWait(ref wait);
        rows.Repairs[row] = repairs | ofWait | (completed ? ofAmounts : Repairs.None);
        rows.Start[row] = start.Milliseconds;
        rows.Request[row] = (request.HasDate && ofWait == Repairs.None ? request : start).Milliseconds;
        rows.Distance[row] = distance * scales.Distance;
        rows.Duration[row] = duration;
        rows.Wait[row] = wait;
        rows.Fare[row] = fare;
        rows.Pay[row] = pay;
        return fate;
    }

    private double Seconds(Moment from, Moment to, ref Repairs repairs)
    {
        long shown = to.Milliseconds - from.Milliseconds;
        long passed = from.IsInstant && to.IsInstant
            ? to.UtcMilliseconds - from.UtcMilliseconds
            : clock?.Between(from.Milliseconds, to.Milliseconds) ?? shown;
        repairs |= passed == shown ? Repairs.None : Repairs.ClockChange;
        SuspectsClockChange |= clock is null && !from.IsInstant && shown is (< 0 and > -Moment.Hour) or (>= Moment.Hour and < 2 * Moment.Hour)
            && from.Local is { DayOfWeek: DayOfWeek.Sunday, Hour: <= 3, Month: 3 or 4 or 10 or 11 };
        return passed / 1000.0;
    }
}
