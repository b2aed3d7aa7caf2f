using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>Works out once what each distinct text of a column stands for. An empty cell is passed as null.</summary>
internal sealed class TextMap(Func<string?, int> meaningOf)
{
    private const int NotYet = int.MinValue;
    private int[] meanings = [];

    public int Of(CellColumn column, int row)
    {
        int slot = column.Ids[row] + 1;
        return slot < meanings.Length && meanings[slot] != NotYet ? meanings[slot] : Add(column, slot);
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
