using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Pooling;
using static Tarry.Tests.Pooling.Markets;

namespace Tarry.Tests.Pooling;

public class PoolingSolverTests
{
    [Theory]
    [InlineData(1e-1)]
    [InlineData(1e-3)]
    [InlineData(1e-6)]
    [InlineData(1e-9)]
    public void Solve_ExponentialValuations_MatchesKummersFunctionAtAnyDiscountRate(double discount)
    {
        // V(Φ) = v·M(r/δ, 1 + (r + λ/e)/δ, Φ), with V(Φ̄) = Φ̄ − c + v and rV(Φ̄) + δΦ̄V′(Φ̄) = λ/e. Both sums are taken over r.
        const double Decay = 0.1, Cost = 1.5, Admitted = 1 / Math.E;
        (double Rise, double Slope) Sums(double value)
        {
            double bottom = 1 + ((discount + Admitted) / Decay), term = value / Decay / bottom, rise = 0, slope = 0;
            for (int order = 1; order < 200; term *= ((discount / Decay) + order) * value / (bottom + order) / ++order)
            {
                (rise, slope) = (rise + term, slope + (order * term));
            }

            return (rise, slope);
        }

        double Rate(double value) => Admitted / (1 + (discount * Sums(value).Rise) + (Decay * Sums(value).Slope));
        double threshold = Roots.Find(value => (Rate(value) * Sums(value).Rise) - value + Cost, Cost, 30);
        PoolingSolution solution = PoolingSolver.Solve(
            new PoolingMarket
            { ArrivalRate = 1, DiscountRate = discount, DecayRate = Decay, ServiceCost = Cost, Valuation = Distribution.Exponential(1) });
        Assert.InRange(solution.Accuracy.EstimatedError, 1e-8, 1e-4);
        AssertClose(Rate(threshold) / discount, solution.Profit(), 2 * solution.Accuracy.EstimatedError);
        AssertClose(threshold, solution.Threshold(1), 2 * solution.Accuracy.EstimatedError);
    }

    [Theory]
    [InlineData(null, 0.08, 1e-6)]
    [InlineData(null, 0.2, 0.1)]
    [InlineData(3, 0.15, 1e-6)]
    public void Solve_LimitedSupply_StatesAnErrorThatAFinerSolveBearsOut(int? seats, double supply, double discountPerArrival)
    {
        PoolingMarket market = Ride with { Seats = seats, SupplierRate = supply, DiscountRate = discountPerArrival * Ride.ArrivalRate };
        PoolingSolution usual = PoolingSolver.Solve(market, 3e-4), finer = PoolingSolver.Solve(market, 1e-5);
        Assert.InRange(usual.Accuracy.EstimatedError, 0, 4e-4);
        AssertClose(finer.Profit(), usual.Profit(), 2 * usual.Accuracy.EstimatedError);
        AssertClose(finer.Threshold(1), usual.Threshold(1), 2 * usual.Accuracy.EstimatedError);
    }

    [Fact]
    public void Solve_WithSeats_MatchesValueIteration()
    {
        var market = new PoolingMarket
        {
            ArrivalRate = 1,
            SupplierRate = 0.25,
            DiscountRate = 0.1,
            DecayRate = 0.1,
            ServiceCost = 0.4,
            Valuation = Distribution.Uniform(0, 1),
            Seats = 2,
        };
        double[] expected = BruteForce.EmptyValues(market, sweeps: 130);
        PoolingSolution solution = PoolingSolver.Solve(market);
        Assert.All([0, 1, 3], suppliers => AssertClose(expected[suppliers], solution.Profit(suppliers), 1e-3));
    }

    [Theory]
    [MemberData(nameof(Seeds), MemberType = typeof(Markets))]
    public void Solve_RandomMarket_IsMonotoneTruthfulAndAboveItsBenchmarks(int seed)
    {
        PoolingMarket market = RandomStream(seed);
        PoolingSolution solution = PoolingSolver.Solve(market, 3e-4);
        Assert.True(solution.Accuracy.Converged);
        Assert.All(Enumerable.Range(1, 10), suppliers =>
        {
            Assert.True(solution.Threshold(suppliers + 1) <= solution.Threshold(suppliers));
            Assert.True(solution.Profit(suppliers) >= solution.Profit(suppliers - 1));
        });
        Assert.InRange(solution.PostedPriceProfit, 0, solution.Profit() * (1 + solution.Accuracy.EstimatedError));
        Assert.InRange(solution.MenuProfit, 0.9 * solution.Profit(), solution.Profit());
        PoolingState[] states = [default, new() { Suppliers = 1 }, new() { Suppliers = 2, Waiting = 1, CollectiveValue = solution.Threshold(2) / 2 }];
        Assert.All(states, state => AssertTruthful(market.Valuation, valuation => solution.Offer(state, valuation)));
        Assert.All(states.Select(solution.Menu), menu => Assert.All(menu.Zip(menu.Skip(1)), pair =>
        {
            (PoolingOption slower, PoolingOption faster) = pair;
            Assert.True(slower.ExpectedWait >= faster.ExpectedWait && slower.LongWait >= faster.LongWait);
            Assert.True(slower.Price <= faster.Price && slower.ExpectedCharge <= faster.ExpectedCharge);
            AssertClose((slower.DiscountFactor * faster.FromValuation) - slower.ExpectedPayment + faster.ExpectedPayment,
                faster.DiscountFactor * faster.FromValuation, 1e-9);
        }));
    }

    [Theory]
    [MemberData(nameof(Seeds), MemberType = typeof(Markets))]
    public void Solve_OneSeatAndUnlimitedSupply_EarnsWhatTheBestPostedPriceEarns(int seed)
    {
        PoolingMarket market = RandomStream(seed) with { Seats = 1, SupplierRate = double.PositiveInfinity };
        PoolingSolution solution = PoolingSolver.Solve(market);
        AssertClose(market.ArrivalRate * market.Valuation.Demand.Profit(market.ServiceCost) / market.DiscountRate, solution.Profit(), 1e-5);
        AssertClose(solution.PostedPriceProfit, solution.Profit(), 1e-5);
        Assert.All(solution.Menu(default), only => AssertClose(solution.PostedPrice, only.Price, 1e-5));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(13)]
    [InlineData(18)]
    public void Solve_MoreSeats_NeverEarnLessAndReachThePapersModel(int seed)
    {
        int?[] limits = [1, 2, 3, 5, 8, 16, 1000, null];
        double[] profits = [.. limits.Select(seats => PoolingSolver.Solve(RandomStream(seed) with { Seats = seats }, 3e-4).Profit())];
        Assert.All(profits.Zip(profits.Skip(1)), pair => Assert.True(pair.Second >= pair.First * (1 - 1e-5), $"{pair}"));
        Assert.True(profits[0] < 0.99 * profits[^1]);
        AssertClose(profits[^1], profits[^2], 1e-5);
    }

    [Fact]
    public void Solve_SixteenSeatsForTripsOfFive_IsThePapersModelByTheOtherMethod()
    {
        PoolingSolution seated = PoolingSolver.Solve(Ride with { Seats = 16 }), bottomless = PoolingSolver.Solve(Ride);
        var state = new PoolingState { Suppliers = 2, Waiting = 1, CollectiveValue = 15 };
        Assert.Equal(16, seated.Policy.Seats);
        AssertClose(bottomless.Profit(), seated.Profit(), 1e-6);
        AssertClose(bottomless.Threshold(3), seated.Threshold(3), 1e-4);
        AssertClose(bottomless.Offer(state, 24).ExpectedPayment, seated.Offer(state, 24).ExpectedPayment, 1e-4);
    }

    [Fact]
    public void Solve_SeatsThatNeverFill_AreNotSolvedForButStillLimitTheVehicle()
    {
        PoolingSolution solution = PoolingSolver.Solve(Ride with { Seats = 1000 });
        Assert.Null(solution.Policy.Seats);
        Assert.Equal(0, solution.Threshold(1, waiting: 1000));
        Assert.Empty(solution.Menu(new PoolingState { Waiting = 1000 }));
    }

    [Fact]
    public void Offer_WithSeats_RefusesARiderWhomThePaperAdmits()
    {
        var state = new PoolingState { Suppliers = 1 };
        Assert.NotNull(PoolingSolver.Solve(Ride, 1e-3).Offer(state, 14));
        Assert.Null(PoolingSolver.Solve(Ride with { Seats = 2 }, 1e-3).Offer(state, 14));
    }

    [Fact]
    public void Solve_VeryFrequentSuppliers_NearsUnlimitedSupply()
    {
        PoolingSolution frequent = PoolingSolver.Solve(Ride with { SupplierRate = 500 }),
            unlimited = PoolingSolver.Solve(Ride with { SupplierRate = double.PositiveInfinity });
        AssertClose(unlimited.Profit(), frequent.Profit(), 3e-4);
        AssertClose(unlimited.Threshold(1), frequent.Threshold(1), 1e-3);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(3)]
    public void Solve_FreeService_ServesEverybodyAtOnceAtTheMonopolyPrice(int? seats)
    {
        PoolingSolution solution = PoolingSolver.Solve(Ride with { ServiceCost = 0, SupplierRate = double.PositiveInfinity, Seats = seats });
        AssertClose(solution.PostedPriceProfit, solution.Profit(), 1e-5);
        AssertClose(Ride.Valuation.Demand.BestPrice(0), solution.Menu(default)[^1].Price, 1e-4);
    }

    [Theory]
    [InlineData(null, 60)]
    [InlineData(2, 2.5)]
    public void Solve_NoTripCanPay_OffersNothing(int? seats, double cost)
    {
        PoolingSolution solution = PoolingSolver.Solve(Ride with { Valuation = Distribution.Uniform(0, 1), ServiceCost = cost, Seats = seats });
        Assert.True(solution.Accuracy.Converged);
        Assert.Equal(0, solution.Profit(3));
        Assert.Empty(solution.Menu(new PoolingState { Suppliers = 1 }));
        Assert.Null(solution.Offer(default, 1));
    }

    [Fact]
    public void Solve_Cancelled_Stops() =>
        Assert.Throws<OperationCanceledException>(() => PoolingSolver.Solve(Ride, new CancellationToken(canceled: true)));
}
