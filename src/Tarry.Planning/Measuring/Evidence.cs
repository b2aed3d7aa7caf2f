using Tarry.Logs.Trips;

namespace Tarry.Planning.Measuring;

/// <summary>What some days of a log show of each cell.</summary>
/// <param name="Log">The whole log.</param>
/// <param name="Grid">Its cells.</param>
/// <param name="Days">The days in question, in order.</param>
/// <param name="Sums">By cell.</param>
/// <param name="ProviderHours">By cell; null where the log cannot count providers.</param>
internal sealed record Evidence(LogSummary Log, CellGrid Grid, IReadOnlyList<DateOnly> Days, CellSums[] Sums, double[]? ProviderHours)
{
    /// <summary>How long the log ran in one hour of the day, over these weekdays or weekend days.</summary>
    public int Covered(bool weekend, int hour) => Days.Where(day => Grid.IsWeekend(day.DayOfWeek) == weekend).Sum(day => Log.Coverage.Hours(day, hour));
}
