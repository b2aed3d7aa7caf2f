using Tarry.Numerics;

namespace Tarry.Workforce.Solving;

/// <summary>
/// Searches over the number of providers at work, whole or fractional. Nothing here assumes one peak or one feasible range.
/// </summary>
internal sealed class FleetSearch(WorkforceMarket market, bool fractional, CancellationToken cancellation)
{
    /// <summary>Not all can work where some would want unbounded pay.</summary>
    public double Most => double.IsFinite(market.ReservationWage.Max) ? market.Providers : market.Providers - (fractional ? 1e-6 : 1);

    /// <summary>
    /// The best number, by branch and bound; 0 if none has a positive objective.
    /// The bound must cover every number from its first argument to its second.
    /// </summary>
    public double Best(Func<double, double> objective, Func<double, double, double> bound)
    {
        double step = fractional ? Math.Min(1, market.Providers / 1024.0) : 1;
        (double At, double Value) best = (0, 0);
        PriorityQueue<(long First, long Last), double> open = new();
        double Count(long index) => Math.Min(index * step, Most);
        void Open(long first, long last)
        {
            if (first <= last)
            {
                open.Enqueue((first, last), -(first == last ? objective(Count(first)) : bound(Count(first), Count(last))));
            }
        }

        Open(1, (long)Math.Ceiling(Most / step));
        while (open.TryDequeue(out (long First, long Last) range, out double negated) && -negated > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            if (range.First == range.Last)
            {
                // Its own value beats every other range's bound.
                best = (Count(range.First), -negated);
                break;
            }

            long middle = (range.First + range.Last) / 2;
            Open(range.First, middle);
            Open(middle + 1, range.Last);
        }

        if (!fractional)
        {
            return best.At;
        }

        (double At, double Value) polished =
            Peaks.Climb(count => count == 0 ? 0 : objective(count), Math.Max(0, best.At - step), Math.Min(Most, best.At + step));
        return polished.Value > best.Value ? polished.At : best.At;
    }

    /// <summary>
    /// The largest number whose wage bill is covered by the pay that they bring in, which must never fall with their number.
    /// </summary>
    public double LargestPaid(Func<double, double> pay)
    {
        // No number between the one that today's pay could hire and today's own can be paid, so come down in such strides.
        double step = fractional ? 1.0 / (1 << 20) : 1;
        double count = Most;
        double unpaid = Most;
        for (double budget; count > 0 && !Covers(budget = pay(count), count);)
        {
            cancellation.ThrowIfCancellationRequested();
            (unpaid, count) = (count, Affordable(budget, count, step));
        }

        return fractional && count > 0 && count < unpaid
            ? Roots.Find(tried => Covers(pay(tried), tried) ? -1 : 1, (count, -1), (Math.Min(count + step, unpaid), 1))
            : count;
    }

    // The allowance lets a wage that was computed to hire so many, and then rounded in its last digit, hire them.
    private bool Covers(double budget, double count) => budget * (1 + 1e-12) >= market.WageBill(count);

    private double Affordable(double budget, double tooMany, double step)
    {
        long low = 0;
        long high = (long)Math.Ceiling(tooMany / step);
        while (high - low > 1)
        {
            long middle = (low + high) / 2;
            (low, high) = Covers(budget, middle * step) ? (middle, high) : (low, middle);
        }

        return low * step;
    }
}
