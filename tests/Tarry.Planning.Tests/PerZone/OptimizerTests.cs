using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Planning.PerZone;
using Tarry.Planning.Pricing;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;
using Tarry.Workforce;

namespace Tarry.Planning.Tests.PerZone;

public class OptimizerTests
{
    private static readonly GuardrailSettings Usual = PlanSettings.Default.Options.Guardrails;
    private static readonly Aim HoldBoth = new(HoldTrips: true, HoldHours: true, WelfareWeight: 0);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 60)];

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void Solve_OneCellWithoutLimits_AgreesWithTheWorkforceSolver(double welfareWeight)
    {
        CellMarket market = Plans.Market();
        var free = Usual with { LargestChange = double.PositiveInfinity, LargestWaitIncrease = double.PositiveInfinity };
        CellState found = Optimizer.Solve([Problem(market, free)], new Aim(false, false, welfareWeight)).States[0];

        WorkforceSolution best = WorkforceSolver.Solve(new WorkforceMarket
        {
            DemandRate = market.DemandRate,
            Providers = 100,
            FractionalProviders = true,
            UnitsPerJob = 1,
            Speed = 1 / market.Duration,
            WaitingCost = 19,
            Valuation = market.Valuation,
            ReservationWage = Distribution.Beta(4, 1, 0, market.Today.Pay / market.Today.Providers * Math.Pow(100 / market.Today.Providers, 0.25)),
            WelfareWeight = welfareWeight,
        });
        Plans.Near(best.Price.Value, found.Price, 1e-3);
        Plans.Near(best.Wage.Value, found.Wage, 1e-3);
        Plans.Near(best.Objective, market.Objective(found, welfareWeight), 1e-7);
    }

    [Fact]
    public void Solve_TwoCells_BeatsEveryAllowedPairOnAGrid()
    {
        CellProblem[] cells = [Problem(Plans.Market(8, utilization: 0.45), Usual), Problem(Plans.Market(60, 17, 13, 0.7), Usual)];
        WeekTotals today = Optimizer.Sum(cells, i => cells[i].Market.Today);
        CellState[][] grids = [.. cells.Select(cell => Allowed(cell, 41).ToArray())];

        double best = grids[0].Max(first => grids[1]
            .Where(
            second => (15 * first.Trips) + (17 * second.Trips) >= today.FareWeightedTrips && first.Providers + second.Providers >= today.ProviderHours)
            .Select(second => first.Profit + second.Profit).Append(0).Max());

        double found = Optimizer.Solve(cells, HoldBoth).Totals.Profit;
        Assert.InRange(found, best, 1.005 * best);
        Assert.True(found > 1.01 * today.Profit);
    }

    // By weak duality, terms that meet the totals and maximise every cell's Lagrangian are the best of all.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solve_RandomCells_KeepsEveryPromiseAndLeavesNoCellABetterChoice(int seed)
    {
        var random = new RandomSource(seed);
        double Between(double low, double high) => low * Math.Pow(high / low, random.Uniform());
        var rails = Usual with { LargestChange = Between(0.02, 0.4), LargestWaitIncrease = Between(0.05, 2), WaitAllowance = Between(0.01, 1) };
        double demand = Between(0.2, 1.5), supply = Between(1, 10);
        CellProblem[] cells =
        [
            .. Enumerable.Range(0, 2 + random.Below(10))
                .Select(_ => Problem(
                Plans.Market(Between(15, 5000), Between(12, 30), Between(9, 14), Between(0.35, 0.8), -demand, supply), rails, Between(2, 20))),
        ];
        WeekTotals today = Optimizer.Sum(cells, i => cells[i].Market.Today);

        Optimum found = Optimizer.Solve(cells, HoldBoth);

        Assert.True(found.Accuracy.Converged);
        Assert.True(found.Totals.FareWeightedTrips >= today.FareWeightedTrips && found.Totals.ProviderHours >= today.ProviderHours
            && found.Totals.Profit >= today.Profit);
        Assert.All(cells.Zip(found.States), pair =>
        {
            (CellProblem cell, CellState state) = pair;
            double Lagrangian(CellState other) => other.Profit + (found.Multipliers.Trips * cell.Market.Today.Price * other.Trips)
                + (found.Multipliers.Hours * today.Pay / today.ProviderHours * other.Providers);
            Assert.True(cell.Limits.Allow(state));
            Assert.True(Allowed(cell, 9).Max(Lagrangian) <= Lagrangian(state) + (1e-6 * cell.Market.Today.Pay));
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solve_HarshGuardrailsAndGoals_ConvergesWithinCapsAndFloors(int seed)
    {
        var random = new RandomSource(seed, 1);
        double Between(double low, double high) => low * Math.Pow(high / low, random.Uniform());
        double? Maybe(double low, double high) => random.Uniform() < 0.35 ? Between(low, high) : null;
        var rails = Usual with
        {
            LargestChange = Maybe(0.01, 3) ?? (seed % 3 == 0 ? double.PositiveInfinity : 0.15),
            LargestWaitIncrease = Maybe(0.01, 1) ?? double.PositiveInfinity,
            PriceCap = Maybe(16, 30),
            PriceFloor = Maybe(8, 16),
            PayFloorPerTrip = Maybe(8, 20) ?? 0,
            LongestWait = Maybe(0.1, 20),
        };
        CellProblem[] cells =
            [.. Enumerable.Range(0, 1 + random.Below(8))
                .Select(_ => Problem(Plans.Market(Between(4, 3000), Between(10, 30), Between(7, 16), Between(0.3, 0.6)), rails))];

        Optimum found = Optimizer.Solve(cells, new Aim(seed % 4 > 0, seed % 4 > 0, Maybe(0.1, 1) ?? 0));

        Assert.True(found.Accuracy.Converged);
        Assert.All(cells.Zip(found.States), pair =>
        {
            (CellProblem cell, CellState state) = pair;
            Assert.InRange(state.Price, rails.PriceFloor ?? 0, rails.PriceCap ?? double.MaxValue);
            Assert.True(state.Wage >= rails.PayFloorPerTrip);
            Plans.Near(cell.Market.At(state.Price, state.Wage).Trips, state.Trips, 1e-9);
            Assert.True(cell.Limits.AllowWait(state) || !Allowed(cell, 9).Any());
        });
    }

    [Fact]
    public void Solve_NoRoomToMove_KeepsTodayExactly()
    {
        CellProblem[] cells = [.. new[] { 5, 50 }.Select(trips => Problem(Plans.Market(trips), Usual with { LargestChange = 0 }))];
        Assert.Equal(cells.Select(cell => cell.Market.Today), Optimizer.Solve(cells, HoldBoth).States);
    }

    private static CellProblem Problem(CellMarket market, GuardrailSettings rails, double hours = 1) =>
        new(market, CellLimits.For(market.Today, null, market.Duration, rails), hours);

    private static IEnumerable<CellState> Allowed(CellProblem cell, int points) =>
        Grid.Even(cell.Limits.LowestPrice.Value, cell.Limits.HighestPrice.Value, points)
        .SelectMany(price => Grid.Even(cell.Limits.LowestWage.Value, cell.Limits.HighestWage.Value, points).Select(wage => cell.Market.At(price, wage)))
        .Where(state => cell.Limits.AllowWait(state));
}
