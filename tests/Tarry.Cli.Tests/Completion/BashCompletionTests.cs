using System.Diagnostics;

namespace Tarry.Cli.Tests.Completion;

/// <summary>Types into a real, interactive bash that has loaded the script.</summary>
public sealed class BashCompletionTests
{
    private const char StartOfLine = '\u0001';

    [Fact]
    public void Tab_CompletesCommandsFlagsValuesAndPaths()
    {
        (string Typed, string Completed)[] lines =
        [
            ("sol\t", "solve"),
            ("experiment an\t--he\t", "experiment analyze --help"),
            ("example workf\t", "example workforce"),
            ("plan --json tr\t", @"plan --json trips\ of\ May.csv"),
            ("plan --goal=h\t--out t\t", "plan --goal=hold-totals --out town/"),
            ("serve --log-level w\t--time-zone Europe/Berl\t", "serve --log-level warning --time-zone Europe/Berlin"),
            ("fit --family we\t--report tr\t", @"fit --family weibull --report trips\ of\ May.csv"),
            ("plan --seats tr\t", "plan --seats tr"),
            ("completion --s\t", "completion --s"),
        ];
        using var folder = new TemporaryFolder();
        folder.Write("trips of May.csv", "");
        Directory.CreateDirectory(folder.PathOf("town"));

        // Each line is made a comment before it is entered, and read back from the history.
        string keys = string.Concat(lines.Select(line => $"tarry {line.Typed}{StartOfLine}#\n"));
        string[] history = Type(folder, $"eval \"$(tarry completion bash)\"\n{keys}");

        Assert.Equal(lines.Select(line => $"#tarry {line.Completed}"), history.Where(line => line.StartsWith('#')));
    }

    [Theory]
    [InlineData("completion")]
    [InlineData("completion", "tcsh")]
    public void Completion_WithoutAKnownShell_NamesTheShells(params string[] arguments)
    {
        ToolRun run = Tool.Run(arguments);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("powershell", run.Error, StringComparison.Ordinal);
    }

    private static string[] Type(TemporaryFolder folder, string keys)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs bash 4 or later, and setsid.");
        string input = folder.Write("keys", $"tarry() {{ dotnet \"$TOOL\" \"$@\"; }}\n{keys}");

        // In a session of its own, the shell cannot take over the terminal that runs the tests.
        ToolRun run = Tool.Run(new ProcessStartInfo("setsid", ["--wait", "sh", "-c", "bash --norc -i < \"$0\"", input])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder.Root,
            Environment =
            {
                ["TOOL"] = Path.Combine(AppContext.BaseDirectory, "Tarry.Cli.dll"),
                ["HISTFILE"] = folder.PathOf("history"),
                ["HISTSIZE"] = "100",
                ["HISTFILESIZE"] = "100",
                ["INPUTRC"] = "/dev/null",
            },
        });
        Assert.True(run.ExitCode == 0, run.Error);
        return [.. File.ReadLines(folder.PathOf("history")).Select(line => line.TrimEnd())];
    }
}
