using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Planning.Fitting;

namespace Tarry.Planning.Elasticities;

/// <summary>The stored form of <see cref="MeasuredDemand"/>. Only <c>estimate</c> and <c>standardError</c> must be there.</summary>
internal static class MeasuredDemandJson
{
    private const double LongestHorizonHours = 24 * 3660;

    public static JsonObject Write(MeasuredDemand demand)
    {
        JsonObject json = demand.Overall.ToJson();
        json["source"] = demand.Source;
        json["horizonHours"] = demand.Horizon.TotalHours;
        json["observations"] = demand.Observations;
        json["perMinuteOfWait"] = demand.PerMinuteOfWait?.ToJson();
        json["waitingCost"] = demand.WaitingCost?.ToJson();
        json["spread"] = new JsonObject
        {
            ["zones"] = demand.Spread.Zones,
            ["bands"] = demand.Spread.Bands,
            ["cells"] = demand.Spread.Cells,
        };
        json["zones"] = JsonText.List(demand.Zones, Write);
        json["bands"] = JsonText.List(demand.Bands, Write);
        json["cells"] = JsonText.List(demand.Cells, Write);
        return json;
    }

    public static MeasuredDemand Read(JsonObject json) => new(ReadInterval(json))
    {
        Source = Text(json["source"]) ?? "",
        Horizon = TimeSpan.FromHours(Math.Clamp(Number(json, "horizonHours", 0), 0, LongestHorizonHours)),
        Observations = (long)Number(json, "observations", 0),
        PerMinuteOfWait = json["perMinuteOfWait"] is JsonObject perMinute ? ReadInterval(perMinute) : null,
        WaitingCost = json["waitingCost"] is JsonObject cost ? ReadInterval(cost) : null,
        Spread = json["spread"] is JsonObject spread
            ? new(Number(spread, "zones"), Number(spread, "bands"), Number(spread, "cells"))
            : default,
        Zones = ReadList(json, "zones"),
        Bands = ReadList(json, "bands"),
        Cells = ReadList(json, "cells"),
    };

    private static JsonObject Write(LocalElasticity local)
    {
        JsonObject json = local.Elasticity.ToJson();
        json.Insert(0, "observations", local.Observations);
        if (local.Hours.Count > 0)
        {
            json.Insert(0, "hours", JsonText.List(local.Hours, hour => hour));
            json.Insert(0, "days", local.Weekend ? "weekend" : "weekday");
        }

        if (local.Zone is not null)
        {
            json.Insert(0, "zone", local.Zone);
        }

        return json;
    }

    private static LocalElasticity[] ReadList(JsonObject json, string key) => json[key] switch
    {
        null => [],
        JsonArray list => [.. list.Select(item => ReadLocal(item as JsonObject ?? throw Fault(json, key, "a list of objects")))],
        _ => throw Fault(json, key, "a list"),
    };

    private static LocalElasticity ReadLocal(JsonObject json)
    {
        int Hour(JsonNode? node) =>
            JsonText.NumberIn(node) is >= 0 and < 24 and double hour ? (int)hour : throw Fault(json, "hours", "0 to 23");
        int[] hours = json["hours"] is JsonArray list ? [.. list.Select(Hour)] : [];
        long observations = (long)Math.Max(0, Number(json, "observations", 0));
        return new LocalElasticity(Text(json["zone"]), Text(json["days"]) == "weekend", hours, observations, ReadInterval(json));
    }

    private static Interval ReadInterval(JsonObject json)
    {
        double error = Number(json, "standardError");
        var usual = Interval.Around(Number(json, "estimate"), error >= 0 ? error : throw Fault(json, "standardError", "at least 0"));
        return new Interval(usual.Value, Number(json, "low", usual.Low), Number(json, "high", usual.High), error);
    }

    private static string? Text(JsonNode? node) => node is JsonValue value && value.TryGetValue(out string? text) ? text : null;

    private static double Number(JsonObject json, string key, double? absent = null) =>
        (json[key] is null ? absent : JsonText.NumberIn(json[key])) is { } number && double.IsFinite(number)
            ? number
            : throw Fault(json, key, "a number");

    private static BadInputException Fault(JsonObject json, string key, string wanted) =>
        new($"It must be {wanted}.", "Give the file as Tarry wrote it.", $"{json.GetPath()}.{key}".TrimStart('$', '.'));
}
