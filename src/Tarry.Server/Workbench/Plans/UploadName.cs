using System.Text;
using System.Text.RegularExpressions;

namespace Tarry.Server.Workbench.Plans;

/// <summary>An upload keeps its name, since plans and messages quote it, but the name must never choose a folder or a device.</summary>
internal static partial class UploadName
{
    private const int MostBytes = 200;
    private const string Forbidden = "/\\:*?\"<>|";

    public static string Safe(string wanted)
    {
        var name = new StringBuilder();
        int bytes = 0;
        foreach (Rune letter in wanted.EnumerateRunes().TakeWhile(letter => (bytes += letter.Utf8SequenceLength) <= MostBytes))
        {
            name.Append(Rune.IsControl(letter) || (letter.IsAscii && Forbidden.Contains((char)letter.Value)) ? "_" : letter.ToString());
        }

        string trimmed = name.ToString().Trim(' ', '.');
        return trimmed.Length == 0 ? "log" : WindowsDevice().IsMatch(trimmed) ? "_" + trimmed : trimmed;
    }

    [GeneratedRegex(@"^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WindowsDevice();
}
