namespace Tarry.Stock.Solving;

/// <summary>How finely a sale is cut up.</summary>
/// <param name="Fineness">Multiplies the number of time steps and of scores. The error falls with its square.</param>
/// <param name="Depth">Counts with a chance under e^−depth are left out, and a rate that leads by these log odds is taken as known.</param>
internal readonly record struct Resolution(double Fineness, double Depth)
{
    public int Cells => (int)(48 * Fineness);

    /// <summary>Counts to keep from the very start, however unlikely. A live market may open with a rush.</summary>
    public int Headroom { get; init; }

    public Resolution Doubled() => this with { Fineness = 2 * Fineness };
}
