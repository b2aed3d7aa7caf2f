using System.Text.Json.Nodes;
using Tarry.Scenarios;

namespace Tarry.Tests.Scenarios;

public class SweepTests
{
    [Theory]
    [InlineData("speed=0:0.3:0.1", new[] { 0, 0.1, 0.2, 0.3 })]
    [InlineData("speed=5:0:-2", new[] { 5.0, 3, 1 })]
    [InlineData("speed=2:2:1", new[] { 2.0 })]
    [InlineData("speed=1,1e2", new[] { 1.0, 100 })]
    public void Axis_TakesTheValuesAsWritten(string text, double[] values) => Assert.Equal(values, SweepAxis.Parse(text).Values);

    [Theory]
    [InlineData("speed")]
    [InlineData("speed=1:2")]
    [InlineData("speed=1:2:0")]
    [InlineData("speed=2:1:1")]
    [InlineData("speed=0:1e17:1e-20")]
    public void Axis_BadRange_IsRefused(string text) => Assert.Equal("--vary", Assert.Throws<BadInputException>(() => SweepAxis.Parse(text)).Place);

    [Fact]
    public void Run_GivesEachPointItsOwnSolution()
    {
        Scenario scenario = Examples.Load("workforce");
        var rows = Sweep.Run(scenario, [SweepAxis.Parse("speed=10,20"), SweepAxis.Parse("valuation.median=3:5:1")]).ToJson();
        Assert.Equal((6, 20, 4), (rows.Count, (double)rows[4]["speed"], (double)rows[4]["valuation.median"]));
        Assert.Equal((double)scenario.With("speed=20").Solve()["profit"], (double)rows[4]["profit"]);
    }

    [Fact]
    public void Run_BadPoint_IsNamed() =>
        Assert.Contains("At speed=0:", Assert.Throws<BadInputException>(() => Sweep.Run(Examples.Load("workforce"), [SweepAxis.Parse("speed=2:-2:-1")])).Message);

    [Fact]
    public void Run_TooManyPoints_IsRefusedWithTheLimit() => Assert.Contains(
        "100,000", Assert.Throws<BadInputException>(() => Sweep.Run(Examples.Load("workforce"), [SweepAxis.Parse("speed=1:1000:1"), SweepAxis.Parse("providers=1:1000:1")])).Message);

    [Fact]
    public void Run_InputsThatMoveTogether_MakeOneAxis()
    {
        SweepAxis size = SweepAxis.Parse("demandRate=100,200").Along(SweepAxis.Parse("providers=150:300:150"));
        JsonArray rows = Sweep.Run(Examples.Load("workforce"), [size, SweepAxis.Parse("speed=10,14")]).ToJson();
        Assert.Equal([150.0, 150, 300, 300], rows.Select(row => (double)row["providers"]));
        Assert.Equal((double)Examples.Load("workforce").With("demandRate", 200).Solve()["profit"], (double)rows[3]["profit"]);
        Assert.Equal("--with", Assert.Throws<BadInputException>(() => size.Along(SweepAxis.Parse("speed=1,2,3"))).Place);
    }
}
