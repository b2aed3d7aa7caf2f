using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Measuring;

/// <summary>Sums a log's trips by cell, keeping the days before a split apart from the rest.</summary>
internal sealed class CellMeter(LogSummary log, CellGrid grid, DateOnly? firstLaterDay)
{
    private const double LeastShareWithDriver = 0.9;
    private readonly MeasuredTrips[] usual = new MeasuredTrips[2 * grid.Count];
    private readonly CellSums[] sums = new CellSums[2 * grid.Count];

    // In a sample, most of a provider's hours are missing, and not in proportion to the trips.
    private readonly ProviderHours? providers = log is { Drivers: > 0, SampleRate: 1 } ? new() : null;
    private long tripsWithDriver;
    private double[]? providerHours;

    public Evidence Whole => new(
        log,
        grid,
        log.Coverage.Days,
        [.. Enumerable.Range(0, grid.Count).Select(cell => SumsAt(cell) + SumsAt(grid.Count + cell))],
        CountedHours is { } hours ? [.. Enumerable.Range(0, grid.Count).Select(cell => hours[cell] + hours[grid.Count + cell])] : null);

    public Evidence Earlier =>
        new(log, grid, [.. log.Coverage.Days.Where(day => !(day >= firstLaterDay))], [.. Enumerable.Range(0, grid.Count).Select(SumsAt)], CountedHours?[..grid.Count]);

    private double[]? CountedHours =>
        tripsWithDriver >= LeastShareWithDriver * log.Statuses[TripStatus.Completed] ? providerHours ??= providers?.ByCell(sums.Length) : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Trip trip, int cell, bool isLater)
    {
        int place = isLater ? grid.Count + cell : cell;
        if (!usual[place].TryAdd(trip))
        {
            sums[place].Add(trip);
        }

        if (providers is not null && trip.Driver != Trip.None)
        {
            tripsWithDriver += trip.Status == TripStatus.Completed ? 1 : 0;

            // A job of several hours keeps its provider at work in hours in which he takes no other.
            int hours = trip.Duration > 3600 ? (int)Math.Min(Math.Round(trip.Duration / 3600), 24) : 1;
            for (int hour = 0; hour < hours; hour++)
            {
                providers.Add(trip.Driver, (trip.Start.Ticks / TimeSpan.TicksPerHour) + hour, place);
            }
        }
    }

    private CellSums SumsAt(int place) => usual[place].Sums() + sums[place];
}
