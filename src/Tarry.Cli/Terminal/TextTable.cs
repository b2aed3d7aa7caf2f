using Tarry.Output;

namespace Tarry.Cli.Terminal;

/// <summary>Aligned plain-text columns. A column of numbers is set to the right.</summary>
internal static class TextTable
{
    public static void Write(TextWriter writer, IReadOnlyList<string>? header, IEnumerable<IReadOnlyList<string>> body) => Write(writer, new DisplayTable(header, [.. body]));

    public static void Write(TextWriter writer, DisplayTable table)
    {
        (IReadOnlyList<string>? header, int columns) = (table.Header, table.Columns);
        List<string[]> rows = [.. table.Rows.Select(row => row.Select(Format.Printable).ToArray())];
        bool[] right = [.. Enumerable.Range(0, columns).Select(table.IsNumeric)];
        if (table.Title is not null)
        {
            writer.WriteLine(Format.Printable(table.Title));
        }

        if (header is not null)
        {
            rows.Insert(0, [.. header.Select(Format.Printable)]);
        }

        int[] widths = [.. Enumerable.Range(0, columns).Select(column => rows.Max(row => At(row, column).Length))];
        if (header is not null)
        {
            rows.Insert(1, [.. widths.Select(width => new string('─', width))]);
        }

        foreach (string[] row in rows)
        {
            IEnumerable<string> cells = widths.Select((width, column) => right[column] ? At(row, column).PadLeft(width) : At(row, column).PadRight(width));
            writer.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }

    private static string At(string[] row, int column) => column < row.Length ? row[column] : "";
}
