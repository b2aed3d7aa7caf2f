namespace Tarry.Pooling;

/// <summary>
/// The simple way to share: one price, which falls with the wait as the menu's do, and a trip that leaves when enough riders wait.
/// </summary>
public sealed record SharedPostedPrice
{
    internal SharedPostedPrice(double price, int riders, double profitRate)
    {
        Price = price;
        Riders = riders;
        ProfitRate = profitRate;
    }

    /// <summary>The charge if served at once. Everybody whose valuation reaches it joins, while there is a seat.</summary>
    public double Price { get; }

    /// <summary>A trip leaves when this many wait and there is a supplier, or at a longest wait.</summary>
    public int Riders { get; }

    /// <summary>Per time unit, on the footing of <see cref="PoolingSolution.ProfitRate"/>.</summary>
    public double ProfitRate { get; internal init; }
}
