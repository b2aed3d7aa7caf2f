using Tarry.Logs.Trips.Columns;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// Adds the amounts of a trip's later rows to its first. It must see each block before <see cref="RefundMatcher"/> does,
/// which holds the earlier ones back for as far as this reaches.
/// </summary>
internal sealed class LineItemMerger(RowGrain grain)
{
    private readonly bool addsFares = grain.Itemised.Contains(TripField.Fare);
    private readonly bool addsPay = grain.Itemised.Contains(TripField.Pay);
    private readonly Dictionary<ulong, FirstItem> firstItems = [];
    private long rowsBefore;

    public void Merge(TripBlock rows)
    {
        if (firstItems.Count > 2 * RefundMatcher.Reach)
        {
            foreach (ulong key in firstItems.Where(entry => rowsBefore - entry.Value.Number > RefundMatcher.Reach)
                .Select(entry => entry.Key))
            {
                firstItems.Remove(key);
            }
        }

        for (int row = 0; row < rows.Count; row++)
        {
            ulong key = rows.Key[row];
            if (key == RepeatFinder.NoKey || rows.Dropped[row] != DropReason.None)
            {
                continue;
            }

            if (!firstItems.TryGetValue(key, out FirstItem first) || rowsBefore + row - first.Number > RefundMatcher.Reach)
            {
                firstItems[key] = new FirstItem(rows, row, rowsBefore + row);
                continue;
            }

            rows.Dropped[row] = DropReason.LineItem;
            Add(ref first.Block.Fare[first.Row], addsFares ? rows.Fare[row] : double.NaN);
            Add(ref first.Block.Pay[first.Row], addsPay ? rows.Pay[row] : double.NaN);
        }

        rowsBefore += rows.Count;
    }

    private static void Add(ref double sum, double amount)
    {
        if (!double.IsNaN(amount))
        {
            sum = double.IsNaN(sum) ? amount : sum + amount;
        }
    }

    private readonly record struct FirstItem(TripBlock Block, int Row, long Number);
}
