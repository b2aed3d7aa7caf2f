namespace Tarry.Pooling.Solving;

/// <summary>Whom to admit and when to leave, in every state. Counts beyond the tables follow the last rule.</summary>
internal sealed class DispatchPolicy
{
    private readonly StageRule[][] rules;

    public DispatchPolicy(ValueGrid grid, StageRule[][] rules, int? seats)
    {
        Grid = grid;
        this.rules = rules;
        Seats = seats;

        // Theorem 3: thresholds never rise with suppliers. A rise within one cell is the interpolation's doing.
        for (int level = 1; level < rules.Length; level++)
        {
            for (int stage = 0; stage < Stages; stage++)
            {
                double below = rules[level - 1][stage].Threshold;
                double rise = rules[level][stage].Threshold - below;
                if (rise > 0 && rise < grid.Range / grid.Cells)
                {
                    rules[level][stage] = rules[level][stage] with { Threshold = below };
                }
            }
        }

        HighestThreshold = rules.SelectMany(level => level).Select(rule => rule.Threshold).Where(double.IsFinite).Max();
    }

    public ValueGrid Grid { get; }

    /// <summary>Null where there is no limit, or one so high that it changes no result.</summary>
    public int? Seats { get; }

    /// <summary>The highest number of suppliers that is told apart; 0 where supply is unlimited.</summary>
    public int Top => rules.Length - 1;

    public int Stages => rules[0].Length;

    public double HighestThreshold { get; }

    public StageRule Rule(int suppliers, int riders) => rules[Math.Min(suppliers, Top)][Math.Min(riders, Stages - 1)];

    /// <summary>The virtual values of a newcomer from which she is admitted, and from which the vehicle leaves with her at once.</summary>
    public (double Admitted, double AtOnce) Cutoffs(int suppliers, int waiting, double collectiveValue)
    {
        double admitted = Grid.Interpolate(Rule(suppliers, waiting).Cutoffs, collectiveValue);
        return (admitted, Math.Max(admitted, Rule(suppliers, waiting + 1).Threshold - collectiveValue));
    }

    /// <summary>About the most that so many riders are ever worth together. A threshold above it is never reached.</summary>
    public double MostValue(VirtualValueTable table, int riders)
    {
        double cutoff = Cutoffs(suppliers: 1, waiting: 0, collectiveValue: 0).Admitted;
        Tail admitted = table.At(cutoff);
        double excess = admitted.Share > 0 ? admitted.Excess / admitted.Share : 0;
        return Math.Min(riders * table.Top, (riders * (cutoff + excess)) + (5 * Math.Sqrt(riders) * excess));
    }

    /// <summary>b* for those who wait, which at the threshold is its limit from below.</summary>
    public double WaitingFactor(StageRule rule, double collectiveValue) => Grid.Interpolate(rule.Factors, collectiveValue);
}
