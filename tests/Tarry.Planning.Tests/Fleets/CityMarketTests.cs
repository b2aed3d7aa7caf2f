using Tarry.Numerics;
using Tarry.Planning.Fleets;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Tests.Fleets;

public class CityMarketTests
{
    private static readonly FleetProblem Problem = new(Plans.Prices(Plans.ExampleCsv, "cells.bands=[6, 16]").Basis);
    private static readonly FleetCity City = Problem.Calibration.Cities.Single();

    [Theory]
    [InlineData(1, 4, 0)]
    [InlineData(2, 1, 0.4)]
    [InlineData(3, 0, 0)]
    public void Gradient_AgreesWithFiniteDifferences(int seed, double supply, double welfareWeight)
    {
        var random = new RandomSource(seed);
        var market = new CityMarket(City, Problem.Doubt.Central with { Supply = supply, Demand = seed }, welfareWeight);
        Moves moves = Random(random, 0.15);
        double[] waitWeights = [.. City.Cells.Select(_ => 0.01 * random.Normal())];
        double[] waits = new double[City.Cells.Length];
        var weights = new Tradeoff(1, 1.3, 0.8);
        double Value(Moves at)
        {
            double value = weights.Dot(market.Settle(at));
            market.CopyWaits(waits);
            return value + waits.Zip(waitWeights, (wait, weight) => weight * Math.Log(wait)).Sum();
        }

        var gradient = new Moves(City.Cells.Length);
        Value(moves);
        market.AddGradient(weights, waitWeights, gradient);

        foreach (Func<Moves, double[]> part in new Func<Moves, double[]>[] { of => of.Price, of => of.Wage })
        {
            for (int cell = 0; cell < City.Cells.Length; cell++)
            {
                (Moves up, Moves down) = (moves.Copy(), moves.Copy());
                part(up)[cell] += 1e-5;
                part(down)[cell] -= 1e-5;
                Assert.Equal((Value(up) - Value(down)) / 2e-5, part(gradient)[cell], 1e-5);
            }
        }
    }

    [Fact]
    public void Settle_AtAnyTerms_HasTheProvidersWhoseEarningsTheSupplyCurveAsksFor()
    {
        var market = new CityMarket(City, Problem.Doubt.Central, 0);
        market.Settle(Random(new RandomSource(4), 0.3));

        foreach ((BandMarket band, FleetBand today) in market.Bands.Zip(City.Bands))
        {
            CellState[] states = [.. today.Cells.Select((_, cell) => band.StateOf(cell))];
            double providers = states.Sum(state => state.Providers);
            double earnings = states.Sum(state => state.Pay) / providers;
            Plans.Near(Math.Pow(earnings / today.Earnings, 4), providers / (today.Busy + today.Idle), 1e-8);
        }
    }

    [Fact]
    public void Search_IsNotBeatenByAnyNearbyPlanThatHoldsTheTotals()
    {
        CityProblem problem = Problem.In(City, Problem.Doubt.Central);
        CityOptimum best = CitySearch.Solve(problem, null, 1e-5, CancellationToken.None);
        var market = new CityMarket(City, problem.World, 0);
        var allowed = new AllowedMoves(City.Cells, problem.Limits);
        var caution = new Caution(City, problem.Bands);
        double Worth(Moves moves) => best.Multipliers.Dot(market.Settle(moves)) - caution.Charge(moves, new Moves(City.Cells.Length));
        var random = new RandomSource(5);

        // By weak duality, what does not beat the optimum at its shadow prices cannot beat it within the totals.
        Assert.True(best.Accuracy.Converged && best.WaitMultipliers.All(price => price == 0));
        for (int trial = 0; trial < 300; trial++)
        {
            Moves other = Random(random, 0.1 * random.Uniform());
            for (int cell = 0; cell < City.Cells.Length; cell++)
            {
                other.Price[cell] += best.Moves.Price[cell];
                other.Wage[cell] += best.Moves.Wage[cell];
            }

            allowed.Confine(other);
            Assert.True(Worth(other) <= Worth(best.Moves) + 1e-8);
        }
    }

    private static Moves Random(RandomSource random, double size)
    {
        var moves = new Moves(City.Cells.Length);
        for (int cell = 0; cell < City.Cells.Length; cell++)
        {
            moves.Price[cell] = size * ((2 * random.Uniform()) - 1);
            moves.Wage[cell] = size * ((2 * random.Uniform()) - 1);
        }

        return moves;
    }
}
