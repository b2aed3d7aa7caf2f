using Tarry.Planning.Settings;

namespace Tarry.Planning.Measuring;

/// <summary>Numbers the slots of a week. A slot is a band of hours on one kind of day.</summary>
internal class WeekSlots
{
    private const int HoursInWeek = 7 * 24;

    // By hour of the week from Monday, the day on which the calendar starts.
    private readonly int[] slotOf;
    private readonly int[] bandOf = new int[24];
    private readonly bool[] isWeekend = new bool[7];

    public WeekSlots(CellSettings settings)
    {
        Bands = settings.Bands.Count;
        for (int hour = 0; hour < 24; hour++)
        {
            bandOf[hour] = (settings.Bands.Count(start => start <= hour) + Bands - 1) % Bands;
        }

        foreach (DayOfWeek day in settings.Weekend)
        {
            isWeekend[(int)day] = true;
        }

        slotOf = [.. Enumerable.Range(0, HoursInWeek).Select(hour => Slot((DayOfWeek)(((hour / 24) + 1) % 7), hour % 24))];
        HoursOf = [.. settings.Bands.Select(HoursFrom)];
    }

    public int Bands { get; }

    /// <summary>Each band's hours, from its start.</summary>
    public IReadOnlyList<int[]> HoursOf { get; }

    /// <summary>Cells in each zone.</summary>
    public int Slots => 2 * Bands;

    public bool IsWeekend(DayOfWeek day) => isWeekend[(int)day];

    public int Slot(DayOfWeek day, int hour) => (isWeekend[(int)day] ? Bands : 0) + bandOf[hour];

    public int Slot(DateTime time) => slotOf[(uint)((ulong)time.Ticks / TimeSpan.TicksPerHour) % HoursInWeek];

    private int[] HoursFrom(int start, int band) =>
        [.. Enumerable.Range(start, 24).Select(hour => hour % 24).Where(hour => bandOf[hour] == band)];
}
