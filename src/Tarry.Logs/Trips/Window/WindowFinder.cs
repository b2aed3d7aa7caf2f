using System.Runtime.CompilerServices;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Cleaning;

namespace Tarry.Logs.Trips.Window;

/// <summary>
/// Finds the time window in the same pass that counts the rows. A day outside it has few rows, so each day's first rows
/// are held back until the window is known, and the rest are counted at once.
/// </summary>
internal sealed class WindowFinder(Action<TripBlock> count, DateOnly? from, DateOnly? to)
{
    private const int HeldPerDay = 512;
    private const int RowsPerHeldBlock = 4096;
    private const int MostHeldBlocks = 100;
    private readonly int firstDay = Math.Max(TimeWindow.FirstDay, from?.DayNumber ?? 0);
    private readonly int lastDay = Math.Min(TimeWindow.FirstDay + TimeWindow.DayCount - 1, to?.DayNumber ?? int.MaxValue);
    private readonly Day?[] days = new Day?[TimeWindow.DayCount];
    private readonly List<Day> seen = [];
    private readonly HashSet<int> bulk = [];
    private readonly List<TripBlock> held = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(TripBlock rows)
    {
        (long[] starts, DropReason[] dropped) = (rows.Start, rows.Dropped);

        // Backwards, since holding a row puts the last one in its place.
        for (int row = rows.Count - 1; row >= 0; row--)
        {
            (uint number, uint hour) = Math.DivRem((uint)((ulong)starts[row] / Moment.Hour), 24);
            if (!TripBlock.HasTime(dropped[row]))
            {
                continue;
            }

            if (number < firstDay || number > lastDay)
            {
                dropped[row] = DropReason.OutsideWindow;
                continue;
            }

            Day day = days[number - TimeWindow.FirstDay] ?? Open((int)number);
            day.InFile[hour]++;
            if (day.Held < HeldPerDay)
            {
                Hold(rows, row, day);
            }
            else
            {
                row -= CountSameDay(starts.AsSpan(0, row), dropped, number * Moment.Day, day.InFile);
            }
        }

        count(rows);
    }

    /// <summary>Each file has its own bulk, so that a small file beside a large one is not taken for strays.</summary>
    public void EndFile()
    {
        seen.Sort((first, second) => first.Number - second.Number);
        bulk.UnionWith(BusyDays.Days([.. seen.Select(day => new DayCount(day.Number, day.InFile)).Where(day => day.Rows > 0)]));
        foreach (Day day in seen)
        {
            for (int hour = 0; hour < 24; hour++)
            {
                day.InLog[hour] += day.InFile[hour];
            }

            Array.Clear(day.InFile);
        }
    }

    /// <summary>
    /// Counts the rows held back. <c>IsTallied</c> is false if a day outside the window had too
    /// many to hold, and all must be counted again.
    /// </summary>
    public (TimeWindow Window, IReadOnlyList<DayCount> Days, bool IsTallied) Finish()
    {
        var window = new TimeWindow(bulk, from, to);
        foreach (TripBlock rows in held)
        {
            window.Apply(rows);
            count(rows);
        }

        return (
            window,
            [.. seen.Where(day => window.Has(day.Number)).Select(day => new DayCount(day.Number, day.InLog))],
            seen.TrueForAll(day => day.Held == day.InLog.Sum() || window.Has(day.Number)));
    }

    // Most logs are sorted at least by day. Counts the last rows for as long as they are of this one, and says how many were.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountSameDay(ReadOnlySpan<long> starts, ReadOnlySpan<DropReason> dropped, long midnight, Span<long> byHour)
    {
        int row = starts.Length - 1;
        for (; row >= 0 && (ulong)(starts[row] - midnight) is < Moment.Day and var sinceMidnight && dropped[row] == DropReason.None; row--)
        {
            byHour[(int)((uint)sinceMidnight / (uint)Moment.Hour)]++;
        }

        return starts.Length - 1 - row;
    }

    private void Hold(TripBlock rows, int row, Day day)
    {
        if (held.Count == 0 || held[^1].Count == RowsPerHeldBlock)
        {
            if (held.Count == MostHeldBlocks)
            {
                return;
            }

            held.Add(new TripBlock(RowsPerHeldBlock));
        }

        day.Held++;
        rows.MoveRow(row, held[^1]);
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

        public int Held { get; set; }
    }
}
