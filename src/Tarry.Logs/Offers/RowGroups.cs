namespace Tarry.Logs.Offers;

/// <summary>
/// Rows that share an id, in order of first appearance and each group in file order. A row without an id is a group of its own.
/// </summary>
internal sealed class RowGroups
{
    private readonly int[] rows, starts;

    /// <param name="count">The number of rows.</param>
    /// <param name="idOf">A row's id, which is small, or −1.</param>
    public RowGroups(int count, Func<int, int> idOf)
    {
        int[] groups = [.. Enumerable.Range(0, count).Select(idOf)], groupOfId = new int[count == 0 ? 0 : groups.Max() + 1];
        Array.Fill(groupOfId, -1);
        starts = new int[count + 2];
        foreach (ref int group in groups.AsSpan())
        {
            group = group < 0 ? Count++ : groupOfId[group] >= 0 ? groupOfId[group] : groupOfId[group] = Count++;
            starts[group + 2]++;
        }

        for (int group = 2; group < starts.Length; group++)
        {
            starts[group] += starts[group - 1];
        }

        rows = new int[count];
        for (int row = 0; row < count; row++)
        {
            rows[starts[groups[row] + 1]++] = row;
        }
    }

    public int Count { get; }

    public ReadOnlySpan<int> this[int group] => rows.AsSpan(starts[group]..starts[group + 1]);
}
