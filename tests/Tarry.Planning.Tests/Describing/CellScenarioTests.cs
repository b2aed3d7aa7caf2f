using System.Text.Json.Nodes;
using Tarry.Planning.Stored;
using Tarry.Scenarios;

namespace Tarry.Planning.Tests.Describing;

public class CellScenarioTests
{
    [Theory]
    [InlineData("fleet=shared")]
    [InlineData(Plans.PerZone)]
    public void For_EachCell_SolvesToThePlansOwnFigures(string fleet) => Assert.All(Plans.OfExample(fleet).Cells.Where((_, place) => place % 3 == 0), cell =>
    {
        JsonObject result = Scenario.Parse(cell.Scenario.Text).Solve();

        Plans.Near(cell.Planned.Trips, (double)result["requestRate"], 1e-5);
        Plans.Near(cell.Planned.Providers, (double)result["activeProviders"], 1e-5);
        Plans.Near((cell.Planned.Price - cell.Planned.Wage) * cell.Planned.Trips, (double)result["profit"], 1e-5);
        if (fleet == Plans.PerZone)
        {
            Plans.Near(cell.Planned.WaitMinutes.Value / 60, (double)result["expectedWait"], 1e-4);
        }
    });

    [Fact]
    public void ScenarioFiles_ZonesThatLookLikePaths_GetPlainAndDistinctNames()
    {
        string csv = Plans.Csv("time,zone,fare", Plans.Times(7, _ => 10).Index(), trip => $"{trip.Item:s},{(trip.Index % 2 == 0 ? "../a" : "..:a")},12");

        var names = ScenarioFiles.Of(Plans.Of(csv, "cells.bands=[0]")).Select(file => file.Name);

        Assert.Equal(["___a-weekday-00.json", "___a-weekend-00.json", "___a-weekday-00-2.json", "___a-weekend-00-2.json"], names);
    }
}
