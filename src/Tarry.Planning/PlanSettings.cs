using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Logs;
using Tarry.Planning.Settings;
using Tarry.Scenarios;

namespace Tarry.Planning;

/// <summary>
/// The goal, assumptions and guardrails of a plan. The most used have properties, and <see cref="With(string, double)"/> sets any.
/// It never changes, and is valid once it exists.
/// </summary>
public sealed class PlanSettings
{
    private readonly JsonObject members;

    /// <summary>Every setting at its default, but for the properties that are then given.</summary>
    public PlanSettings()
        : this([])
    {
    }

    internal PlanSettings(JsonObject members)
    {
        this.members = members;
        Options = new PlanOptions(members);
    }

    /// <summary>Every setting at its default.</summary>
    public static PlanSettings Default { get; } = new();

    /// <summary>Below 0. Null leaves it to be measured, or assumed to be −0.55.</summary>
    public double? DemandElasticity { get => Options.Assumptions.DemandElasticity; init => Set("assumptions.demandElasticity", value); }

    /// <summary>Above 0. Null leaves it to be measured, or assumed to be 4.</summary>
    public double? SupplyElasticity { get => Options.Assumptions.SupplyElasticity; init => Set("assumptions.supplyElasticity", value); }

    /// <summary>The largest change of a price or of pay, as a share of today's.</summary>
    public double LargestChange { get => Options.Guardrails.LargestChange; init => Set("guardrails.largestChange", value); }

    /// <summary>The highest price of a cell's average trip.</summary>
    public double? PriceCap { get => Options.Guardrails.PriceCap; init => Set("guardrails.priceCap", value); }

    /// <summary>The lowest price of a cell's average trip.</summary>
    public double? PriceFloor { get => Options.Guardrails.PriceFloor; init => Set("guardrails.priceFloor", value); }

    /// <summary>The least pay for a trip.</summary>
    public double PayFloorPerTrip { get => Options.Guardrails.PayFloorPerTrip; init => Set("guardrails.payFloorPerTrip", value); }

    /// <summary>Whether to look for menus.</summary>
    public bool IncludeMenus { get => Options.Menus.Include; init => SetNode("menus.include", value); }

    /// <summary>Whether to run the backtest.</summary>
    public bool IncludeBacktest { get => Options.Backtest.Include; init => SetNode("backtest.include", value); }

    /// <summary>A commented settings file to start from.</summary>
    internal static string StarterText
    {
        get
        {
            using var reader = new StreamReader(typeof(PlanSettings).Assembly.GetManifestResourceStream("settings.jsonc") ?? Stream.Null);
            return reader.ReadToEnd();
        }
    }

    internal PlanOptions Options { get; private set; }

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

    /// <summary>A copy with one number changed, whatever the culture: for example <c>With("menus.patience", 7.5)</c>.</summary>
    /// <exception cref="BadInputException">The key is unknown, or the value out of range.</exception>
    public PlanSettings With(string path, double value)
    {
        var copy = new PlanSettings(ToJson());
        copy.Set(path, value);
        return copy;
    }

    internal static PlanSettings Load(string path) => Scenario.InFile(path, () =>
    {
        PlanSettings settings = Parse(TextFile.Read(path));
        if (settings.Options.Log.ZonesFile is { } zones and not Logs.Trips.TripLogOptions.AutomaticZones)
        {
            settings.SetNode("log.zones", Path.Combine(Path.GetDirectoryName(path) ?? "", zones));
        }

        return settings;
    });

    internal static JsonObject Schema()
    {
        JsonObject schema = JsonSchema.ForFile("Tarry plan settings", SettingsFields.All);
        schema.Remove("definitions");
        return schema;
    }

    /// <summary>The settings as they were given, without defaults.</summary>
    internal JsonObject ToJson() => (JsonObject)members.DeepClone();

    private void Set(string path, double? value) => SetNode(path, value switch
    {
        null => null,
        double.PositiveInfinity => SettingsFields.NoLimit,
        { } number => (JsonNode)Require.Finite(number, path),
    });

    // Only while a new one is being made.
    private void SetNode(string path, JsonNode? value)
    {
        JsonInput.Set(members, path, value);
        Options = new PlanOptions(members);
    }
}
