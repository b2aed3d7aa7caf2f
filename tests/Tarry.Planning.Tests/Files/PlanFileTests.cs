using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;
using Tarry.Planning.Files;
using Tarry.Scenarios;

namespace Tarry.Planning.Tests.Files;

public class PlanFileTests
{
    // Written by the first version. Never change it: every later version must open it.
    private static readonly string FirstVersion = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Files/Fixtures/plan-1.json"));

    [Fact]
    public void Parse_WhatWasJustWritten_GivesEveryCellBack()
    {
        Plan plan = Plans.Example;
        using var text = new StringWriter();
        PlanJson.Write(plan, text);

        PlanFile file = PlanFile.Parse(text.ToString());

        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(plan.ToJson().ToJsonString()), JsonNode.Parse(text.ToString())));
        Assert.All(plan.Cells, cell =>
        {
            DateTime time = Plans.Monday.AddDays(cell.Observed.Weekend ? 5 : 0).AddHours(cell.Observed.Hours[^1]).AddMinutes(59);
            StoredCell stored = file.FindCell(file.FindZone(cell.Observed.Zone.Members[^1].Key), time);
            Assert.Equal((cell.Planned.Price, cell.Planned.Wage), (stored.PriceFor(null), stored.WageFor(null)));
            Plans.Near(cell.Planned.Price, stored.PriceFor(cell.Observed.Distance), 1e-12);
            Assert.Equal(plan.Menus.In(cell.Observed.Index).Select(menu => menu.KindKey), stored.Menus.Select(menu => menu.Kind));
        });
    }

    [Fact]
    public void Rates_FollowTodaysFareStructure_AndThePayFloors()
    {
        string csv = Plans.Csv("time,distance_km,duration_min,fare", Plans.Times(7, _ => 10)
            .Index(), trip => $"{trip.Item:s},{1 + (trip.Index % 5)},12,{6 + (2 * (trip.Index % 5))}");
        Plan plan = Plans.Of(csv, "guardrails={\"largestChange\": 0, \"payFloorPerTrip\": 5, \"payFloorPerDistance\": 1, \"payFloorPerMinute\": 0.25}");

        StoredCell cell = PlanFile.Parse(plan.ToJson().ToJsonString()).Cells[0];

        Assert.Equal(4 + (2 * 20), cell.PriceFor(20), 9);
        Assert.Equal([5, 0.78 * 12, 20 + (0.25 * 80)], new[] { 0.5, 4, 20 }.Select(distance => cell.WageFor(distance)),
            (one, other) => Math.Abs(one - other) < 1e-9);
    }

    [Fact]
    public void Parse_AFileOfTheFirstVersion_StillOpensAndSolves()
    {
        PlanFile file = PlanFile.Parse(FirstVersion);
        StoredCell cell = file.FindCell(file.FindZone(" station "), Plans.Monday.AddHours(17));

        Assert.Equal(("USD", "km"), (file.Currency, file.DistanceUnit));
        Assert.Equal(13.17, cell.Price, 2);
        Assert.Equal("other", file.FindZone("Millfield").Key);
        Assert.Null(file.FindZone("Atlantis"));
        Assert.Equal([StoredMenu.Shared, StoredMenu.WaitAndSave], file.Cells.SelectMany(any => any.Menus).Select(menu => menu.Kind).Distinct().Order());
        Assert.All(file.Cells.SelectMany(any => any.Menus).Select(menu => menu.Scenario)
            .Append(cell.Scenario), text => Assert.NotNull(Scenario.Parse(text).Solve()["accuracy"]));
    }

    [Theory]
    [InlineData("formatVersion=2", "formatVersion", "Update Tarry")]
    [InlineData("formatVersion=null", null, "not a plan")]
    [InlineData("cells.1.planned.price=-3", "cells.1.planned.price", "a number from 0 up")]
    [InlineData("cells.0.hours=[24]", "cells.0.hours.0", "from 0 to 23")]
    [InlineData("cells.1.hours=[7]", "cells.1.hours", "no other cell")]
    [InlineData("cells.0.zone=Atlantis", "cells.0.zone", "one of the plan's zones")]
    [InlineData("cells.0.rates=null", "cells.0.rates", "missing")]
    public void Parse_ADamagedPlan_NamesThePlace(string damage, string? place, string words)
    {
        JsonObject plan = JsonInput.ParseObject(FirstVersion);
        JsonInput.Assign(plan, damage);

        var fault = Assert.Throws<BadInputException>(() => PlanFile.Parse(plan.ToJsonString(), "plan.json"));

        Assert.Equal(("plan.json", place), (fault.File, fault.Place));
        Assert.Contains(words, fault.Message);
    }

    [Fact]
    public void Parse_KeysAndMenusOfALaterRelease_AreNoObstacle()
    {
        JsonObject plan = JsonInput.ParseObject(FirstVersion);
        JsonInput.Assign(plan, "cells.0.weather=fair");
        JsonInput.Assign(plan, "cells.0.menus=[{\"kind\": \"subscription\"}]");
        Assert.Empty(PlanFile.Parse(plan.ToJsonString()).Cells[0].Menus);
    }

    [Fact]
    public void Parse_MangledText_OpensOrIsRefusedCleanly()
    {
        var random = new RandomSource(1);
        for (int trial = 0; trial < 300; trial++)
        {
            int place = random.Below(FirstVersion.Length);
            string text = FirstVersion[..place] + (trial % 10 == 0 ? "" : "\"{[-e\\0\ud800"[random.Below(8)] + FirstVersion[(place + 1)..]);
            Assert.True(Record.Exception(() => PlanFile.Parse(text)) is null or BadInputException);
        }
    }
}
