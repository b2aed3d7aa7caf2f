namespace Tarry.Planning.Pricing;

/// <summary>A cell's market at rest under one price and wage.</summary>
/// <param name="Price">For the cell's average trip.</param>
/// <param name="Wage">For the cell's average trip.</param>
/// <param name="Trips">Per hour.</param>
/// <param name="Providers">At work, on average.</param>
/// <param name="Wait">The mean wait, in hours.</param>
internal readonly record struct CellState(double Price, double Wage, double Trips, double Providers, double Wait)
{
    /// <summary>Per hour.</summary>
    public double Profit => (Price - Wage) * Trips;

    /// <summary>Per hour.</summary>
    public double Pay => Wage * Trips;

    /// <summary>Whether no level of trade can last at this price and wage.</summary>
    public bool IsClosed => Trips <= 0;
}
