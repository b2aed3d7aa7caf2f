using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Logs;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Settings;
using Tarry.Scenarios;

namespace Tarry.Planning;

/// <summary>The goal, assumptions and guardrails of a plan, as a settings file gives them. It never changes, and is valid once it exists.</summary>
public sealed class PlanSettings
{
    private readonly JsonObject members;

    internal PlanSettings(JsonObject members)
    {
        this.members = members;
        var input = new InputObject(members, SettingsFields.All);
        HoldTotals = input.OptionalText("goal") != "profit";
        WelfareWeight = Require.Between(input.OptionalNumber("welfareWeight") ?? 0, 0, 1, "welfareWeight");
        Seed = Require.Count(input.OptionalWholeNumber("seed") ?? 1, 0, int.MaxValue, "seed");
        Assumptions = input.Group("assumptions", AssumptionSettings.Read);
        Guardrails = input.Group("guardrails", GuardrailSettings.Read);
        Cells = input.Group("cells", CellSettings.Read);
        Menus = input.Group("menus", MenuSettings.Read);
        Backtest = input.Group("backtest", BacktestSettings.Read);
        Log = input.Group("log", ReadLog);
    }

    /// <summary>Every setting at its default.</summary>
    public static PlanSettings Default { get; } = new([]);

    /// <summary>A commented settings file to start from.</summary>
    internal static string StarterText
    {
        get
        {
            using var reader = new StreamReader(typeof(PlanSettings).Assembly.GetManifestResourceStream("settings.jsonc") ?? Stream.Null);
            return reader.ReadToEnd();
        }
    }

    internal bool HoldTotals { get; }

    internal double WelfareWeight { get; }

    internal int Seed { get; }

    internal AssumptionSettings Assumptions { get; }

    internal GuardrailSettings Guardrails { get; }

    internal CellSettings Cells { get; }

    internal MenuSettings Menus { get; }

    internal BacktestSettings Backtest { get; }

    /// <summary>The "log" group. It may name a file, so it takes effect only where the caller puts it into a <see cref="PlanRequest"/>.</summary>
    internal TripLogOptions Log { get; }

    /// <summary>Reads the text of a settings file. Comments and trailing commas are allowed, and every key is optional.</summary>
    /// <exception cref="BadInputException">It is not JSON, or has an unknown key or a value out of range.</exception>
    public static PlanSettings Parse(string json) => new(JsonInput.ParseObject(json));

    /// <summary>A copy with one setting changed, as by <c>--set</c>: for example <c>"guardrails.largestChange=0.1"</c>.</summary>
    /// <exception cref="BadInputException">The key is unknown, or the value out of range.</exception>
    public PlanSettings With(string assignment)
    {
        JsonObject copy = ToJson();
        JsonInput.Assign(copy, assignment);
        return new PlanSettings(copy);
    }

    internal static PlanSettings Load(string path) => Scenario.InFile(path, () =>
    {
        PlanSettings settings = Parse(TextFile.Read(path));
        if (settings.Log.ZonesFile is not { } zones)
        {
            return settings;
        }

        JsonObject copy = settings.ToJson();
        JsonInput.Set(copy, "log.zones", Path.Combine(Path.GetDirectoryName(path) ?? "", zones));
        return new PlanSettings(copy);
    });

    internal static JsonObject Schema()
    {
        JsonObject schema = JsonSchema.ForFile("Tarry plan settings", SettingsFields.All);
        schema.Remove("definitions");
        return schema;
    }

    /// <summary>The settings as they were given, without defaults.</summary>
    internal JsonObject ToJson() => (JsonObject)members.DeepClone();

    private static TripLogOptions ReadLog(InputObject input)
    {
        IEnumerable<(string Key, string Text)> options =
        [
            .. input.Names("columns").Select(pair => ("column", $"{pair.Key}={pair.Value}")),
            .. input.Names("statuses").Select(pair => ("status", $"{pair.Key}={pair.Value}")),
            .. SettingsFields.Log.Fields.Where(field => field.Kind != FieldKind.Names && input.Has(field.Name))
                .Select(field => (field.Name, field.Kind == FieldKind.Number ? Format.Exact(input.Number(field.Name)) : input.Text(field.Name))),
        ];
        return options.Aggregate(new TripLogOptions(), (sofar, option) => sofar.With(option.Key, option.Text));
    }
}
