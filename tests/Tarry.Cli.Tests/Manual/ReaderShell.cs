using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace Tarry.Cli.Tests.Manual;

/// <summary>
/// The terminal of someone who follows one page: a single bash, in a folder with a copy of the examples and with tarry on the PATH.
/// Ports 5080 to 5089 become free ones, and turn back in the output. Services are stopped at the end.
/// </summary>
internal sealed partial class ReaderShell : IDisposable
{
    // A reader sees a service start before typing the next command, so the script waits for that too.
    private const string Preamble = """
        set -eE -o pipefail
        trap 'echo "Exit code $? from: $BASH_COMMAND" >&2' ERR
        trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
        await_service() {
          until grep -qs '^Listening on' "$HOME/service-$1.log"; do
            kill -0 "$1"
            sleep 0.05
          done
          sleep 0.05
        }

        """;

    private readonly TemporaryFolder home = new();
    private readonly StringBuilder script = new(Preamble);
    private readonly Dictionary<string, string> ports = FreePorts();

    public ReaderShell()
    {
        Directory.CreateDirectory(home.PathOf("bin"));
        Directory.CreateDirectory(home.PathOf("work/examples"));
        string examples = Repository.PathOf("examples");
        foreach (string file in Directory.EnumerateFiles(examples, "*", SearchOption.AllDirectories))
        {
            string copy = home.PathOf($"work/examples/{Path.GetRelativePath(examples, file)}");
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }

        // In a terminal curl shows no meter. A refused request must fail the page, even where no reply is shown.
        home.Write(".curlrc", "no-progress-meter\nfail-with-body\nnoproxy = \"*\"\n");
        home.Write("bin/tarry", $"""
            #!/usr/bin/env bash
            if [[ $1 == serve ]]; then
              [[ $* == *--urls* ]] || set -- "$@" --urls http://127.0.0.1:{ports["5080"]}
              exec > >(tee "$HOME/service-$$.log")
            fi
            exec dotnet "$TOOL.dll" "$@"
            """);
        script.AppendLine("chmod +x \"$HOME/bin/tarry\"");
    }

    /// <summary>The only addresses that a block may call, since they are the ones that lead to its own services.</summary>
    [GeneratedRegex(@"(?<=(?:127\.0\.0\.1|localhost):)508\d\b")]
    public static partial Regex OwnPort { get; }

    /// <summary>Where the variable CI is set, a missing program fails the pages that use it instead.</summary>
    public static void SkipWithoutItsPrograms()
    {
        string[] folders = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);
        bool Installed(string program) => folders.Any(folder => File.Exists(Path.Combine(folder, program)));
        bool ready = Installed("bash") && Installed("curl") && Installed("jq");
        Assert.SkipUnless(ready || Environment.GetEnvironmentVariable("CI") is not null, "The manual's commands need bash, curl and jq.");
    }

    public string PathOfProgram(ManualBlock block) => home.PathOf($"Example{block.Line}.dll");

    public void AddFile(ManualBlock block)
    {
        string source = home.Write($"{block.Line}.file", WithFreePorts(block.Text) + "\n");
        Add(block, $"mkdir -p \"$(dirname '{block.File}')\"\ncp '{source}' '{block.File}'");
    }

    public void AddProgram(ManualBlock block) =>
        Add(block, $"dotnet exec --runtimeconfig \"$TOOL.runtimeconfig.json\" --depsfile \"$TOOL.deps.json\" '{PathOfProgram(block)}'");

    public void AddCommands(ManualBlock block) =>
        Add(block, WithFreePorts(string.Join('\n', ShellLine.Split(block.Text).Select(AsScript))));

    public string WithFreePorts(string text) => OwnPort.Replace(text, port => ports[port.Value]);

    /// <summary>Runs the blocks in order until one fails, and says whether all succeeded.</summary>
    public bool Run()
    {
        var start = new ProcessStartInfo("bash", [home.Write("page.sh", script.ToString())])
        {
            WorkingDirectory = home.PathOf("work"),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string name in start.Environment.Keys.Where(name => name.Split('_')[0] is "TARRY" or "OTEL").ToList())
        {
            start.Environment.Remove(name);
        }

        start.Environment["HOME"] = home.Root;
        start.Environment["CURL_HOME"] = home.Root;
        start.Environment["PATH"] = $"{home.PathOf("bin")}:{start.Environment["PATH"]}";
        start.Environment["TOOL"] = Path.Combine(AppContext.BaseDirectory, "Tarry.Cli");
        return Tool.Run(start).ExitCode == 0;
    }

    /// <summary>What a block wrote to the terminal, or null if it was not reached.</summary>
    public string OutputOf(ManualBlock block)
    {
        string file = home.PathOf($"{block.Line}.out");
        if (!File.Exists(file))
        {
            return null;
        }

        var output = new StringBuilder(File.ReadAllText(file));
        foreach ((string shown, string free) in ports)
        {
            output.Replace($":{free}", $":{shown}");
        }

        return output.ToString();
    }

    public void Dispose() => home.Dispose();

    private static string AsScript(ShellLine line) => line switch
    {
        { Fails: true } => $"if {{\n{line.Text}\n}}; then echo 'A command succeeded, though its comment says that it fails.'; exit 1; fi",
        { Serves: true, InBackground: true } => $"{line.Text}\nawait_service $!",
        _ => line.Text,
    };

    private static Dictionary<string, string> FreePorts()
    {
        // All are held at once, so that no two are the same.
        TcpListener[] listeners = [.. Enumerable.Range(0, 10).Select(_ => new TcpListener(IPAddress.Loopback, 0))];
        Array.ForEach(listeners, listener => listener.Start());
        Dictionary<string, string> free = listeners.Index().ToDictionary(
            entry => $"508{entry.Index}",
            entry => ((IPEndPoint)entry.Item.LocalEndpoint).Port.ToString(CultureInfo.InvariantCulture));
        Array.ForEach(listeners, listener => listener.Dispose());
        return free;
    }

    private void Add(ManualBlock block, string commands)
    {
        string file = home.Write($"{block.Line}.sh", commands + "\n");
        script.AppendLine(CultureInfo.InvariantCulture, $"source '{file}' </dev/null >'{home.PathOf($"{block.Line}.out")}' 2>&1");
    }
}
