using MathNet.Numerics.Distributions;
using Tarry.Logs.Trips;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Planning.Experiments.Designing;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Tests.Experiments;

/// <summary>A made-up town with known elasticities, a weekly cycle, weather by the day and swings that last for hours.</summary>
internal sealed record TestTown
{
    public static readonly DateOnly First = new(2025, 9, 1);
    private static readonly Lazy<TripLog> Past = new(() => TripLog.Of(new TestTown().Trips(First.AddDays(-28), 28)));

    public int Seed { get; init; } = 1;

    public double Hourly { get; init; } = 20;

    public IReadOnlyDictionary<string, double> Demand { get; init; } =
        new Dictionary<string, double> { ["North"] = -0.8, ["South"] = -0.8 };

    /// <summary>Of the providers at work to pay.</summary>
    public double Supply { get; init; } = 0.7;

    /// <summary>Of waits to pay.</summary>
    public double Waits { get; init; }

    /// <summary>When the schedule is obeyed.</summary>
    public Func<DateTime, bool> Obeys { get; init; } = _ => true;

    public static DesignRequest Prices(int days = 28) => new(First, days) { Price = 0.1 };

    public static Experiment Design(DesignRequest request)
    {
        lock (Past)
        {
            return Designer.Design(Past.Value, request);
        }
    }

    public ExperimentResults Run(Experiment experiment, int? days = null) =>
        Analyzer.Analyze(experiment, TripLog.Of(Trips(First, days ?? experiment.Days, experiment)));

    /// <summary>It reads its terms from schedule.csv, as another pricing system would.</summary>
    public List<TripRow> Trips(DateOnly from, int days, Experiment experiment = null)
    {
        Dictionary<(string, DateTime), ArmMultipliers> schedule = experiment is null ? [] : ReadSchedule(experiment);
        var random = new Random(Seed + from.DayNumber);
        List<TripRow> trips = [];
        double weather = 0, swing = 0;
        for (int hour = 0; hour < 24 * days; hour++)
        {
            DateTime time = from.ToDateTime(TimeOnly.MinValue).AddHours(hour);
            weather = time.Hour == 0 ? Normal.Sample(random, 0, 0.1) : weather;
            swing = (0.7 * swing) + Normal.Sample(random, 0, 0.06);
            double rhythm = (1 + (0.8 * Math.Sin((time.Hour - 9) * Math.PI / 12))) * (time.DayOfWeek == DayOfWeek.Saturday ? 1.5 : 1);
            foreach ((string zone, double elasticity) in Demand)
            {
                bool isSet = schedule.TryGetValue((zone, time), out ArmMultipliers terms) || schedule.TryGetValue(("*", time), out terms);
                terms = isSet && Obeys(time) ? terms : ArmMultipliers.None;
                int count = Poisson.Sample(random, Hourly * rhythm * Math.Exp(weather + swing) * Math.Pow(terms.Price, elasticity));
                int providers = (int)Math.Round(Hourly * rhythm * Math.Pow(terms.Wage, Supply) / 3 + random.NextDouble() - 0.5);
                trips.AddRange(
                    Enumerable.Range(0, count).Select(job => Trip(random, time, zone, terms, $"{zone}-{job % Math.Max(1, providers)}")));
            }
        }

        return trips;
    }

    private static Dictionary<(string, DateTime), ArmMultipliers> ReadSchedule(Experiment experiment)
    {
        using var text = new StringWriter();
        ScheduleCsv.Write(experiment.ToSchedule(), text);
        Dictionary<(string, DateTime), ArmMultipliers> terms = [];
        var invariant = System.Globalization.CultureInfo.InvariantCulture;
        foreach (string[] row in text.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(',')))
        {
            for (DateTime time = DateTime.Parse(row[1], invariant); time < DateTime.Parse(row[2], invariant); time = time.AddHours(1))
            {
                terms.Add((row[0], time), new ArmMultipliers(double.Parse(row[3], invariant), double.Parse(row[4], invariant)));
            }
        }

        return terms;
    }

    private TripRow Trip(Random random, DateTime hour, string zone, ArmMultipliers terms, string driver)
    {
        DateTime request = hour.AddSeconds(random.Next(3600));
        double distance = Math.Round(LogNormal.Sample(random, 1.2, 0.4), 2);
        double listed = 4 + (2 * distance);
        return new TripRow
        {
            RequestTime = request,
            PickupTime = request.AddMinutes((1 + (4 * random.NextDouble())) * Math.Pow(terms.Wage, Waits)),
            Duration = TimeSpan.FromMinutes(3 + (2 * distance)),
            Zone = zone,
            Distance = distance,
            Fare = Math.Round(listed * terms.Price, 2),
            Pay = Math.Round(0.7 * listed * terms.Wage, 2),
            Driver = driver,
        };
    }
}
