namespace Tarry.Timing.Solving;

/// <summary>
/// Long-run shares of each backlog under a policy, starting from none, and the plain averages per period that follow.
/// Under the paper's assumptions the menu's backlog takes at most five values, so no grid is needed.
/// </summary>
internal sealed class SteadyState
{
    private const int FirstSize = 128;
    private const int LargestSize = 1024;
    private const double GoodEnough = 2e-6;
    private const double Settled = 1e-13;
    private const int MostPushes = 400;

    // Keeping some probability in place at each push damps cycles.
    private const double Kept = 0.2;

    private SteadyState(ScaledMarket market, Func<double, double, PeriodOutcome> policy, int size, CancellationToken cancellation)
    {
        var states = new BacklogStates(market, size, (demand, backlog) => policy(demand, backlog).Deferred);
        Backlogs = states.Backlogs;
        IsExact = states.IsComplete;
        PeriodOutcome[][] periods = [.. Backlogs.Select(backlog => Array.ConvertAll(market.Demands, demand => policy(demand, backlog)))];
        BacklogMix[][] moves = Array.ConvertAll(periods, row => Array.ConvertAll(row, period => states.Locate(period.Deferred)));
        Shares = Push(moves, market.Probabilities, cancellation) ?? Eliminate(moves, market.Probabilities, cancellation);
        for (int state = 0; state < Shares.Length; state++)
        {
            for (int level = 0; level < market.Demands.Length; level++)
            {
                Average = Average.Plus(Shares[state] * market.Probabilities[level], periods[state][level]);
            }
        }
    }

    /// <summary>Rising.</summary>
    public double[] Backlogs { get; }

    public double[] Shares { get; }

    /// <summary>Whether the backlogs are all that can be reached, with no grid among them.</summary>
    public bool IsExact { get; }

    public PeriodOutcome Average { get; }

    /// <summary>How far the last doubling of the states moved profit and surplus, as a share of their sum.</summary>
    public double EstimatedError { get; private set; }

    public static SteadyState Of(ScaledMarket market, DeferralPolicy policy, CancellationToken cancellation)
    {
        var steady = new SteadyState(market, policy.Act, FirstSize, cancellation);
        return steady.IsExact ? steady : Refine(steady, size => new SteadyState(market, policy.Act, size, cancellation));
    }

    /// <summary>The surge policy has a grid of its own, which is refined along with the states.</summary>
    public static (SurgePolicy Policy, SteadyState Steady) OfSurge(ScaledMarket market, CancellationToken cancellation)
    {
        var policy = new SurgePolicy(market, FirstSize, cancellation);
        SteadyState steady = Refine(new SteadyState(market, policy.Act, FirstSize, cancellation), size =>
        {
            policy = new SurgePolicy(market, size, cancellation);
            return new SteadyState(market, policy.Act, size, cancellation);
        });
        return (policy, steady);
    }

    private static SteadyState Refine(SteadyState steady, Func<int, SteadyState> withSize)
    {
        for (int size = 2 * FirstSize; ; size *= 2)
        {
            PeriodOutcome coarse = steady.Average;
            steady = withSize(size);
            PeriodOutcome change = steady.Average.Plus(-1, coarse);
            double moved = Math.Max(Math.Abs(change.Profit), Math.Abs(change.ConsumerSurplus));
            steady.EstimatedError = moved > 0 ? moved / (steady.Average.Profit + steady.Average.ConsumerSurplus) : 0;
            if (steady.EstimatedError <= GoodEnough || size == LargestSize)
            {
                return steady;
            }
        }
    }

    // Null where the backlog wanders too slowly for this to settle.
    private static double[]? Push(BacklogMix[][] moves, double[] probabilities, CancellationToken cancellation)
    {
        double[] shares = new double[moves.Length];
        double[] next = new double[moves.Length];
        shares[0] = 1;
        for (int push = 0; push < MostPushes; push++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(next);
            for (int state = 0; state < shares.Length; state++)
            {
                next[state] += Kept * shares[state];
                Spread((1 - Kept) * shares[state], moves[state], probabilities, next);
            }

            double change = 0;
            for (int state = 0; state < shares.Length; state++)
            {
                change += Math.Abs(next[state] - shares[state]);
            }

            (shares, next) = (next, shares);
            if (change < Settled)
            {
                return shares;
            }
        }

        return null;
    }

    private static void Spread(double share, BacklogMix[] moves, double[] probabilities, double[] onto)
    {
        for (int level = 0; level < moves.Length; level++)
        {
            double moved = share * probabilities[level];
            double above = moved * moves[level].Share;
            onto[moves[level].Below] += moved - above;
            onto[moves[level].Above] += above;
        }
    }

    // The state reduction of Grassmann, Taksar and Heyman, which never subtracts. A slow backlog takes short steps,
    // so that most of the matrix is zero and is skipped.
    private static double[] Eliminate(BacklogMix[][] moves, double[] probabilities, CancellationToken cancellation)
    {
        const double Negligible = 1e-100;
        double[][] rows = Array.ConvertAll(moves, _ => new double[moves.Length]);
        for (int state = 0; state < moves.Length; state++)
        {
            Spread(1, moves[state], probabilities, rows[state]);
        }

        // A state that never leads lower is the lowest that lasts.
        int lowest = moves.Length - 1;
        for (; lowest > 0; lowest--)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] row = rows[lowest];
            double leaving = row.Take(lowest).Sum();
            if (leaving < Negligible)
            {
                break;
            }

            int first = Array.FindIndex(row, share => share > 0);
            foreach (double[] other in rows.AsSpan(0, lowest))
            {
                double through = other[lowest] /= leaving;
                for (int target = first; through > 0 && target < lowest; target++)
                {
                    other[target] += through * row[target];
                }
            }
        }

        double[] shares = new double[moves.Length];
        shares[lowest] = 1;
        for (int state = lowest + 1; state < shares.Length; state++)
        {
            for (int from = lowest; from < state; from++)
            {
                shares[state] += shares[from] * rows[from][state];
            }

            double total = 1 + shares[state];
            for (int from = lowest; from <= state; from++)
            {
                shares[from] /= total;
            }
        }

        return shares;
    }
}
