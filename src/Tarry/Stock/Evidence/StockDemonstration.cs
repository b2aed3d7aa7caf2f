using Tarry.Mechanisms;
using Tarry.Scenarios;

namespace Tarry.Stock.Evidence;

/// <summary>The example, with people drawn from its own distributions.</summary>
internal static class StockDemonstration
{
    public static Demonstration Create()
    {
        Scenario example = Examples.Load("stock");
        StockMarket market = StockModel.ReadMarket(example.Input);

        // Saying one's true value is best here, and is answered with the one option meant for it.
        var buyers = VisitorStream.Steady(
            market.Arrivals.ExpectedRate(0, 0), random => new Visitor(new Request { Valuation = market.Valuation.Sample(random) }, _ => 0));
        return new Demonstration("demo-front-row-seats", example, UnitSeconds: 5, [buyers])
        {
            Life = 1.1 * (market.Deadline ?? double.PositiveInfinity),
        };
    }
}
