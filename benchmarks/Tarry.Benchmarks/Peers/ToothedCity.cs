using System.Text.Json.Nodes;

namespace Tarry.Benchmarks.Peers;

/// <summary>
/// 16 by 16 zones, each a hundredth of a degree across, whose east and west borders have 20 teeth. A point is made inside its zone,
/// a few metres or more from the border, so its zone is known without any geometry.
/// </summary>
internal static class ToothedCity
{
    private const int Side = 16, Teeth = 20;
    private const double West = 10, South = 50, Degrees = 0.01, ToothDepth = 0.1;

    public static string GeoJson()
    {
        JsonNode[] zones = [.. Enumerable.Range(0, Side * Side).Select(Feature)];
        return new JsonObject { ["type"] = "FeatureCollection", ["features"] = new JsonArray(zones) }.ToJsonString();
    }

    /// <summary>DuckDB's statements to write a month of trips.</summary>
    public static string Trips(long rows, string target) => FormattableString.Invariant($"""
        CREATE MACRO chance(trip, draw) AS (hash(trip * 16 + draw) % 1000003 + 0.5) / 1000003;
        COPY (
          WITH placed AS (
            SELECT trip, floor({Side * Side} * pow(chance(trip, 0), 2))::INT AS zone,
              0.02 + 0.96 * chance(trip, 1) AS east, 0.01 + 0.98 * chance(trip, 2) AS north
            FROM range({rows}) AS trips(trip))
          SELECT TIMESTAMP '2023-04-01' + to_seconds(trip * 30 * 86400 // {rows}) AS pickup_time, zone + 1 AS zone,
            {South} + {Degrees} * (zone // {Side} + north) AS pickup_latitude,
            {West} + {Degrees} * (zone % {Side} + east + {ToothDepth} * (1 - abs(1 - north * {2 * Teeth} % 2))) AS pickup_longitude,
            round(5 + 20 * chance(trip, 3), 2) AS fare
          FROM placed) TO {target} (ROW_GROUP_SIZE 1000000);
        """);

    private static JsonObject Feature(int zone)
    {
        (int row, int column) = Math.DivRem(zone, Side);
        JsonNode Corner(int border, int step) =>
            new JsonArray(West + (Degrees * (border + (ToothDepth * (step % 2)))), South + (Degrees * (row + (step / (2.0 * Teeth)))));
        IEnumerable<int> steps = Enumerable.Range(0, (2 * Teeth) + 1);
        JsonNode[] ring = [.. steps.Select(step => Corner(column + 1, step)), .. steps.Reverse().Select(step => Corner(column, step)), Corner(column + 1, 0)];
        return new JsonObject
        {
            ["type"] = "Feature",
            ["properties"] = new JsonObject { ["id"] = zone + 1 },
            ["geometry"] = new JsonObject { ["type"] = "Polygon", ["coordinates"] = new JsonArray(new JsonArray(ring)) },
        };
    }
}
