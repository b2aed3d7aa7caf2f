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
    private readonly TripNames names;
    private readonly PlausibleLimits plausible;
    private readonly LocalClock? clock;
    private readonly Scales scales;
    private readonly OrdinaryRows ordinary;
    private readonly bool fillsDuration;
    private readonly bool[] exampleGiven = new bool[Enum.GetValues<DropReason>().Length];
    private bool[] marks = [];

    public RowCleaner(LogFile file, TripNames names, DistanceUnit? distanceUnit)
    {
        (this.file, this.names) = (file, names);
        TripField[] fields = [.. file.Places.Keys];
        Columns = [.. fields.Select(field =>
            new Column(file.Places[field], field.Kind()) { SecondsPerUnit = field.Kind() == CellKind.Duration ? file.Scale(field) : 1 })];
        cells = new TripCells(fields);
        plausible = new PlausibleLimits(file);
        clock = file.TimeZone is { } name ? LocalClock.Of(name) : null;
        scales = new Scales(file.DistanceUnit?.Kilometres() / distanceUnit?.Kilometres() ?? 1, file.Scale(TripField.Fare), file.Scale(TripField.Pay));
        ordinary = new OrdinaryRows(cells, plausible, clock, scales);
        fillsDuration = !(file.HasRoundedTimes && cells.HasDuration);
    }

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
        names.Fill(cells, rows);
        marks = marks.Length < count ? new bool[rows.Capacity] : marks;
        Span<bool> marked = marks.AsSpan(0, count);
        marked.Fill(true);
        for (int first = 0; takeShortcut && first < count; first += RowsPerPattern)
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
        for (int row = 0; marked[row..].IndexOf(true) is >= 0 and int step; row++)
        {
            row += step;
            DropReason fate = rows.Dropped[row] = batch.Faults[row] switch
            {
                RowFault.None => Clean(row, rows),
                RowFault.CutOff => DropReason.CutOff,
                RowFault.ExtraCells => DropReason.ExtraCells,
                _ => DropReason.MissingCells,
            };
            rows.Repairs[row] |= !zoneIds.IsEmpty && zoneIds[row] < 0 ? Repairs.NoZone : Repairs.None;
            rows.Repairs[row] |= !statusIds.IsEmpty && statusIds[row] < 0 ? Repairs.NoStatus : Repairs.None;
            if (!exampleGiven[(int)fate] && DropExample.Of(file, batch, row, fate) is { } example)
            {
                Examples.Add((fate, example));
            }

            exampleGiven[(int)fate] = true;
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

    private DropReason Clean(int row, TripBlock rows)
    {
        Moment request = OnDay(cells.Request[row], cells.Date[row], mayPassMidnight: false);
        Moment pickup = OnDay(cells.Pickup[row], request.HasDate ? request : cells.Date[row], request.HasDate);
        Moment start = pickup.HasDate ? pickup : request;
        Moment dropoff = OnDay(cells.Dropoff[row], start, mayPassMidnight: true);
        if (!start.HasDate)
        {
            return request.IsUnreadable || pickup.IsUnreadable ? DropReason.UnreadableTime : DropReason.NoTime;
        }

        SawUtc |= start.IsUtc;
        SawLocal |= !start.IsUtc;
        Repairs repairs = request.IsUnreadable || pickup.IsUnreadable || dropoff.IsUnreadable ? Repairs.UnreadableOtherTime : Repairs.None;
        double distance = cells.Distance[row], duration = cells.Duration[row], wait = cells.Wait[row];
        double fare = cells.Fare[row] * scales.Fare, pay = cells.Pay[row] * scales.Pay;
        bool completed = rows.Status[row] == (int)TripStatus.Completed;
        bool unreadable = distance is CellColumn.Unreadable || duration is CellColumn.Unreadable || wait is CellColumn.Unreadable
            || fare is CellColumn.Unreadable || pay is CellColumn.Unreadable;
        if (!(duration > 0) && completed && dropoff.HasDate && fillsDuration)
        {
            duration = Seconds(start, dropoff, ref repairs);
            repairs |= cells.HasDuration ? Repairs.DurationFromTimes : Repairs.None;
        }

        DropReason fate = rows.Status[row] == TripNames.UnknownStatus ? DropReason.UnknownStatus
            : rows.Status[row] == TripNames.Unfinished ? DropReason.Unfinished
            : unreadable ? DropReason.UnreadableNumber
            : fare < 0 ? DropReason.Refund
            : completed && fare == 0 ? DropReason.ZeroFare
            : completed && distance <= 0 && Math.Abs(duration) < LeastMovingSeconds ? DropReason.NoMovement
            : DropReason.None;

        // Zeros are what a request that was not completed should have, and no fault.
        Repairs ofAmounts = plausible.CheckLength(ref distance, ref duration) | plausible.CheckMoney(ref fare, ref pay);
        wait = double.IsNaN(wait) && request.HasDate && pickup.HasDate ? Seconds(request, pickup, ref repairs) : wait;
        Repairs ofWait = plausible.CheckWait(ref wait);
        rows.Repairs[row] = repairs | ofWait | (completed ? ofAmounts : Repairs.None);
        (rows.Start[row], rows.Request[row]) = (start.Milliseconds, (request.HasDate && ofWait == Repairs.None ? request : start).Milliseconds);
        (rows.Distance[row], rows.Duration[row], rows.Wait[row], rows.Fare[row], rows.Pay[row]) = (distance * scales.Distance, duration, wait, fare, pay);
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
