using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>The command that inspects a log as it is being read now, for messages that propose one more flag.</summary>
internal sealed class InspectCommandLine(IReadOnlyList<string> paths, TripLogOptions options)
{
    private const int MostPathsShown = 12;

    /// <summary>
    /// "Try: tarry inspect trips.csv --column fare=Total". It ends a message, since a full stop would be copied with it.
    /// </summary>
    public string Try(params (string Key, string Value)[] added)
    {
        IEnumerable<string> files = paths.Count > MostPathsShown ? ["FILES"] : paths.Select(ForShell);
        IEnumerable<string> flags = options.Given.Concat(added)
            .Select(flag => $"--{Format.Label(flag.Key).Replace(' ', '-').ToLowerInvariant()} {ForShell(flag.Value)}");
        return $"Try: tarry inspect {string.Join(' ', files.Concat(flags))}";
    }

    // Double quotes suit every shell, but only single ones keep a name's $ or ` from being run.
    private static string ForShell(string word)
    {
        word = Format.Printable(word);
        if (word.Length > 0 && word.All(letter => char.IsLetterOrDigit(letter) || "_-./=:+,".Contains(letter, StringComparison.Ordinal)))
        {
            return word;
        }

        return word.AsSpan().ContainsAny("$`\"!\\") ? $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'" : $"\"{word}\"";
    }
}
