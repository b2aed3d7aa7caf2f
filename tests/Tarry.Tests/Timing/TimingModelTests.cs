using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Tests.Reference;

namespace Tarry.Tests.Timing;

public class TimingModelTests
{
    public static TheoryData<string> Cases => ReferenceCases.Names("timing");

    [Theory]
    [MemberData(nameof(Cases))]
    public void Solve_ReferenceCase_GivesItsFigures(string name) => ReferenceCases.Check("timing", name);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Solve_TwoLevelsAsAList_EqualsTheHighAndLowForm(string name)
    {
        Scenario plain = ReferenceCases.Scenario("timing", name);
        JsonObject listed = plain.ToJson();
        double busy = (double)listed["highProbability"];
        listed["demandLevels"] = new JsonArray(
            new JsonObject { ["demand"] = (double)listed["lowDemand"], ["probability"] = 1 - busy },
            new JsonObject { ["demand"] = (double)listed["highDemand"], ["probability"] = busy });
        listed["highDemand"] = listed["lowDemand"] = listed["highProbability"] = null;

        Assert.Equal(plain.Solve().ToJsonString(), new Scenario(listed).Solve().ToJsonString());
    }

    [Theory]
    [InlineData("timing", "rushShare=1", "rushShare")]
    [InlineData("timing", "timelyValue=41", "timelyValue")]
    [InlineData("timing", "lateValue=23", "lateValue")]
    [InlineData("timing", "lowDemand=700", "lowDemand")]
    [InlineData("timing", "highDemand=-1", "highDemand")]
    [InlineData("timing", "highProbability=1.1", "highProbability")]
    [InlineData("timing", "discountFactor=1", "discountFactor")]
    [InlineData("timing", "capacity=1e-9", "capacity")]
    [InlineData("timing", "at.0.backlog=-1", "at.0.backlog")]
    [InlineData("timing", "at.1.demand=medium", "at.1.demand")]
    [InlineData("timing-levels", "highDemand=70", "highDemand")]
    [InlineData("timing-levels", "demandLevels=[]", "demandLevels")]
    [InlineData("timing-levels", "demandLevels.2.probability=-1", "demandLevels.2.probability")]
    public void Solve_BadInput_NamesTheKey(string example, string change, string key) =>
        Assert.Equal(key, Assert.Throws<BadInputException>(() => Examples.Load(example).With(change).Solve()).Place);

    [Theory]
    [InlineData("timing-levels", "demandLevels.0.probability=0.5", "scaled")]
    [InlineData("timing", "capacity=100", "Rush customers alone")]
    public void Solve_DoubtfulInput_Warns(string example, string change, string words)
    {
        Assert.Empty(Examples.Load(example).Solved().Warnings);
        Assert.Contains(Examples.Load(example).With(change).Solved().Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
    }

    [Fact]
    public void Solve_Transitions_LeadBackToTheListedBacklogs()
    {
        JsonNode steady = Examples.Load("timing").Solve()["steadyState"];

        Assert.All(steady["backlogs"].AsArray(), state => Assert.Equal(
            (double)state["probability"],
            steady["transitions"].AsArray().Where(move => Math.Abs((double)move["deferred"] - (double)state["backlog"]) < 1e-6)
                .Sum(move => (double)move["probability"]),
            1e-9));
    }

    [Theory]
    [InlineData("timing", 7)]
    [InlineData("timing-levels", 3)]
    public void Figures_RegionMap_TilesTheTriangleOfValues(string example, int regions)
    {
        SolvedScenario solved = Examples.Load(example).Solved();
        Series[] shapes = [.. solved.Figures(default).SelectMany(figure => figure.Series).Where(series => series.Style == SeriesStyle.Region)];
        double area = shapes.Sum(shape =>
            Math.Abs(((shape.X[1] - shape.X[0]) * (shape.Y[2] - shape.Y[0])) - ((shape.X[2] - shape.X[0]) * (shape.Y[1] - shape.Y[0]))) / 2);

        Assert.Equal(regions, shapes.Length);
        Assert.Equal(Math.Pow(solved.Scenario.Input.Number("rushValue"), 2) / 2, area, 1e-9);
    }
}
