using Tarry.Logs.Trips;
using Tarry.Numerics;
using Tarry.Planning.Measuring;

namespace Tarry.Planning.Backtesting;

/// <summary>A completed trip of the later days, as the log has it. Amounts that it lacks are NaN.</summary>
internal readonly record struct LaterTrip(float Hour, int Cell, int Destination, float Fare, float Seconds);

/// <summary>
/// Counts the later days' trips, and keeps those to be replayed: all of them, or in a large log a seeded choice of whole zone-days
/// from every day, so that memory and time stay bounded.
/// </summary>
internal sealed class LaterDays
{
    public const int MostReplayed = 250_000;

    // A zone with more trips a day than this is chosen from band by band.
    private const int LargestWholeDay = 25_000;
    private readonly CellGrid grid;
    private readonly Dictionary<DateOnly, int> places;
    private readonly bool[] isChosen;
    private readonly List<LaterTrip>?[] trips;
    private readonly TimeRounding rounding = new();
    private (DateOnly Day, int Place) last = (DateOnly.MinValue, -1);

    public LaterDays(LogSummary log, CellGrid grid, Split split, int seed, int mostReplayed = MostReplayed)
    {
        (this.grid, Split) = (grid, split);
        int days = split.LaterDays.Count;
        places = split.LaterDays.Index().ToDictionary(day => day.Item, day => day.Index);
        (TripsByDay, FaresByDay, TripsByCell) = (new long[days], new Mean[days], new long[grid.Count]);
        isChosen = new bool[days * grid.Zones.Count * grid.Bands];
        trips = new List<LaterTrip>?[days * grid.Zones.Count];
        if (log.SampleRate == 1)
        {
            Choose(log, new RandomSource(seed, -1), mostReplayed);
        }
    }

    public Split Split { get; }

    public long[] TripsByDay { get; }

    public Mean[] FaresByDay { get; }

    public long[] TripsByCell { get; }

    /// <summary>The step to which the request times are rounded, or 0.</summary>
    public int RoundingMinutes => rounding.Minutes;

    public bool IsChosen(int day, int zone, int band) => isChosen[(((day * grid.Zones.Count) + zone) * grid.Bands) + band];

    public IReadOnlyList<LaterTrip> Of(int day, int zone) => trips[(day * grid.Zones.Count) + zone] ?? [];

    public void Add(in Trip trip, int cell)
    {
        if (PlaceOf(trip.Start) is >= 0 and var day && Split.Knows(trip.Start.DayOfWeek, trip.Start.Hour))
        {
            TripsByDay[day]++;
            TripsByCell[cell]++;
            FaresByDay[day].Add(trip.Fare);
        }

        // It is priced when it is asked for, which may be in the band before its pickup's.
        int zone = cell / grid.Slots, slot = grid.Slot(trip.Request);
        if (PlaceOf(trip.Request) is >= 0 and var asked && IsChosen(asked, zone, slot % grid.Bands)
            && Split.Knows(trip.Request.DayOfWeek, trip.Request.Hour))
        {
            rounding.Add(trip.Request);
            (trips[(asked * grid.Zones.Count) + zone] ??= []).Add(
                new LaterTrip((float)trip.Request.TimeOfDay.TotalHours, grid.Index(zone, slot), trip.Destination, (float)trip.Fare, (float)trip.Duration));
        }
    }

    private int PlaceOf(DateTime time)
    {
        var day = DateOnly.FromDateTime(time);
        last = day == last.Day ? last : (day, places.GetValueOrDefault(day, -1));
        return last.Place;
    }

    private void Choose(LogSummary log, RandomSource random, int mostReplayed)
    {
        List<(int Zone, int[] Bands, double Trips)> units = [];
        foreach ((int zone, PlanZone planZone) in grid.Zones.Index())
        {
            double[] byBand = [.. grid.HoursOf.Select(
                hours => (double)planZone.Members.Sum(member => hours.Sum(hour => member.UsedByHour[hour])) / log.Coverage.Days.Count)];
            int[] bands = [.. Enumerable.Range(0, grid.Bands)];
            units.AddRange(byBand.Sum() <= LargestWholeDay ? [(zone, bands, byBand.Sum())] : bands.Select(band => (zone, new[] { band }, byBand[band])));
        }

        // Each day takes its units in an order of its own, one a turn; two days are the fewest that show an error.
        int[][] orders = [.. Split.LaterDays.Select(_ => Enumerable.Range(0, units.Count).OrderBy(_ => random.Uniform()).ToArray())];
        double taken = 0;
        for (int turn = 0; turn < units.Count * orders.Length && (taken < mostReplayed || turn < 2); turn++)
        {
            int day = turn % orders.Length;
            (int zone, int[] bands, double count) = units[orders[day][turn / orders.Length]];
            Array.ForEach(bands, band => isChosen[(((day * grid.Zones.Count) + zone) * grid.Bands) + band] = true);
            taken += count;
        }
    }
}
