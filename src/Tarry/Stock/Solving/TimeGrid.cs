using Tarry.Numerics;

namespace Tarry.Stock.Solving;

/// <summary>The solver's times: close together while the seller learns, and before the deadline and each change of the market.</summary>
internal static class TimeGrid
{
    /// <summary>Without a deadline the march starts where money is discounted by e^−12.</summary>
    private const double DiscountedAway = 12;
    private const double StepsPerChange = 4;
    private const double MeshStep = 1.0 / 8;
    private const int MostMeshPoints = 400_000;

    /// <summary>Rising from 0, with every change of the market among them; null if there would be too many.</summary>
    public static double[]? Of(StockMarket market, double fineness)
    {
        double horizon = market.Deadline ?? (market.LastChange + (market.IsRateUnknown ? DiscountedAway / market.DiscountRate : 0));
        List<double> times = [0];
        foreach (double end in market.Changes.Append(horizon).Where(end => end > times[^1]))
        {
            double start = times[^1];
            if (Mesh(Speed(market, start, end, horizon), start, end) is not var (mesh, change))
            {
                return null;
            }

            // The same mesh at every fineness makes the grids nest, which extrapolation relies on.
            int steps = (int)(2 * fineness * Math.Max(2, Math.Ceiling(change[^1] * StepsPerChange / 2)));
            times.AddRange(Enumerable.Range(1, steps - 1).Select(step => Grid.Interpolate(change, mesh, change[^1] * step / steps)));
            times.Add(end);
        }

        return [.. times.Distinct()];
    }

    // How much the solution changes per time unit. With s to go, about min(rate × s, units) sales remain, give or take their root.
    // Sales are counted in exposure, so that steps shorten where the booking curve is high.
    private static Func<double, double> Speed(StockMarket market, double start, double end, double horizon)
    {
        Arrivals arrivals = market.Arrivals;
        BookingCurve curve = arrivals.Curve;
        int phase = market.PhaseAt(start);
        double weight = curve.WeightAt(start);
        double? abruptEnd = phase + 1 < market.Phases ? market.StartOf(phase + 1) : market.Deadline;
        abruptEnd ??= end <= market.LastChange ? end : null;

        double brisk = arrivals.Rates.Count > 0 ? arrivals.Rates[^1] : arrivals.Prior.ExpectedRate(0, 2);
        double selling = brisk * market.ScoringIn(phase).Share(0);
        double lastExposure = curve.Exposure(abruptEnd ?? horizon);
        double layer = Math.Max(1 / (selling + (market.DiscountRate / weight)), 1e-9 * lastExposure);
        bool curveTurns = market.DiscountRate > 0 && end < abruptEnd;
        return time =>
        {
            double exposure = curve.Exposure(time);
            double left = lastExposure - exposure;
            double sales = abruptEnd is null
                ? 1 / (exposure + layer) / 2
                : Math.Sqrt(1 + Math.Min(selling * left, market.Units)) / (left + layer);
            double turning = curveTurns ? 0.5 / (end - time + (layer / weight)) : 0;
            return arrivals.LearningSpeed(time, market.Units, market.DiscountRate) + (weight * sales) + turning;
        };
    }

    private static (double[] Times, double[] Change)? Mesh(Func<double, double> speed, double start, double end)
    {
        List<double> times = [start];
        List<double> change = [0];
        while (times[^1] < end)
        {
            double time = times[^1];
            double pace = speed(time) + (1 / (end - start));
            double next = Math.Min(end, Math.Max(time + (MeshStep / pace), Math.BitIncrement(time)));
            if (times.Count == MostMeshPoints || !double.IsFinite(next))
            {
                return null;
            }

            times.Add(next);
            change.Add(change[^1] + ((next - time) * pace));
        }

        return ([.. times], [.. change]);
    }
}
