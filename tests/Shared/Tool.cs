using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace Tarry.Testing;

/// <summary>Runs the real tool as a process. The test project must refer to Tarry.Cli.</summary>
internal static class Tool
{
    public static ProcessStartInfo StartInfo(params string[] arguments) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "Tarry.Cli.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };

    public static ToolRun Run(params string[] arguments) => Run(StartInfo(arguments));

    public static ToolRun Run(ProcessStartInfo start)
    {
        using var process = Process.Start(start);
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail("The tool hung.");
        }

        return new ToolRun(process.ExitCode, output.Result, error.Result);
    }
}

internal sealed record ToolRun(int ExitCode, string Output, string Error)
{
    /// <summary>The output of a run that must have succeeded.</summary>
    public JsonNode Json()
    {
        Assert.True(ExitCode == 0, Error);
        return JsonNode.Parse(Output);
    }
}
