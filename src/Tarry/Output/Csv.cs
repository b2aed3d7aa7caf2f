using System.Buffers;
using System.Globalization;

namespace Tarry.Output;

/// <summary>CSV that opens safely in a spreadsheet.</summary>
internal static class Csv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    /// <summary>Writes one row. Numbers stay numbers, null and non-finite values are empty, and all else is text.</summary>
    public static void WriteRow(TextWriter writer, params IEnumerable<object?> cells)
    {
        writer.Write(string.Join(',', cells.Select(Cell)));
        writer.Write('\n');
    }

    private static string Cell(object? value) => value switch
    {
        null => "",
        double number => double.IsFinite(number) ? Format.Exact(number) : "",
        bool flag => flag ? "true" : "false",
        int or long or decimal => ((IFormattable)value).ToString(null, CultureInfo.InvariantCulture),
        _ => Text(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    private static string Text(string text)
    {
        // A spreadsheet runs a cell that starts like a formula, quoted or not; a leading apostrophe keeps it text.
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..])
        {
            text = "'" + text;
        }

        return text.AsSpan().IndexOfAny(NeedQuotes) < 0 ? text : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
