namespace Tarry.Distributions;

/// <summary>
/// A distribution of costs as a buyer meets it. A seller of cost c is a buyer of valuation −c, so one ironing serves both.
/// </summary>
internal sealed class SupplyCurve(Distribution costs)
{
    private readonly IVirtualValue mirror = costs.Min == costs.Max
        ? LinearVirtualValue.Identity
        : new IronedVirtualValue(
            price => costs.Cdf(-price), price => costs.Density(-price), costs.Landmarks().Concat(costs.Breaks).Select(cost => -cost));

    /// <summary>The ranges of costs that were ironed level, rising.</summary>
    public IReadOnlyList<IronedRange> Ironed =>
        [.. mirror.Ironed.Reverse().Select(range => new IronedRange(-range.To, -range.From, -range.Level))];

    /// <summary>The ironed c + G(c) / g(c). It may be infinite at the highest cost, and is c from the lowest down.</summary>
    public double VirtualCost(double amount) => amount <= costs.Min ? amount : -mirror.At(-Math.Min(amount, costs.Max));

    /// <summary>The highest bid, within the support, that maximises (value − bid) × the share who accept.</summary>
    public double BestBid(double value) => value <= costs.Min ? costs.Min : Math.Clamp(-mirror.Inverse(-value), costs.Min, costs.Max);
}
