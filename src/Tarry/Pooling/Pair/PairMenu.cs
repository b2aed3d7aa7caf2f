using Tarry.Numerics;
using Tarry.Pooling.Pair.Solving;
using Tarry.Pooling.Solving;

namespace Tarry.Pooling.Pair;

/// <summary>A short menu for the first customer, made of options of the exact mechanism (Section 4.2).</summary>
public sealed class PairMenu
{
    internal const int SmallestSize = 2;

    // Where nobody is served at once and valuations have no top, the last option is for this top share of those who are held.
    private const double TopShare = 0.01;

    // An option whose discount factor is within this ratio of the one before is left out, where that costs at most this share of profit.
    // The share is for three options. A longer menu loses less to its steps, and so may lose less to merging.
    private const double Alike = 1.01;
    private const double NextToNothing = 2e-4;

    internal PairMenu(PairMarket market, FirstCustomer first, SecondCustomer second, int size)
    {
        Tail admitted = VirtualValueTable.Of(market.Valuation).Admitted;
        double top = double.IsFinite(first.ThresholdValuation)
            ? first.ThresholdValuation
            : market.Valuation.UpperQuantile(TopShare * admitted.Share);

        // The last option with a wait is the limit from below the threshold.
        IEnumerable<PoolingOption?> waiting = Grid.Even(admitted.Valuation, top, size)
            .Select(valuation => valuation < top || double.IsInfinity(first.Threshold) ? valuation : Math.BitDecrement(valuation))
            .Where(valuation => valuation >= admitted.Valuation)
            .Select(valuation => first.Waiting(Math.Min(first.Credit(valuation), first.Threshold)));
        PoolingOption[] options =
            Ranked(waiting.Append(double.IsFinite(first.Threshold) ? first.Immediate() : null).OfType<PoolingOption>());
        double full = ProfitOf(options, market, first, second);
        double allowed = NextToNothing * Math.Min(1, Math.Pow(3.0 / size, 2));
        for (int faster = options.Length - 1; faster > 0; faster--)
        {
            if (faster < options.Length && !options[faster].IsImmediate
                && options[faster].DiscountFactor < Alike * options[faster - 1].DiscountFactor)
            {
                PoolingOption[] fewer = Ranked([.. options[..faster], .. options[(faster + 1)..]]);
                options = ProfitOf(fewer, market, first, second) >= (1 - allowed) * full ? fewer : options;
            }
        }

        Options = options;
        Profit = ProfitOf(options, market, first, second);
    }

    /// <summary>The expected profit, discounted to the first customer's arrival, when she takes the option that is best for her.</summary>
    public double Profit { get; }

    /// <summary>
    /// Cheapest first, and ending with service at once if anybody takes it. Options that all but coincide, or never serve, are left out.
    /// </summary>
    public IReadOnlyList<PoolingOption> Options { get; }

    /// <summary>
    /// Of options of rising discount factor, keeps those that somebody prefers, and marks the valuation from which each is best (ψ).
    /// </summary>
    internal static PoolingOption[] Ranked(IEnumerable<PoolingOption> options)
    {
        List<PoolingOption> kept = [];
        double From(PoolingOption option) =>
            kept is [.., var last]
                ? (option.ExpectedPayment - last.ExpectedPayment) / (option.DiscountFactor - last.DiscountFactor)
                : option.Price;
        foreach (PoolingOption option
            in options.Where(option => kept.Count == 0 || option.DiscountFactor > kept[^1].DiscountFactor * (1 + 1e-7)))
        {
            while (kept.Count > 0 && From(option) < kept[^1].FromValuation * (1 - 1e-9))
            {
                kept.RemoveAt(kept.Count - 1);
            }

            kept.Add(option with { FromValuation = From(option) });
        }

        return [.. kept];
    }

    // An option earns its payment, and what its credit is worth beyond the virtual value served.
    private static double ProfitOf(PoolingOption[] options, PairMarket market, FirstCustomer first, SecondCustomer second)
    {
        double profit = 0;
        double above = 0;
        foreach (PoolingOption option in Enumerable.Reverse(options))
        {
            PairExpectation expected = option.IsImmediate ? first.AtOnce(option.Credit) : first.Held(option.Credit);
            double share = market.Valuation.Survival(option.FromValuation * (1 - 1e-9));
            profit += (share - above) * (option.ExpectedPayment + expected.Profit - (expected.Factor * option.Credit));
            above = share;
        }

        return profit + ((1 - above) * second.Alone.Profit);
    }
}
