using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Settings;

/// <summary>A settings file, read and checked.</summary>
internal sealed record PlanOptions
{
    /// <exception cref="BadInputException">A key is unknown, or a value out of range.</exception>
    public PlanOptions(JsonObject members)
    {
        var input = new InputObject(members, SettingsFields.All);
        HoldTotals = input.OptionalText("goal") != "profit";
        WelfareWeight = Require.Between(input.Number("welfareWeight"), 0, 1, "welfareWeight");
        Fleet = input.Text("fleet") == "per-zone" ? FleetMethod.PerZone : FleetMethod.Shared;
        Seed = Require.Count(input.WholeNumber("seed"), 0, int.MaxValue, "seed");
        FallbackKm = input.OptionalNumber("fallbackKm") is { } reach ? Require.Between(reach, 0, 100, "fallbackKm") : null;
        Assumptions = input.Group("assumptions", AssumptionSettings.Read);
        Guardrails = input.Group("guardrails", GuardrailSettings.Read);
        Cells = input.Group("cells", CellSettings.Read);
        Menus = input.Group("menus", MenuSettings.Read);
        Backtest = input.Group("backtest", BacktestSettings.Read);
        Log = input.Group("log", ReadLog);
        Require.That(
            Fleet == FleetMethod.Shared || Assumptions.IsPaidByTrip != false,
            "fleet",
            "A queue for each zone needs providers who answer to their pay.",
            "Leave out --fleet per-zone, or --provider-pay fixed.");

        var stored = (JsonObject)members.DeepClone();
        stored.Remove("log");
        stored.Remove("$schema");
        AsGiven = EmbeddedJson.Of(stored);
    }

    public bool HoldTotals { get; }

    public double WelfareWeight { get; }

    public FleetMethod Fleet { get; }

    public int Seed { get; }

    public double? FallbackKm { get; }

    public AssumptionSettings Assumptions { get; }

    public GuardrailSettings Guardrails { get; }

    public CellSettings Cells { get; }

    public MenuSettings Menus { get; }

    public BacktestSettings Backtest { get; }

    /// <summary>The "log" group. It may name a file, so it takes effect only where the caller opens a log with it.</summary>
    public TripLogOptions Log { get; }

    /// <summary>What a plan stores of them.</summary>
    public EmbeddedJson AsGiven { get; }

    private static TripLogOptions ReadLog(InputObject input)
    {
        IEnumerable<(string Key, string Text)> options =
        [
            .. input.Names("columns").Select(pair => ("column", $"{pair.Key}={pair.Value}")),
            .. input.Names("statuses").Select(pair => ("status", $"{pair.Key}={pair.Value}")),
            .. input.Names("where").Select(pair => ("where", $"{pair.Key}={pair.Value}")),
            .. SettingsFields.Log.Fields.Where(field => field.Kind != FieldKind.Names && input.Has(field.Name))
                .Select(field => (field.Name, field.Kind == FieldKind.Number ? Format.Exact(input.Number(field.Name)) : input.Text(field.Name))),
        ];
        return options.Aggregate(new TripLogOptions(), (sofar, option) => sofar.With(option.Key, option.Text));
    }
}
