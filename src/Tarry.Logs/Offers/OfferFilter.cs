using Tarry.Logs.Tables;

namespace Tarry.Logs.Offers;

/// <summary>Picks rows by <c>--where COLUMN=VALUE</c>: every column that is named must hold one of its values, in any case.</summary>
internal sealed class OfferFilter
{
    private readonly HashSet<string>[] values;

    public OfferFilter(Table table, IReadOnlyList<(string Column, string Value)> conditions)
    {
        IGrouping<int, string>[] byColumn = [.. conditions.GroupBy(condition => table.Require(condition.Column), condition => condition.Value)];
        Columns = [.. byColumn.Select(column => new Column(column.Key, CellKind.Text))];
        values = [.. byColumn.Select(column => column.ToHashSet(StringComparer.OrdinalIgnoreCase))];
    }

    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The batch holds <see cref="Columns"/> first.</summary>
    public bool Keeps(TableBatch batch, int row)
    {
        for (int column = 0; column < values.Length; column++)
        {
            if (!values[column].Contains(batch.Text(column, row) ?? batch.Written(column, row).Trim()))
            {
                return false;
            }
        }

        return true;
    }
}
