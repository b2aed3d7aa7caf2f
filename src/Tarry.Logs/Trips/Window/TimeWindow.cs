using System.Runtime.CompilerServices;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Cleaning;

namespace Tarry.Logs.Trips.Window;

/// <summary>The days whose rows are used. Only 1971 to 2099 can be among them: other dates are placeholders.</summary>
internal sealed class TimeWindow
{
    public const int FirstDay = 719_527;
    public const int DayCount = 47_117;
    public const long FirstMillisecond = FirstDay * Moment.Day;
    public const long LastMillisecond = ((FirstDay + DayCount) * Moment.Day) - 1;
    private readonly bool[] days = new bool[DayCount];

    /// <summary>The days of each file's bulk. With either end given, every day from the first to the last.</summary>
    public TimeWindow(IReadOnlyCollection<int> bulk, DateOnly? from, DateOnly? to)
    {
        foreach (int day in bulk)
        {
            days[day - FirstDay] = true;
        }

        if ((from ?? to) is not null && bulk.Count > 0)
        {
            int first = from?.DayNumber ?? bulk.Min(), last = to?.DayNumber ?? bulk.Max();
            for (int day = 0; day < DayCount; day++)
            {
                days[day] = day + FirstDay >= first && day + FirstDay <= last;
            }
        }
    }

    /// <summary>Whether the time has a date, and one that is no placeholder.</summary>
    public static bool CanHold(Moment time) => time.HasDate && time.Milliseconds is >= FirstMillisecond and <= LastMillisecond;

    /// <summary>Drops the rows that are dated outside the window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(TripBlock rows)
    {
        for (int row = 0; row < rows.Count; row++)
        {
            if (!Has((int)((ulong)rows.Start[row] / Moment.Day)) && TripBlock.HasTime(rows.Dropped[row]))
            {
                rows.Dropped[row] = DropReason.OutsideWindow;
            }
        }
    }

    public bool Has(int day) => (uint)(day - FirstDay) < DayCount && days[day - FirstDay];
}
