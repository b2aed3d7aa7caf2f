using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Window;
using Tarry.Output;

namespace Tarry.Logs.Trips;

/// <summary>How one file of a log was read.</summary>
internal sealed record FileSummary(string Path, string Format, long Rows, IReadOnlyList<ColumnUse> Columns)
{
    public IReadOnlyList<string> UnreadColumns { get; init; } = [];
}

/// <summary>
/// An account of every row of a log. Counts are of rows, not scaled by the sample rate, but a row that
/// counts several trips is as many rows. Lists of counts hold only those above 0.
/// </summary>
internal sealed record LogSummary
{
    public required IReadOnlyList<FileSummary> Files { get; init; }

    public required long Rows { get; init; }

    /// <summary>Completed, cancelled and unserved requests. With <see cref="Dropped"/>, they add up to <see cref="Rows"/>.</summary>
    public required long Used { get; init; }

    public required IReadOnlyList<(DropReason Reason, long Rows)> Dropped { get; init; }

    public required IReadOnlyList<(Repairs Repair, long Rows)> Repaired { get; init; }

    public required SkippedLines Skipped { get; init; }

    /// <summary>Used rows by status; always has all three.</summary>
    public required IReadOnlyDictionary<TripStatus, long> Statuses { get; init; }

    /// <summary>Distance, duration, wait, fare and pay over the completed trips, for those that any trip has.</summary>
    public required IReadOnlyDictionary<TripField, Total> Measures { get; init; }

    /// <summary>Pay over fares, among the completed trips that have both.</summary>
    public required double? PayoutRatio { get; init; }

    /// <summary>Distinct drivers in the used rows.</summary>
    public required int Drivers { get; init; }

    /// <summary>The earliest start among the used rows, in local time.</summary>
    public required DateTime From { get; init; }

    public required DateTime To { get; init; }

    public required Coverage Coverage { get; init; }

    /// <summary>In order of key, numbers first; <see cref="Trip.Zone"/> is a place in it. Some are only destinations, and have no used rows.</summary>
    public required IReadOnlyList<Zone> Zones { get; init; }

    /// <summary>"mile" or "km"; null where nothing tells.</summary>
    public required string? DistanceUnit { get; init; }

    public required string? Currency { get; init; }

    /// <summary>The zone that all its hours are in, if that is known.</summary>
    public required string? TimeZone { get; init; }

    public required double SampleRate { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>What a plan from this log cannot be trusted in, each as a clause such as "it holds totals, not single trips".</summary>
    public IReadOnlyList<string> Limitations { get; init; } = [];

    /// <summary>
    /// False where days or moments are made up, so that neither a replay of the trips nor the gaps between them mean anything.
    /// </summary>
    public bool HasTrueOrder { get; init; } = true;

    /// <summary>Whether every file has the coordinates of its pickups, in degrees.</summary>
    public bool HasCoordinates { get; init; }

    /// <summary>Whether any file has a column for the field. A duration or wait may also come from the times: see <see cref="Measures"/>.</summary>
    public bool Has(TripField field) => Files.Any(file => file.Columns.Any(use => use.Field == field.Key()));

    public JsonObject ToJson() => new()
    {
        ["rows"] = Rows,
        ["used"] = Used,
        ["dropped"] = Map(Dropped, entry => entry.Reason.Key(), entry => entry.Rows),
        ["repaired"] = Map(Repaired, entry => entry.Repair.Key(), entry => entry.Rows),
        ["skippedLines"] = Skipped.ToJson(),
        ["columns"] = ColumnsJson(Files.SelectMany(file => file.Columns).DistinctBy(use => use.Field)),
        ["certainty"] = Map(Files.SelectMany(file => file.Columns).GroupBy(use => use.Field), uses => uses.Key, uses =>
            uses.Min(use => use.Certainty)?.Key()),
        ["unreadColumns"] = JsonText.List(Files.SelectMany(file => file.UnreadColumns).Distinct()),
        ["from"] = From.ToString("s", CultureInfo.InvariantCulture),
        ["to"] = To.ToString("s", CultureInfo.InvariantCulture),
        ["coverage"] = new JsonObject
        {
            ["days"] = Coverage.Days.Count,
            ["hours"] = Coverage.TotalHours,
            ["periods"] = JsonText.List(Coverage.Periods, period => new JsonObject { ["from"] = Day(period.First), ["to"] = Day(period.Last) }),
        },
        ["statuses"] = Map(Enum.GetValues<TripStatus>(), status => status.Key(), status => Statuses[status]),
        ["measures"] = Map(Measures, entry => entry.Key.Key(), entry => new JsonObject { ["count"] = entry.Value.Count, ["mean"] = Tidy(entry.Value.Mean) }),
        ["payoutRatio"] = Tidy(PayoutRatio),
        ["drivers"] = Drivers,
        ["distanceUnit"] = DistanceUnit,
        ["currency"] = Currency,
        ["timeZone"] = TimeZone,
        ["sampleRate"] = SampleRate,
        ["limitations"] = JsonText.List(Limitations),
        ["files"] = JsonText.List(Files, file => new JsonObject
        {
            ["name"] = Path.GetFileName(file.Path),
            ["format"] = file.Format,
            ["rows"] = file.Rows,
            ["columns"] = ColumnsJson(file.Columns),
            ["unreadColumns"] = JsonText.List(file.UnreadColumns),
        }),
        ["zones"] = Map(Zones.Where(zone => zone.Used > 0), zone => zone.Key, zone => JsonText.List(zone.UsedByHour, rows => rows)),
        ["droppedByZone"] = Map(Zones.Where(zone => zone.DroppedByHour.Sum() > 0), zone => zone.Key, zone => JsonText.List(zone.DroppedByHour, rows => rows)),
        ["zoneNames"] = Map(Zones.Where(zone => zone.Name is not null), zone => zone.Key, zone => zone.Name),
    };

    private static string Day(DateOnly day) => day.ToString("O", CultureInfo.InvariantCulture);

    // The last digits of a sum depend on the order of the rows.
    private static double? Tidy(double? value) =>
        value is { } number ? double.Parse(number.ToString("G10", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;

    private static JsonObject ColumnsJson(IEnumerable<ColumnUse> columns) => Map(columns, use => use.Field, use => use.Column);

    private static JsonObject Map<T>(IEnumerable<T> items, Func<T, string> key, Func<T, JsonNode?> value) =>
        new(items.Select(item => KeyValuePair.Create(key(item), value(item))));
}
