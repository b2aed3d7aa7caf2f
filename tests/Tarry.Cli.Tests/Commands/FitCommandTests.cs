using System.Diagnostics;
using System.Text.Json.Nodes;
using Tarry.Planning.Fitting;

namespace Tarry.Cli.Tests.Commands;

public sealed class FitCommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Fit_Json_HasAValuationThatSolvesInAScenario_AndIsTheSameOnOneCore()
    {
        string offers = Offers(10_000);
        ToolRun run = Tool.Run("fit", offers, "--json", "--family", "lognormal");
        JsonNode fit = run.Json();
        Assert.Equal(SyntheticOffers.ValueOfTime, (double)fit["valueOfTime"], 0.08);
        Assert.Equal(60 * (double)fit["valueOfTime"], (double)fit["valueOfTimePerHour"], 1e-9);
        string scenario = folder.Write("rides.json", Scenarios.Examples.Text("workforce"));
        Assert.True((double)Tool.Run("solve", scenario, "--json", "--set", "valuation=" + fit["valuation"].ToJsonString()).Json()["profit"] > 0);

        ProcessStartInfo alone = Tool.StartInfo("fit", offers, "--json", "--family", "lognormal");
        (alone.Environment["DOTNET_PROCESSOR_COUNT"], alone.Environment["LC_ALL"]) = ("1", "de_DE.UTF-8");
        Assert.Equal(run.Output, Tool.Run(alone).Output);
    }

    [Fact]
    public void Fit_ALogOfSales_WritesAScenarioThatSolves()
    {
        string sales = folder.Write("sales.csv", Tool.Run("example", "sales").Output);
        string next = folder.PathOf("next.jsonc");
        Assert.Equal(0, Tool.Run("fit", sales, "--scenario", next).ExitCode);

        JsonNode result = Tool.Run("solve", next, "--json", "--set", "units=10").Json();
        Assert.True((double)result["revenue"] > (double)result["fixedPrice"]["revenue"]);
    }

    [Fact]
    public void Fit_PrintsTablesAndWritesTheReport()
    {
        ToolRun run = Tool.Run("fit", Offers(1000), "--family", "lognormal", "--cost", "7.50", "--report", folder.PathOf("fit.html"));
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains("Best price at a cost of $7.50", run.Output);
        Assert.Contains("\"valuation\": {\"kind\": \"lognormal\", \"median\": 1", run.Output);
        Assert.Contains("Observed against fitted acceptance", File.ReadAllText(folder.PathOf("fit.html")));
    }

    [Theory]
    [InlineData("--json", "one price only")]
    [InlineData("--family=lognormol", "--family: \"lognormol\" is not a family that can be fitted. Did you mean")]
    [InlineData("--column=colour=x", "--column: \"colour\" is not a field")]
    public void Fit_OnBadInput_ExitsWithTwoAndWritesNothing(string flag, string message)
    {
        ToolRun run = Tool.Run("fit", folder.Write("offers.csv", "price,accepted\n5,yes\n5,no\n"), flag, "--report", folder.PathOf("fit.html"));
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error);
        Assert.False(File.Exists(folder.PathOf("fit.html")));
    }

    private string Offers(int count)
    {
        using var log = new StringWriter();
        SyntheticOffers.Write(log, offers: count);
        return folder.Write("offers.csv", log.ToString());
    }
}
