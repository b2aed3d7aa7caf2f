using System.Globalization;
using Tarry.Numerics;

namespace Tarry.Planning;

/// <summary>One made-up trip. Its distance is in kilometres.</summary>
internal readonly record struct SyntheticTrip(DateTime Request, int Zone, int Destination, double Distance, double Minutes, double Fare, double Pay);

/// <summary>
/// A made-up town's trip log, of any size: commuters, nights out, slower traffic at the peaks, and crowds off trains in the first zone.
/// It has neither drivers nor waits, and is quick to make.
/// </summary>
internal sealed record SyntheticLog
{
    public const double BaseFare = 3.5, FarePerKilometre = 1.4, FarePerMinute = 0.35, PayoutRatio = 0.75;
    private const int SlotMinutes = 5, SlotsPerDay = 24 * 60 / SlotMinutes;

    // A crowd comes in this share of half hours, and is this many times the usual demand.
    private const double CrowdChance = 0.2, CrowdSize = 3.5;
    private const double FavouriteShare = 0.25;
    private static readonly string[] Names = ["Station", "Old Town", "Campus", "Riverside", "Hillcrest", "Harbour", "Orchard", "Millfield"];

    // Relative demand by hour of day.
    private static readonly double[] Weekday = [22, 12, 7, 5, 9, 24, 62, 128, 150, 104, 76, 74, 80, 78, 82, 98, 128, 156, 146, 110, 86, 76, 60, 38];
    private static readonly double[] Weekend = [78, 62, 42, 22, 11, 10, 16, 26, 40, 58, 74, 86, 94, 94, 92, 92, 96, 104, 112, 114, 106, 104, 104, 94];

    public int Seed { get; init; } = 1;

    public DateOnly FirstDay { get; init; } = new(2025, 6, 2);

    public int Days { get; init; } = 14;

    public int Zones { get; init; } = Names.Length;

    /// <summary>On average, over all zones.</summary>
    public double TripsPerDay { get; init; } = 1200;

    /// <summary>Four weeks with about this many rows.</summary>
    public static SyntheticLog OfSize(long rows, int zones) => new() { Days = 28, Zones = zones, TripsPerDay = rows / 28.0 };

    /// <summary>A name in a small town, and a number from 1 up in a large one.</summary>
    public string ZoneName(int zone) => Zones <= Names.Length ? Names[zone] : (zone + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>The true mean rate, which a calibration should recover.</summary>
    public double TripsPerHour(int zone, bool weekend, int hour) => TripsPerDay * ZoneShares()[zone] * Rhythm(weekend, hour);

    /// <summary>In order of time.</summary>
    public IEnumerable<SyntheticTrip> Trips()
    {
        var random = new RandomSource(Seed);
        double[] shares = ZoneShares(), upTo = new double[Zones];
        for (int zone = 1; zone < Zones; zone++)
        {
            upTo[zone] = upTo[zone - 1] + shares[zone - 1];
        }

        for (int day = 0; day < Days; day++)
        {
            DateTime midnight = FirstDay.AddDays(day).ToDateTime(TimeOnly.MinValue);
            double weather = random.Gamma(400) / 400, crowd = 1;
            for (int slot = 0; slot < SlotsPerDay; slot++)
            {
                if (slot * SlotMinutes % 30 == 0)
                {
                    crowd = (random.Uniform() < CrowdChance ? CrowdSize : 1) / (1 + (CrowdChance * (CrowdSize - 1)));
                }

                double rhythm = Rhythm(midnight.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday, slot * SlotMinutes / 60);
                double first = shares[0] * crowd, all = first + 1 - shares[0], perSecond = TripsPerDay * weather * rhythm * all / 3600;
                for (double second = random.Exponential(perSecond); second < 60 * SlotMinutes; second += random.Exponential(perSecond))
                {
                    double place = random.Uniform() * all;
                    int zone = place < first ? 0 : Grid.Floor(upTo, place - first + shares[0]);
                    int destination = random.Uniform() < FavouriteShare ? (zone == 0 ? 1 % Zones : zone / 2) : Grid.Floor(upTo, random.Uniform());
                    yield return Trip(midnight.AddSeconds((60 * SlotMinutes * slot) + (int)second), zone, destination, rhythm, random);
                }
            }
        }
    }

    public void WriteCsv(TextWriter writer)
    {
        string[] names = [.. Enumerable.Range(0, Zones).Select(ZoneName)];
        char[] line = new char[160];
        writer.Write("request_time,zone,destination,distance_km,duration_min,fare_usd,pay_usd\n");
        foreach ((DateTime request, int zone, int destination, double distance, double minutes, double fare, double pay) in Trips())
        {
            line.AsSpan().TryWrite(
                CultureInfo.InvariantCulture,
                    $"{request:s},{names[zone]},{names[destination]},{distance:F1},{minutes:F1},{fare:F2},{pay:F2}\n", out int length);
            writer.Write(line, 0, length);
        }
    }

    // The share of an average day's trips in this hour.
    private static double Rhythm(bool weekend, int hour) => (weekend ? Weekend : Weekday)[hour] / (((5 * Weekday.Sum()) + (2 * Weekend.Sum())) / 7);

    private static SyntheticTrip Trip(DateTime request, int zone, int destination, double rhythm, RandomSource random)
    {
        double usual = zone == destination ? 2 : 3.2 + (0.7 * (Math.Abs(zone - destination) % 7));
        double distance = Math.Round(usual * Math.Exp(0.3 * random.Normal()), 1), kilometresPerHour = 32 - (170 * rhythm);
        double minutes = Math.Round(2 + (60 * distance / kilometresPerHour * Math.Exp(0.15 * random.Normal())), 1);
        double fare = Math.Round(BaseFare + (FarePerKilometre * distance) + (FarePerMinute * minutes), 2);
        return new SyntheticTrip(request, zone, destination, distance, minutes, fare, Math.Round(PayoutRatio * fare, 2));
    }

    // A few large zones and a tail of thin ones in a small town; a flatter spread in a large one.
    private double[] ZoneShares()
    {
        double[] sizes = [.. Enumerable.Range(0, Zones).Select(zone => Zones <= Names.Length ? Math.Pow(0.6, zone) : 1 / Math.Sqrt(1 + zone))];
        double total = sizes.Sum();
        return [.. sizes.Select(size => size / total)];
    }
}
