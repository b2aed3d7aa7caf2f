using System.Text.Json.Nodes;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Tests.Experiments;

/// <summary>The fixtures are as version 1 wrote them, and are never made again.</summary>
public sealed class ExperimentFormatTests
{
    [Fact]
    public void Experiment_Version1_StillGivesItsSchedule()
    {
        using var schedule = new StringWriter();
        ScheduleCsv.Write(Experiment.Parse(Fixture("experiment-1.json")).ToSchedule(), schedule);
        Assert.Equal(Fixture("schedule-1.csv"), schedule.ToString());
    }

    [Fact]
    public void Results_Version1_StillGiveAPlanItsInputs()
    {
        JsonNode stored = JsonNode.Parse(Fixture("results-1.json"));
        ExperimentEvidence evidence = ExperimentEvidence.Of(ExperimentResults.Parse(Fixture("results-1.json")));
        Assert.Equal((double)stored["demandElasticity"]["estimate"], evidence.Demand.Overall.Value);
        Assert.Equal(stored["demandElasticity"]["cells"].AsArray().Count, evidence.Demand.Cells.Count);
        Assert.Equal((double)stored["supplyElasticity"]["standardError"], evidence.Supply.Elasticity.StandardError);
    }

    [Fact]
    public void Experiment_EditedWithACommentAndATrailingComma_Opens()
    {
        string edited =
            Fixture("experiment-1.json").Replace("\"waitAllowance\": 0.5", "\"waitAllowance\": 2, // agreed", StringComparison.Ordinal);
        Assert.Equal(2, Experiment.Parse(edited).Guardrails.WaitAllowance);
    }

    [Theory]
    [InlineData("formatVersion", "2", "reads 1 to 1")]
    [InlineData("format", "\"tarry-experiment-results\"", "but \"tarry-experiment-results\"")]
    [InlineData("days", "15", "factors: It is out of range")]
    [InlineData("days", "\"many\"", "days: A value is missing here")]
    [InlineData("factors", "[null]", "holds a null")]
    [InlineData("factors", "[]", "factors: It is out of range")]
    [InlineData("baseline", "null", "baseline: A value is missing here")]
    [InlineData("timeZone", "\"Mars/Olympus\"", "not a known time zone")]
    public void Experiment_Damaged_IsRefusedWithTheCause(string key, string value, string said)
    {
        JsonNode stored = JsonNode.Parse(Fixture("experiment-1.json"));
        stored[key] = JsonNode.Parse(value);
        Assert.Contains(
            said, Assert.Throws<BadInputException>(() => Experiment.Parse(stored.ToJsonString())).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("[]")]
    [InlineData("{\"format\": \"tarry-experiment-results\", \"formatVersion\": 1}")]
    [InlineData("{\"format\": \"tarry-experiment-results\", \"formatVer")]
    public void Results_NotWhole_AreRefused(string text) => Assert.Throws<BadInputException>(() => ExperimentResults.Parse(text));

    private static string Fixture(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Experiments", "Fixtures", name));
}
