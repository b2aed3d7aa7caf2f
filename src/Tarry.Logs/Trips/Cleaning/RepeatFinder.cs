using System.IO.Hashing;
using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// Leaves out a trip that came before, in any file: the same id, start and zones. An id alone would not do, since some start again
/// each day and spreadsheets round long ones. It keeps hashes of 64 bits, in two generations so that memory is bounded.
/// </summary>
internal sealed class RepeatFinder(int reach = RepeatFinder.Reach)
{
    /// <summary>A repeat is always found within so many trips.</summary>
    public const int Reach = 3_000_000;
    public const ulong NoKey = 0;
    private ulong[] recent = new ulong[1024];
    private ulong[] older = [];
    private int recentCount;

    /// <summary>Some trips are too long ago to be recognised.</summary>
    public bool HasForgotten { get; private set; }

    public static ulong KeyOf(ReadOnlySpan<byte> id, TripBlock rows, int row)
    {
        if (CellWords.IsNothing(id) || id is [(byte)'0'])
        {
            return NoKey;
        }

        long trip = rows.Start[row] ^ ((long)rows.Zone[row] << 48) ^ ((long)rows.Destination[row] * 0x1E3779B97F4A7C15);
        return Math.Max(1, XxHash3.HashToUInt64(id.EndsWith(".0"u8) ? id[..^2] : id, trip));
    }

    public void Mark(TripBlock rows)
    {
        ulong[] keys = rows.Key;
        for (int row = 0; row < rows.Count; row++)
        {
            if (keys[row] != NoKey && rows.Dropped[row] == DropReason.None && !Add(keys[row]))
            {
                rows.Dropped[row] = DropReason.Repeated;
            }
        }
    }

    // The slot that has the key, or the empty one where it belongs.
    private static ref ulong SlotOf(ulong[] table, ulong key)
    {
        int mask = table.Length - 1, slot = (int)(key >> 32) & mask;
        while (table[slot] != NoKey && table[slot] != key)
        {
            slot = (slot + 1) & mask;
        }

        return ref table[slot];
    }

    private bool Add(ulong key)
    {
        ref ulong slot = ref SlotOf(recent, key);
        if (slot == key || (older.Length > 0 && SlotOf(older, key) == key))
        {
            return false;
        }

        slot = key;
        if (++recentCount == reach)
        {
            StartGeneration();
        }
        else if (4L * recentCount > 3L * recent.Length)
        {
            Grow();
        }

        return true;
    }

    private void StartGeneration()
    {
        HasForgotten |= older.Length > 0;
        ulong[] spare = older.Length == recent.Length ? older : new ulong[recent.Length];
        Array.Clear(spare);
        older = recent;
        recent = spare;
        recentCount = 0;
    }

    private void Grow()
    {
        ulong[] larger = new ulong[2 * recent.Length];
        foreach (ulong key in recent)
        {
            if (key != NoKey)
            {
                SlotOf(larger, key) = key;
            }
        }

        recent = larger;
    }
}
