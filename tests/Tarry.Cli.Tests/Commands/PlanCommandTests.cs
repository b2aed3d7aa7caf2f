using System.Text.Json.Nodes;

namespace Tarry.Cli.Tests.Commands;

public class PlanCommandTests
{
    private static readonly string Example = Repository.PathOf("examples/synthetic-trips.csv");

    [Fact]
    public void Plan_TheExample_WritesTheSameFiles_OnOneThreadAndInAnotherLocale()
    {
        using var folder = new TemporaryFolder();
        ToolRun usual = Tool.Run("plan", Example, "--out", folder.PathOf("a"), "--menu-cells", "8", "--json");
        var start = Tool.StartInfo("plan", Example, "--out", folder.PathOf("b"), "--menu-cells", "8");
        (start.Environment["DOTNET_PROCESSOR_COUNT"], start.Environment["LC_ALL"], start.Environment["TZ"]) = ("1", "de_DE.UTF-8", "Asia/Tokyo");
        ToolRun other = Tool.Run(start);

        JsonNode plan = usual.Json();
        Assert.Equal(1, (int)plan["formatVersion"]);
        Assert.True((double)plan["planned"]["profit"] > (double)plan["today"]["profit"]);
        Assert.True((double)plan["backtest"]["policies"]["menus"]["profit"]["mean"] > (double)plan["backtest"]["policies"]["today"]["profit"]["mean"]);
        Assert.Equal(usual.Output, File.ReadAllText(folder.PathOf("a/plan.json")));
        Assert.Contains("The plan is expected to add", other.Output);
        Assert.All(
            new[] { "plan.json", "prices.csv", "report.html" },
            name => Assert.True(File.ReadAllText(folder.PathOf($"a/{name}")) == File.ReadAllText(folder.PathOf($"b/{name}")), name));
    }

    [Fact]
    public void Plan_WithSettingsFlagsAndOffers_LetsFlagsWin_AndExportsScenariosThatSolve()
    {
        using var folder = new TemporaryFolder();
        string settings = folder.Write("settings.json", """{"guardrails": {"largestChange": 0.3}, "cells": {"bands": [0]}, "assumptions": {"supplyElasticity": 6}}""");
        string offers = folder.Write("offers.csv", Tool.Run("example", "offers").Output);

        JsonNode plan = Tool.Run(
            "plan", Example, "--out", folder.Root, "--settings", settings, "--largest-change", "2%", "--offers", offers, "--no-menus", "--no-backtest",
                "--scenarios", "--json").Json();

        JsonArray cells = plan["cells"].AsArray();
        Assert.Equal(0.02, cells.Max(cell => Math.Abs(((double)cell["planned"]["wage"] / (double)cell["today"]["wage"]) - 1)), 9);
        Assert.Equal((6, "fitted"), ((double)plan["assumptions"]["supplyElasticity"]["value"], (string)plan["assumptions"]["demandElasticity"]["source"]));
        Assert.Equal((false, false), ((bool)plan["menus"]["included"], (bool)plan["backtest"]["available"]));
        JsonNode solved = Tool.Run("solve", folder.PathOf("scenarios/Station-weekday-00.json"), "--json").Json();
        Assert.Equal((double)cells[0]["planned"]["trips"], (double)solved["requestRate"], 3);
    }

    [Theory]
    [InlineData("--largest-change: 15 is out of range", "--largest-change", "1500%")]
    [InlineData("--largest-change: 10 means 1,000%. Did you mean 10%?", "--largest-change", "10")]
    [InlineData("Did you mean 25%?", "--largest-wait-increase", "25")]
    [InlineData("Did you mean 78%?", "--payout-ratio", "78")]
    [InlineData("--price-cap: \"12,50\" is not a number", "--price-cap", "12,50")]
    [InlineData("Did you mean --price-cap?", "--price-capp", "3")]
    [InlineData("--wait-unit: It has no offers", "--wait-unit", "minutes")]
    [InlineData("synthetic-trips.csv: The log has no fares", "--column", "fare=")]
    public void Plan_WithBadInput_ExitsWith2_AndLeavesEarlierOutputWhole(string message, params string[] flags)
    {
        using var folder = new TemporaryFolder();
        string earlier = folder.Write("plan.json", "earlier");

        ToolRun run = Tool.Run(["plan", Example, "--out", folder.Root, .. flags]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error);
        Assert.Equal([earlier], Directory.GetFileSystemEntries(folder.Root));
        Assert.Equal("earlier", File.ReadAllText(earlier));
    }

    [Fact]
    public void Plan_OntoItsOwnLogOrUnderAFile_IsRefused()
    {
        using var folder = new TemporaryFolder();
        string log = folder.Write("prices.csv", File.ReadAllBytes(Example));

        Assert.Contains("would be overwritten", Tool.Run("plan", log, "--out", folder.Root).Error);
        Assert.Contains("a folder is needed", Tool.Run("plan", log, "--out", Path.Combine(log, "plan")).Error);
    }
}
