using Tarry.Logs.Trips;
using Tarry.Planning.Measuring;

namespace Tarry.Planning.Backtesting;

/// <summary>A request of the later days that was served or found no provider. Amounts that the log lacks are NaN.</summary>
/// <param name="Hour">Of the request, since midnight.</param>
/// <param name="Zone">In the measuring grid.</param>
/// <param name="Destination">A zone of the log, or −1.</param>
/// <param name="Distance">Of the trip.</param>
/// <param name="Seconds">Of the trip.</param>
/// <param name="WaitSeconds">From request to pickup.</param>
/// <param name="IsServed">Whether it became a trip.</param>
internal readonly record struct LaterRequest(float Hour, int Zone, int Destination, float Distance, float Seconds, float WaitSeconds, bool IsServed);

/// <summary>Counts the later days' trips, and keeps the requests to be replayed: all of them, or in a large log a share drawn by lot.</summary>
internal sealed class LaterDays
{
    public const int MostReplayed = 100_000;
    private readonly CellGrid grid;
    private readonly Dictionary<DateOnly, int> places;
    private readonly TripLot lot;
    private readonly TimeRounding rounding = new();
    private (DateOnly Day, int Place) last = (DateOnly.MinValue, -1);

    public LaterDays(LogSummary log, CellGrid grid, DaySplit split, int mostReplayed = MostReplayed)
    {
        this.grid = grid;
        Split = split;
        int days = split.LaterDays.Count;
        places = split.LaterDays.Index().ToDictionary(day => day.Item, day => day.Index);
        TripsByDay = new long[days];
        FaresByDay = new Mean[days];
        TripsByCell = new long[grid.Count];
        Requests = [.. split.LaterDays.Select(_ => new List<LaterRequest>())];
        lot = new TripLot(mostReplayed / ((double)log.Used * days / log.Coverage.Days.Count));
    }

    public DaySplit Split { get; }

    public long[] TripsByDay { get; }

    public Mean[] FaresByDay { get; }

    /// <summary>In the measuring grid.</summary>
    public long[] TripsByCell { get; }

    /// <summary>By day.</summary>
    public IReadOnlyList<List<LaterRequest>> Requests { get; }

    /// <summary>The share of the requests that is kept.</summary>
    public double Share => lot.Share;

    /// <summary>The step to which the request times are rounded, or 0.</summary>
    public int RoundingMinutes => rounding.Minutes;

    public void Add(in Trip trip, int zone, int slot, ulong ticket)
    {
        bool isServed = trip.Status == TripStatus.Completed;
        if (isServed && PlaceOf(trip.Start) is >= 0 and var day)
        {
            TripsByDay[day]++;
            TripsByCell[grid.Index(zone, slot)]++;
            FaresByDay[day].Add(trip.Fare);
        }

        // It is priced when it is asked for, which may be in the band before its pickup's.
        if (lot.Takes(ticket) && trip.Status != TripStatus.Cancelled && PlaceOf(trip.Request) is >= 0 and var asked)
        {
            rounding.Add(trip.Request);
            float hour = MathF.Min((float)trip.Request.TimeOfDay.TotalHours, MathF.BitDecrement(trip.Request.Hour + 1));
            Requests[asked].Add(new LaterRequest(hour, zone, trip.Destination, (float)trip.Distance, (float)trip.Duration, (float)trip.Wait, isServed));
        }
    }

    // −1 for a time of which the earlier days tell nothing.
    private int PlaceOf(DateTime time)
    {
        var day = DateOnly.FromDateTime(time);
        last = day == last.Day ? last : (day, places.GetValueOrDefault(day, -1));
        return Split.Knows(day.DayOfWeek, time.Hour) ? last.Place : -1;
    }
}
