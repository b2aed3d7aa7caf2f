using Tarry.Planning.Stored;

namespace Tarry.Planning.Running;

/// <summary>A plan's zone with its cells by hour.</summary>
internal sealed class ServedZone
{
    private readonly StoredCell?[] cellsByHour = new StoredCell?[7 * 24];

    public ServedZone(StoredZone zone, IEnumerable<StoredCell> cells, IReadOnlyList<DayOfWeek> weekend)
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
    }

    public StoredZone Stored { get; }

    public string Key => Stored.Key;

    /// <summary>The cell at a local wall-clock time; null where the log had no trips then.</summary>
    public StoredCell? CellAt(DateTime local) => cellsByHour[Place(local.DayOfWeek, local.Hour)];

    private static int Place(DayOfWeek day, int hour) => (24 * (int)day) + hour;
}
