using Tarry.Numerics;

namespace Tarry.Stock.Solving;

/// <summary>
/// A sale too large to march, placed between two things that can be computed: smaller copies of it, with units and buyers cut alike,
/// and the fluid sale with no chance in it and the rate known. The share lost against that limit falls as a power of the size.
/// </summary>
internal static class ScaleModel
{
    private const double AffordableUpdates = 1e9;
    private const int FewestUnits = 24;

    // How far the power may be off beyond what its own drift shows.
    private const double PowerDoubt = 0.1;

    /// <summary>Null where even a small copy is too large, or the goal is welfare.</summary>
    public static StockSolution? Solve(StockMarket market, CancellationToken cancellation)
    {
        int units = market.Units;
        while (units >= FewestUnits && !IsAffordable(Shrunk(market, units)))
        {
            units = units * 3 / 4;
        }

        if (units < FewestUnits || market.Goal != StockGoal.Revenue)
        {
            return null;
        }

        StockSolution[] copies =
            [.. new[] { units / 4, units / 2, units }.Select(size => StockSolver.Solve(Shrunk(market, size), cancellation))];
        double fluid = FluidRevenue(market);
        (double Revenue, double Error) Enlarge(Func<StockSolution, double> revenue)
        {
            double[] losses =
                Array.ConvertAll(copies, copy => Math.Max(1 - (revenue(copy) / copy.Market.Units * market.Units / fluid), 1e-9));
            double Power(int from) => Math.Clamp(
                Math.Log(losses[from] / losses[from + 1]) / Math.Log((double)copies[from + 1].Market.Units / copies[from].Market.Units),
                0.25,
                1);
            double Loss(double power) => losses[^1] * Math.Pow((double)units / market.Units, power);
            double doubt = Math.Abs(Power(1) - Power(0)) + PowerDoubt;
            return (fluid * (1 - Loss(Power(1))), Loss(Power(1) - doubt) - Loss(Power(1)) + copies[^1].Accuracy.EstimatedError);
        }

        (double patient, double patientError) = Enlarge(copy => copy.Revenue);
        (double shortLived, double shortLivedError) = Enlarge(copy => copy.ShortLivedRevenue);
        double error = Math.Max(patientError, shortLivedError);
        var accuracy = new Accuracy(error <= 4 * StockSolver.Converged, error, copies.Sum(copy => copy.Accuracy.Iterations));
        return new StockSolution(market, copies[^1].Resolution, new SaleYield(patient, patient, Math.Min(shortLived, patient)), accuracy)
        {
            SmallCopy = copies[^1],
        };
    }

    /// <summary>
    /// By duality: the least, over a price put on each unit, of the stock's worth at it and what buyers would add to that.
    /// </summary>
    public static double FluidRevenue(StockMarket market)
    {
        SaleClock clock = new(market);
        double top = Enumerable.Range(0, market.Phases).Max(phase => market.ValuationIn(phase).UpperQuantile(1e-9));
        double[] unitPrices = [0, .. Grid.Geometric(1e-4 * market.Valuation.Mean, top, 600)];
        double Gain(double unitPrice) => clock.Integrate(time =>
        {
            double discount = Math.Exp(-market.DiscountRate * time);
            return market.Arrivals.Curve.WeightAt(time) * discount * market.ScoringIn(market.PhaseAt(time)).Gain(unitPrice / discount);
        });

        double[] gains = Array.ConvertAll(unitPrices, Gain);
        double Least(double rate) => unitPrices.Zip(gains, (unitPrice, gain) => (unitPrice * market.Units) + (rate * gain)).Min();
        return market.Arrivals.Cases().Sum(one => one.Chance * Least(one.Rate));
    }

    private static StockMarket Shrunk(StockMarket market, int units) =>
        market with { Units = units, Arrivals = market.Arrivals.Thinned((double)units / market.Units) };

    private static bool IsAffordable(StockMarket market)
    {
        var resolution = new Resolution(Fineness: 2, Depth: 9);
        return Workload.Of(Lattice.Of(market, resolution), resolution.Cells) is { IsWithinLimits: true, Updates: <= AffordableUpdates };
    }
}
