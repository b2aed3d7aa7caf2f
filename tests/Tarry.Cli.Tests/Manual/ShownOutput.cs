using System.Text.RegularExpressions;

namespace Tarry.Cli.Tests.Manual;

/// <summary>
/// Compares the output that a page shows with the real one. The shown lines must follow one another somewhere in it. A line "..." skips
/// lines, and "..." within a line skips characters. Blank lines and the width of spaces do not count.
/// </summary>
internal static partial class ShownOutput
{
    private const string Gap = "...";

    [GeneratedRegex(@"[-+−]?\d+(?:[.,]\d+)*")]
    private static partial Regex Figure { get; }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces { get; }

    /// <summary>The first shown line that cannot be found in its place, or null if all are there.</summary>
    public static string FirstMissing(string shown, string real)
    {
        string[] lines = shown.Split('\n');
        int missing = Align(lines, real, anyFigures: false, new string[lines.Length]);
        return missing < 0 ? null : lines[missing];
    }

    /// <summary>The shown lines with the real figures in them, or null if more than figures differs.</summary>
    public static string WithRealFigures(string shown, string real)
    {
        string[] lines = shown.Split('\n');
        string[] found = new string[lines.Length];
        return Align(lines, real, anyFigures: true, found) < 0 ? string.Join('\n', lines.Zip(found, Refreshed)) : null;
    }

    private static string Refreshed(string shown, string real)
    {
        if (real is null || !shown.Contains(Gap, StringComparison.Ordinal))
        {
            return real?.TrimEnd() ?? shown;
        }

        GroupCollection figures = Pattern(shown, anyFigures: true).Match(Tidy(real)).Groups;
        int next = 1;
        return Figure.Replace(shown, _ => figures[next++].Value);
    }

    // Notes in `found` the real line for each shown one. Gives the index of the first that has none, or -1.
    private static int Align(string[] shown, string output, bool anyFigures, string[] found)
    {
        string[] real = [.. output.Split('\n').Where(line => !string.IsNullOrWhiteSpace(line))];
        int from = 0;
        foreach (List<int> run in RunsBetweenGaps(shown))
        {
            Regex[] patterns = [.. run.Select(index => Pattern(shown[index], anyFigures))];
            int Matched(int start) => patterns.Zip(real.Skip(start)).TakeWhile(pair => pair.First.IsMatch(Tidy(pair.Second))).Count();
            int best = Enumerable.Range(from, real.Length - from + 1).MaxBy(Matched);
            if (Matched(best) < run.Count)
            {
                return run[Matched(best)];
            }

            from = best;
            foreach (int index in run)
            {
                found[index] = real[from++];
            }
        }

        return -1;
    }

    private static List<List<int>> RunsBetweenGaps(string[] shown)
    {
        List<List<int>> runs = [[]];
        for (int index = 0; index < shown.Length; index++)
        {
            if (shown[index].Trim() == Gap)
            {
                runs.Add([]);
            }
            else if (!string.IsNullOrWhiteSpace(shown[index]))
            {
                runs[^1].Add(index);
            }
        }

        return runs;
    }

    private static Regex Pattern(string line, bool anyFigures)
    {
        string Literal(string text) =>
            anyFigures ? string.Join($"({Figure})", Figure.Split(text).Select(Regex.Escape)) : Regex.Escape(text);
        return new Regex($"^{string.Join(".*?", Tidy(line).Split(Gap).Select(Literal))}$");
    }

    private static string Tidy(string line) => Spaces.Replace(line.Trim(), " ");
}
