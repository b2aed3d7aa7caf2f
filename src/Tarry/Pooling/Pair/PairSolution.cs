using Tarry.Input;
using Tarry.Pooling.Pair.Solving;

namespace Tarry.Pooling.Pair;

/// <summary>The best mechanism for a <see cref="PairMarket"/>, and its benchmarks. Safe to share between threads.</summary>
public sealed class PairSolution
{
    private readonly Lazy<PairOutcome[]?> benchmarks;

    internal PairSolution(
        PairMarket market, FirstCustomer first, FirstCustomer supplied, SecondCustomer second, PairOutcome optimal, Accuracy accuracy)
    {
        Market = market;
        First = first;
        FirstWithBothSuppliers = supplied;
        Second = second;
        Optimal = optimal;
        Accuracy = accuracy;
        benchmarks = new(() =>
        {
            PostedPrices? posted = market.AwaitsSupplier || market.HasDetours ? null : new PostedPrices(market);
            return posted is null ? null : [posted.IndividualOnly(), posted.SharedOnly(), posted.Hybrid()];
        });
    }

    /// <summary>The market that was solved.</summary>
    public PairMarket Market { get; }

    /// <summary>The estimated error is that of the optimal profit. The iterations are the points of the grid.</summary>
    public Accuracy Accuracy { get; }

    /// <summary>
    /// The valuation from which the first customer is served at once (ζ); the highest valuation, which may be infinite, if nobody is.
    /// </summary>
    public double ImmediateThreshold => First.ThresholdValuation;

    /// <summary>
    /// The same once both suppliers are there. A held customer leaves when a late supplier comes if her virtual value, decayed,
    /// is still that of this valuation or more.
    /// </summary>
    public double SuppliedThreshold => FirstWithBothSuppliers.ThresholdValuation;

    /// <summary>Sentences on anything to know before acting on the result.</summary>
    public IReadOnlyList<string> Warnings
    {
        get
        {
            if (Optimal.Profit == 0)
            {
                return ["No service can be made to cover its cost, so nobody is served."];
            }

            bool sharingPays = 2 * Market.SharingUtility > 1 + Market.SharingExtraCost;
            return sharingPays ? [] : ["Sharing loses more than it saves here, so customers are only ever served alone."];
        }
    }

    /// <summary>What the best mechanism gives.</summary>
    public PairOutcome Optimal { get; }

    /// <summary>The best posted price for service alone. Like the other benchmarks it is null with a late supplier or detours.</summary>
    public PairOutcome? IndividualOnly => benchmarks.Value?[0];

    /// <summary>The best posted price for shared service, where there is no other.</summary>
    public PairOutcome? SharedOnly => benchmarks.Value?[1];

    /// <summary>The best pair of posted prices, one for each kind of service.</summary>
    public PairOutcome? Hybrid => benchmarks.Value?[2];

    internal FirstCustomer First { get; }

    internal FirstCustomer FirstWithBothSuppliers { get; }

    internal SecondCustomer Second { get; }

    /// <summary>
    /// The first customer's option in the exact mechanism, or null if she is never served. A shared service is charged times
    /// SharingUtility.
    /// </summary>
    public PoolingOption? Offer(double valuation) => First.Offer(Require.NotNegative(valuation, nameof(valuation)));

    /// <summary>The chance that a first customer of this valuation is served within this time of her arrival.</summary>
    public double ServedWithin(double valuation, double time) =>
        First.ServedWithin(
            Require.NotNegative(valuation, nameof(valuation)), Require.Between(time, 0, double.PositiveInfinity, nameof(time)));

    /// <summary>The paper's menu for the first customer, with from 2 to 100 options that wait (K).</summary>
    public PairMenu Menu(int menuSize) =>
        new(Market, First, Second, Require.Count(menuSize, PairMenu.SmallestSize, Quoted.LargestMenu, nameof(menuSize)));
}
