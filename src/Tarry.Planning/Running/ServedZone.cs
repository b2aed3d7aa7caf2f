using Tarry.Planning.Stored;

namespace Tarry.Planning.Running;

/// <summary>A plan's zone with its cells by hour.</summary>
internal sealed class ServedZone
{
    private readonly StoredCell?[] cellsByHour = new StoredCell?[7 * 24];
    private readonly StoredCell?[] borrowed = new StoredCell?[7 * 24];

    public ServedZone(StoredZone zone, IEnumerable<StoredCell> cells, IReadOnlyList<DayOfWeek> weekend, bool borrowsHours = false)
    {
        Stored = zone;
        foreach (StoredCell cell in cells)
        {
            foreach (DayOfWeek day in Enum.GetValues<DayOfWeek>().Where(day => weekend.Contains(day) == cell.IsWeekend))
            {
                foreach (int hour in cell.Hours)
                {
                    cellsByHour[Place(day, hour)] = cell;
                }
            }
        }

        for (int place = 0; borrowsHours && place < cellsByHour.Length; place++)
        {
            borrowed[place] = cellsByHour[place] is null ? NearestTo(place) : null;
        }
    }

    public StoredZone Stored { get; }

    public string Key => Stored.Key;

    /// <summary>The cell at a local wall-clock time; null where the log had no trips then, and the plan sets no fallback.</summary>
    public StoredCell? CellAt(DateTime local) => cellsByHour[Place(local.DayOfWeek, local.Hour)] ?? borrowed[Place(local.DayOfWeek, local.Hour)];

    /// <summary>Whether <see cref="CellAt"/> gives the cell of another hour.</summary>
    public bool Borrows(DateTime local) => borrowed[Place(local.DayOfWeek, local.Hour)] is not null;

    private static int Place(DayOfWeek day, int hour) => (24 * (int)day) + hour;

    // The same hour of another day is more alike than another hour of the same day.
    private StoredCell? NearestTo(int place)
    {
        static int Apart(int first, int second, int round) => Math.Min(Math.Abs(first - second), round - Math.Abs(first - second));
        return Enumerable.Range(0, cellsByHour.Length)
            .OrderBy(other => (Apart(place % 24, other % 24, 24), Apart(place / 24, other / 24, 7)))
            .Select(other => cellsByHour[other])
            .FirstOrDefault(cell => cell is not null);
    }
}
