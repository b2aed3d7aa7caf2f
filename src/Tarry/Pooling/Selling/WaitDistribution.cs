namespace Tarry.Pooling.Selling;

/// <summary>
/// The chance of still waiting after each time, from every state, by implicit second-order steps that grow with the time.
/// </summary>
internal sealed class WaitDistribution
{
    /// <summary>It takes some hundred passes over its states, so it has fewer than other tables may.</summary>
    public const int MostStates = 80_000;

    private const double LongShare = 0.1;
    private const double Growth = 0.07;
    private const int MostSteps = 400;
    private readonly List<(double Time, float[] Waiting)> kept = [];

    /// <param name="chain">The market.</param>
    /// <param name="horizon">The longest wait, up to which whole distributions are kept; null for none.</param>
    public WaitDistribution(MenuChain chain, double? horizon)
    {
        States = chain.States;
        int size = States.Places.Length;
        int unknown = size;
        double[] older = new double[size];
        double[] old = new double[size];
        double[] flow = new double[size];
        Array.Fill(old, 1);
        LongWaits = new double[size];
        double time = 0;
        double step = 0;
        double first = Math.Min(0.02 / chain.EventRate, (horizon ?? double.MaxValue) / 20);
        for (int count = 0; count < MostSteps && (horizon is null ? unknown > 0 : time < horizon && old.Max() > 1e-7); count++)
        {
            double next = Math.Max(first, Growth * time);
            double ratio = count == 0 ? 0 : next / step;
            for (int i = 0; i < size; i++)
            {
                flow[i] = (((1 + ratio) * old[i]) - (ratio * ratio / (1 + ratio) * older[i])) / next;
            }

            double[] now = chain.Expect(new Expectation((1 + (2 * ratio)) / (1 + ratio) / next, flow), older);
            for (int i = 0; i < size; i++)
            {
                if (LongWaits[i] == 0 && now[i] <= LongShare)
                {
                    LongWaits[i] = time + (next * (old[i] - LongShare) / (old[i] - now[i]));
                    unknown--;
                }
            }

            older = old;
            old = now;
            step = next;
            time = time + next;
            if (horizon is not null)
            {
                kept.Add((time, Array.ConvertAll(now, share => (float)Math.Clamp(share, 0, 1))));
            }
        }

        double unreached = horizon is null || time < horizon ? double.MaxValue / 4 : time;
        LongWaits = Array.ConvertAll(LongWaits, wait => wait == 0 ? unreached : wait);
    }

    public MenuStates States { get; }

    /// <summary>The wait that nine in ten do not exceed, in each state; huge where it was never reached.</summary>
    public double[] LongWaits { get; }

    /// <summary>The times at which whole distributions were kept.</summary>
    public IEnumerable<double> Times => kept.Select(snapshot => snapshot.Time);

    /// <summary>The chance of still waiting at the kept time of this index.</summary>
    public double Waiting(int index, TablePoint spot) => spot.In(kept[index].Waiting);
}
