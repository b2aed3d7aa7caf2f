using Tarry.Logs.Trips.Columns;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>Passes each row on as often as it counts trips, so that whatever follows sees one row for each trip.</summary>
internal sealed class CountExpander(LogFile file, Action<TripBlock> pass)
{
    private const int BlockRows = 4096;
    private readonly TripBlock trips = new(BlockRows);
    private long expanded;

    public void Add(TripBlock rows)
    {
        trips.Count = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            for (int copy = 0; copy < rows.Trips[row]; copy++)
            {
                int at = trips.Count++;
                rows.CopyRow(row, trips, at);
                long later = file.Grain.Period == 0 ? 0 : (long)(Scramble((ulong)expanded) % (ulong)file.Grain.Period);
                trips.Start[at] += later;
                trips.Request[at] += later;
                expanded++;
                if (trips.Count == BlockRows)
                {
                    pass(trips);
                    trips.Count = 0;
                }
            }
        }

        pass(trips);
    }

    // SplitMix64's last step, which gives every pass the same moments.
    private static ulong Scramble(ulong number)
    {
        number = (number + 1) * 0x9E3779B97F4A7C15;
        number = (number ^ (number >> 30)) * 0xBF58476D1CE4E5B9;
        number = (number ^ (number >> 27)) * 0x94D049BB133111EB;
        return number ^ (number >> 31);
    }
}
