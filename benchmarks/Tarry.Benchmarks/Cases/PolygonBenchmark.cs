using System.Diagnostics;
using System.Text.Json.Nodes;
using Tarry.Benchmarks.Peers;

namespace Tarry.Benchmarks.Cases;

/// <summary>Zones found from coordinates, against the same zones read from a column. The counts by zone and hour must be equal.</summary>
internal sealed class PolygonBenchmark : IBenchmark
{
    private const int Turns = 5;

    public string Name => "polygons";

    public IEnumerable<Comparison> Compare()
    {
        string log = Log();
        var runs = Child.Medians(Turns, ByPolygons(log), Workspace.Tool("inspect", log, "--json"));
        bool agrees = LargeLogs.Counts(JsonNode.Parse(runs[0].Output)).SetEquals(LargeLogs.Counts(JsonNode.Parse(runs[1].Output)));
        yield return Comparison.NoLonger("`inspect`, 20 million points in 256 polygons", runs[0].Cost, "With a column of zones", runs[1].Cost, null, agrees);
    }

    public IEnumerable<Growth> Grow()
    {
        Cost usual = Child.Run(ByPolygons(Log())).Cost;
        return [new Growth("Polygons, 20 to 200 million points", usual, Child.Run(ByPolygons(LargeLogs.TenTimes(Log()))).Cost)];
    }

    private static ProcessStartInfo ByPolygons(params string[] logs)
    {
        string map = Workspace.PathOf("zones.geojson");
        File.WriteAllText(map, ToothedCity.GeoJson());
        return Workspace.Tool(["inspect", .. logs, "--column", "zone=", "--zones", map, "--json"]);
    }

    private static string Log()
    {
        string path = Workspace.PathOf($"points-{LargeLogs.Rows}.parquet");
        if (!File.Exists(path))
        {
            DuckPeer.Query(ToothedCity.Trips(LargeLogs.Rows, DuckPeer.Literal(path + ".part.parquet")));
            File.Move(path + ".part.parquet", path);
        }

        return path;
    }
}
