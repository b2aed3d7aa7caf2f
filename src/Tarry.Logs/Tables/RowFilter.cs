using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Tables;

/// <summary>A value that a row must have in a column. An empty value stands for an empty cell.</summary>
internal sealed record RowCondition(string Column, string Value);

/// <summary>
/// Chooses the rows that have, in each column with conditions, one of its values. Case, spaces and accents do not matter.
/// </summary>
internal sealed class RowFilter
{
    private readonly HashSet<string>[] wanted;

    public RowFilter(Table table, IEnumerable<RowCondition> conditions)
    {
        IGrouping<int, RowCondition>[] byColumn = [.. conditions.GroupBy(condition => table.Require(condition.Column))];
        Columns = [.. byColumn.Select(group => new Column(group.Key, CellKind.Text))];
        wanted = [.. byColumn.Select(group => group.Select(condition => Comparable(condition.Value)).ToHashSet())];
    }

    public IReadOnlyList<Column> Columns { get; }

    /// <summary>Starts a pass, and gives what marks its batches. Their last columns must be <see cref="Columns"/>.</summary>
    public Action<TableBatch> StartPass()
    {
        List<bool>[] verdicts = [.. wanted.Select(values => new List<bool> { values.Contains("") })];
        return batch =>
        {
            CellColumn[] columns = batch.Columns[^wanted.Length..];
            for (int row = 0; row < batch.Count; row++)
            {
                // Batches are used again, with the marks of their earlier rows.
                if (batch.Faults[row] is RowFault.None or RowFault.NotChosen)
                {
                    batch.SetFault(row, IsChosen(columns, row, verdicts) ? RowFault.None : RowFault.NotChosen);
                }
            }
        };
    }

    private static string Comparable(string text) => Letters.Loose(TextPool.WithoutZeroFraction(text)) switch
    {
        // Parquet keeps true and false as 1 and 0.
        "true" => "1",
        "false" => "0",
        string other => other,
    };

    // A column's verdicts start with that on an empty cell, followed by one for each of its texts.
    private bool IsChosen(CellColumn[] columns, int row, List<bool>[] verdicts)
    {
        for (int place = 0; place < columns.Length; place++)
        {
            List<bool> known = verdicts[place];
            int slot = columns[place].Ids[row] + 1;
            while (known.Count <= slot)
            {
                known.Add(wanted[place].Contains(Comparable(columns[place].Reader.Texts[known.Count - 1])));
            }

            if (!known[slot])
            {
                return false;
            }
        }

        return true;
    }
}
