using Tarry.Numerics;
using Tarry.Planning.Fleets;
using Tarry.Planning.Pricing;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Tests.Fleets;

public class FleetPricesTests
{
    private static readonly PriceList Example = Plans.Prices(Plans.ExampleCsv);

    [Theory]
    [InlineData(40_000, false, 1)]
    [InlineData(40_000, true, 2)]
    [InlineData(4_000, false, 3)]
    [InlineData(8_000, true, 4)]
    public void AMarketWithNothingToGain_IsPromisedNothing_AndNothingInItIsFirm(int rows, bool zones, int seed)
    {
        PlanDocument plan = Plans.Of(Placebo.Csv(rows, zones, seed));

        Assert.InRange(plan.Outlook.ProfitChange.Estimate, 0, 0.005);
        Assert.True(plan.Outlook.ProfitChange.Low <= 0);
        Assert.All(plan.Cells, cell => Assert.True(Math.Max(Math.Abs(cell.PriceChange), Math.Abs(cell.WageChange)) < 0.03));
        Assert.Equal(0, plan.Sensitivity.Prices.Surviving + plan.Sensitivity.Wages.Surviving);
    }

    [Theory]
    [InlineData(1, "Station")]
    [InlineData(2, "Old Town")]
    [InlineData(3, "Campus")]
    [InlineData(4, "Riverside")]
    public void SplittingAZoneByLot_AndRenamingAll_MovesTheGainByUnderHalfAPoint(int seed, string zone)
    {
        var random = new RandomSource(seed);
        Dictionary<string, string> names = [];
        string Renamed(string old)
        {
            string part = old == zone && random.Uniform() < 0.5 ? old + " too" : old;
            return names.TryGetValue(part, out string known) ? known : names[part] = $"z{random.Below(1_000_000)}";
        }

        string[] lines = Plans.ExampleCsv.TrimEnd().Split('\n');
        IEnumerable<string> rows = lines.Skip(1).Select(line => line.Split(','))
            .Select(row => string.Join(',', [.. row[..5], Renamed(row[5]), Renamed(row[6]), .. row[7..]]));

        Assert.Equal(Plans.Gain(Example), Plans.Gain(Plans.Prices(string.Join('\n', rows.Prepend(lines[0])))), 0.005);
    }

    [Fact]
    public void PayRisesWhereCustomersWaitLongest_AndFallsWhereProvidersCrowd()
    {
        double Change(string zone) => Example.Cells.Where(cell => cell.Observed.Zone.Key == zone).Average(cell => cell.WageChange);
        string Longest(int way) => Example.Cells.GroupBy(cell => cell.Observed.Zone.Key).MaxBy(zone => way * zone.Average(cell => cell.Today.Wait)).Key;

        Assert.True(Change(Longest(1)) > 0 && Change(Longest(-1)) < Change(Longest(1)));
    }

    [Fact]
    public void NoCellIsMadeToPayMoreThanItCharges_UnlessThatIsAllowed()
    {
        string csv = Plans.Csv("time,fare,pay", Plans.Times(7, hour => hour.Hour < 7 ? 4 : 60), time => $"{time:s},10,9.8");
        static double Highest(PriceList prices) => prices.Cells.Max(cell => cell.Planned.Wage / cell.Planned.Price);

        Assert.Equal(1, Highest(Plans.Prices(csv)), 9);
        Assert.True(Highest(Plans.Prices(csv, "guardrails.highestPayoutRatio=infinity")) > 1.01);
    }

    [Fact]
    public void ThinCells_FollowTheirBand_UnlessTheUserSetsALimit()
    {
        PriceList held = Plans.Prices(Plans.ExampleCsv, "cells.thinCell=20");

        Assert.Contains(Example.Cells, cell => cell.Observed.Rows < 20 && !cell.IsHeld && cell.WageChange != 0);
        Assert.All(held.Cells.Where(cell => cell.Observed.Rows < 20), cell => Assert.Equal((true, 0, 0), (cell.IsHeld, cell.PriceChange, cell.WageChange)));
    }

    [Theory]
    [InlineData("time,bike_id,start_station,fare", "goal=hold-totals")]
    [InlineData("time,note,zone,fare", "assumptions.providerPay=fixed")]
    public void AFleetThatIsNotPaidByTheTrip_GetsPricesAndNoAdviceOnPay(string header, string setting)
    {
        var trips = Plans.Times(14, hour => hour.Hour is >= 16 and < 19 ? 90 : 10).Index();

        PlanDocument plan = Plans.Of(Plans.Csv(header, trips, trip => $"{trip.Item:s},b{trip.Index},Quay,3"), setting, "assumptions.waitingCost=10");

        Assert.All(plan.Cells, cell => Assert.Equal((0, 0), (cell.Today.Wage, cell.Planned.Wage)));
        Assert.Contains(plan.Cells, cell => cell.PriceChange != 0);
        Assert.Contains(plan.Summary, sentence => sentence.Contains("no advice on pay"));
        Assert.Equal(plan.Today.ProviderHours, plan.Planned.ProviderHours, 6);
    }

    [Fact]
    public void TwoCitiesInOneLog_EachKeepTheirOwnTotals_AndGetThePlanThatTheyWouldAlone()
    {
        string[] lines = Plans.ExampleCsv.TrimEnd().Split('\n');
        IEnumerable<string> twin = lines.Skip(1).Select(line => line.Split(',')).Where(row => row[3] == "completed")
            .Select(row => string.Join(',', [.. row[..4], "far" + row[4], "Far " + row[5], "Far " + row[6], .. row[7..^2], "40", "20"]));

        PlanDocument plan = Plans.Of(string.Join('\n', lines.Concat(twin)));

        Assert.Equal([0, 1], plan.Fleet.Fleets.Select(fleet => fleet.City));
        Assert.All(plan.Fleet.Fleets, fleet =>
        {
            Plans.Near(fleet.Today.FareWeightedTrips, fleet.Planned.FareWeightedTrips, 1e-6);
            Plans.Near(fleet.Today.ProviderHours, fleet.Planned.ProviderHours, 1e-6);
        });
        StoredFleet near = plan.Fleet.Fleets.MinBy(fleet => fleet.Today.Profit);
        Assert.Equal(Plans.Gain(Example), (near.Planned.Profit / near.Today.Profit) - 1, 0.003);
    }

    [Fact]
    public void AFirmChange_PointsTheSameWayInAPlanForAnotherMonth()
    {
        static PlanDocument Month(int seed)
        {
            using var text = new StringWriter();
            SyntheticTown.WriteCsv(text, new SyntheticLog { Seed = seed, Days = 28 });
            return Plans.Of(text.ToString());
        }

        var both = Month(5).Cells.Join(Month(6).Cells, cell => (cell.Zone, cell.When), cell => (cell.Zone, cell.When), (one, other) => (one, other))
            .Where(pair => pair.one.Survives.Wage is true && pair.other.Survives.Wage is true).ToList();

        Assert.True(both.Count > 15);
        Assert.All(both, pair => Assert.Equal(Math.Sign(pair.one.WageChange), Math.Sign(pair.other.WageChange)));
    }

    [Fact]
    public void TheRange_CoversPlansOwnTermsInWorldsThatItNeverTried()
    {
        var problem = new FleetProblem(Example.Basis);
        CityOptimum[] optima = problem.Solve(problem.Hedged, null, 1e-3, CancellationToken.None);
        ShareRange range = Plans.OfExample().Outlook.ProfitChange;
        var random = new RandomSource(1);
        double Between(double low, double high) => low * Math.Pow(high / low, random.Uniform());

        for (int trial = 0; trial < 40; trial++)
        {
            World world = problem.Doubt.Central with { Demand = Between(0.25, 2) / 0.55, Supply = Between(1, 10), WaitingCost = Between(12, 30) };
            (WeekTotals today, WeekTotals planned) = problem.TotalsIn(world, optima);
            Assert.InRange((planned.Profit / today.Profit) - 1, range.Low, range.High);
        }
    }
}
