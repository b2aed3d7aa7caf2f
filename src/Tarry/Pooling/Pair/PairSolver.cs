using Tarry.Input;
using Tarry.Pooling.Pair.Solving;
using Tarry.Pooling.Solving;

namespace Tarry.Pooling.Pair;

/// <summary>Solves the market of two customers.</summary>
public static class PairSolver
{
    private const int Cells = 256;

    /// <summary>Finds the mechanism that earns most.</summary>
    /// <exception cref="BadInputException">The market has both a late supplier and detours, or its rates differ in scale beyond the
    /// solver's limits.</exception>
    public static PairSolution Solve(PairMarket market, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(market);
        Require.That(
            !(market.AwaitsSupplier && market.HasDetours),
            "supplierRate",
            "A late provider is not modelled together with sharingUtility or sharingExtraCost.",
            "Remove supplierRate, or the other two.");
        if (!market.IsSimultaneous)
        {
            PoolingSolver.RequireRatio(market.DecayRate / market.ArrivalRate, 1e-12, 1e9, "decayRate");
            PoolingSolver.RequireRatio(market.AwaitsSupplier ? market.SupplierRate / market.ArrivalRate : 1, 1e-12, 1e9, "supplierRate");
        }

        var table = VirtualValueTable.Of(market.Valuation);
        var second = new SecondCustomer(market, table);
        (FirstCustomer Start, FirstCustomer Supplied) Terms(int cells)
        {
            cancellation.ThrowIfCancellationRequested();
            var supplied = new FirstCustomer(market, second, cells);
            return (market.AwaitsSupplier ? new FirstCustomer(market, second, cells, supplied) : supplied, supplied);
        }

        (FirstCustomer first, FirstCustomer withBoth) = Terms(Cells);
        PairOutcome optimal = first.Outcome();
        PairOutcome coarse = Terms(Cells / 2).Start.Outcome();

        // The table of virtual values has an error of its own, which no grid shows.
        double error = (Math.Abs(optimal.Profit - coarse.Profit) / Math.Max(optimal.Profit, 1e-6 * table.Admitted.Excess))
            + VirtualValueTable.Error;
        return new PairSolution(market, first, withBoth, second, optimal, new Accuracy(error < 5e-3, error, first.Nodes));
    }
}
