namespace Tarry.Input;

/// <summary>Finds the name that somebody probably meant.</summary>
internal static class Spelling
{
    private const int LongestCompared = 64;

    /// <summary>A remedy for an unknown name: the nearest known one if any is near, and the whole list.</summary>
    public static string Suggest(string written, IReadOnlyCollection<string> known)
    {
        string list = $"Choose from: {string.Join(", ", known)}.";
        return Nearest(written, known) is { } nearest ? $"Did you mean \"{nearest}\"? {list}" : list;
    }

    public static string? Nearest(string written, IEnumerable<string> known)
    {
        string wanted = Fold(written);
        return known
            .Select(name => (Name: name, Folded: Fold(name), Distance: Distance(wanted, Fold(name))))
            .Where(near => near.Distance <= Math.Max(2, near.Folded.Length / 3) || Overlap(wanted, near.Folded))
            .OrderBy(near => near.Distance)
            .Select(near => near.Name)
            .FirstOrDefault();
    }

    private static bool Overlap(string first, string second) =>
        Math.Min(first.Length, second.Length) >= 3
        && (first.Contains(second, StringComparison.Ordinal) || second.Contains(first, StringComparison.Ordinal));

    private static string Fold(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit).Take(LongestCompared).Select(char.ToLowerInvariant));

    // Levenshtein distance, one row at a time.
    private static int Distance(string first, string second)
    {
        int[] row = [.. Enumerable.Range(0, second.Length + 1)];
        for (int i = 1; i <= first.Length; i++)
        {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= second.Length; j++)
            {
                int replaced = diagonal + (first[i - 1] == second[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
