using System.Text;

namespace Tarry.Logs.Tables;

/// <summary>Evens out the ways in which keyboards and programs write the same word. It needs no locale data.</summary>
internal static class Letters
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöùúûüýÿąćčďęěńňőřśšťůűźżž";
    private const string Plain = "aaaaaaceeeeiiiinooooouuuuyyaccdeennorsstuuzzz";

    /// <summary>In lower case, with single spaces, and without accents, invisible characters or a final full stop.</summary>
    public static string Loose(string text)
    {
        var loose = new StringBuilder(text.Length);
        foreach (char written in text)
        {
            char letter = char.IsWhiteSpace(written) ? ' ' : char.ToLowerInvariant(Narrow(written));
            bool unseen = char.IsControl(letter) || letter is (>= '\u0300' and <= '\u036F') or '\u00AD' or '\u200B' or '\u200E' or '\u200F' or '\uFEFF';
            if (!unseen && (letter != ' ' || (loose.Length > 0 && loose[^1] != ' ')))
            {
                loose.Append(Accented.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int at ? Plain[at] : letter);
            }
        }

        return loose.ToString().TrimEnd(' ', '.');
    }

    /// <summary>The ASCII form of a full-width letter, digit or sign, as East Asian keyboards type them.</summary>
    public static char Narrow(char letter) => letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter;
}
