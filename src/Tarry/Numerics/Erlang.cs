using MathNet.Numerics;

namespace Tarry.Numerics;

/// <summary>The M/M/k queue for any real number of servers. The load is the arrival rate times the mean service time.</summary>
internal static class Erlang
{
    /// <summary>Erlang B, for a load that does not exceed the servers by much. It costs about √k steps and cannot overflow.</summary>
    public static double Blocking(double servers, double load)
    {
        if (load <= 0)
        {
            return servers > 0 ? 0 : 1;
        }

        // 1/B(k) = 1 + (k/a) / B(k − 1), unrolled until the terms stop counting or only a fraction of a server is left.
        double sum = 0;
        double term = 1;
        double left = servers;
        double perLoad = 1 / load;
        for (; left >= 4; left -= 4)
        {
            // Four steps at once, so that each waits for one product before it and not for four.
            double first = left * perLoad;
            double second = (left - 1) * perLoad;
            double third = (left - 2) * perLoad;
            double fourth = (left - 3) * perLoad;
            double two = first * second;
            sum += term * (1 + first + (two * (1 + third)));
            term *= two * (third * fourth);
            if (term < 1e-17 * sum || sum > 1e100)
            {
                return sum > 1e100 ? 0 : 1 / sum;
            }
        }

        for (; left >= 1; left--)
        {
            sum += term;
            term *= left * perLoad;
            if (term < 1e-17 * sum || sum > 1e100)
            {
                return sum > 1e100 ? 0 : 1 / sum;
            }
        }

        return 1 / (sum + (term * (left == 0 ? 1 : InverseBlockingOfFraction(left, load))));
    }

    /// <summary>Erlang C: the chance of having to wait.</summary>
    public static double Waiting(double servers, double load)
    {
        if (load >= servers)
        {
            return 1;
        }

        double blocking = Blocking(servers, load);
        return blocking * servers / (servers - (load * (1 - blocking)));
    }

    /// <summary>The mean number waiting; infinite from full load up.</summary>
    public static double QueueLength(double servers, double load) => QueueLengthAndSlope(servers, load).Length;

    /// <summary>The mean number waiting, and its derivative in the load.</summary>
    public static (double Length, double Slope) QueueLengthAndSlope(double servers, double load)
    {
        if (load <= 0 || load >= servers)
        {
            return load <= 0 ? (0, 0) : (double.PositiveInfinity, double.PositiveInfinity);
        }

        double blocking = Blocking(servers, load);
        double spare = servers - load;
        double divisor = spare + (load * blocking);
        double length = blocking * servers * load / (spare * divisor);

        // The logarithmic derivative of each factor, with dB/da = B (k/a − 1 + B).
        double ofBlocking = divisor / load;
        double ofDivisor = (blocking - 1 + (blocking * divisor)) / divisor;
        return (length, length * (ofBlocking + (1 / load) + (1 / spare) - ofDivisor));
    }

    // 1/B(x) = e^a a^(−x) Γ(x + 1, a). In Legendre's continued fraction for Γ the exponentials cancel; its error after n terms is about
    // e^(−4√(na)).
    private static double InverseBlockingOfFraction(double servers, double load)
    {
        if (load < 2)
        {
            return Math.Exp(load - (servers * Math.Log(load))) * SpecialFunctions.GammaUpperIncomplete(servers + 1, load);
        }

        // The tail is kept as a fraction, which spares each term a division. Its parts are in units of the load, so they cannot overflow.
        double top = 0;
        double bottom = 1;
        double perLoad = 1 / load;
        for (int term = 6 + (int)(100 * perLoad); term > 0; term--)
        {
            (top, bottom) =
                (term * (term - 1 - servers) * perLoad * perLoad * bottom, ((1 + (((2 * term) - servers) * perLoad)) * bottom) - top);
        }

        return 1 / (1 - (servers * perLoad) - (top / bottom));
    }
}
