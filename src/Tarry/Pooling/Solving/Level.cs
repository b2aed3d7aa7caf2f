namespace Tarry.Pooling.Solving;

/// <summary>
/// The equation of one number of suppliers m, in D = V − (Slope·Φ − c + V(m − 1, empty)), the premium of waiting over leaving now:
/// (r + λ′ + μ)D + δΦ·D′ = Source + arrivals. D stays of the order of one fare however small the discount rate.
/// </summary>
/// <param name="Constant">The part of the source that does not depend on Φ.</param>
/// <param name="Loss">The rate at which Slope·Φ is lost, per unit of Φ.</param>
/// <param name="Slope">1, or without a supplier the discount factor until the next one.</param>
/// <param name="Climb">The rate of moving to the level above.</param>
/// <param name="Stay">The rate of suppliers who are turned away, at the top level.</param>
/// <param name="CanLeave">Whether there is a supplier.</param>
internal readonly record struct Level(Dual Constant, double Loss, double Slope, double Climb, double Stay, bool CanLeave)
{
    public Dual Source(double place, Dual above) => Constant + (Climb * above) + (-Loss * place);
}

/// <summary>The premium of waiting at each place, for one number of suppliers and one of riders.</summary>
internal sealed class Premium(int places)
{
    /// <summary>0 from <see cref="Count"/> on.</summary>
    public Dual[] Values { get; } = new Dual[places];

    /// <summary>At how many places, from the lowest, waiting is best.</summary>
    public int Count { get; private set; }

    public void EndAt(int count)
    {
        Values.AsSpan(count, Math.Max(0, Count - count)).Clear();
        Count = count;
    }
}

/// <summary>Finds the best decisions of one level, given the level above and what an empty market is worth.</summary>
internal interface ILevelSolver
{
    /// <summary>How many counts of waiting riders are told apart.</summary>
    int Stages { get; }

    /// <summary>Fills <paramref name="own"/>, and returns the rule for each stage.</summary>
    StageRule[] Solve(in Level level, Premium[] above, Premium[] own);
}
