namespace Tarry.Output;

/// <summary>Text in rows and columns, for a terminal or a page.</summary>
internal sealed record DisplayTable(IReadOnlyList<string>? Header, IReadOnlyList<IReadOnlyList<string>> Rows)
{
    public string? Title { get; init; }

    public int Columns => Rows.Select(row => row.Count).Append(Header?.Count ?? 0).Max();

    public static DisplayTable Of(string title, IReadOnlyList<string>? header, IEnumerable<IReadOnlyList<string>> rows) =>
        new(header, [.. rows]) { Title = title };

    /// <summary>Whether a column after the first holds numbers, perhaps with short units, and so is best set to the right.</summary>
    public bool IsNumeric(int column) => column > 0 && Rows.All(row => column >= row.Count || LooksNumeric(row[column]));

    private static bool LooksNumeric(string cell) =>
        cell is "yes" or "no"
            || (cell.Length <= 32 && cell.Count(char.IsLetter) <= 8 && (cell.Any(char.IsDigit) || !cell.Any(char.IsLetter)));
}
