using System.Globalization;
using Tarry.Distributions;
using Tarry.Logs.Tables;
using Tarry.Planning.Sales;
using Tarry.Scenarios;
using Tarry.Stock;

namespace Tarry.Planning.Tests.Sales;

public class SalesFitterTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Fit_RecoversCurvePriorAndPriceResponse_ThoughPricesFollowDemand(bool bySale)
    {
        SalesFit fit = Fit(Synthetic(shows: 300, bySale));
        Estimate elasticity = fit.Elasticity.Value;
        Assert.Equal(-fit.UsualPrice / SyntheticSales.PriceScale, elasticity.Mean, 3 * elasticity.StandardError);
        Assert.Equal(SyntheticSales.Shape, fit.Shape.Mean, 3 * fit.Shape.StandardError);
        Assert.InRange(fit.SoldOut, 30, 270);
        Assert.All([1.0, 12, 29], day =>
        {
            double atSixty = fit.Market.Arrivals.Curve.WeightAt(day) * fit.Market.Arrivals.Prior.ExpectedRate(0, 0) * fit.Market.Valuation.Survival(60);
            Assert.Equal(1, atSixty / (SyntheticSales.RateAtSixty * SyntheticSales.Weight(day)), 0.1);
        });
    }

    [Fact]
    public void Fit_OverManyLogs_HasRangesThatHoldTheTruth()
    {
        SalesFit[] fits = [.. Enumerable.Range(1, 12).Select(seed => Fit(Synthetic(shows: 30, seed: seed)))];
        double[] misses = [.. fits.Select(fit => (fit.Elasticity.Value.Mean + (fit.UsualPrice / SyntheticSales.PriceScale)) / fit.Elasticity.Value.StandardError)];
        Assert.Equal(0, misses.Average(), 3 / Math.Sqrt(fits.Length));
        Assert.InRange(misses.Average(miss => miss * miss), 0.3, 2.3);
    }

    [Fact]
    public void ScenarioText_IsTheFittedMarket()
    {
        SalesFit fit = Fit(Synthetic());
        Assert.Equal(fit.Market, StockMarket.From(Scenario.Parse(fit.ScenarioText())));
        Assert.Equal((SyntheticSales.Seats, SyntheticSales.Days), (fit.Market.Units, (int)fit.Market.Deadline));
    }

    [Fact]
    public void ACountdownAndDates_GiveTheSameFit()
    {
        string[][] rows = [.. Synthetic().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(','))];
        string Rewritten(string header, Func<string[], int, string> time) =>
            header + string.Concat(rows.Select(row => $"\n{row[0]},{time(row, int.Parse(row[1], CultureInfo.InvariantCulture))},{row[2]},{row[3]},{row[4]}"));
        string Dates(string[] row, int day)
        {
            DateTime opening = new DateTime(2025, 1, 1).AddDays(7 * int.Parse(row[0][5..], CultureInfo.InvariantCulture));
            return FormattableString.Invariant($"{opening.AddDays(day):yyyy-MM-dd},{opening.AddDays(29):yyyy-MM-dd}");
        }

        StockMarket expected = Fit(Synthetic()).Market;
        Assert.Equal(expected, Fit(Rewritten("Show,Days Out,Ticket Price,Tickets,Capacity", (_, day) => $"{29 - day}")).Market);
        Assert.Equal(expected, Fit(Rewritten("flight,booking_date,departure_date,fare,bookings,capacity", Dates)).Market);
    }

    [Fact]
    public void OnePriceScheduleForAll_NeedsGivenValuations()
    {
        IEnumerable<string> rows =
            from show in Enumerable.Range(1, 12)
            from day in Enumerable.Range(0, 10)
            select $"s{show},{day},{50 + (5 * day)},{(show + day) % 4}";
        string log = "event,day,price,sold\n" + string.Join('\n', rows);
        Assert.Contains("--valuation", Assert.Throws<BadInputException>(() => Fit(log)).Message);

        SalesFit fit = Fit(log, new SalesFitOptions(Units: 40, Distribution.Uniform(0, 200)));
        double accepting = Enumerable.Range(0, 10).Average(day => 1 - ((50 + (5 * day)) / 200.0));
        Assert.Equal(1.5 / accepting, fit.Market.Arrivals.Prior.ExpectedRate(0, 0), 0.02);
    }

    [Fact]
    public void BadRows_AreCountedAndTooFewEventsRefused()
    {
        SalesFit fit = Fit(Synthetic() + "show-1,3,free,1,100\nshow-1,soon,50,1,100\nshow-1,4,50,-2,100\n");
        Assert.Equal(3, fit.Log.Dropped.Values.Sum());
        Assert.Contains("at least 3 events", Assert.Throws<BadInputException>(() => Fit(Synthetic(shows: 2))).Message);
    }

    [Fact]
    public void ABadFirstTime_LeavesOutOnlyItsRow()
    {
        string log = Synthetic();
        SalesFit fit = Fit(log.Insert(log.IndexOf('\n') + 1, "show-1,N/A,50,1,100\n"));
        Assert.Equal(1, fit.Log.Dropped["without a time"]);
        Assert.Equal(Fit(log).Market, fit.Market);
    }

    private static string Synthetic(int shows = 40, bool bySale = false, int seed = 3)
    {
        using var text = new StringWriter();
        SyntheticSales.Write(text, shows, seed, bySale);
        return text.ToString();
    }

    private static SalesFit Fit(string csv, SalesFitOptions options = null)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, csv);
            Assert.True(SalesLog.Describes(path, new TableOptions()));
            return SalesFitter.Fit(SalesLog.Read([path], new TableOptions(), []), options ?? new SalesFitOptions());
        }
        finally
        {
            File.Delete(path);
        }
    }
}
