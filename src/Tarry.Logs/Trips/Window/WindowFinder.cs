using Tarry.Logs.Trips.Cleaning;

namespace Tarry.Logs.Trips.Window;

/// <summary>
/// Finds the time window in the same pass that counts the rows. A day outside it has few rows, so each day's first rows
/// are held back until the window is known, and the rest are counted at once.
/// </summary>
internal sealed class WindowFinder(Tally tally, DateOnly? from, DateOnly? to)
{
    private const int HeldPerDay = 512;
    private const int MostHeld = 400_000;
    private readonly int firstDay = Math.Max(TimeWindow.FirstDay, from?.DayNumber ?? 0);
    private readonly int lastDay = Math.Min(TimeWindow.FirstDay + TimeWindow.DayCount - 1, to?.DayNumber ?? int.MaxValue);
    private readonly Day?[] days = new Day?[TimeWindow.DayCount];
    private readonly List<Day> seen = [];
    private readonly HashSet<int> bulk = [];
    private readonly List<TripRow> held = [];

    public void Add(Span<TripRow> rows)
    {
        foreach (ref TripRow row in rows)
        {
            (ulong number, ulong hour) = Math.DivRem((ulong)row.Trip.Start.Ticks / TimeSpan.TicksPerHour, 24);
            if (!row.HasTime || (int)number < firstDay || (int)number > lastDay)
            {
                tally.Add(row, isInWindow: false);
                continue;
            }

            Day day = days[(int)number - TimeWindow.FirstDay] ?? Open((int)number);
            day.InFile[hour]++;
            if (++day.Rows <= HeldPerDay && held.Count < MostHeld)
            {
                day.Held++;
                held.Add(row);
            }
            else
            {
                tally.Add(row, isInWindow: true);
            }
        }
    }

    /// <summary>Each file has its own bulk, so that a small file beside a large one is not taken for strays.</summary>
    public void EndFile()
    {
        seen.Sort((first, second) => first.Number - second.Number);
        bulk.UnionWith(Bulk.Days([.. seen.Select(day => new DayCount(day.Number, day.InFile)).Where(day => day.Rows > 0)]));
        foreach (Day day in seen)
        {
            for (int hour = 0; hour < 24; hour++)
            {
                day.InLog[hour] += day.InFile[hour];
            }

            Array.Clear(day.InFile);
        }
    }

    /// <summary>Counts the rows held back. <c>IsTallied</c> is false if a day outside the window had too many to hold, and all must be counted again.</summary>
    public (TimeWindow Window, IReadOnlyList<DayCount> Days, bool IsTallied) Finish()
    {
        var window = new TimeWindow(bulk, from, to);
        foreach (TripRow row in held)
        {
            tally.Add(row, window.Has(TimeWindow.DayOf(row.Trip.Start)));
        }

        return (
            window,
            [.. seen.Where(day => window.Has(day.Number)).Select(day => new DayCount(day.Number, day.InLog))],
            seen.TrueForAll(day => day.Held == day.Rows || window.Has(day.Number)));
    }

    private Day Open(int number)
    {
        var day = new Day(number);
        seen.Add(day);
        return days[number - TimeWindow.FirstDay] = day;
    }

    private sealed class Day(int number)
    {
        public int Number => number;

        public long[] InFile { get; } = new long[24];

        public long[] InLog { get; } = new long[24];

        public long Rows { get; set; }

        public int Held { get; set; }
    }
}
