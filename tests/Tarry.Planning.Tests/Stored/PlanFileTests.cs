using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;
using Tarry.Planning.Running;
using Tarry.Planning.Stored;
using Tarry.Scenarios;

namespace Tarry.Planning.Tests.Stored;

public class PlanFileTests
{
    // Written by the first version. Never change it: every later version must open it.
    private static readonly string FirstVersion = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Stored/Fixtures/plan-1.json"));

    [Fact]
    public void Write_AFileOfTheFirstVersion_GivesEveryNameAndNumberBack()
    {
        using var text = new StringWriter();

        PlanFile.Write(PlanFile.Parse(FirstVersion), text);

        Assert.Equal(FirstVersion, text.ToString());
    }

    [Fact]
    public void Parse_AFileOfTheFirstVersion_StillOpensAndSolves()
    {
        var plan = new ServedPlan(PlanFile.Parse(FirstVersion));
        StoredCell cell = plan.FindZone(" station ").CellAt(Plans.Monday.AddHours(17));

        Assert.Equal(("USD", "km"), (plan.Document.Currency, plan.Document.DistanceUnit));
        Assert.Equal(13.17, cell.Planned.Price, 2);
        Assert.Equal("other", plan.FindZone("Millfield").Key);
        Assert.Null(plan.FindZone("Atlantis"));
        Assert.Equal([false, true], plan.MenuScenarios.Select(text => plan.Menus.Of(text).IsShared).Distinct().Order());
        Assert.NotNull(Scenario.Parse(cell.Scenario.Text).Solve()["accuracy"]);
    }

    [Theory]
    [InlineData("formatVersion=2", "formatVersion", "Update Tarry")]
    [InlineData("formatVersion=null", null, "not a plan")]
    [InlineData("cells.1.planned.price=-3", "cells.1.planned.price", "a number from 0 up")]
    [InlineData("cells.0.hours=[24]", "cells.0.hours.0", "from 0 to 23")]
    [InlineData("cells.1.hours=[7]", "cells.1.hours", "no other cell")]
    [InlineData("cells.0.zone=Atlantis", "cells.0.zone", "one of the plan's zones")]
    [InlineData("cells.0.rates.price={\"base\": 1}", "cells.0.rates.price.perDistance", "missing")]
    [InlineData("cells.0.planned.wage=high", "cells.0.planned.wage", "kind of value")]
    [InlineData("cells.0.days=holiday", "cells.0.days", "weekday, weekend")]
    [InlineData("zones=[null]", "zones.0", "missing")]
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
        JsonInput.Assign(plan, "cells.0.limitedBy=[\"curfew\"]");
        PlanDocument read = PlanFile.Parse(plan.ToJsonString());
        Assert.Empty(new ServedPlan(read with { Cells = [read.Cells[0]] }).MenuScenarios);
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
