using Tarry.Input;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Tests;

public class PlanSettingsTests
{
    [Fact]
    public void Schema_InTheRepository_IsCurrent() =>
        Assert.Equal(JsonText.Write(PlanSettings.Schema()) + "\n", File.ReadAllText(Repository.PathOf("schemas/settings.schema.json")));

    [Fact]
    public void StarterText_NamesEveryKey_AndSetsTheDefaults()
    {
        PlanOptions starter = PlanSettings.Parse(PlanSettings.StarterText).Options, usual = PlanSettings.Default.Options;

        Assert.All(SettingsFields.Plan.SelectMany(field => field.Fields.Prepend(field)),
            field => Assert.Contains($"\"{field.Name}\"", PlanSettings.StarterText));
        Assert.Equal(
            (usual.HoldTotals, usual.WelfareWeight, usual.Seed, usual.Assumptions, usual.Guardrails, usual.Menus, usual.Backtest),
            (starter.HoldTotals, starter.WelfareWeight, starter.Seed, starter.Assumptions, starter.Guardrails, starter.Menus, starter.Backtest));
        Assert.Equivalent(usual.Cells, starter.Cells, strict: true);
    }

    [Fact]
    public void Manual_NamesEveryKey()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/reference/plan.md")) + File.ReadAllText(Repository.PathOf("docs/background/backtest.md"));
        Assert.All(SettingsFields.Plan.SelectMany(field => field.Kind == FieldKind.Group
            ? field.Fields
            : [field]), field => Assert.Contains($"{field.Name}`", manual));
    }

    [Theory]
    [InlineData("guardrails.largestChang=0.1", "guardrails", "Did you mean \"largestChange\"")]
    [InlineData("guardrails.largestChange=15", "guardrails.largestChange", "from 0 to")]
    [InlineData("guardrails={\"priceCap\": 5, \"priceFloor\": 6}", "guardrails.priceFloor", "above the price cap")]
    [InlineData("assumptions.demandElasticity=0.5", "assumptions.demandElasticity", "minus sign")]
    [InlineData("assumptions.waitingCost=0", "assumptions.waitingCost", "above 0")]
    [InlineData("cells.bands=[0, 7.5]", "cells.bands", "not an hour")]
    [InlineData("cells.bands=[]", "cells.bands", "empty")]
    [InlineData("menus.seats=1", "menus.seats", "from 2 to 8")]
    [InlineData("goal=prophet", "goal", "profit")]
    [InlineData("log.currency=dollars and cents", "log.currency", "three-letter")]
    public void With_ABadValue_NamesThePlaceAndTheRemedy(string assignment, string place, string words)
    {
        var fault = Assert.Throws<BadInputException>(() => PlanSettings.Default.With(assignment));
        Assert.Equal(place, fault.Place);
        Assert.Contains(words, fault.Message);
    }

    [Fact]
    public void Properties_SetWhatTheKeysDo_AndRefuseWhatTheyRefuse()
    {
        var typed = new PlanSettings { LargestChange = 0.1, DemandElasticity = -1.5, PriceCap = null, IncludeMenus = false };
        PlanSettings written = PlanSettings.Default.With("guardrails.largestChange=0.1").With("assumptions.demandElasticity", -1.5);

        Assert.Equal((written.Options.Guardrails, written.Options.Assumptions), (typed.Options.Guardrails, typed.Options.Assumptions));
        Assert.Equal((0.1, -1.5, false, true), (typed.LargestChange, typed.DemandElasticity, typed.IncludeMenus, written.IncludeMenus));
        Assert.Equal(0.15, PlanSettings.Default.LargestChange);
        Assert.Equal(double.PositiveInfinity, new PlanSettings { LargestChange = double.PositiveInfinity }.LargestChange);
        Assert.Equal("guardrails.priceFloor", Assert.Throws<BadInputException>(() => new PlanSettings { PriceCap = 5, PriceFloor = 6 }).Place);
        Assert.Throws<BadInputException>(() => new PlanSettings { PriceCap = double.NaN });
    }

    [Fact]
    public void Load_ALogGroup_SetsTheReadingOptions_WithPathsFromTheFile()
    {
        using var folder = new TemporaryFolder();
        string text = """{"log": {"zones": "zones.csv", "sampleRate": 0.25, "columns": {"fare": "Total"}}}""";

        TripLogOptions options = PlanSettings.Load(folder.Write("settings.json", [0xFF, 0xFE, .. System.Text.Encoding.Unicode.GetBytes(text)])).Options.Log;

        Assert.Equal((folder.PathOf("zones.csv"), 0.25, "Total"), (options.ZonesFile, options.SampleRate, options.Columns[TripField.Fare]));
    }
}
