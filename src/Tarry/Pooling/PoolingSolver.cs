using Tarry.Input;
using Tarry.Output;
using Tarry.Pooling.Solving;

namespace Tarry.Pooling;

/// <summary>Solves the endless stream.</summary>
public static class PoolingSolver
{
    /// <summary>The relative error that is aimed for unless another is given.</summary>
    internal const double DefaultTolerance = 5e-5;

    /// <summary>Thresholds are checked for accuracy up to this many suppliers unless more are asked for.</summary>
    internal const int UsualSuppliers = 10;

    /// <summary>Finds the mechanism that earns most, to a relative error of about 5e-5, and tunes it to any longest wait.</summary>
    /// <exception cref="BadInputException">The rates or amounts differ in scale beyond the solver's limits.</exception>
    public static PoolingSolution Solve(PoolingMarket market, CancellationToken cancellation = default) =>
        SolveUntuned(market, cancellation).Tuned(cancellation);

    /// <summary>
    /// The same without the search, which takes longer than the solve. A longest wait still holds, and menus allow for it.
    /// </summary>
    internal static PoolingSolution SolveUntuned(PoolingMarket market, CancellationToken cancellation = default) =>
        Solve(market, DefaultTolerance, UsualSuppliers, cancellation);

    /// <summary>Untuned, to another tolerance, which holds for profit and for the thresholds of up to so many suppliers.</summary>
    internal static PoolingSolution Solve(
        PoolingMarket market, double tolerance, int suppliers = UsualSuppliers, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(market);
        RequireRatio(market.DiscountRate / market.ArrivalRate, 0, 1e4, "discountRate");
        RequireRatio(market.DecayRate / market.ArrivalRate, 1e-5, 1e6, "decayRate");
        RequireRatio(market.HasUnlimitedSupply ? 1 : market.SupplierRate / market.ArrivalRate, 1e-5, 1e5, "supplierRate");
        var table = VirtualValueTable.Of(market.Valuation);
        Require.That(
            market.ServiceCost <= 1e4 * table.Scale,
            "serviceCost",
            "It is over 10,000 times what an average customer can be charged.",
            "Check that it is in the same currency as the valuations.");
        return new Refinement(market, table, tolerance, suppliers, cancellation).Solve();
    }

    internal static void RequireRatio(double ratio, double least, double most, string key) => Require.That(
        ratio >= least && ratio <= most,
        key,
        $"It is {Format.Number(ratio, 2)} times arrivalRate.",
        $"Use from {Format.Number(least)} to {Format.Number(most)} times arrivalRate, and check that all rates share one time unit.");
}
