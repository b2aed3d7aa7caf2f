using Tarry.Distributions;
using Tarry.Output;
using Tarry.Planning.Fitting.Valuations;

namespace Tarry.Planning.Calibrating;

/// <summary>
/// Willingness to pay in each cell, from a fit to offers. The fit stands for the log's average trip. Where the offers show that zones
/// or hours differ, their scales are used; elsewhere values are taken to be in proportion to today's fares.
/// </summary>
internal sealed class FittedDemand
{
    // With fewer buyers than this share, today's trips would imply a market beyond belief.
    private const double FewestBuyers = 1e-3;
    private readonly ValuationFit fit;
    private readonly Dictionary<int, double> scales = [];
    private readonly string? currency;

    public FittedDemand(ValuationFit fit, IReadOnlyList<ObservedCell> cells, string? currency)
    {
        (this.fit, this.currency) = (fit, currency);
        static double MeanFare(IEnumerable<ObservedCell> some) => some.Sum(cell => cell.Rows * cell.Price) / some.Sum(cell => cell.Rows);
        double overall = MeanFare(cells);
        foreach (IGrouping<string, ObservedCell> zone in cells.GroupBy(cell => cell.Zone.Key))
        {
            double fare = MeanFare(zone);
            string?[] spellings = zone.First().Zone.Members is [var only] ? [only.Key, only.Name] : [];
            double byZone =
                fit.Zones.FirstOrDefault(scale => spellings.Contains(scale.Name, StringComparer.OrdinalIgnoreCase))?.Scale.Value ?? fare / overall;
            foreach (ObservedCell cell in zone)
            {
                scales[cell.Index] = byZone * (fit.Hours.Count > 0 ? cell.Hours.Average(hour => fit.ScaleFor(null, hour)) : cell.Price / fare);
            }
        }
    }

    public double ScaleOf(ObservedCell cell) => scales[cell.Index];

    /// <summary>The cell's valuations, of which some must reach this price.</summary>
    public Distribution ValuationIn(ObservedCell cell, double price) =>
        fit.Scaled(ScaleOf(cell)) is var valuation && valuation.Survival(price) > FewestBuyers
        ? valuation
        : throw new BadInputException(
            $"By these offers, hardly anybody would pay the {Format.Money(cell.Price, currency)} that trips cost today in "
                + $"{Format.Quoted(cell.Zone.Label)} on {cell.When}.",
            "Check that offers and trips are for the same service and in the same currency, or set --demand-elasticity.",
            "--offers");
}
