using Tarry.Distributions;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Fitting;
using Tarry.Planning.Tests.Fitting;

namespace Tarry.Planning.Tests.Elasticities;

public class OfferEvidenceTests
{
    private static readonly string Surging = new Town { Surge = 0.5 }.Write();

    [Theory]
    [InlineData]
    [InlineData("multiplier")]
    public void Measure_ZonesWithOtherFaresAndOneElasticity_GivesBothThatElasticity(params string[] instruments)
    {
        MeasuredDemand demand = Measure(new Town().Write(), instruments).Demand!;

        Holds(-0.8, demand.Overall, widest: 0.04);
        Holds(-0.8, demand.In("Cheap", weekend: false, [7, 8, 9]), widest: 0.06);
        Holds(-0.8, demand.In("dear", weekend: true, [22, 23]), widest: 0.06);
    }

    [Fact]
    public void Measure_WaitsThatAreLongWhenCustomersAreKeen_FindsTheCostOfWaiting()
    {
        MeasuredDemand demand = Measure(new Town().Write(), "multiplier").Demand!;

        Holds(60 * Town.WaitingCost, demand.WaitingCost!, widest: 4);
        Holds(-0.8 * Town.WaitingCost * ((1 / 11.0) + (1 / 33.0)) / 2, demand.PerMinuteOfWait!, widest: 0.003);
    }

    [Fact]
    public void Measure_ZonesThatDiffer_TellsThemApart()
    {
        MeasuredDemand demand = Measure(new Town { CheapElasticity = -1.3, DearElasticity = -0.4 }.Write(), "multiplier").Demand!;

        Holds(-1.3, demand.In("Cheap", weekend: false, [12]), widest: 0.08);
        Holds(-0.4, demand.In("Dear", weekend: false, [12]), widest: 0.08);
        Assert.True(demand.In("Elsewhere", weekend: false, [12]).StandardError > 0.3);
    }

    [Fact]
    public void Measure_UnderSurgeWithAnInstrument_FindsTheElasticity() =>
        Holds(-0.8, Measure(Surging, "multiplier").Demand!.Overall, 0.05);

    [Theory]
    [InlineData("Prices follow demand")]
    [InlineData("\"surge\" follows demand", "surge")]
    [InlineData("too weak", "coin")]
    public void Measure_UnderSurgeWithoutAGoodInstrument_IsRefused(string cause, params string[] instruments)
    {
        OfferEvidence evidence = Measure(Surging, instruments);

        Assert.Null(evidence.Demand);
        Assert.Contains(cause, evidence.Refusal);
    }

    [Fact]
    public void Measure_PricesThatOnlyFollowDistance_IsRefused() =>
        Assert.Contains("Price follows distance", Measure(new Town { Jitter = 0, Offers = 5000 }.Write()).Refusal);

    [Fact]
    public void Measure_FaresOfUnknownTripsThatHardlyMoveOrders_IsRefused() =>
        Assert.Contains("distances", Measure(Simulated.Counts((8, 6200, 3800), (16, 6000, 4000), (32, 5800, 4200))).Refusal);

    [Fact]
    public void Measure_TooFewOffers_IsRefused() =>
        Assert.Contains("too little", Measure(Simulated.Counts((10, 12, 8), (15, 10, 10), (20, 9, 11))).Refusal);

    [Theory]
    [InlineData(12)]
    [InlineData(22)]
    public void Measure_WidePricesWithoutDistances_ReadsTheCurveAtTodaysPrice(double today)
    {
        Distribution values = Simulated.Truth("lognormal");
        double full = today + (7.5 * Simulated.ValueOfTime);

        OfferEvidence evidence = OfferEvidence.Measure(
            Town.Read(Simulated.Offers(values, 5000, seed: 3)), new FitOptions(), new MeasureOptions { TodayPrice = today });

        Holds(-today * values.Density(full) / values.Survival(full), evidence.Demand!.Overall, widest: 0.2);
    }

    [Fact]
    public void Estimate_ASwitchbackThatAlsoMovesWaits_HoldsTheWaitConstant()
    {
        static long Block(DateTime time) => (long)(time - Town.Start).TotalHours / 2;
        static double Multiplier(DateTime time) => new Tarry.Numerics.RandomSource(Block(time)).Below(2) == 0 ? 0.8 : 1.2;
        string offers = new Town { Schedule = Multiplier, Offers = 120_000 }.Write();

        MeasuredDemand? demand = DemandEstimator.Estimate(
            Town.Read(offers),
            offer =>
                new DateTime(offer.Time * TimeSpan.TicksPerMillisecond) is var time ? new(Math.Log(Multiplier(time)), Block(time)) : null,
            WeekBands.Usual);

        // Without the waits' part it would be about −0.6.
        Holds(-0.8, demand!.Overall, widest: 0.05);
    }

    [Fact]
    public void Measure_ManySmallLogs_CoversTheElasticity19TimesIn20()
    {
        Interval[] found =
        [
            .. Enumerable.Range(1, 100).Select(seed => Measure(new Town { Offers = 3000 }.Write(seed), "multiplier").Demand!.Overall),
        ];

        Assert.InRange(found.Count(interval => interval is { Low: < -0.8, High: > -0.8 }), 89, 99);
    }

    [Fact]
    public void Measure_AFileOfPricesAndAFileOfPay_GivesBothSides()
    {
        using var folder = new TemporaryFolder();
        string pay = folder.Write("pay.csv", "pay,offers,accepted\n5,1000,250\n10,1000,500\n15,1000,750\n");
        string prices = folder.Write("prices.csv", new Town { Offers = 10_000 }.Write());

        OfferEvidence evidence = OfferSource.Read([pay, prices], new() { Instruments = ["multiplier"] }, new()).Measure(new());

        Holds(-0.8, evidence.Demand!.Overall, widest: 0.1);
        Holds(1, evidence.Supply!.Elasticity, widest: 0.1);
    }

    private static OfferEvidence Measure(string offers, params string[] instruments) =>
        OfferEvidence.Measure(Town.Read(offers, instruments), new FitOptions(), new MeasureOptions());

    private static void Holds(double truth, Interval found, double widest)
    {
        Assert.InRange(found.StandardError, 0, widest);
        Assert.InRange(truth, found.Value - (3 * found.StandardError), found.Value + (3 * found.StandardError));
    }
}
