using Tarry.Logs.Trips;
using Tarry.Logs.Trips.Window;

namespace Tarry.Planning.Experiments.Counting;

/// <summary>
/// When a log was recording. Unlike its coverage, this counts the hours in which the business is shut, and a skipped hour.
/// </summary>
internal sealed class RecordedTime
{
    // With so many rows expected in the rest of the last hour, having none means that the log was cut there.
    private const double RowsMissed = 5;
    private readonly List<(DateTime Start, DateTime End)> stretches = [];

    public RecordedTime(LogSummary log, RunningTime running = default)
    {
        if (!log.HasTrueOrder)
        {
            throw new BadInputException(
                $"An experiment needs each request's own date and time, but {string.Join(", and ", log.Limitations)}.",
                "Give a log with a row for each request.",
                file: log.Files[0].Path);
        }

        Coverage coverage = log.Coverage;
        bool IsOpen(int hour) => Enum.GetValues<DayOfWeek>().Any(day => coverage.Hours(day, hour) > 0);
        int[] open = coverage.Days.Count > 1 ? [.. Enumerable.Range(0, 24).Where(IsOpen)] : [.. Enumerable.Range(0, 24)];
        foreach ((DateOnly first, DateOnly last) in coverage.Periods)
        {
            int firstHour = open.FirstOrDefault(hour => coverage.Hours(first, hour) > 0);
            int lastHour = open.LastOrDefault(hour => coverage.Hours(last, hour) > 0);
            DateTime start = first.ToDateTime(TimeOnly.MinValue).AddHours(firstHour == open[0] ? 0 : firstHour);
            DateTime end = last.ToDateTime(TimeOnly.MinValue).AddHours(lastHour == open[^1] ? 24 : lastHour + 1);
            double rowsInLastHour = log.Zones.Sum(zone => zone.UsedByHour[lastHour]) / (double)coverage.Days.Count;
            bool isCut = DateOnly.FromDateTime(log.To) == last && log.To.Hour == lastHour
                && (59 - log.To.Minute) / 60.0 * rowsInLastHour > RowsMissed;
            end = isCut ? log.To : end;
            End = running.Stopped < end ? running.Stopped.Value : end;
            stretches.Add((running.Started > start ? running.Started.Value : start, End));
        }

        stretches.RemoveAll(stretch => stretch.End < stretch.Start);
    }

    public DateTime End { get; }

    public bool Covers(DateTime start, DateTime end) => stretches.Exists(stretch => stretch.Start <= start && end <= stretch.End);

    public bool Touches(DateTime start, DateTime end) => stretches.Exists(stretch => stretch.Start < end && start < stretch.End);

    /// <summary>The longest run of whole days; of equal ones, the latest.</summary>
    public (DateOnly First, int Days) LongestRun() => stretches
        .Select(stretch =>
        {
            DateTime first = stretch.Start.AddDays(1).AddTicks(-1).Date;
            return (First: DateOnly.FromDateTime(first), Days: Math.Max(0, (stretch.End.Date - first).Days));
        })
        .MaxBy(run => (run.Days, run.First));
}
