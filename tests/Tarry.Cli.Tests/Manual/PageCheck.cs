using System.Text.RegularExpressions;

namespace Tarry.Cli.Tests.Manual;

/// <summary>
/// Follows one page as a reader would, and lists what is not as the page says.
/// <list type="bullet">
/// <item>Blocks of sh and csharp run in order, in one <see cref="ReaderShell"/>.</item>
/// <item>A command must succeed, unless its comment says "fails"; then it must fail.</item>
/// <item>A block of text is <see cref="ShownOutput"/> of the last block that ran.</item>
/// <item>A block after <c>&lt;!-- file: NAME --&gt;</c> is written to that file.</item>
/// <item>A block after <c>&lt;!-- not run: REASON --&gt;</c> does not run, but its tarry commands must parse and its C# compile.</item>
/// </list>
/// </summary>
internal sealed partial class PageCheck : IDisposable
{
    private readonly ReaderShell shell = new();
    private readonly List<string> faults = [];
    private readonly List<ManualBlock> steps = [];
    private readonly List<(ManualBlock Shown, ManualBlock Source)> outputs = [];

    [GeneratedRegex(@"^https?://")]
    private static partial Regex WebAddress { get; }

    /// <summary>With <paramref name="refresh"/>, output that differs only in its figures is rewritten in the page.</summary>
    public static List<string> FaultsOf(ManualPage page, bool refresh = false)
    {
        using var check = new PageCheck();
        foreach (ManualBlock block in page.Blocks)
        {
            check.Read(block);
        }

        if (check.faults.Count == 0 && check.steps.Count > 0)
        {
            check.Run(page, refresh);
        }

        return [.. check.faults, .. page.BrokenLinks()];
    }

    public void Dispose() => shell.Dispose();

    private static void Rewrite(ManualPage page, ManualBlock block, string text)
    {
        string[] lines = File.ReadAllLines(page.FullPath);
        string indent = lines[block.Line - 1].Split('`')[0];
        foreach ((int index, string line) in text.Split('\n').Index())
        {
            lines[block.Line + index] = (indent + line).TrimEnd();
        }

        File.WriteAllText(page.FullPath, string.Join('\n', lines) + "\n");
    }

    private void Read(ManualBlock block)
    {
        switch (block)
        {
            case { File: not null }:
                shell.AddFile(block);
                steps.Add(block);
                break;
            case { Kind: "csharp" }:
                ReadProgram(block);
                break;
            case { Kind: "sh" }:
                ReadCommands(block);
                break;
            case { NotRun: true }:
                break;
            case { Kind: "text" } when steps.Count > 0:
                outputs.Add((block, steps[^1]));
                break;
            default:
                Fault(block, "Nothing checks this block. Make it sh, csharp or text, or mark it \"file: NAME\" or \"not run: REASON\".");
                break;
        }
    }

    private void ReadProgram(ManualBlock block)
    {
        foreach (string error in Snippet.Compile(shell.WithFreePorts(block.Text), shell.PathOfProgram(block)))
        {
            Fault(block, error);
        }

        if (!block.NotRun)
        {
            shell.AddProgram(block);
            steps.Add(block);
        }
    }

    private void ReadCommands(ManualBlock block)
    {
        ShellLine[] lines = [.. ShellLine.Split(block.Text)];
        if (block.NotRun)
        {
            foreach (string[] arguments in lines.SelectMany(line => line.ArgumentsOf("tarry")))
            {
                Parse(block, arguments);
            }

            return;
        }

        if (lines.Any(line => line is { Serves: true, InBackground: false, Fails: false }))
        {
            Fault(block, "\"tarry serve\" would never end. Put & after it.");
        }

        if (lines.SelectMany(line => line.ArgumentsOf("curl")).SelectMany(words => words).Any(IsForeign))
        {
            Fault(block, "A block that runs may call only the page's own services, at 127.0.0.1:5080 to 5089.");
        }

        shell.AddCommands(block);
        steps.Add(block);

        static bool IsForeign(string word) => WebAddress.IsMatch(word) && !ReaderShell.OwnPort.IsMatch(word);
    }

    private void Parse(ManualBlock block, string[] arguments)
    {
        try
        {
            Program.Parse(arguments);
        }
        catch (BadInputException refusal)
        {
            Fault(block, $"tarry {string.Join(' ', arguments)}: {refusal.Message}");
        }
    }

    private void Run(ManualPage page, bool refresh)
    {
        if (!shell.Run())
        {
            ManualBlock last = steps.Last(step => shell.OutputOf(step) is not null);
            Fault(last, $"The block failed:\n{shell.OutputOf(last)}");
            return;
        }

        foreach ((ManualBlock shown, ManualBlock source) in outputs)
        {
            string real = shell.OutputOf(source);
            if (ShownOutput.FirstMissing(shown.Text, real) is not { } missing)
            {
                continue;
            }

            string refreshed = ShownOutput.WithRealFigures(shown.Text, real);
            if (refresh && refreshed is not null)
            {
                Rewrite(page, shown, refreshed);
                continue;
            }

            string remedy = refreshed is null ? "" : "Only figures differ: TARRY_MANUAL_REFRESH=1 rewrites them. Then check the prose.\n";
            Fault(shown, $"This line is not in its place in the output:\n{missing}\n{remedy}The output was:\n{real}");
        }
    }

    private void Fault(ManualBlock block, string message) => faults.Add($"Line {block.Line}: {message}");
}
