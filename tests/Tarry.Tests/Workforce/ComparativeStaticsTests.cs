using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Workforce;

namespace Tarry.Tests.Workforce;

/// <summary>The propositions of Bai et al. under their Assumption 1, on random markets in which neither side is used up.</summary>
public class ComparativeStaticsTests
{
    private static readonly Func<WorkforceSolution, double> Price = solution => solution.Price.Value;
    private static readonly Func<WorkforceSolution, double> Wage = solution => solution.Wage.Value;
    private static readonly Func<WorkforceSolution, double> Ratio = solution => solution.PayoutRatio.Value;
    private static readonly Func<WorkforceSolution, double> Profit = solution => solution.Profit;
    private static readonly Func<WorkforceSolution, double> Objective = solution => solution.Objective;
    private static readonly Func<WorkforceSolution, double> Fleet = solution => solution.ActiveProviders;
    private static readonly Func<WorkforceSolution, double> Orders = solution => solution.RequestRate;
    private static readonly Func<WorkforceSolution, double> Utilization = solution => solution.Utilization.Value;

    private delegate WorkforceMarket Change(WorkforceMarket market, double factor);

    public static TheoryData<double> Weights => [0, 0.3, 0.6];

    [Fact]
    public void Proposition2_MoreDemand() => Holds(MoreDemand, rise: [Price, Wage, Fleet, Orders, Utilization], fall: [], fixedRatio: true);

    [Fact]
    public void Proposition2_LargerJobs() => Holds(LargerJobs, rise: [Price, Wage, Fleet, Utilization], fall: [Orders], fixedRatio: true);

    // With a welfare weight (Proposition 6) the paper's "profit" is the objective that is maximised.
    [Theory]
    [MemberData(nameof(Weights))]
    public void Propositions4And6_MoreCapacity(double weight)
    {
        Holds((market, factor) => market with { Providers = (int)(market.Providers * factor) }, rise: [Objective], fall: [Wage, .. RatioUnder(weight)], weight);
        Holds((market, factor) => market with { Speed = market.Speed * factor }, rise: [Objective], fall: [Wage, .. RatioUnder(weight)], weight);
    }

    [Theory]
    [MemberData(nameof(Weights))]
    public void Propositions4And6_DearerWaiting(double weight) =>
        Holds((market, factor) => market with { WaitingCost = market.WaitingCost * factor }, rise: [Wage, .. RatioUnder(weight)], fall: [Objective], weight);

    [Theory]
    [MemberData(nameof(Weights))]
    public void Propositions4And6_MoreWork(double weight)
    {
        Holds(MoreDemand, rise: [Wage, Price, Objective, .. RatioUnder(weight)], fall: [], weight);
        Holds(LargerJobs, rise: [Wage, Price, Objective, .. RatioUnder(weight)], fall: [], weight);
    }

    [Theory]
    [MemberData(nameof(Weights))]
    public void Propositions5And6_BothSidesGrow(double weight) =>
        Holds((market, _) => market with { Providers = 2 * market.Providers, DemandRate = 2 * market.DemandRate }, rise: [], fall: [Wage, .. RatioUnder(weight)], weight);

    [Fact]
    public void Proposition6_MoreWeightOnWelfare() =>
        Holds((market, factor) => market with { WelfareWeight = market.WelfareWeight * factor }, rise: [Wage, Fleet, Orders], fall: [Profit], weight: 0.35);

    // At γ = 1/2 the first-order conditions give α = e / (e − 1), where e = m + ρ / (1 − ρ) is the elasticity of the queue.
    // More demand raises ρ, so it lowers the ratio: Proposition 6(i) overreaches in carrying 4(iv) up to γ = 2/3.
    [Fact]
    public void Proposition6_AtAWeightOfOneHalf_TheRatioFallsWithDemand()
    {
        WorkforceMarket market = Markets.DidiPeak with
        {
            Valuation = Distribution.Uniform(0, 1),
            ReservationWage = Distribution.Uniform(0, 1),
            UnitsPerJob = 1,
            Speed = 0.5,
            WaitingCost = 0.5,
            WelfareWeight = 0.5,
        };
        WorkforceSolution[] solutions = [.. new[] { market, MoreDemand(market, 1.5) }.Select(each => WorkforceSolver.SolveWithFixedExponent(each, 7))];
        Assert.All(solutions, solution => Assert.Equal(1 + (1 / (3 + (Utilization(solution) / (1 - Utilization(solution))))), Ratio(solution), 1e-5));
        Assert.True(Ratio(solutions[1]) < Ratio(solutions[0]));
    }

    private static Func<WorkforceSolution, double>[] RatioUnder(double weight) => weight < 0.5 ? [Ratio] : [];

    private static WorkforceMarket MoreDemand(WorkforceMarket market, double factor) => market with { DemandRate = market.DemandRate * factor };

    private static WorkforceMarket LargerJobs(WorkforceMarket market, double factor) => market with { UnitsPerJob = market.UnitsPerJob * factor };

    private static void Holds(Change change, Func<WorkforceSolution, double>[] rise, Func<WorkforceSolution, double>[] fall, double weight = 0, bool fixedRatio = false)
    {
        var random = new RandomSource(42);
        int compared = 0;
        for (int trial = 0; trial < 40; trial++)
        {
            double Between(double low, double high) => double.Lerp(low, high, random.Uniform());
            var market = new WorkforceMarket
            {
                DemandRate = Between(10, 100),
                Providers = 50 + random.Below(100),
                UnitsPerJob = Between(0.7, 2),
                Speed = Between(1, 3) * (1 - (1.3 * weight)), // Under a heavy weight, fast providers would serve everybody.
                WaitingCost = Between(0.3, 1.5) * (1 - (1.3 * weight)),
                Valuation = Distribution.Uniform(0, 1),
                ReservationWage = Distribution.Uniform(0, 1),
                PayoutRatio = fixedRatio ? Between(0.3, 0.9) : null,
                WelfareWeight = weight,
            };
            double exponent = Between(3, 30);
            WorkforceSolution before = WorkforceSolver.SolveWithFixedExponent(market, exponent);
            WorkforceSolution after = WorkforceSolver.SolveWithFixedExponent(change(market, Between(1.1, 1.6)), exponent);
            if (IsInterior(before) && IsInterior(after))
            {
                compared++;
                Assert.All(rise, measure => Assert.True(measure(after) > measure(before), $"{measure(before)} fell to {measure(after)} in trial {trial}"));
                Assert.All(fall, measure => Assert.True(measure(after) < measure(before), $"{measure(before)} rose to {measure(after)} in trial {trial}"));
            }
        }

        Assert.InRange(compared, 15, 40);
    }

    private static bool IsInterior(WorkforceSolution solution) =>
        solution.Price > 0 && solution.ActiveProviders < 0.999 * solution.Market.Providers && solution.RequestRate < 0.999 * solution.Market.DemandRate;
}
