using Tarry.Numerics;

namespace Tarry.Stock.Solving;

/// <summary>The solver's times: close together while the seller learns, and before the deadline and each change of valuations.</summary>
internal static class TimeGrid
{
    /// <summary>Without a deadline the march starts where money is discounted by e^−12.</summary>
    private const double DiscountedAway = 12;
    private const double StepsPerChange = 4;
    private const double MeshStep = 1.0 / 8;
    private const int MostMeshPoints = 400_000;

    /// <summary>Rising from 0, with the start of every phase among them; null if there would be too many.</summary>
    public static double[]? Of(StockMarket market, double fineness)
    {
        double lastStart = market.StartOf(market.Phases - 1);
        double horizon = market.Deadline ?? (lastStart + (market.Arrivals.Rates.Count == 1 ? 0 : DiscountedAway / market.DiscountRate));
        List<double> times = [0];
        for (int phase = 0; phase < market.Phases && times[^1] < horizon; phase++)
        {
            double start = times[^1], end = phase + 1 < market.Phases ? market.StartOf(phase + 1) : horizon;
            if (Mesh(Speed(market, phase, end), start, end) is not var (mesh, change))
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
    private static Func<double, double> Speed(StockMarket market, int phase, double end)
    {
        Arrivals arrivals = market.Arrivals;
        bool endsAbruptly = market.Deadline is not null || phase + 1 < market.Phases;
        double brisk = arrivals.Rates.Count > 0 ? arrivals.Rates[^1] : arrivals.ExpectedRate(0, 2);
        double selling = brisk * market.ScoringIn(phase).Share(0), layer = Math.Max(1 / (selling + market.DiscountRate), 1e-9 * end);
        return time => arrivals.LearningSpeed(time, market.Units, market.DiscountRate) + (endsAbruptly
            ? Math.Sqrt(1 + Math.Min(selling * (end - time), market.Units)) / (end - time + layer)
            : 1 / (time + layer) / 2);
    }

    private static (double[] Times, double[] Change)? Mesh(Func<double, double> speed, double start, double end)
    {
        List<double> times = [start], change = [0];
        while (times[^1] < end)
        {
            double time = times[^1], pace = speed(time) + (1 / (end - start)), next = Math.Min(end, Math.Max(time + (MeshStep / pace), Math.BitIncrement(time)));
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
