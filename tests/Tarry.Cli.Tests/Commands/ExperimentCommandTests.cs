using System.Text.Json.Nodes;
using Tarry.Planning;

namespace Tarry.Cli.Tests.Commands;

public sealed class ExperimentCommandTests : IDisposable
{
    private const string Zone = "<img src=x onerror=alert(1)>";
    private readonly TemporaryFolder folder = new();
    private readonly string log;

    public ExperimentCommandTests()
    {
        using var text = new StringWriter();
        new SyntheticLog { Zones = 2, TripsPerDay = 300 }.WriteCsv(text);
        log = folder.Write("trips.csv", text.ToString().Replace("Station", Zone, StringComparison.Ordinal));
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void DesignThenAnalyze_OfALogThatIgnoredIt_WriteTheirFiles_AndSaySo()
    {
        ToolRun design = Tool.Run(
            "experiment", "design", log, "--from", "2025-06-02", "--days", "14", "--price", "10%", "--unit", "zone", "--out", folder.Root);
        Assert.StartsWith("A test of prices ±10%: 14 days, 2025-06-02 to 2025-06-15", design.Output, StringComparison.Ordinal);
        Assert.StartsWith(
            "zone,start,end,price_multiplier,wage_multiplier\n*,2025-06-02T00:00:00,", Read("schedule.csv"), StringComparison.Ordinal);

        JsonNode results = Tool.Run("experiment", "analyze", folder.PathOf("experiment.json"), log, "--out", folder.Root, "--json").Json();
        Assert.Equal("stop", (string)results["decision"]["action"]);
        Assert.All(
            results["effects"].AsObject(),
            effect => Assert.InRange((double)effect.Value["estimate"], (double)effect.Value["low"], (double)effect.Value["high"]));
        Assert.True(JsonNode.DeepEquals(results, JsonNode.Parse(Read("results.json"))));
        Assert.Contains("<h1>Stop: the prices did not follow the schedule</h1>", Read("results.html"), StringComparison.Ordinal);
        Assert.DoesNotContain(Zone, Read("design.html") + Read("results.html"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--from 2025-07-01 --days 14", "Nothing is varied")]
    [InlineData("--from 2025-07-01 --days 14 --prise 10%", "Did you mean --price?")]
    [InlineData("--from 1/7/2025 --days 14 --price 10%", "is not a date")]
    [InlineData("--from 2025-07-01 --days 14 --price 10% --unit moon", "--unit: \"moon\"")]
    [InlineData("--days 14 --price 10%", "See \"tarry experiment design --help\"")]
    public void Design_BadUsage_ExitsWith2_AndWritesNothing(string flags, string said)
    {
        ToolRun run = Tool.Run(["experiment", "design", log, "--out", folder.PathOf("test"), .. flags.Split(' ')]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(said, run.Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(folder.PathOf("test")));
    }

    private string Read(string name) => File.ReadAllText(folder.PathOf(name));
}
