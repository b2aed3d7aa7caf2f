using Tarry.Logs.Trips;
using Tarry.Planning;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Designing;

namespace Tarry.Server.Tests.Experiments;

/// <summary>Experiments for the stored plan of a town on New York's time, starting on the test clock's first day.</summary>
internal static class Designs
{
    public const string Trip = """{"zone": "Old Town", "distance": 4}""";

    public static string Plan { get; } = File.ReadAllText(Samples.Fixture("version-1/plan.json"));

    public static DesignRequest Prices { get; } = new(new DateOnly(2026, 3, 3), 14) { Price = 0.1 };

    public static string PathOf(string market) => $"/v1/markets/{market}/experiment";

    public static string TripOf(string customer) => $$"""{"zone": "Old Town", "distance": 4, "customer": "{{customer}}"}""";

    public static Experiment Of(DesignRequest request, string timeZone = null)
    {
        var town = new SyntheticLog { Zones = 3, TripsPerDay = 200 };
        IEnumerable<TripRow> rows = town.Trips().Select(trip => new TripRow
        {
            RequestTime = trip.Request,
            Zone = town.ZoneName(trip.Zone),
            Distance = trip.Distance,
            Duration = TimeSpan.FromMinutes(trip.Minutes),
            Fare = trip.Fare,
            Pay = trip.Pay,
        });
        return Designer.Design(TripLog.Of(rows, timeZone is null ? new() : new TripLogOptions().With("timeZone", timeZone)), request);
    }

    /// <summary>Publishes the plan at fixed prices, so that only an arm moves them.</summary>
    public static async Task Publish(Client client, string market)
    {
        (await client.Send("PUT", $"/v1/markets/{market}/plan", Plan)).Is(201);
        (await client.Send("PATCH", $"/v1/markets/{market}/rules", """{"livePrices": false, "releaseAfterSeconds": 0}""")).Is(200);
    }

    public static async Task<double> Price(Client client, string market, string trip = Trip) =>
        (double)(await client.Quote(market, trip))["options"][0]["price"];
}
