using Tarry.Numerics;

namespace Tarry.Timing.Solving;

/// <summary>A backlog as a mix of two neighbouring states that keeps its mean.</summary>
/// <param name="Below">The lower state.</param>
/// <param name="Above">The upper state; the same one where the backlog is a state.</param>
/// <param name="Share">The upper state's weight.</param>
internal readonly record struct BacklogMix(int Below, int Above, double Share)
{
    public double Of(double[] values) => values[Below] + (Share * (values[Above] - values[Below]));
}

/// <summary>
/// The backlogs that can be reached from none. Where they are too many, these are the likeliest of them, exactly,
/// and a grid among which the rest are shared out.
/// </summary>
internal sealed class BacklogStates
{
    private const double Apart = 1e-11;

    /// <param name="market">The market.</param>
    /// <param name="size">How many exact backlogs to keep, and how many grid points to add if there are more.</param>
    /// <param name="moves">The next backlog for a demand and a backlog, under each action.</param>
    public BacklogStates(ScaledMarket market, int size, params Func<double, double, double>[] moves)
    {
        Dictionary<double, double> found = [];
        var frontier = new PriorityQueue<double, double>([(0.0, -1.0)]);
        double lowest = double.PositiveInfinity;
        double highest = 0;
        while (found.Count < size && frontier.TryDequeue(out double backlog, out double unlikelihood))
        {
            if (!found.TryAdd(Math.Round(backlog / Apart), backlog))
            {
                continue;
            }

            for (int level = 0; level < market.Demands.Length; level++)
            {
                foreach (Func<double, double, double> move in moves)
                {
                    double next = move(market.Demands[level], backlog);
                    lowest = Math.Min(lowest, next);
                    highest = Math.Max(highest, next);
                    if (!found.ContainsKey(Math.Round(next / Apart)))
                    {
                        frontier.Enqueue(next, unlikelihood * market.Probabilities[level]);
                    }
                }
            }
        }

        IsComplete = frontier.Count == 0;
        if (!IsComplete)
        {
            // Little depends on the size of a backlog far above capacity, so the grid thins out there.
            highest = Math.Max(highest, moves.Max(move => market.Demands.Max(demand => move(demand, market.Patient(market.Demands[^1])))));
            foreach (double backlog in Grid.Even(lowest / (1 + lowest), highest / (1 + highest), size).Select(place => place / (1 - place)))
            {
                found.TryAdd(Math.Round(backlog / Apart), backlog);
            }
        }

        Backlogs = [.. found.Values.Order()];
    }

    /// <summary>Rising from 0.</summary>
    public double[] Backlogs { get; }

    /// <summary>Whether every backlog that can be reached is a state.</summary>
    public bool IsComplete { get; }

    public BacklogMix Locate(double backlog)
    {
        int below = Grid.Floor(Backlogs, backlog + Apart);
        return below == Backlogs.Length - 1 || backlog <= Backlogs[below] + Apart
            ? new BacklogMix(below, below, 0)
            : new BacklogMix(below, below + 1, (backlog - Backlogs[below]) / (Backlogs[below + 1] - Backlogs[below]));
    }
}
