using System.Text.Json.Nodes;
using Tarry.Benchmarks.Peers;

namespace Tarry.Benchmarks;

/// <summary>The logs of 20 million rows, made when first wanted. They are in the system's file cache by the time it counts.</summary>
internal static class LargeLogs
{
    public const long Rows = 20_000_000;

    public static string Parquet => Made().Parquet;

    /// <summary>With so many turns for each, since the shorter runs vary more.</summary>
    public static (string Format, string File, int Turns)[] Both => [("CSV", Made().Csv, 3), ("Parquet", Parquet, 11)];

    /// <summary>Ten times the log would take 40 GB, so the same file is given under ten names.</summary>
    public static string[] TenTimes(string file)
    {
        string folder = Directory.CreateDirectory(Workspace.Cleared("copies")).FullName;
        string[] copies = [.. Enumerable.Range(0, 10).Select(copy => Path.Combine(folder, $"{copy}-{Path.GetFileName(file)}"))];
        Array.ForEach(copies, copy => Child.Run(Child.Of("ln", file, copy)));
        return copies;
    }

    /// <summary>A line "zone hour count" for each group in the JSON of <c>inspect</c>.</summary>
    public static HashSet<string> Counts(JsonNode? log) =>
    [
        .. from zone in log?["zones"] as JsonObject ?? []
           from hour in (zone.Value as JsonArray ?? []).Index()
           where (long?)hour.Item > 0
           select $"{zone.Key} {hour.Index} {hour.Item}",
    ];

    private static (string Parquet, string Csv) Made()
    {
        string parquet = Workspace.PathOf($"trips-{Rows}.parquet");
        string csv = Workspace.PathOf($"trips-{Rows}.csv");
        if (!File.Exists(csv))
        {
            DuckPeer.Make(Rows, parquet, csv + ".part.csv");
            File.Move(csv + ".part.csv", csv);
        }

        return (parquet, csv);
    }
}
