using Tarry.Numerics;
using Tarry.Simulation;
using Tarry.Stock.Selling;

namespace Tarry.Stock.Evidence;

/// <summary>A way to sell a stock. It opens a sale given the true rate, which only a benchmark that is meant to know it may use.</summary>
internal sealed record SalePolicy(Policy Policy, Func<double, Sale> Open)
{
    /// <summary>
    /// For a seller whose own prices rest on a wrong belief. Buyers who know better would not answer them truthfully, so each sale
    /// is booked at its buyer's virtual value, which is what truthful prices for the same cutoffs bring in on average.
    /// </summary>
    public bool BooksVirtualValues { get; init; }
}

/// <summary>Whole sales, for both stock models.</summary>
internal sealed class SaleSimulation(StockMarket world, double patience, IReadOnlyList<SalePolicy> sellers) : ISimulation
{
    private const double BuyersPerBatch = 4000;

    public IReadOnlyList<Policy> Policies { get; } = [.. sellers.Select(seller => seller.Policy)];

    public string Basis => "per sale, discounted to its opening";

    public string Method => "A run is one sale. The true arrival rate is drawn from the prior, "
        + "and each buyer states her valuation and takes the offer if it is worth its price. "
        + (world.Deadline is null
            ? "The run ends when the stock is gone or money is discounted to six millionths."
            : "The run ends at the deadline.")
        + (sellers.Any(seller => seller.BooksVirtualValues) ? " Without learning, each sale is booked at its buyer's virtual value." : "");

    public int RunsPerBatch { get; } = (int)Math.Ceiling(BuyersPerBatch / (2 + SaleScale.Of(world).Simulable().Buyers));

    /// <summary>
    /// The true world of a simulation. Only its buyers can differ from what was assumed: stock and deadline are the seller's own.
    /// </summary>
    public static StockMarket World(StockMarket assumed, StockMarket actual)
    {
        StockMarket world = actual with { Units = assumed.Units, Deadline = assumed.Deadline };
        Input.Require.That(
            world.DiscountRate > 0 || world.Deadline is not null,
            "discountRate",
            "The true sale would never end.",
            "Use a discount rate above 0.");
        return world;
    }

    public void Run(int policy, RandomSource random, RunOutcome outcome, Trace? trace)
    {
        double rate = world.Arrivals.DrawRate(random);
        var crowd = new BuyerStream(sellers[policy].Open(rate), world, rate, start: 0, random, trace) { Patience = patience };
        crowd.RunUntil(crowd.End);
        outcome.Customers += crowd.Buyers.Count;
        foreach (Buyer buyer in crowd.Buyers)
        {
            if (buyer.Purchase is var (time, charge))
            {
                double discount = Math.Exp(-world.DiscountRate * time);
                double booked = sellers[policy].BooksVirtualValues
                    ? world.ValuationIn(world.PhaseAt(buyer.Arrival)).VirtualValue(buyer.Valuation)
                    : charge;
                outcome.Takings += discount * booked;
                outcome.ConsumerSurplus += discount * (buyer.Valuation - booked);
                outcome.Waits.Add(time - buyer.Arrival);
            }
        }
    }
}
