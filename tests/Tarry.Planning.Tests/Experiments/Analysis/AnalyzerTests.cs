using MathNet.Numerics.Statistics;
using Tarry.Logs.Offers;
using Tarry.Logs.Trips;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Experiments.Designing;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Tests.Experiments.Analysis;

public sealed class AnalyzerTests
{
    private static readonly Experiment Prices = TestTown.Design(TestTown.Prices());
    private static readonly TestTown Town = new();

    /// <summary>A fifth more than the design promised for the interval of the elasticity.</summary>
    private static readonly double Widest = 1.2 * 2 * Prices.Power.DemandElasticity.Margin;

    [Fact]
    public void Placebos_CoverZero_RaiseFewAlarmsWhenReadDaily_AndVaryAsTheDesignSaid()
    {
        const int Schedules = 300;
        TripLog log = TripLog.Of(Town.Trips(TestTown.First, 28));
        List<Trip> trips = [];
        log.Read(batch => trips.AddRange(batch));
        Comparison Placebo(int seed)
        {
            Experiment experiment =
                Prices with { Factors = [Randomiser.Toss(Prices.Factors[0], Prices.From, 28, Prices.Baseline.Weekend, seed)] };
            Schedule schedule = experiment.ToSchedule();
            var tally = new TripTally(schedule, new TripKeys(zone => log.Inspect().Zones[zone].Key, log.CustomerId), baseline: null);
            tally.Add(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(trips));
            return new ArmComparer(experiment, tally, log.Inspect(), schedule.Factors[0], new RecordedTime(log.Inspect()), Confidence.Final)
                .Compare();
        }

        Comparison[] placebos = [.. Enumerable.Range(0, Schedules).Select(Placebo)];
        foreach (Metric outcome in new[] { Metric.Profit, Metric.Trips, Metric.Wait })
        {
            Effect[] effects = [.. placebos.Select(placebo => placebo.Effects[outcome])];
            Assert.InRange(effects.Average(effect => effect.ExcludesZero() ? 0.0 : 1), 0.93, 0.985);
            Assert.InRange(
                Prices.Power.Effects[outcome].StandardError / effects.Select(effect => effect.Estimate).StandardDeviation(), 0.8, 1.2);
        }

        Assert.InRange(placebos.Count(placebo => placebo.Daily.SkipLast(1).Any(day => day.Low > 0 || day.High < 0)), 0, Schedules / 100);
    }

    [Fact]
    public void Analyze_KnownElasticity_IsFound_WithItsEffectsAndItsHorizon()
    {
        ExperimentResults results = Town.Run(Prices);
        double trips = Math.Pow(1.1 / 0.9, -0.8);
        AssertCovers(-0.8, results.DemandElasticity.Overall.Low, results.DemandElasticity.Overall.High, Widest);
        AssertCovers(trips - 1, results.Effects[Metric.Trips]);
        AssertCovers((trips * 0.4 / 0.2) - 1, results.Effects[Metric.Profit]);
        AssertCovers(0, results.Effects[Metric.Wait]);
        Assert.Equal(TimeSpan.FromHours(2), results.DemandElasticity.Horizon);
        Assert.Equal(default, results.DemandElasticity.Spread);
        Assert.Equal(Compliance.Followed, results.Comparisons[0].Prices.Compliance);
        Assert.Equal(Course.RollOut, results.Decision.Action);

        // Two zones of 20 an hour, and half as many again on Saturdays.
        Assert.Equal(1, results.Effects[Metric.Trips].Control / (40 * 24 * 7.5 * Math.Pow(0.9, -0.8)), 0.06);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Analyze_ZonesThatDiffer_AreToldApart(bool byZone)
    {
        Experiment experiment = byZone ? TestTown.Design(TestTown.Prices() with { Unit = AssignmentUnit.Zone }) : Prices;
        var town = new TestTown { Hourly = 60, Demand = new Dictionary<string, double> { ["North"] = -0.3, ["South"] = -1.5 } };
        MeasuredDemand demand = ExperimentEvidence.Of(ExperimentResults.Parse(town.Run(experiment).ToJson())).Demand;
        Assert.All(demand.Zones, zone => Assert.Equal(town.Demand[zone.Zone], zone.Elasticity.Value, 0.25));
        Assert.Equal(2, demand.Zones.Count);
    }

    [Fact]
    public void Analyze_PayVariedBesidePrices_MeasuresBoth()
    {
        Experiment experiment = TestTown.Design(TestTown.Prices() with { Wage = 0.1, BlockDays = 1 });
        ExperimentEvidence evidence = ExperimentEvidence.Of(Town.Run(experiment));
        Assert.Equal(0.7, evidence.Supply.Elasticity.Value, 0.2);
        Assert.Equal(TimeSpan.FromDays(1), evidence.Supply.Horizon);
        AssertCovers(-0.8, evidence.Demand.Overall.Low, evidence.Demand.Overall.High, Widest);
    }

    [Theory]
    [InlineData(1.15, 1, "RollOut")]
    [InlineData(0.85, 1, "Stop")]
    [InlineData(1, 1.15, "Stop")]
    public void Analyze_APlan_IsJudgedOnProfit(double price, double wage, string expected)
    {
        int[] hours = [.. Enumerable.Range(0, 24)];
        PlanChange[] cells = [new(["North", "South"], false, hours, price, wage), new(["North"], true, hours, price, wage)];
        var plan = new PlanArm(Prices.Baseline.Weekend, new ShareRange(0.05, 0, 0.1), cells);
        ExperimentResults results =
            Town.Run(TestTown.Design(new DesignRequest(TestTown.First, 28) { Plan = plan, BlockDays = wage == 1 ? null : 1 }));
        Assert.Equal(expected, results.Decision.Action.ToString());
        Assert.Equal(Compliance.Followed, (results.Comparisons[0].Prices ?? results.Comparisons[0].Wages).Compliance);
        Assert.Contains(
            "tested a plan", Assert.Throws<BadInputException>(() => ExperimentEvidence.Of(results)).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void Analyze_Unfinished_SaysToGoOn_WithAWiderInterval()
    {
        ExperimentResults results = Town.Run(Prices, days: 10);
        Effect trips = results.Effects[Metric.Trips];
        Assert.Equal(new Verdict(Course.GoOn, "Go on for 18 more days", results.Decision.Reasons, 18), results.Decision);
        Assert.InRange(trips.Margin() / trips.StandardError, 3.7, 4.1);
        AssertCovers(Math.Pow(1.1 / 0.9, -0.8) - 1, trips);
    }

    [Fact]
    public void Analyze_WaitsThatTheLowerPayTrebles_SaysToStop()
    {
        Experiment experiment = TestTown.Design(new DesignRequest(TestTown.First, 28) { Wage = 0.1, BlockDays = 1 });
        Verdict verdict = (Town with { Waits = -5.5 }).Run(experiment, days: 12).Decision;
        Assert.Equal("Stop: a guardrail is broken", verdict.Headline);
        Assert.Contains("longer under pay −10%", verdict.Reasons[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Analyze_ScheduleIgnored_SaysSo_AndNoPlanIsMadeFromIt()
    {
        ExperimentResults results = (Town with { Obeys = _ => false }).Run(Prices);
        Assert.Equal("Stop: the prices did not follow the schedule", results.Decision.Headline);
        Assert.Contains(
            "did not follow", Assert.Throws<BadInputException>(() => ExperimentEvidence.Of(results)).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void Analyze_StoppedMidway_NamesTheDays_AndIsCleanOnceTold()
    {
        DateTime stopped = new(2025, 9, 20, 0, 0, 0);
        TripLog log = TripLog.Of((Town with { Obeys = time => time < stopped }).Trips(TestTown.First, 28, Prices));
        ExperimentResults untold = Analyzer.Analyze(Prices, log);
        Assert.Equal(Compliance.Partly, untold.Comparisons[0].Prices.Compliance);
        Assert.Equal(Enumerable.Range(20, 9), untold.Comparisons[0].Prices.StrayDays.Select(day => day.Day));
        AssertCovers(-0.8, untold.DemandElasticity.Overall.Low, untold.DemandElasticity.Overall.High, Widest * 28 / 19);

        ExperimentResults told = Analyzer.Analyze(Prices, log, running: new RunningTime(Stopped: stopped));
        Assert.Equal((Compliance.Followed, 19, true), (told.Comparisons[0].Prices.Compliance, told.DaysRead, told.StoppedEarly));
    }

    [Theory]
    [InlineData(4, true, "prices follow the schedule, but 4 hours later")]
    [InlineData(-1, true, "prices follow the schedule, but 1 hour earlier")]
    [InlineData(5.5, true, "prices follow the schedule, but 5.5 hours later")]
    [InlineData(-7, false, "busy hours come 7 hours earlier")]
    public void Analyze_LogInAnotherTimeZone_IsRefusedWithTheShift(double hours, bool ofPrices, string said)
    {
        Experiment experiment = ofPrices ? Prices : TestTown.Design(new DesignRequest(TestTown.First, 28) { Wage = 0.1 });
        TripLog log = TripLog.Of(Town.Trips(TestTown.First, 14, experiment)
            .Select(trip => trip with { RequestTime = trip.RequestTime?.AddHours(hours), PickupTime = trip.PickupTime?.AddHours(hours) }));
        Assert.Contains(said, Assert.Throws<BadInputException>(() => Analyzer.Analyze(experiment, log)).Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void Analyze_WithOffers_MeasuresDemandFromThem_UnlessTheirClockIsAnother(int hoursLate)
    {
        using var folder = new TemporaryFolder();
        var random = new Random(2);
        FactorSchedule arms = Prices.ToSchedule().Factors[0];
        string Row(int minute)
        {
            DateTime time = TestTown.First.ToDateTime(TimeOnly.MinValue).AddMinutes(minute);
            double multiplier = arms.Factor.Multiplier(arms.At(0, time).Treated);
            int accepted = random.NextDouble() < 0.6 * Math.Pow(multiplier, -1.2) ? 1 : 0;
            return FormattableString.Invariant($"{time.AddHours(hoursLate):s},North,{multiplier * random.Next(8, 12):0.00},{accepted}\n");
        }

        string path = folder.Write("offers.csv", "time,zone,price,accepted\n" + string.Concat(Enumerable.Range(0, 28 * 1440).Select(Row)));
        OfferLog offers = OfferLog.Read([path], Analyzer.OfferOptionsFor(Prices));
        MeasuredDemand Measure() => Analyzer.Analyze(Prices, TripLog.Of(Town.Trips(TestTown.First, 28, Prices)), offers).DemandElasticity;
        if (hoursLate == 0)
        {
            MeasuredDemand demand = Measure();
            AssertCovers(-1.2, demand.Overall.Low, demand.Overall.High, Widest);
        }
        else
        {
            Assert.Matches(
                "offers.csv: Its prices follow the schedule, but 5 hours later", Assert.Throws<BadInputException>(Measure).Message);
        }
    }

    [Fact]
    public void Analyze_PayVariedButNotLogged_StatesNoEffectOnPayOrProfit()
    {
        Experiment experiment = TestTown.Design(new DesignRequest(TestTown.First, 14) { Wage = 0.1 });
        TripLog log = TripLog.Of(Town.Trips(TestTown.First, 14, experiment).Select(trip => trip with { Pay = null }));
        IEnumerable<Metric> stated = Analyzer.Analyze(experiment, log).Effects.Keys;
        Assert.Equal([Metric.Trips, Metric.Wait, Metric.Revenue, Metric.Requests, Metric.ProviderHours], stated);
    }

    [Fact]
    public void Analyze_InOnePassOrAfterInspecting_GivesTheSame()
    {
        List<TripRow> trips = Town.Trips(TestTown.First, 10, Prices);

        // Only the one pass sees a request whose pickup falls on a day that the summary leaves out.
        trips.RemoveAll(trip => trip.PickupTime?.Day > 10);
        trips.Reverse();
        TripLog inspected = TripLog.Of(trips);
        inspected.Inspect();
        Assert.Equal(Analyzer.Analyze(Prices, inspected).ToJson(), Analyzer.Analyze(Prices, TripLog.Of(trips)).ToJson());
    }

    [Fact]
    public void Analyze_LogOfOtherDays_IsRefusedWithBothSpans()
    {
        TripLog log = TripLog.Of(Town.Trips(new DateOnly(2025, 8, 4), 3));
        Assert.Matches(
            "does not overlap.*2025-08-04 to 2025-08-0.*2025-09-01 to 2025-09-28",
            Assert.Throws<BadInputException>(() => Analyzer.Analyze(Prices, log)).Cause);
    }

    [Fact]
    public void Analyze_TheFirstHourOnly_IsTooEarly()
    {
        TripLog log = TripLog.Of((Town with { Hourly = 200 }).Trips(TestTown.First, 1, Prices).Where(trip => trip.RequestTime?.Hour == 0));
        ExperimentResults results = Analyzer.Analyze(Prices, log);
        Assert.Empty(results.Effects);
        Assert.Equal(["It is too early to compare the arms."], results.Decision.Reasons);
    }

    private static void AssertCovers(double truth, Effect effect) => AssertCovers(truth, effect.Low, effect.High, widest: 0.25);

    private static void AssertCovers(double truth, double low, double high, double widest)
    {
        Assert.InRange(truth, low, high);
        Assert.InRange(high - low, 0, widest);
    }
}
