using System.Text.RegularExpressions;

namespace Tarry.Cli.Tests.Manual;

/// <summary>A line of a shell block, with the lines that continue it. It knows as much of the shell's grammar as a manual needs.</summary>
internal sealed partial class ShellLine
{
    private readonly Match[] tokens;

    private ShellLine(Match line)
    {
        Text = line.Value;
        tokens = Token.Matches(Text.Replace("\\\n", " ", StringComparison.Ordinal)).ToArray();
    }

    public string Text { get; }

    public bool InBackground => tokens.LastOrDefault(token => !token.Groups["comment"].Success)?.Value == "&";

    /// <summary>Whether its comment tells the reader that it fails.</summary>
    public bool Fails => tokens.Any(token => token.Groups["comment"].Success && token.Value.Contains("fails", StringComparison.Ordinal));

    public bool Serves => ArgumentsOf("tarry").Any(arguments => arguments is ["serve", ..] && !arguments.Contains("--help"));

    [GeneratedRegex("""(?:(?<!\S)#.*|\\[\s\S]|'[^']*'|"(?:\\.|[^"\\])*"|.)+""")]
    private static partial Regex Line { get; }

    [GeneratedRegex("""
        (?<comment>\#.*) | (?<redirect>\d?[<>]+&?\s*[^\s|&;()]+) | (?<break>[|&;()]+|[$<]\()
        | (?:'(?<part>[^']*)' | "(?<part>(?:\\.|[^"\\])*)" | (?<part>[^\s|&;()<>'"]+))+
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token { get; }

    [GeneratedRegex(@"^(\w+=.*|sudo|exec|time|do|then)$")]
    private static partial Regex Prefix { get; }

    public static IEnumerable<ShellLine> Split(string block) => Line.Matches(block).Select(line => new ShellLine(line));

    /// <summary>The arguments of each call of a program on this line.</summary>
    public IEnumerable<string[]> ArgumentsOf(string program)
    {
        List<List<string>> commands = [[]];
        foreach (Match token in tokens)
        {
            if (token.Groups["break"].Success)
            {
                commands.Add([]);
            }
            else if (token.Groups["part"].Success)
            {
                commands[^1].Add(string.Concat(token.Groups["part"].Captures.Select(part => part.Value)));
            }
        }

        return commands.Select(words => words.SkipWhile(word => Prefix.IsMatch(word)).ToArray())
            .Where(words => words.Length > 0 && Path.GetFileName(words[0]) == program)
            .Select(words => words[1..]);
    }
}
