using Tarry.Numerics;
using Tarry.Pooling;

namespace Tarry.Tests.Pooling;

/// <summary>
/// Value iteration on Bellman's equation with seats, by plain sums over arrival times and valuations. It shares no code with the
/// solver.
/// </summary>
internal static class BruteForce
{
    private const int Suppliers = 7, Points = 101, Times = 48, Types = 48;

    /// <summary>V(m, nobody waiting), for valuations so bounded that the seats hold every collective value.</summary>
    public static double[] EmptyValues(PoolingMarket market, int sweeps)
    {
        int seats = market.Seats.Value;
        double events = market.ArrivalRate + market.SupplierRate, rate = events + market.DiscountRate, top = seats * market.Valuation.Max;
        double[] places = Grid.Even(0, top, Points);
        double[] decays = [.. Enumerable.Range(0, Times).Select(i => Math.Pow((i + 0.5) / Times, market.DecayRate / rate))];
        double[] types = [.. Enumerable.Range(0, Types).Select(i => market.Valuation.VirtualValue(market.Valuation.Quantile((i + 0.5) / Types)))];
        double[][][] values =
            [.. Enumerable.Range(0, Suppliers + 1).Select(_ => Enumerable.Range(0, seats + 1).Select(_ => new double[Points]).ToArray())];
        double At(double[] table, double value)
        {
            int cell = Math.Min((int)(value / top * (Points - 1)), Points - 2);
            return double.Lerp(table[cell], table[cell + 1], (value / top * (Points - 1)) - cell);
        }

        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            for (int suppliers = Suppliers; suppliers >= 0; suppliers--)
            {
                for (int riders = seats; riders >= 0; riders--)
                {
                    double[] own = values[suppliers][riders], atEvent = new double[Points];
                    int used = 1 + (int)Math.Ceiling((Points - 1.0) * riders / seats);
                    for (int i = 0; i < used; i++)
                    {
                        double arrival = 0;
                        foreach (double type in types)
                        {
                            arrival += (
                                riders < seats && type > 0 ? Math.Max(own[i], At(values[suppliers][riders + 1], places[i] + type)) : own[i]) / Types;
                        }

                        atEvent[i] =
                            ((market.ArrivalRate * arrival) + (market.SupplierRate * values[Math.Min(suppliers + 1, Suppliers)][riders][i])) / rate;
                    }

                    for (int i = 0; i < used; i++)
                    {
                        double waiting = 0;
                        foreach (double decay in decays)
                        {
                            waiting += At(atEvent, decay * places[i]) / Times;
                        }

                        own[i] = suppliers > 0 && riders > 0 ? Math.Max(waiting, places[i] - market.ServiceCost + values[suppliers - 1][0][0]) : waiting;
                    }
                }
            }
        }

        return [.. values.Select(level => level[0][0])];
    }
}
