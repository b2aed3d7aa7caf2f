using Tarry.Distributions;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Pooling;
using Tarry.Pooling.Evidence;
using Tarry.Simulation;
using static Tarry.Tests.Pooling.Markets;

namespace Tarry.Tests.Pooling.Selling;

public class StreamMenusTests
{
    [Theory]
    [InlineData(null, 0.2, null)]
    [InlineData(3, 0.12, null)]
    [InlineData(4, double.PositiveInfinity, 6.0)]
    public void Quote_OverManyRiders_ComesTrue(int? seats, double supply, double? longestWait)
    {
        PoolingMarket market = Ride with { Seats = seats, SupplierRate = supply, LongestWait = longestWait };
        var mechanism = new PoolingMechanism(PoolingSolver.Solve(market));
        var observer = new Observer(new MarketDriver(mechanism), market) { MostIdle = 8 };
        observer.Watch(riders: 30_000);

        // Each is what happened less what was promised.
        void Holds(Func<Trip, double> surprise, double slack) => AssertAgrees(0, Estimate.Of(observer.Trips.Select(surprise)), slack);
        Holds(trip => trip.Wait - trip.Option.ExpectedWait.Value, 0.01);
        Holds(trip => trip.Charge - trip.Option.ExpectedCharge.Value, 0.005);
        Holds(trip => Math.Exp(-(market.DiscountRate + market.DecayRate) * trip.Wait) - Quoted.DiscountFactor(trip.Option), 3e-4);
        Holds(trip => (trip.IsShared ? 1 : 0) - trip.Option.SharingProbability.Value, 0.002);
        double late = observer.Trips.Average(trip => trip.Wait > trip.Option.LongWait + 1e-9 ? 1.0 : 0);
        Assert.InRange(late, longestWait is null ? 0.09 : 0, 0.11);
    }

    [Fact]
    public void Averages_WithSeats_MatchALongRun()
    {
        PoolingSolution solution = PoolingSolver.Solve(Ride with { Seats = 4, DiscountRate = 1e-7 });
        var outcome = new RunOutcome();
        new StreamSimulation(solution, solution.SharedPostedPrice, solution.Market, double.PositiveInfinity, Tarry.Output.Units.Default, effort: 8)
            .Run(1, new RandomSource(1), outcome, trace: null);
        AssertClose(outcome.Waits.Total / outcome.Waits.Count, solution.Averages.MeanWait, 0.02);
        AssertClose((double)outcome.Waits.Count / outcome.Customers, solution.Averages.Riders / Ride.ArrivalRate, 0.01);
        AssertClose(outcome.Pay * 1e-7, solution.Averages.Trips * Ride.ServiceCost, 0.02);
        AssertClose(outcome.Takings * 1e-7, solution.Averages.Takings, 0.02);
    }

    // Everybody is admitted and waits for a companion, so every trip has two riders, however steep the discount.
    [Fact]
    public void Averages_WhenAllTripsAreFull_GiveAsManyRidersATripAsSeats()
    {
        PoolingSolution solution = PoolingSolver.Solve(new PoolingMarket
        {
            ArrivalRate = 0.125,
            SupplierRate = double.PositiveInfinity,
            DiscountRate = 0.005,
            DecayRate = 0.006,
            ServiceCost = 13,
            Valuation = Distribution.Uniform(13.5, 14.8),
            Seats = 2,
        });
        AssertClose(2, solution.Averages.Riders / solution.Averages.Trips, 1e-6);
    }

    [Fact]
    public void MenuProfit_LargerMenus_LoseEverLess()
    {
        PoolingSolution solution = PoolingSolver.Solve(Ride with { SupplierRate = double.PositiveInfinity });
        double[] losses = [.. new[] { 1, 2, 4, 8 }.Select(size => solution.Profit() - solution.With(size, longestWait: null).MenuProfit)];
        Assert.All(losses.Zip(losses.Skip(1)), pair => Assert.InRange(pair.Second, 1e-9, 0.8 * pair.First));
    }

    [Fact]
    public void Quote_AloneWithNoSupplier_StatesTheChanceOfBeingReleased()
    {
        PoolingSolution solution = PoolingSolver.Solve(Ride with { LongestWait = 5 }, 1e-3);
        Assert.All(solution.Menu(default), option =>
        {
            AssertClose(1 - Math.Exp(-0.2 * 5), option.ServiceProbability, 1e-3);
            Assert.InRange(option.ExpectedWait, 0, option.LongWait);
            Assert.InRange(option.LongWait, 0, 5);
        });
    }

    [Fact]
    public void Quote_BehindRidersWhoMayBeReleased_HasOneOption()
    {
        // With several, priced on estimated waits, the audit found that understating a valuation paid.
        PoolingSolution solution = PoolingSolver.Solve(Ride with { SupplierRate = 0.08, LongestWait = 4 }, 1e-3);
        Assert.Single(solution.Menu(new PoolingState { Waiting = 2, CollectiveValue = 68, Waited = 3.2 }));
    }

    private sealed record Trip(MenuOption Option, double Wait, double Charge, bool IsShared);

    /// <summary>Follows one waiting rider at a time, so that samples are independent. She arrives at random like any other.</summary>
    private sealed class Observer(MarketDriver driver, PoolingMarket market) : StreamDriver(driver, market, statesValuations: false, new RandomSource(5))
    {
        private (long Party, MenuOption Option) followed;
        private (double Wait, double Charge)? ended;
        private int aboard;

        public List<Trip> Trips { get; } = [];

        protected override bool IsOver => followed.Party < 0;

        public void Watch(int riders)
        {
            var random = new RandomSource(6);
            while (Trips.Count < riders)
            {
                followed = default;
                RunUntil(Now + random.Exponential(0.3));
                double valuation = World.Valuation.Sample(random);
                if (Quoted.Best(Ask(stated: null), valuation) is { Id: not Quoted.Now } option)
                {
                    followed = (LastParty, option);
                    Accept(option, valuation);
                    RunUntil(double.MaxValue);
                }
            }
        }

        protected override void Settled(in WaitingCustomer customer, double time, double? charge)
        {
            aboard++;
            ended = customer.Party == followed.Party ? (time - customer.Since, charge.Value) : ended;
        }

        protected override void Paid(double time, double amount)
        {
            if (ended is var (wait, charge))
            {
                Trips.Add(new Trip(followed.Option, wait, charge, aboard > 1));
                followed.Party = -1;
            }

            (ended, aboard) = (null, 0);
        }
    }
}
