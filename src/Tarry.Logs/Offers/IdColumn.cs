using System.Runtime.InteropServices;
using Tarry.Logs.Tables;
using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Offers;

/// <summary>
/// Numbers the ids of quotes or customers in order of appearance. There may be millions, so it keeps a 64-bit hash of each in place of its
/// text.
/// </summary>
internal sealed class IdColumn(bool keepsNames = false)
{
    private const ulong HashStart = 0xCBF29CE484222325, HashFactor = 0x100000001B3;
    private const double LargestExactNumber = 1e15;
    private readonly Dictionary<(ulong Hash, long Scope), int> ids = [];
    private readonly List<string> names = [];

    public int Count { get; private set; }

    /// <summary>By id; empty unless they were asked for.</summary>
    public IReadOnlyList<string> Names => names;

    /// <summary>How to read the column: by its bytes, unless a Parquet file stores it as numbers.</summary>
    public static Column In(Table table, int place)
    {
        if (table is not Tables.Parquet.ParquetTable)
        {
            return new Column(place, CellKind.Raw);
        }

        foreach (TableBatch batch in table.Read([new(place, CellKind.Raw), new(place, CellKind.Text)], threads: 1, CancellationToken.None))
        {
            if (Enumerable.Range(0, batch.Count).Where(row => batch.Text(1, row) is not null).ToArray() is [int first, ..])
            {
                return new Column(
                    place,
                    !batch.Columns[0].Raw(first).IsEmpty ? CellKind.Raw : AreSmallAndWhole(table, place) ? CellKind.Number : CellKind.Text);
            }
        }

        return new Column(place, CellKind.Raw);
    }

    /// <summary>An id that no cell has.</summary>
    public int Another() => Count++;

    /// <summary>−1 for an empty cell. Equal cells are one id only within one <paramref name="scope"/>.</summary>
    public int IdOf(TableBatch batch, int column, int row, long scope)
    {
        Span<byte> digits = stackalloc byte[32];
        int length = 0;
        scoped ReadOnlySpan<byte> cell = batch.Columns[column].Reader.Column.Kind switch
        {
            CellKind.Number =>
                batch.Number(column, row)?.TryFormat(digits, out length, "F0", System.Globalization.CultureInfo.InvariantCulture) is true
                ? digits[..length]
                : [],
            CellKind.Text => System.Text.Encoding.UTF8.GetBytes(batch.Text(column, row) ?? ""),
            _ => batch.Columns[column].Raw(row),
        };
        if (CellWords.IsNothing(cell))
        {
            return -1;
        }

        // A program that holds whole numbers as floating point writes 74 as 74.0.
        cell = cell is [.. var whole, (byte)'.' or (byte)',', (byte)'0'] && !whole.ContainsAnyExceptInRange((byte)'0', (byte)'9')
            ? whole
            : cell;
        ulong hash = HashStart;
        foreach (byte letter in cell)
        {
            hash = (hash ^ letter) * HashFactor;
        }

        ref int id = ref CollectionsMarshal.GetValueRefOrAddDefault(ids, (hash, scope), out bool isKnown);
        if (keepsNames && !isKnown)
        {
            names.Add(System.Text.Encoding.UTF8.GetString(cell));
        }

        return isKnown ? id : id = Count++;
    }

    // Every row counts, since two large ids can round to the same double.
    private static bool AreSmallAndWhole(Table table, int place) => table.Read([new(place, CellKind.Number)]).All(batch =>
        batch.Columns[0].Numbers.Take(batch.Count)
            .All(number => double.IsNaN(number) || (double.IsInteger(number) && Math.Abs(number) < LargestExactNumber)));
}
