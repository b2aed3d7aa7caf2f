using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Measuring;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Menus;

/// <summary>The trips of one cell to one destination.</summary>
/// <param name="Destination">A zone of the log.</param>
/// <param name="Share">Of the cell's trips.</param>
/// <param name="Duration">Hours.</param>
/// <param name="Distance">Null where the log has none.</param>
/// <param name="Spread">The standard deviation of their distances, as a share of the mean.</param>
internal sealed record Corridor(Zone Destination, double Share, double Duration, double? Distance, double Spread);

/// <summary>Measures, in the busiest cells of the measuring grid, what menus need: requests in each short period, and trips by destination.</summary>
internal sealed class MenuMeter
{
    private const int MostCounts = 8_000_000, MostDays = 400, MostCorridorSums = 600_000, FewestInCorridor = 30;
    private readonly LogSummary log;
    private readonly CellGrid grid;
    private readonly TimeRounding rounding = new();
    private readonly int firstDay;
    private readonly int[] dayPlaces, destinationPlaces, destinations, periodsOf;

    // By cell; null for those not examined.
    private readonly ExaminedCell?[] examinedCells;

    public MenuMeter(LogSummary log, CellGrid grid, MenuSettings settings, GuardrailSettings rails)
    {
        (this.log, this.grid) = (log, grid);
        Patience = Math.Max(1, Math.Min(settings.Patience, rails.LongestWait ?? settings.Patience));
        periodsOf = [.. grid.HoursOf.Select(hours => (int)Math.Ceiling(60 * hours.Length / Period))];
        int[] examined =
        [
            .. Enumerable.Range(0, grid.Zones.Count * grid.Bands)
                .OrderByDescending(place =>
                    grid.Zones[place / grid.Bands].Members.Sum(zone => grid.HoursOf[place % grid.Bands].Average(hour => zone.UsedByHour[hour])))
                .Take(settings.MenuCells / 2),
        ];
        IReadOnlyList<DateOnly> days = [.. log.Coverage.Days.Take(Math.Min(MostDays, MostCounts / examined.Sum(place => periodsOf[place % grid.Bands])))];
        firstDay = days[0].DayNumber;
        dayPlaces = Places(days[^1].DayNumber - firstDay + 1, days.Select(day => day.DayNumber - firstDay));
        destinations =
        [
            .. Enumerable.Range(0, log.Zones.Count).Where(zone => log.Zones[zone].IsPlace && log.Has(TripField.Destination))
                .OrderByDescending(zone => log.Zones[zone].Used).Take(MostCorridorSums / (4 * examined.Length)),
        ];
        destinationPlaces = Places(log.Zones.Count, destinations);
        examinedCells = new ExaminedCell?[grid.Count];
        foreach (int place in examined)
        {
            (int zone, int band) = Math.DivRem(place, grid.Bands);
            int[] counts = new int[days.Count * periodsOf[band]];
            ExaminedCell Empty() => new(
                counts, periodsOf[band], 60 * grid.HoursOf[band][0], new CorridorSums[destinations.Length], new CorridorSums[destinations.Length]);
            examinedCells[grid.Index(zone, band)] = Empty();
            examinedCells[grid.Index(zone, grid.Bands + band)] = Empty();
        }
    }

    /// <summary>Minutes: the longest wait that a menu may ask for.</summary>
    public double Patience { get; }

    /// <summary>Minutes. A wait-and-save order is served by the end of the next period.</summary>
    public double Period => Patience / 2;

    /// <summary>Why the log cannot show swings from one period to the next; null if it can.</summary>
    public string? Blur =>
        log.SampleRate < 1 ? "the log is a sample" : rounding.Minutes > Period ? $"the log's times are rounded to {rounding.Minutes} minutes" : null;

    public bool HasDestinations => destinations.Length > 0;

    /// <summary>A pool is not examined, since its trips do not start in one place.</summary>
    public bool Examines(ObservedCell cell) => cell.Zone.Parts.Count == 1 && examinedCells[IndexOf(cell)] is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Trip trip, int cell, bool isLater)
    {
        if (examinedCells[cell] is { } examined)
        {
            Add(trip, examined, isLater ? examined.Later : examined.Earlier);
        }
    }

    /// <summary>For each of the days that covers the cell: its trips in each whole period.</summary>
    public IReadOnlyList<int[]> Counts(ObservedCell cell, IEnumerable<DateOnly> days)
    {
        int band = cell.Index % grid.Bands, periods = periodsOf[band];
        int[] hours = grid.HoursOf[band], all = examinedCells[IndexOf(cell)]?.Counts ?? [];
        bool IsCovered(DateOnly day, double minute) => minute / 60 < hours.Length && log.Coverage.Hours(day, hours[(int)(minute / 60)]) == 1;
        return
        [
            .. days.Where(day => grid.IsWeekend(day.DayOfWeek) == cell.Weekend && day.DayNumber - firstDay < dayPlaces.Length)
                .Select(day => Enumerable.Range(0, periods)
                    .Where(period => IsCovered(day, period * Period) && IsCovered(day, ((period + 1) * Period) - 1e-6))
                    .Select(period => all[(dayPlaces[day.DayNumber - firstDay] * periods) + period]).ToArray())
                .Where(day => day.Length > 0),
        ];
    }

    /// <summary>The busiest first.</summary>
    public IEnumerable<Corridor> Corridors(ObservedCell cell, bool withLaterDays)
    {
        CorridorSums[]? earlier = examinedCells[IndexOf(cell)]?.Earlier;
        CorridorSums[]? later = withLaterDays ? examinedCells[IndexOf(cell)]?.Later : null;
        bool isPlace = cell.Zone.IsPlace && cell.Zone.Key != Zone.AllKey;
        Corridor Describe(int destination, CorridorSums sums)
        {
            double variation = (sums.DistanceSquared.Value / (sums.Distance.Value * sums.Distance.Value)) - 1 ?? 0;
            double hours = sums.Seconds.Value / 3600 ?? cell.Duration;
            double share = (double)sums.Trips / cell.Rows;
            return new Corridor(log.Zones[destination], share, hours, sums.Distance.Value ?? cell.Distance, Math.Sqrt(Math.Max(0, variation)));
        }

        return Enumerable.Range(0, isPlace ? destinations.Length : 0)
            .Select(place => (Zone: destinations[place], Sums: (earlier?[place] ?? default) + (later?[place] ?? default)))
            .Where(corridor => corridor.Sums.Trips >= FewestInCorridor)
            .Select(corridor => Describe(corridor.Zone, corridor.Sums))
            .OrderByDescending(corridor => corridor.Share);
    }

    // The place of each listed number in the list, and −1 for the others.
    private static int[] Places(int count, IEnumerable<int> listed)
    {
        int[] places = [.. Enumerable.Repeat(-1, count)];
        foreach ((int place, int number) in listed.Index())
        {
            places[number] = place;
        }

        return places;
    }

    private int IndexOf(ObservedCell cell) => grid.Index(cell.Zone.Parts[0], cell.Slot);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(in Trip trip, ExaminedCell cell, CorridorSums[] corridors)
    {
        rounding.Add(trip.Start);
        (ulong dayNumber, ulong sinceMidnight) = Math.DivRem((ulong)trip.Start.Ticks, TimeSpan.TicksPerDay);
        int day = (int)dayNumber - firstDay;
        if ((uint)day < dayPlaces.Length && dayPlaces[day] >= 0)
        {
            double minutes = ((long)sinceMidnight / (double)TimeSpan.TicksPerMinute) - cell.FirstMinute;
            minutes += minutes < 0 ? 1440 : 0;
            cell.Counts[(dayPlaces[day] * cell.Periods) + Math.Min((int)(minutes / Period), cell.Periods - 1)]++;
        }

        if (trip.Destination != Trip.None && destinationPlaces[trip.Destination] is >= 0 and var place)
        {
            ref CorridorSums sums = ref corridors[place];
            sums.Trips++;
            sums.Seconds.Add(trip.Duration);
            sums.Distance.Add(trip.Distance);
            sums.DistanceSquared.Add(trip.Distance * trip.Distance);
        }
    }

    /// <param name="Counts">Trips by day and then by period. A zone's band has one such list for weekdays and weekends.</param>
    /// <param name="Periods">In each day.</param>
    /// <param name="FirstMinute">Of the band, since midnight.</param>
    /// <param name="Earlier">The earlier days' trips, by destination.</param>
    /// <param name="Later">The later days'.</param>
    private sealed record ExaminedCell(int[] Counts, int Periods, int FirstMinute, CorridorSums[] Earlier, CorridorSums[] Later);

    private struct CorridorSums
    {
        public long Trips;
        public Mean Seconds, Distance, DistanceSquared;

        public static CorridorSums operator +(CorridorSums one, CorridorSums other) => new()
        {
            Trips = one.Trips + other.Trips,
            Seconds = one.Seconds + other.Seconds,
            Distance = one.Distance + other.Distance,
            DistanceSquared = one.DistanceSquared + other.DistanceSquared,
        };
    }
}
