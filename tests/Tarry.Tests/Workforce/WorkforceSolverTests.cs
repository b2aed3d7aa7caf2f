using Tarry.Distributions;
using Tarry.Tests.Reference;
using Tarry.Workforce;
using Tarry.Workforce.Solving;

namespace Tarry.Tests.Workforce;

public class WorkforceSolverTests
{
    private const int GridPoints = 400;

    public static TheoryData<string> Cases => ReferenceCases.Names("workforce");

    [Theory]
    [MemberData(nameof(Cases))]
    public void Solve_ReferenceCase_Agrees(string name) => ReferenceCases.Check("workforce", name);

    [Fact]
    public void Solve_FreeRatio_IsNeverBeatenOnAGrid() => Assert.All(Enumerable.Range(1, 150), seed =>
    {
        WorkforceMarket market = Markets.Random(seed) with { WelfareWeight = seed % 3 * 0.35 };
        WorkforceSolution solution = WorkforceSolver.Solve(market);
        double weight = market.WelfareWeight;
        double best = Grid(market).Select(point => ((1 - weight) * (point.Takings - market.WageBill(point.Working))) + (weight * (point.Surplus + market.ProviderSurplus(point.Working)))).Append(0).Max();
        Assert.True(solution.Accuracy.Converged);
        Assert.InRange(solution.Objective, best * (1 - 1e-9), (best * 1.05) + (0.01 * Scale(market)));
    });

    [Fact]
    public void Solve_FixedRatio_HiresTheMostThatCanBePaid() => Assert.All(Enumerable.Range(1, 150), seed =>
    {
        double ratio = 0.2 + (seed % 8 * 0.1);
        WorkforceMarket market = Markets.Random(seed) with { PayoutRatio = ratio };
        WorkforceSolution solution = WorkforceSolver.Solve(market);
        int most = Grid(market).Where(point => ratio * point.Takings >= market.WageBill(point.Working)).Select(point => point.Working).Append(0).Max();
        Assert.True(solution.Accuracy.Converged);
        Assert.InRange(solution.ActiveProviders, most, most + 1);
        Assert.Equal(ratio, solution.PayoutRatio ?? ratio, 1e-12);
        Assert.True(solution.Profit <= WorkforceSolver.Solve(market with { PayoutRatio = null }).Profit + (1e-9 * Scale(market)));
    });

    [Fact]
    public void Solve_FixedRatioWithWelfare_EqualsTryingEveryFleet() => Assert.All(Enumerable.Range(1, 200), seed =>
    {
        WorkforceMarket market = Markets.Random(seed) with { PayoutRatio = 0.3 + (seed % 6 * 0.1), WelfareWeight = 0.2 + (seed % 5 * 0.2) };
        IPayRule rule = WorkforceSolver.RuleFor(market);
        double best = Fleets(market).Select(working => rule.Operate(working, null)?.Objective ?? 0).Append(0).Max();
        WorkforceSolution solution = WorkforceSolver.Solve(market);
        Assert.True(solution.Accuracy.Converged);
        Assert.Equal(best, solution.Objective, 1e-9 * best);
    });

    [Fact]
    public void Solve_Approximate_ReturnsItsOwnFixedPoint() => Assert.All(Enumerable.Range(1, 24), seed =>
    {
        WorkforceMarket market = Markets.DidiPeak with
        {
            WaitFormula = WaitFormula.Approximate,
            WaitingCost = 10 * seed,
            PayoutRatio = seed % 2 == 0 ? 0.8 : null,
            WelfareWeight = seed % 3 == 0 ? 0.3 : 0,
        };
        double fixedPoint = WorkforceSolver.Solve(market).Continuous.ActiveProviders;
        Assert.InRange(fixedPoint, 20, 80);
        Assert.Equal(fixedPoint, WorkforceSolver.SolveWithFixedExponent(market, fixedPoint).ActiveProviders, 1e-4);
    });

    // With free waiting, profit is 19k(4 − k/31.67) − k(30 + k/39) per 390 providers, a parabola; a large market nears it from below.
    [Theory]
    [InlineData(null)]
    [InlineData(0.8)]
    public void Solve_AMillionProviders_NearsTheLimitWithoutWaiting(double? ratio)
    {
        const double Growth = 1e6 / 390, Crowding = 19 * 19 / 600.0;
        double share = ratio ?? 1, top = ((share * 76) - 30) / ((share * Crowding) + (1 / 39.0));
        double fleet = ratio is null ? top / 2 : top, limit = Growth * fleet * (76 - (Crowding * fleet) - 30 - (fleet / 39));
        WorkforceSolution solution = WorkforceSolver.Solve(Markets.DidiPeak with { Providers = 1_000_000, DemandRate = 200 * Growth, PayoutRatio = ratio });
        Assert.InRange(solution.Profit / limit, 0.985, 1);
    }

    [Fact]
    public void Solve_FractionalProviders_ReproduceThePapersDidiFigures()
    {
        WorkforceMarket market = Markets.DidiPeak with { WaitingCost = 0, FractionalProviders = true };
        Assert.Equal(479, WorkforceSolver.Solve(market with { PayoutRatio = 0.8 }).Profit, 0.5);
        Assert.Equal(0.57, WorkforceSolver.Solve(market).PayoutRatio.Value, 0.005);
    }

    [Fact]
    public void Solve_AllWeightOnWelfare_SaysWhyThereIsNoPrice() =>
        Assert.Equal("welfareWeight", Assert.Throws<BadInputException>(() => WorkforceSolver.Solve(Markets.DidiPeak with { WelfareWeight = 1, Providers = 20 })).Place);

    [Fact]
    public void Respond_ToTheBestTerms_GivesBackTheSolution() => Assert.All(Enumerable.Range(1, 100), seed =>
    {
        // Smooth valuations only: a whole group that is indifferent would all order.
        WorkforceMarket market = Markets.Random(seed) with { FractionalProviders = seed % 4 == 0 };
        WorkforceSolution best = WorkforceSolver.Solve(market);
        if (best.Price is { } price && market.Valuation.Breaks.Count <= 2)
        {
            WorkforceSolution response = WorkforceSolver.Respond(market, price, best.Wage.Value);
            Assert.Equal(best.ActiveProviders, response.ActiveProviders, 1e-4 * best.ActiveProviders);
            Assert.Equal(best.Profit, response.Profit, 1e-4 * best.Profit);
        }
    });

    [Fact]
    public void Respond_ToOtherTerms_IsASteadyState()
    {
        WorkforceSolution response = WorkforceSolver.Respond(Markets.DidiPeak, price: 3, wage: 2.4);
        int working = (int)response.ActiveProviders;
        double wait = Markets.QueueByStates(working, response.RequestRate * 6 / 19) / response.RequestRate;
        Assert.Equal(wait, response.ExpectedWait.Value, 1e-12);
        Assert.Equal(200 * (4 - 3 - (80 * wait / 6)) / 2, response.RequestRate, 1e-8);
        Assert.True(2.4 * 6 * response.RequestRate / working >= 30 + (working / 39.0));
        Assert.True(2.4 * 6 * 100 / (working + 1) < 30 + ((working + 1) / 39.0));
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(5, 4)]
    public void Respond_TooLowAWageOrTooHighAPrice_EmptiesTheMarket(double price, double wage)
    {
        WorkforceSolution response = WorkforceSolver.Respond(Markets.DidiPeak, price, wage);
        Assert.Equal((0, 0, price), (response.ActiveProviders, response.Profit, response.Price));
    }

    [Fact]
    public void ManualExample_Runs()
    {
        var market = new WorkforceMarket
        {
            DemandRate = 200,
            Providers = 390,
            UnitsPerJob = 6,
            Speed = 19,
            WaitingCost = 80,
            Valuation = Distribution.Uniform(2, 4),
            ReservationWage = Distribution.Uniform(30, 40),
        };
        WorkforceSolution best = WorkforceSolver.Solve(market);
        WorkforceSolution tied = WorkforceSolver.Solve(market with { PayoutRatio = 0.8 });
        WorkforceSolution mine = WorkforceSolver.Respond(market, price: 3, wage: 2.4);
        Assert.True(best.Profit > tied.Profit && tied.Profit > mine.Profit && mine.Profit > 0);
    }

    private static double Scale(WorkforceMarket market) => market.DemandRate * market.UnitsPerJob * market.Valuation.Mean;

    private static IEnumerable<int> Fleets(WorkforceMarket market) => Enumerable.Range(1, market.Providers - (double.IsFinite(market.ReservationWage.Max) ? 0 : 1));

    private static IEnumerable<(int Working, double Takings, double Surplus)> Grid(WorkforceMarket market) =>
        from step in Enumerable.Range(1, GridPoints)
        let share = (double)step / GridPoints
        let marginal = market.Valuation.UpperQuantile(share)
        let surplus = market.ConsumerSurplus(marginal)
        from working in Fleets(market)
        where share * market.FullLoad < working
        select (working, (share * market.DemandRate * market.UnitsPerJob * marginal) - (market.WaitingCost * Markets.QueueByStates(working, share * market.FullLoad)), surplus);
}
