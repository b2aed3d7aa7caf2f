using System.Numerics;
using Tarry.Numerics;
using Tarry.Planning.Fleets;
using Tarry.Planning.Measuring;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Tests.Measuring;

public class FleetMapTests
{
    [Theory]
    [InlineData(true, 3)]
    [InlineData(false, 1)]
    public void ProvidersWhoKeepToTheirZones_AreSeparateFleetsOfOneCity(bool keepToZones, int fleets)
    {
        // Each of twelve providers takes one job in every half hour.
        var jobs = Plans.Times(7, _ => 24).Select((time, job) => (Time: time, Provider: job % 12, Job: job));
        string csv = Plans.Csv("time,driver,zone,destination,duration_min,fare", jobs, job =>
            $"{job.Time:s},d{job.Provider},z{(keepToZones ? job.Provider : job.Job + (job.Job / 12)) % 3},z{job.Job / 5 % 3},18,12");

        PlanDocument plan = Plans.Of(csv);

        Assert.Equal(Enumerable.Repeat(0, fleets), plan.Fleet.Fleets.Select(fleet => fleet.City));
        Assert.Equal(InputSource.Measured, plan.Assumptions["utilization"].Source);
        Plans.Near(18.0 / 30, plan.Assumptions["utilization"].Value, 0.01);
        Plans.Near(12 * 168, plan.Today.ProviderHours, 0.01);
    }

    [Fact]
    public void AColumnThatNamesCompanies_IsNotTakenForProviders()
    {
        PlanDocument plan = Plans.Of(Plans.Csv("time,driver,fare", Plans.Times(7, _ => 40), time => $"{time:s},fleet,12"));
        Assert.Equal((InputSource.Assumed, 0.6), (plan.Assumptions["utilization"].Source, Math.Round(plan.Assumptions["utilization"].Value, 9)));
    }

    [Fact]
    public void WaitLaw_OfHoursThatFollowAPower_IsThatPower()
    {
        var random = new RandomSource(1);
        CellGrid grid = Plans.Prices(Plans.ExampleCsv).Basis.Evidence.Grid;
        HourOfWaits Hour(int hour)
        {
            double idle = (10 + (hour % 24)) * Math.Exp(0.1 * random.Normal());
            return new HourOfWaits(0, hour, idle, new Mean(50, 50 * (1 + (hour % 24)) * Math.Pow(idle, -0.7) * Math.Exp(0.03 * random.Normal())));
        }

        WaitLaw law = WaitLaw.Of([.. Enumerable.Range(0, 28 * 24).Select(Hour)], grid);

        Assert.Equal(-0.7, law.Elasticity, 4 * law.StandardError);
        Assert.InRange(law.StandardError, 0.005, 0.03);
    }

    [Fact]
    public void ThinZonesAlongARoad_ArePlacedByTheirTrips_AndPooledWithTheirNeighbours()
    {
        var random = new RandomSource(2);
        string csv = Plans.Csv("time,zone,destination,duration_min,fare", Plans.Times(14, _ => 30), time =>
        {
            int from = random.Below(30);
            int to = Math.Clamp(from + random.Below(13) - 6, 0, 29);
            return $"{time:s},m{from},m{to},{3 + (4 * Math.Abs(from - to))},12";
        });

        CellEvidence evidence = ((FleetPrices)Plans.Prices(csv)).Basis.Evidence;

        static int Mile(string key) => int.Parse(key[1..], System.Globalization.CultureInfo.InvariantCulture);
        Vector2 Centre(int mile) => evidence.Map.Places.CentreOf(evidence.Measuring.Zones.Index().Single(zone => Mile(zone.Item.Key) == mile).Index);
        Plans.Near(3, Vector2.Distance(Centre(3), Centre(27)) / Vector2.Distance(Centre(11), Centre(19)), 0.2);
        Assert.InRange(evidence.Grid.Zones.Count, 4, 10);
        Assert.All(evidence.Grid.Zones, pool =>
        {
            int[] miles = [.. pool.Members.Select(member => Mile(member.Key)).Order()];
            Assert.Equal(Enumerable.Range(miles[0], miles.Length), miles);
            Assert.EndsWith($" and {miles.Length - 1} nearby", pool.Label);
        });
    }
}
