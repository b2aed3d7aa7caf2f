using DuckDB.NET.Data;

namespace Tarry.Benchmarks.Peers;

/// <summary>DuckDB with its default settings.</summary>
internal static class DuckPeer
{
    /// <summary>A made-up month in New York's high-volume layout: 24 columns and 260 zones, as Parquet and as CSV.</summary>
    public static void Make(long rows, string parquet, string csv) => Query($"""
        CREATE MACRO chance(trip, draw) AS (hash(trip * 16 + draw) % 1000003 + 0.5) / 1000003;
        COPY (
          WITH started AS (
            SELECT trip, TIMESTAMP '2023-04-01' + to_seconds(trip * 30 // {rows} * 86400 + floor(86400 * pow(chance(trip, 0), 0.75))::BIGINT) AS pickup,
              (30 - 200 * ln(chance(trip, 1)))::INT AS wait, round(0.4 - 3 * ln(chance(trip, 2)), 2) AS miles
            FROM range({rows}) AS trips(trip)),
          timed AS (SELECT *, (120 + miles * (150 + 100 * chance(trip, 3)))::BIGINT AS seconds FROM started),
          priced AS (SELECT *, round((4 + 1.6 * miles + seconds / 100) * (0.85 + 0.3 * chance(trip, 4)), 2) AS fare FROM timed)
          SELECT if(chance(trip, 5) < 0.7, 'HV0003', 'HV0005') AS hvfhs_license_num, 'B03404' AS dispatching_base_num, 'B03404' AS originating_base_num,
            pickup - to_seconds(wait) AS request_datetime, pickup - to_seconds(wait // 4) AS on_scene_datetime,
            pickup AS pickup_datetime, pickup + to_seconds(seconds) AS dropoff_datetime,
            (1 + floor(260 * pow(chance(trip, 6), 2)))::INT AS PULocationID, (1 + floor(260 * pow(chance(trip, 7), 2)))::INT AS DOLocationID,
            miles AS trip_miles, seconds AS trip_time, fare AS base_passenger_fare, 0::DOUBLE AS tolls, round(fare * 0.03, 2) AS bcf,
            round(fare * 0.089, 2) AS sales_tax, if(chance(trip, 8) < 0.4, 2.75, 0)::DOUBLE AS congestion_surcharge, 0::DOUBLE AS airport_fee,
            if(chance(trip, 9) < 0.2, 3, 0)::DOUBLE AS tips, round(fare * (0.65 + 0.25 * chance(trip, 10)), 2) AS driver_pay,
            'N' AS shared_request_flag, 'N' AS shared_match_flag, 'N' AS access_a_ride_flag, 'N' AS wav_request_flag, 'N' AS wav_match_flag
          FROM priced) TO {Literal(parquet)} (ROW_GROUP_SIZE 1000000);
        COPY (FROM {Literal(parquet)}) TO {Literal(csv)};
        """);

    /// <summary>A line "zone hour count" for each group, having read the nine columns that <c>tarry inspect</c> reads.</summary>
    public static string Sum(string file) => string.Join('\n', Query($"""
        SELECT PULocationID, hour(pickup_datetime), count(*), sum(trip_miles), sum(trip_time), sum(base_passenger_fare), sum(driver_pay),
          min(request_datetime), max(dropoff_datetime), max(DOLocationID)
        FROM {Literal(file)} GROUP BY ALL
        """));

    public static string Literal(string path) => $"'{path.Replace("'", "''", StringComparison.Ordinal)}'";

    public static List<string> Query(string statements)
    {
        using var database = new DuckDBConnection("Data Source=:memory:");
        database.Open();
        using DuckDBCommand command = database.CreateCommand();
        command.CommandText = statements;
        using DuckDBDataReader reader = command.ExecuteReader();
        List<string> rows = [];
        do
        {
            while (reader.Read())
            {
                rows.Add(string.Join(' ', Enumerable.Range(0, Math.Min(3, reader.FieldCount)).Select(reader.GetValue)));
            }
        }
        while (reader.NextResult());
        return rows;
    }
}
