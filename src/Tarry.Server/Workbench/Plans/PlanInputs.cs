using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Logs.Offers;
using Tarry.Logs.Trips;
using Tarry.Planning;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Fitting;
using Tarry.Planning.Settings;

namespace Tarry.Server.Workbench.Plans;

/// <summary>
/// What a page asks to have planned: <c>{"logs": [names], "zones": name, "autoZones": true, "offers": [names], "settings": {…}}</c>.
/// It reads only that page's uploads.
/// </summary>
internal sealed record PlanInputs(IReadOnlyList<string> Logs, TripLogOptions LogOptions, PlanOptions Options, IReadOnlyList<string> Offers)
{
    private const string ZonesKey = "zones";

    /// <summary>The settings for reading a log, less the one that names a path.</summary>
    public static IReadOnlyList<Field> LogFields { get; } = [.. SettingsFields.Log.Fields.Where(field => field.Name != ZonesKey)];

    /// <summary>The path of an experiment's results.json, which the page sends as "experiment".</summary>
    public string? Experiment { get; private init; }

    public static PlanInputs Read(JsonObject body, Draft draft)
    {
        var settings = new PlanOptions(body["settings"]?.DeepClone() as JsonObject ?? []);
        Require.That(settings.Log.ZonesFile is null, "log.zones", "Settings may not name a file on the server.", "Add the table of zone names on the page.");
        string[] Paths(string key) => [.. (body[key] as JsonArray ?? []).Select(name => draft.PathOf(name?.ToString() ?? ""))];
        string[] logs = Paths("logs");
        Require.That(logs.Length > 0, "logs", "No log has been added.", "Add at least one file of trips.");
        TripLogOptions options = settings.Log with
        {
            ZonesFile = body[ZonesKey] is { } zones ? draft.PathOf(zones.ToString()) : null,
            ZonesWhereNone = body["autoZones"]?.GetValueKind() == System.Text.Json.JsonValueKind.True,
        };
        return new PlanInputs(logs, options, settings, Paths("offers")) { Experiment = Paths("experiment").FirstOrDefault() };
    }

    /// <summary>A settings file as the page's form takes it. The name of its table of zones is dropped unread.</summary>
    public static JsonObject ReadSettingsFile(string text)
    {
        JsonObject settings = PlanSettings.Parse(text).ToJson();
        (settings["log"] as JsonObject)?.Remove(ZonesKey);
        return settings;
    }

    /// <summary>Null without offers. They are taken to be saved as the log is, but for its sheet and delimiter.</summary>
    public OfferSource? ReadOffers(Job job)
    {
        if (Offers.Count == 0)
        {
            return null;
        }

        job.Report(0, "Reading the offers");
        var options = new OfferLogOptions { Table = LogOptions.Table with { Sheet = null, Delimiter = null } };
        try
        {
            return OfferSource.Read(Offers, options, new FitOptions(), null, job.Cancellation);
        }
        catch (BadInputException fault) when (fault.Remedy.Contains("--", StringComparison.Ordinal))
        {
            const string Remedy = "Here a log of offers needs the columns price and accepted; \"tarry plan\" has options for other layouts.";
            throw new BadInputException(fault.Cause, Remedy, fault.Place, fault.File, fault);
        }
    }
}
