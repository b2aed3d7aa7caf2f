using Tarry.Scenarios;

namespace Tarry.Pooling.Evidence;

/// <summary>The example, with people drawn from its own distributions.</summary>
internal static class PoolingDemonstration
{
    public static Demonstration Create()
    {
        // With no limit on seats, it is always the threshold that sets a trip off.
        Scenario example = Examples.Load("pooling").With("seats", null);
        PoolingMarket market = PoolingModel.ReadMarket(example.Input);
        var riders = VisitorStream.Steady(market.ArrivalRate, random =>
        {
            double value = market.Valuation.Sample(random);

            // The charge decays with the wait just as the ride's worth does, so its average tells what is left of both.
            return new Visitor(default, option => Visitor.Charge(option) / option.Price * (value - option.Price));
        });
        return new Demonstration("demo-airport-shares", example, UnitSeconds: 2, [riders])
        {
            ProviderRate = market.SupplierRate,
            ProviderStay = 4 / market.SupplierRate,
        };
    }
}
