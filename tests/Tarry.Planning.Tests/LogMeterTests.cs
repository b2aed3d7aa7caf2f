using Tarry.Logs.Trips;
using Tarry.Numerics;
using Tarry.Planning.Geography;
using Tarry.Planning.Measuring;

namespace Tarry.Planning.Tests;

public class LogMeterTests
{
    private const int Rows = 60_000;

    [Theory]
    [InlineData(9, 3, "fleet=shared")]
    [InlineData(9, 3, Plans.PerZone)]
    [InlineData(9, 600, "fleet=shared")]
    [InlineData(ZonePools.MostMeasured + 50, 3, "fleet=shared")]
    public void Measure_InOnePass_GivesWhatTwoPassesGive(int zones, int strays, string fleet)
    {
        using var folder = new TemporaryFolder();
        string path = folder.Write("trips.csv", Log(zones, strays));
        CellEvidence Measured(params string[] assignments)
        {
            var options = Plans.Settings(assignments).Options;
            var log = new ZonedLog(TripLog.Open([path], options.Log), null);
            return new LogMeter(log, options, new Progress<double>(), default).Measure(new Progress<double>()).Cells.Evidence(LogDays.All);
        }

        CellEvidence once = Measured(fleet);
        CellEvidence twice = Measured(fleet, "backtest.include=true");

        // Every amount is a multiple of a quarter, so sums do not depend on their order.
        Assert.Equal(Rows, once.Sums.Sum(cell => cell.Trips + cell.Cancelled));
        Assert.Equal(twice.Grid.Zones.Select(zone => zone.Key), once.Grid.Zones.Select(zone => zone.Key));
        Assert.Equal(twice.Sums, once.Sums);
        Assert.Equal(twice.Gaps, once.Gaps);
        Assert.Equal(twice.Fares, once.Fares);
        Assert.Equal(twice.WaitLaw, once.WaitLaw);
        Assert.Equal(Routes(twice), Routes(once));
        Assert.Equal(twice.ProviderHours?.Select(hours => Math.Round(hours, 6)), once.ProviderHours?.Select(hours => Math.Round(hours, 6)));
    }

    private static IEnumerable<(int, Mean)> Routes(CellEvidence evidence) =>
        from zone in Enumerable.Range(0, 9)
        from end in Enumerable.Range(0, 9)
        select (evidence.Map.Flows.Trips(zone, end), evidence.Map.Flows.Length(zone, end));

    // A week, and some rows dated years before it.
    private static string Log(int zones, int strays)
    {
        var random = new RandomSource(5);
        FormattableString Row(int row)
        {
            DateTime asked = row < Rows ? Plans.Monday.AddSeconds(10 * row) : new DateTime(2009, 1, 1).AddSeconds(row - Rows);
            DateTime start = asked.AddSeconds(30 + random.Below(200));
            DateTime end = start.AddSeconds(300 + random.Below(600));
            string status = row % 17 == 0 ? "cancelled" : "completed";
            int zone = row % 2 == 0 ? random.Below(9) : random.Below(zones);
            return $"{asked:s},{start:s},{end:s},z{zone},z{random.Below(zones)},d{row % 150},{status},{1 + random.Below(8)},{8 + (random.Below(40) / 4.0)}";
        }

        const string Header = "request_time,pickup_time,dropoff_time,zone,destination,driver,status,distance_km,fare";
        return Plans.Csv(Header, Enumerable.Range(0, Rows + strays), Row);
    }
}
