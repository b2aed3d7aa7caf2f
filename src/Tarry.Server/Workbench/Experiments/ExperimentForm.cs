using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Experiments.Designing;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Stored;
using Tarry.Server.Workbench.Plans;

namespace Tarry.Server.Workbench.Experiments;

/// <summary>
/// What the view sends: its fields as text, and under "files" the names of its uploads by their roles. It reads only those.
/// </summary>
internal sealed class ExperimentForm(JsonObject body, Draft draft)
{
    public string WithoutFolder(string text) => draft.WithoutFolder(text);

    public string[] Paths(string role) =>
        [.. ((body["files"] as JsonObject)?[role] as JsonArray ?? []).Select(name => draft.PathOf(name?.ToString() ?? ""))];

    /// <param name="role">As the view names it.</param>
    /// <param name="what">For the message, if there is none.</param>
    public string[] RequiredPaths(string role, string what) =>
        Paths(role) is [_, ..] paths ? paths : throw new BadInputException($"No {what} has been added.", "Add it first.");

    /// <summary>From an uploaded settings file, less its table of zones, which would name a file on the server.</summary>
    public PlanSettings Settings() =>
        Paths("settings") is [var path, ..]
            ? new PlanSettings(PlanInputs.ReadSettingsFile(Logs.TextFile.Read(path)))
            : PlanSettings.Default;

    public TripLogOptions LogOptions()
    {
        TripLogOptions options = Settings().Options.Log with { ZonesFile = Paths("zones").FirstOrDefault() };
        return Text("timeZone") is { } zone ? options.With("timeZone", zone) : options;
    }

    public DesignRequest Design() => new(DesignRequest.ParseDay(Text("from") ?? "", "First day"), Whole("days", "Days") ?? 0)
    {
        Price = Text("price") is { } price ? DesignRequest.ParseShare(price + "%", "Prices") : null,
        Wage = Text("wage") is { } wage ? DesignRequest.ParseShare(wage + "%", "Pay") : null,
        Plan = Paths("plan") is [var path, ..] ? PlanArm.Of(PlanFile.Load(path)) : null,
        Unit = DesignRequest.ParseUnit(Text("unit"), "--unit"),
        Settings = (Whole("seed", "Seed") is { } seed ? Settings().With("seed", seed) : Settings()).Options,
    };

    private string? Text(string key) => body[key]?.ToString().Trim() is [_, ..] text ? text : null;

    private int? Whole(string key, string label)
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        bool isWhole = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        Require.That(isWhole, label, $"{Format.Quoted(text)} is not a whole number.", "Write digits only.");
        return number;
    }
}
