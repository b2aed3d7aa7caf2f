using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Logs.Trips;
using Tarry.Planning;
using Tarry.Planning.Settings;

namespace Tarry.Server.Workbench.Plans;

/// <summary>Turns what a page sends, <c>{"logs": [names], "zones": name, "settings": {…}}</c>, into a request that reads only that page's uploads.</summary>
internal static class PlanInputs
{
    private const string ZonesKey = "zones";

    /// <summary>The settings for reading a log, less the one that names a path.</summary>
    public static IReadOnlyList<Field> LogFields { get; } = [.. SettingsFields.Log.Fields.Where(field => field.Name != ZonesKey)];

    public static PlanRequest Read(JsonObject body, Draft draft)
    {
        var settings = new PlanSettings(body["settings"]?.DeepClone() as JsonObject ?? []);
        Require.That(settings.Log.ZonesFile is null, "log.zones", "Settings may not name a file on the server.", "Add the table of zone names on the page.");
        string[] logs = [.. (body["logs"] as JsonArray ?? []).Select(name => draft.PathOf(name?.ToString() ?? ""))];
        Require.That(logs.Length > 0, "logs", "No log has been added.", "Add at least one file of trips.");
        TripLogOptions options = settings.Log with { ZonesFile = body[ZonesKey] is { } zones ? draft.PathOf(zones.ToString()) : null };
        return new PlanRequest(logs, options, settings);
    }

    /// <summary>A settings file as the page's form takes it. The name of its table of zones is dropped unread.</summary>
    public static JsonObject ReadSettingsFile(string text)
    {
        JsonObject settings = PlanSettings.Parse(text).ToJson();
        (settings["log"] as JsonObject)?.Remove(ZonesKey);
        return settings;
    }
}
