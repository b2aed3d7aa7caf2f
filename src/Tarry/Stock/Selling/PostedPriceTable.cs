using Tarry.Stock.Solving;

namespace Tarry.Stock.Selling;

/// <summary>Corollary 16's prices: in every state, the one that earns most from buyers who cannot wait.</summary>
internal sealed class PostedPriceTable
{
    private readonly StockMarket market;
    private readonly StateTable marginalValues;

    public PostedPriceTable(StockMarket market)
    {
        this.market = market;
        (Lattice lattice, Resolution resolution) = StockSolver.Standard(market);
        ScoreGrid grid = new ScoreAxis(market with { Goal = StockGoal.Revenue }, lattice.HighestRate).Cut(4 * resolution.Cells);
        marginalValues = StateTable.OfSale(lattice, grid, cutoffsOnly: true);
        ShortLivedMarch.Run(lattice, grid, marginalValues, CancellationToken.None);
    }

    public double Price(double time, int arrivals, int unitsLeft) =>
        market.ValuationIn(market.PhaseAt(time)).Demand.BestPrice(marginalValues.At(time, arrivals).Cutoff(unitsLeft));
}
