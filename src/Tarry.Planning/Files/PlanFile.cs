using System.Text.Json;
using Tarry.Logs;
using Tarry.Logs.Trips;
using Tarry.Output;

namespace Tarry.Planning.Files;

/// <summary>
/// A stored plan.json, as far as serving it needs. Every format version up to this one's must open for ever. Safe to share between threads.
/// </summary>
internal sealed class PlanFile
{
    public const int LargestBytes = 128 * Limits.Megabyte;
    private static readonly Dictionary<string, bool> DayKinds = new() { ["weekday"] = false, ["weekend"] = true };
    private readonly Dictionary<string, StoredZone?> zonesBySpelling = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(string Zone, bool Weekend, int Hour), StoredCell> cellsByHour = [];
    private readonly HashSet<DayOfWeek> weekend;

    private PlanFile(StoredValue root)
    {
        StoredValue version = root["formatVersion"];
        if (version.IsAbsent)
        {
            throw new BadInputException("It is not a plan: it has no \"formatVersion\".", "Give the plan.json that \"tarry plan\" wrote.");
        }

        if (version.Whole(1, int.MaxValue) > PlanJson.FormatVersion)
        {
            throw new BadInputException(
                $"The plan has format version {Format.Exact(version.Amount)}, and this Tarry reads up to {PlanJson.FormatVersion}.",
                "Update Tarry, or make the plan again with this version.",
                "formatVersion");
        }

        (Currency, DistanceUnit, TimeZone) = (root["currency"].OptionalText, root["distanceUnit"].OptionalText, root["timeZone"].OptionalText);
        weekend = [.. root["weekend"].Items.Select(day => day.OneOf(Enum.GetValues<DayOfWeek>().ToDictionary(Reasons.Key)))];
        Zones = [.. root["zones"].Items.Select(ReadZone)];
        IndexZones();
        HashSet<string> keys = [.. Zones.Select(zone => zone.Key)];
        StoredCell Read(StoredValue cell) => keys.Contains(cell["zone"].Text) ? ReadCell(cell) : throw cell["zone"].Damaged("one of the plan's zones");
        Cells = [.. root["cells"].Items.Select(Read)];
    }

    /// <summary>A code such as USD; null where the log did not tell.</summary>
    public string? Currency { get; }

    /// <summary>"mile" or "km"; null where the log did not tell.</summary>
    public string? DistanceUnit { get; }

    /// <summary>Where the hours are local to, such as America/New_York; null where the log did not tell.</summary>
    public string? TimeZone { get; }

    public IReadOnlyList<StoredZone> Zones { get; }

    public IReadOnlyList<StoredCell> Cells { get; }

    public static PlanFile Load(string path) => Parse(TextFile.Read(path, LargestBytes), path);

    public static PlanFile Parse(string json, string? file = null) => Scenarios.Scenario.InFile(file, () =>
    {
        try
        {
            var options =
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowDuplicateProperties = false };
            using JsonDocument document = JsonDocument.Parse(json.AsMemory().TrimStart('\uFEFF'), options);
            return new PlanFile(new StoredValue(document.RootElement, ""));
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new BadInputException(
                $"It is not valid JSON: {fault.Message.Split(" LineNumber:")[0]}",
                "Use a plan.json as \"tarry plan\" wrote it; this one may be cut off.",
                fault is JsonException { LineNumber: { } line } ? $"line {line + 1}" : null,
                inner: fault);
        }
    });

    /// <summary>
    /// The plan's zone for a zone's key or name, in any case; a thin zone gives the pooled one. Null for an unknown zone, and for a name
    /// that several of the plan's zones share. With no spelling, the plan's only zone, if it has just one.
    /// </summary>
    public StoredZone? FindZone(string? spelling) =>
        string.IsNullOrWhiteSpace(spelling) ? Zones is [var only] ? only : null : zonesBySpelling.GetValueOrDefault(spelling.Trim());

    /// <summary>The cell at a local wall-clock time; null where the log had no trips then.</summary>
    public StoredCell? FindCell(StoredZone zone, DateTime local) =>
        cellsByHour.GetValueOrDefault((zone.Key, weekend.Contains(local.DayOfWeek), local.Hour));

    private static StoredZone ReadZone(StoredValue zone) =>
        new(zone["zone"].Text, zone["label"].Text, [.. zone["members"].Items.Select(member => (member["zone"].Text, member["name"].OptionalText))]);

    private static Rate ReadRate(StoredValue rate) => new(rate["base"].Amount, rate["perDistance"].Amount);

    // Keys come before names, since one zone's name may be another's key.
    private void IndexZones()
    {
        foreach (StoredZone zone in Zones)
        {
            foreach (string key in zone.Members.Select(member => member.Key).Append(zone.Key))
            {
                zonesBySpelling[key] = zone;
            }
        }

        var names = Zones.SelectMany(
            zone => zone.Members.Select(member => member.Name).Append(zone.Label).OfType<string>().Select(name => (Name: name, Zone: zone)));
        foreach (var alike in names.GroupBy(entry => entry.Name, entry => entry.Zone, StringComparer.OrdinalIgnoreCase))
        {
            zonesBySpelling.TryAdd(alike.Key, alike.DistinctBy(zone => zone.Key).ToArray() is [var only] ? only : null);
        }
    }

    private StoredCell ReadCell(StoredValue stored)
    {
        StoredValue planned = stored["planned"], rates = stored["rates"];
        var cell = new StoredCell
        {
            Zone = stored["zone"].Text,
            Weekend = stored["days"].OneOf(DayKinds),
            Hours = [.. stored["hours"].Items.Select(hour => hour.Whole(0, 23))],
            Price = planned["price"].Amount,
            Wage = planned["wage"].Amount,
            Distance = stored["measured"]["distance"].OptionalAmount,
            WaitMinutes = planned["waitMinutes"].OptionalAmount,
            Rates = new Rates(ReadRate(rates["price"]), ReadRate(rates["wage"]), ReadRate(rates["wageFloor"]), rates["leastWage"].Amount),
            Scenario = stored["scenario"].ObjectText,
            Menus =
            [
                .. stored["menus"].Items.Where(menu => menu["kind"].Text is StoredMenu.WaitAndSave or StoredMenu.Shared)
                    .Select(menu => new StoredMenu(menu["kind"].Text, menu["destination"].OptionalText, menu["scenario"].ObjectText)),
            ],
        };
        return cell.Hours.All(hour => cellsByHour.TryAdd((cell.Zone, cell.Weekend, hour), cell))
            ? cell
            : throw stored["hours"].Damaged("hours that no other cell of this zone has");
    }
}
