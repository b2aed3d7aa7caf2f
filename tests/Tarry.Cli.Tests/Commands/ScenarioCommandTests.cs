using System.Text;
using Tarry.Scenarios;

namespace Tarry.Cli.Tests.Commands;

public sealed class ScenarioCommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly string file;

    public ScenarioCommandTests() => file = folder.Write("rides.json", Examples.Text("workforce"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Solve_Utf16WithSettings_PrintsTheLibrarysResult()
    {
        string saved = folder.Write("saved.json", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Examples.Text("workforce").ReplaceLineEndings("\r\n"))]);
        Assert.Equal(
            (double)Examples.Load("workforce").With("speed=20").With("valuation.median=5").Solve()["profit"],
            (double)Tool.Run("solve", saved, "--set", "speed=20", "--set", "valuation.median=5", "--json").Json()["profit"]);
    }

    [Fact]
    public void Solve_BadInput_ExitsWithTwoAndLeavesTheEarlierReport()
    {
        string report = folder.Write("report.html", "earlier");
        ToolRun run = Tool.Run("solve", file, "--set", "speed=-1", "--report", report);
        Assert.Equal((2, "", "earlier"), (run.ExitCode, run.Output, File.ReadAllText(report)));
        Assert.Equal($"error: {file}: speed: -1 is out of range. Use a number above 0.", run.Error.Trim());
    }

    [Fact]
    public void Solve_ReportOverItsOwnInput_IsRefused()
    {
        Assert.Equal(2, Tool.Run("solve", file, "--report", file).ExitCode);
        Assert.Equal(Examples.Text("workforce"), File.ReadAllText(file));
    }

    [Theory]
    [InlineData("solve")]
    [InlineData("slove")]
    [InlineData("solve", "absent.json")]
    [InlineData("example", "absent")]
    [InlineData("simulate", "absent.json", "--seed", "x")]
    public void BadUsage_ExitsWithTwoAndNoStackTrace(params string[] arguments)
    {
        ToolRun run = Tool.Run(arguments);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.StartsWith("error: ", run.Error);
        Assert.DoesNotContain("   at ", run.Error);
    }

    [Fact]
    public void Sweep_PrintsARowAPoint()
    {
        string[] lines = Tool.Run("sweep", file, "--vary", "waitingCost=10:30:10", "--vary", "speed=10,14").Output.TrimEnd().Split('\n');
        Assert.Equal(["waitingCost,speed", "10,10", "10,14", "20,10", "20,14", "30,10", "30,14"], lines.Select(line => string.Join(',', line.Split(',')[..2])));
    }

    [Fact]
    public void Sweep_With_MovesTwoInputsTogether()
    {
        string[] lines = Tool.Run("sweep", file, "--vary", "waitingCost=10,20", "--with", "speed=10,14").Output.TrimEnd().Split('\n');
        Assert.Equal(["waitingCost,speed", "10,10", "20,14"], lines.Select(line => string.Join(',', line.Split(',')[..2])));
    }

    [Fact]
    public void Simulate_DependsOnTheSeedAndNotOnTheCores()
    {
        string Run(string seed, string cores)
        {
            var start = Tool.StartInfo("simulate", file, "--json", "--seed", seed);
            start.Environment["DOTNET_PROCESSOR_COUNT"] = cores;
            return Tool.Run(start).Json()["profit"].ToJsonString();
        }

        string first = Run("7", "1");
        Assert.Equal(first, Run("7", "3"));
        Assert.NotEqual(first, Run("8", "3"));
    }

    [Fact]
    public void Simulate_WritesATraceInOrderOfTimeAndAReport()
    {
        Assert.Equal(0, Tool.Run("simulate", file, "--trace", folder.PathOf("trace.csv"), "--report", folder.PathOf("run.html")).ExitCode);
        string[][] rows = [.. File.ReadLines(folder.PathOf("trace.csv")).Skip(1).Select(line => line.Split(','))];
        double[] times = [.. rows.Select(row => double.Parse(row[0], System.Globalization.CultureInfo.InvariantCulture))];
        Assert.Equal(times.Order(), times);
        Assert.Equal(rows.Count(row => row[1] == "serve"), rows.Count(row => row[1] == "charge"));
        Assert.Contains("One run: waiting", File.ReadAllText(folder.PathOf("run.html")));
    }

    [Fact]
    public void Audit_SaysWhetherItPassed()
    {
        Assert.True((bool)Tool.Run("audit", file, "--json").Json()["passed"]);
        Assert.False((bool)Tool.Run("audit", file, "--json", "--spoil", "1.2").Json()["passed"]);
    }

    [Fact]
    public void Example_Schema_IsTheOneInTheRepository() =>
        Assert.Equal(File.ReadAllText(Repository.PathOf("schemas/scenario.schema.json")), Tool.Run("example", "scenario-schema").Output);
}
