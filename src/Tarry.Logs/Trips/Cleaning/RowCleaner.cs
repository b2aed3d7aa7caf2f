using System.Runtime.CompilerServices;
using Tarry.Logs.Tables;
using Tarry.Logs.Tables.Cells;
using Tarry.Logs.Trips.Columns;
using Tarry.Output;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// Applies the rules that need only the row itself. A row is left out if it is no trip or cannot be trusted;
/// a trip with one bad measurement keeps its place in the counts, and loses only that measurement.
/// </summary>
internal sealed class RowCleaner
{
    private const double LeastMovingSeconds = 60;
    private const int UnknownStatus = -1;
    private readonly LogFile file;
    private readonly TripField[] fields;
    private readonly Plausible plausible;
    private readonly LocalClock? clock;
    private readonly TextMap zones, destinations, drivers, statuses;
    private readonly int onlyZone;
    private readonly double distanceScale, fareScale, payScale;
    private readonly bool fillsDuration;
    private readonly bool[] exampleGiven = new bool[Enum.GetValues<DropReason>().Length];
    private CellColumn? requestTimes, pickupTimes, dropoffTimes, dates, zoneCells, destinationCells, driverCells, statusCells;
    private double[]? distances, durations, waits, fares, pays, cancellations;

    public RowCleaner(LogFile file, TripLogOptions options, DistanceUnit? distanceUnit, Registry zoneIds, Registry driverIds)
    {
        this.file = file;
        fields = [.. file.Places.Keys];
        Columns = [.. fields.Select(field =>
            new Column(file.Places[field], field.Kind()) { SecondsPerUnit = field.Kind() == CellKind.Duration ? file.Scale(field) : 1 })];
        plausible = new Plausible(file);
        clock = file.TimeZone is { } name ? LocalClock.Of(name) : null;
        zones = new TextMap(key => ZoneId(zoneIds, key ?? Zone.UnknownKey, TripField.Zone));
        destinations = new TextMap(key => key is null ? Trip.None : ZoneId(zoneIds, key, TripField.Destination));
        drivers = new TextMap(key => key is null ? Trip.None : driverIds.IdOf(key));
        statuses = new TextMap(word => word is null ? (int)TripStatus.Completed : (int?)StatusWords.Meaning(word, options.Statuses) ?? UnknownStatus);
        onlyZone = file.Places.ContainsKey(TripField.Zone) ? Trip.None : zoneIds.IdOf(Zone.AllKey);
        distanceScale = file.DistanceUnit?.Kilometres() / distanceUnit?.Kilometres() ?? 1;
        (fareScale, payScale) = (file.Scale(TripField.Fare), file.Scale(TripField.Pay));
        fillsDuration = !(file.HasRoundedTimes && file.Places.ContainsKey(TripField.Duration));
    }

    /// <summary>What to ask the table for.</summary>
    public Column[] Columns { get; }

    /// <summary>The first row left out for each reason that a user can mend, as a message.</summary>
    public List<(DropReason Reason, BadInputException Fault)> Examples { get; } = [];

    /// <summary>Some start was an instant in UTC, with no time zone to show it in.</summary>
    public bool SawUtc { get; private set; }

    /// <summary>With no time zone known, some trip began in the small hours of a Sunday and ended before it began, or an hour late.</summary>
    public bool SuspectsClockChange { get; private set; }

    public void Clean(TableBatch batch, Span<TripRow> rows)
    {
        CellColumn? Of(TripField field) => Array.IndexOf(fields, field) is >= 0 and int place ? batch.Columns[place] : null;
        (requestTimes, pickupTimes, dropoffTimes, dates) = (Of(TripField.RequestTime), Of(TripField.PickupTime), Of(TripField.DropoffTime), Of(TripField.Date));
        (zoneCells, destinationCells, driverCells, statusCells) = (Of(TripField.Zone), Of(TripField.Destination), Of(TripField.Driver), Of(TripField.Status));
        (distances, durations, waits) = (Of(TripField.Distance)?.Numbers, Of(TripField.Duration)?.Numbers, Of(TripField.Wait)?.Numbers);
        (fares, pays, cancellations) = (Of(TripField.Fare)?.Numbers, Of(TripField.Pay)?.Numbers, Of(TripField.Cancelled)?.Numbers);
        ReadOnlySpan<RowFault> faults = batch.Faults;
        for (int row = 0; row < faults.Length; row++)
        {
            ref TripRow cleaned = ref rows[row];
            if (faults[row] == RowFault.None)
            {
                Clean(row, ref cleaned);
            }
            else
            {
                cleaned = new TripRow { Dropped = faults[row] == RowFault.CutOff ? DropReason.CutOff : DropReason.ExtraCells };
            }

            if (cleaned.Dropped != DropReason.None && !exampleGiven[(int)cleaned.Dropped])
            {
                exampleGiven[(int)cleaned.Dropped] = true;
                if (DropExample.Of(file, batch, row, cleaned.Dropped) is { } example)
                {
                    Examples.Add((cleaned.Dropped, example));
                }
            }
        }
    }

    private static double At(double[]? numbers, int row) => numbers is null ? double.NaN : numbers[row];

    private static Moment At(CellColumn? times, int row) => times is null ? default : times.Times[row];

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

    private void Clean(int row, ref TripRow cleaned)
    {
        Moment request = At(requestTimes, row), pickup = At(pickupTimes, row), dropoff = At(dropoffTimes, row);
        if (request.IsTimeOfDay || pickup.IsTimeOfDay || dropoff.IsTimeOfDay)
        {
            request = OnDay(request, At(dates, row), mayPassMidnight: false);
            pickup = OnDay(pickup, request.HasDate ? request : At(dates, row), request.HasDate);
            dropoff = OnDay(dropoff, pickup.HasDate ? pickup : request, mayPassMidnight: true);
        }

        Moment start = pickup.HasDate ? pickup : request;
        if (!start.HasDate)
        {
            cleaned = new TripRow { Dropped = request.IsUnreadable || pickup.IsUnreadable ? DropReason.UnreadableTime : DropReason.NoTime };
            return;
        }

        SawUtc |= start.IsUtc;
        Repairs repairs = request.IsUnreadable || pickup.IsUnreadable || dropoff.IsUnreadable ? Repairs.UnreadableOtherTime : Repairs.None;
        double distance = At(distances, row), duration = At(durations, row), wait = At(waits, row), fare = At(fares, row) * fareScale, pay = At(pays, row) * payScale;
        double cancelled = At(cancellations, row);
        int status = statusCells is not null ? statuses.Of(statusCells, row)
            : cancelled == CellColumn.Unreadable ? UnknownStatus
            : (int)(cancelled == 1 ? TripStatus.Cancelled : TripStatus.Completed);
        bool completed = status == (int)TripStatus.Completed;
        bool unreadable = distance == CellColumn.Unreadable || duration == CellColumn.Unreadable || wait == CellColumn.Unreadable
            || fare == CellColumn.Unreadable || pay == CellColumn.Unreadable;
        if (!(duration > 0) && completed && dropoff.HasDate && fillsDuration)
        {
            duration = Seconds(start, dropoff, ref repairs);
            repairs |= durations is null ? Repairs.None : Repairs.DurationFromTimes;
        }

        cleaned.Dropped = status == UnknownStatus ? DropReason.UnknownStatus
            : unreadable ? DropReason.UnreadableNumber
            : fare < 0 ? DropReason.Refund
            : completed && fare == 0 ? DropReason.ZeroFare
            : completed && distance <= 0 && Math.Abs(duration) < LeastMovingSeconds ? DropReason.NoMovement
            : DropReason.None;

        // Zeros are what a request that was not completed should have, and no fault.
        Repairs amounts = plausible.Check(ref distance, ref duration) | CheckMoney(ref fare, ref pay);
        repairs |= completed ? amounts : Repairs.None;
        wait = double.IsNaN(wait) && request.HasDate && pickup.HasDate ? Seconds(request, pickup, ref repairs) : wait;
        if (wait < 0 || wait > plausible.LongestWait)
        {
            repairs |= wait < 0 ? Repairs.RequestAfterPickup : Repairs.ImpossibleWait;
            (wait, request) = (double.NaN, start);
        }

        cleaned.Repairs = zoneCells is not null && zoneCells.Ids[row] < 0 ? repairs | Repairs.NoZone : repairs;
        cleaned.Trip = new Trip
        {
            Start = start.Local,
            Request = (request.HasDate ? request : start).Local,
            Distance = distance * distanceScale,
            Duration = duration,
            Wait = wait,
            Fare = fare,
            Pay = pay,
            Zone = zoneCells is null ? onlyZone : zones.Of(zoneCells, row),
            Destination = destinationCells is null ? Trip.None : destinations.Of(destinationCells, row),
            Driver = driverCells is null ? Trip.None : drivers.Of(driverCells, row),
            Status = (TripStatus)Math.Max(0, status),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Repairs CheckMoney(ref double fare, ref double pay)
    {
        Repairs ofFare = fare == 0 || fare > plausible.LargestAmount ? Repairs.ImpossibleFare : Repairs.None;
        Repairs ofPay = pay <= 0 ? Repairs.ZeroPay : pay > plausible.LargestAmount ? Repairs.ImpossiblePay : Repairs.None;
        fare = ofFare == Repairs.None ? fare : double.NaN;
        pay = ofPay == Repairs.None ? pay : double.NaN;
        return ofFare | ofPay;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Seconds(Moment from, Moment to, ref Repairs repairs)
    {
        long shown = to.Milliseconds - from.Milliseconds;
        long passed = from.IsInstant && to.IsInstant ? to.UtcMilliseconds - from.UtcMilliseconds : clock?.Between(from.Milliseconds, to.Milliseconds) ?? shown;
        repairs |= passed == shown ? Repairs.None : Repairs.ClockChange;
        if (clock is null && shown is < 0 or >= Moment.Hour && !from.IsInstant)
        {
            SuspectsClockChange |= Math.Abs(shown) < 2 * Moment.Hour && from.Local is { DayOfWeek: DayOfWeek.Sunday, Hour: <= 3, Month: 3 or 4 or 10 or 11 };
        }

        return passed / 1000.0;
    }

    private int ZoneId(Registry registry, string key, TripField field) => registry.IdOf(key) is < Limits.Zones and int id ? id : throw new BadInputException(
        $"There are more than {Format.Number(Limits.Zones)} zones, which is the limit.",
        $"Choose a coarser column with --column {field.Key()}=NAME, or none with --column {field.Key()}=.",
        $"column {Format.Quoted(file.Table.Header[file.Places[field]])}",
        file.Table.Path);
}
