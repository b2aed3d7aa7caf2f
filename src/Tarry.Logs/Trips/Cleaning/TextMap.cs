using System.Runtime.CompilerServices;
using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>Works out once what each distinct text of a column stands for. An empty cell is passed as null.</summary>
internal sealed class TextMap(Func<string?, int> meaningOf)
{
    private const int NotYet = int.MinValue;
    private int[] meanings = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(CellColumn? column, Span<int> into, int withoutColumn)
    {
        if (column is null)
        {
            into.Fill(withoutColumn);
            return;
        }

        ReadOnlySpan<int> ids = column.Ids.AsSpan(0, into.Length);
        for (int row = 0; row < into.Length; row++)
        {
            // The inner loop makes no call, so that its values stay in registers.
            for (int[] known = meanings; (uint)row < (uint)into.Length && ids[row] + 1 is var slot && (uint)slot < (uint)known.Length && known[slot] != NotYet; row++)
            {
                into[row] = known[slot];
            }

            if (row < into.Length)
            {
                into[row] = Add(column, ids[row] + 1);
            }
        }
    }

    private int Add(CellColumn column, int slot)
    {
        if (slot >= meanings.Length)
        {
            int known = meanings.Length;
            Array.Resize(ref meanings, 2 * (slot + 8));
            meanings.AsSpan(known).Fill(NotYet);
        }

        return meanings[slot] = meaningOf(slot == 0 ? null : column.Reader.Texts[slot - 1]);
    }
}
