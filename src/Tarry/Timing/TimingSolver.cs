namespace Tarry.Timing;

/// <summary>Finds the most profitable menu of a rush tier and a wait-and-save tier, and its two benchmarks.</summary>
public static class TimingSolver
{
    /// <summary>Solves the menu, surge pricing and the first best, each as a dynamic program.</summary>
    /// <exception cref="BadInputException">The three values are out of order, or demand and capacity are not in one unit.</exception>
    public static TimingSolution Solve(TimingMarket market, CancellationToken cancellation = default) => new(market, cancellation);
}
