using Tarry.Numerics;

namespace Tarry.Pooling.Selling;

/// <summary>What a rider who must wait can expect.</summary>
/// <param name="Factor">E[exp(−(r + δ)·wait); served].</param>
/// <param name="Decay">E[exp(−δ·wait); served].</param>
/// <param name="Wait">The mean time until served or released.</param>
/// <param name="Served">The chance of service.</param>
internal readonly record struct CustomerOutlook(double Factor, double Decay, double Wait, double Served);

/// <summary>
/// Outlooks under a longest wait. With a supplier at hand the vehicle leaves at the first rider's deadline, if not before, so the wait is
/// simply cut short there. Without one, a rider who outlasts those ahead of her is taken to find the market as it was.
/// </summary>
internal sealed class DeadlineOutlook
{
    private readonly PoolingMarket market;
    private readonly WaitDistribution distribution;
    private readonly double longest;
    private readonly double[] times;
    private readonly (double Factor, double Decay)[] means;

    public DeadlineOutlook(PoolingMarket market, WaitDistribution distribution, double longest)
    {
        this.market = market;
        this.distribution = distribution;
        this.longest = longest;
        times = [0, .. distribution.Times];
        means = [.. times.Zip(times.Skip(1), Means)];
    }

    public CustomerOutlook At(TablePoint spot, in PoolingState state)
    {
        bool isSupplied = state.Suppliers > 0 || market.HasUnlimitedSupply;
        double left = Math.Max(0, longest - state.Waited);
        CustomerOutlook first = Until(spot, left, isSupplied);
        if (isSupplied || left == longest)
        {
            return first;
        }

        CustomerOutlook then = Until(spot, longest - left, isSupplied);
        double unsupplied = Math.Exp(-market.SupplierRate * left);
        double decayed = unsupplied * Math.Exp(-market.DecayRate * left);
        return new CustomerOutlook(
            first.Factor + (decayed * Math.Exp(-market.WorkingDiscount * left) * then.Factor),
            first.Decay + (decayed * then.Decay),
            first.Wait + (unsupplied * then.Wait),
            first.Served + (unsupplied * then.Served));
    }

    private CustomerOutlook Until(TablePoint spot, double deadline, bool isSupplied)
    {
        double factor = 0;
        double decay = 0;
        double wait = 0;
        double waiting = 1;
        for (int i = 0; i < means.Length && times[i] < deadline; i++)
        {
            double to = Math.Min(times[i + 1], deadline);
            double width = to - times[i];
            double still = double.Lerp(waiting, Math.Min(waiting, distribution.Waiting(i, spot)), width / (times[i + 1] - times[i]));
            (double meanFactor, double meanDecay) = to < times[i + 1] ? Means(times[i], to) : means[i];
            factor = factor + ((waiting - still) * meanFactor);
            decay = decay + ((waiting - still) * meanDecay);
            wait = wait + (width * (waiting + still) / 2);
            waiting = still;
        }

        double released = isSupplied ? 0 : Math.Min(waiting, Math.Exp(-market.SupplierRate * deadline));
        double atDeadline = (waiting - released) * Math.Exp(-market.DecayRate * deadline);
        return new CustomerOutlook(factor + (atDeadline * Math.Exp(-market.WorkingDiscount * deadline)), decay + atDeadline, wait, 1 - released);
    }

    private (double Factor, double Decay) Means(double from, double to)
    {
        double Mean(double rate) => Math.Exp(-rate * from) * -Elementary.ExpMinusOne(-rate * (to - from)) / (rate * (to - from));
        return (Mean(market.WorkingDiscount + market.DecayRate), Mean(market.DecayRate));
    }
}
