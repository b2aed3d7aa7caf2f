using System.Globalization;
using System.Numerics;
using Tarry.Numerics;

namespace Tarry.Planning;

/// <summary>
/// The example log that ships with Tarry: the requests of a <see cref="SyntheticLog"/> on a made-up map, served by drivers who work shifts,
/// end where each trip ends, and drift toward the middle of town. Times are in minutes from the first midnight, and lengths in kilometres.
/// </summary>
internal sealed class SyntheticTown
{
    private const double LongestWait = 14;
    private const double Detour = 1.25;
    private const double FavouriteShare = 0.25;

    // The town lies in the open Atlantic, so that nobody takes it for a real one.
    private const double Latitude = 45, Longitude = -30, KilometresPerDegree = 111.2;

    // In the order of the log's zones. People leave homes in the morning, and return in the evening.
    private static readonly (Vector2 Centre, float Radius, bool IsHome)[] Zones =
    [
        (new(0, 0), 0.5f, false), (new(2.4f, 0.9f), 0.6f, false), (new(-2.2f, 1.6f), 0.8f, false), (new(0.6f, -2.8f), 1, true),
        (new(-1, 4.2f), 1.1f, true), (new(5, -1), 0.8f, false), (new(-4.2f, -1.4f), 1.1f, true), (new(3.6f, 4), 1.1f, true),
    ];

    private readonly SyntheticLog requests;
    private readonly RandomSource random;
    private readonly List<Driver> atWork = [];
    private readonly Queue<int> resting = new();
    private int drivers;

    private SyntheticTown(SyntheticLog requests)
    {
        this.requests = requests;
        random = new RandomSource(requests.Seed, stream: 1);
    }

    public static void WriteCsv(TextWriter writer) => WriteCsv(writer, new SyntheticLog());

    /// <param name="writer">For the log.</param>
    /// <param name="requests">Of at most eight zones.</param>
    public static void WriteCsv(TextWriter writer, SyntheticLog requests)
    {
        var town = new SyntheticTown(requests);
        writer.Write("request_time,pickup_time,dropoff_time,status,driver,zone,destination,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,");
        writer.Write("distance_km,fare_usd,pay_usd\n");

        // So that the last pickup is still on the last day.
        DateTime end = requests.FirstDay.AddDays(requests.Days).ToDateTime(TimeOnly.MinValue).AddMinutes(-LongestWait);
        foreach (SyntheticTrip request in requests.Trips().TakeWhile(request => request.Request < end))
        {
            writer.Write(town.Serve(request).ToString(CultureInfo.InvariantCulture));
        }
    }

    private static double Way(Vector2 from, Vector2 to) => 0.3 + (Detour * Vector2.Distance(from, to));

    private static string Degrees(Vector2 point) => string.Create(
        CultureInfo.InvariantCulture,
        $"{Latitude + (point.Y / KilometresPerDegree):F4},{Longitude + (point.X / KilometresPerDegree / double.CosPi(Latitude / 180)):F4}");

    private double Demand(DateTime time) =>
        Enumerable.Range(0, requests.Zones).Sum(zone => requests.TripsPerHour(zone, time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday, time.Hour));

    private FormattableString Serve(SyntheticTrip request)
    {
        DateTime asked = request.Request;
        double now = (asked - requests.FirstDay.ToDateTime(TimeOnly.MinValue)).TotalMinutes;
        double demand = Demand(asked);
        double minutesPerKilometre = 60 / (34 - (170 * demand / requests.TripsPerDay));
        Staff(now, wanted: (int)Math.Round((0.33 * demand) + (1.3 * Math.Sqrt(demand))));
        int destination = Destination(request.Zone, asked.Hour);
        Vector2 from = PointIn(request.Zone);
        Vector2 to = PointIn(destination);
        string places = $"{requests.ZoneName(request.Zone)},{requests.ZoneName(destination)},{Degrees(from)},{Degrees(to)}";
        double distance = Math.Round(Way(from, to), 1);
        double Wait(Driver driver) => Math.Max(0, driver.FreeAt - now) + (minutesPerKilometre * Way(driver.PlaceAt(now), from));
        if (atWork.MinBy(Wait) is not { } chosen || Wait(chosen) is var wait && wait > LongestWait)
        {
            return $"{asked:s},,,unserved,,{places},{distance:F1},,\n";
        }

        double minutes = 2 + (minutesPerKilometre * distance * Math.Exp(0.15 * random.Normal()));
        double fare = Math.Round(SyntheticLog.BaseFare + (SyntheticLog.FarePerKilometre * distance) + (SyntheticLog.FarePerMinute * minutes), 2);
        DateTime pickup = asked.AddSeconds(Math.Round(60 * wait));
        DateTime dropoff = pickup.AddSeconds(Math.Round(60 * minutes));
        chosen.FreeAt = now + wait + minutes;
        chosen.LastStop = to;
        return $"{asked:s},{pickup:s},{dropoff:s},completed,D{chosen.Number},{places},{distance:F1},{fare:F2},{SyntheticLog.PayoutRatio * fare:F2}\n";
    }

    // Those who have worked longest go home first, and start again only after many others have.
    private void Staff(double now, int wanted)
    {
        while (atWork.Count > wanted && atWork.Find(driver => driver.FreeAt <= now) is { } tired)
        {
            atWork.Remove(tired);
            resting.Enqueue(tired.Number);
        }

        while (atWork.Count < wanted)
        {
            int number = resting.Count > (2 * wanted) + 30 ? resting.Dequeue() : ++drivers;
            atWork.Add(new Driver(number) { FreeAt = now, LastStop = PointIn(random.Below(requests.Zones)) });
        }
    }

    private int Destination(int origin, int hour)
    {
        if (random.Uniform() < FavouriteShare)
        {
            return origin == 0 ? 1 % requests.Zones : 0;
        }

        double homeward = hour switch
        {
            >= 5 and < 11 => 0.5,
            >= 11 and < 16 => 1.5,
            _ => 3,
        };
        double Pull(int zone) => Math.Pow(0.7, zone) * (Zones[zone].IsHome ? homeward : 1) * (zone == origin ? 0.15 : 1)
            / (3 + Vector2.Distance(Zones[origin].Centre, Zones[zone].Centre));
        double[] pulls = [.. Enumerable.Range(0, requests.Zones).Select(Pull)];
        return random.Pick([.. pulls.Select(pull => pull / pulls.Sum())]);
    }

    private Vector2 PointIn(int zone)
    {
        (double sine, double cosine) = double.SinCosPi(2 * random.Uniform());
        double radius = Zones[zone].Radius * Math.Sqrt(random.Uniform());
        return Zones[zone].Centre + new Vector2((float)(radius * cosine), (float)(radius * sine));
    }

    private sealed class Driver(int number)
    {
        public int Number => number;

        public double FreeAt { get; set; }

        public Vector2 LastStop { get; set; }

        /// <summary>An idle driver comes a quarter nearer to the middle of town in a quarter of an hour, and stops halfway.</summary>
        public Vector2 PlaceAt(double now) => (float)Math.Clamp(1 - ((now - FreeAt) / 60), 0.5, 1) * LastStop;
    }
}
