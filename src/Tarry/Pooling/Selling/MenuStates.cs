using Tarry.Pooling.Solving;

namespace Tarry.Pooling.Selling;

/// <summary>The places of one stage in a table: the grid's, up to a last one that lies at the threshold itself.</summary>
internal readonly record struct StageSpan(int Start, int Count, double Threshold)
{
    public int Last => Start + Count - 1;
}

/// <summary>A point between two neighbouring entries of a table.</summary>
internal readonly record struct TablePoint(int Index, double Across)
{
    public double In(double[] table) => Across == 0 ? table[Index] : table[Index] + (Across * (table[Index + 1] - table[Index]));

    public double In(float[] table) => Across == 0 ? table[Index] : table[Index] + (Across * (table[Index + 1] - table[Index]));
}

/// <summary>All states in which a vehicle waits, laid out in one array. Any table of a menu has this layout.</summary>
internal sealed class MenuStates
{
    private const int UsualCells = 128;
    private readonly DispatchPolicy policy;
    private readonly StageSpan[] runs;

    public MenuStates(DispatchPolicy policy, int mostStates)
    {
        this.policy = policy;
        runs = new StageSpan[(policy.Top + 1) * policy.Stages];
        int cells = Math.Clamp(mostStates / runs.Length, 12, Math.Max(UsualCells, policy.Grid.Cells / 3));
        Grid = new ValueGrid(policy.Grid.Range, cells, extended: policy.Top > 0);
        List<double> places = [];
        for (int i = 0; i < runs.Length; i++)
        {
            int start = places.Count;
            int riders = i % policy.Stages;
            double threshold = policy.Rule(i / policy.Stages, riders).Threshold;
            bool isEmpty = riders == 0 && policy.Seats is not null;
            places.AddRange(isEmpty ? [0] : Grid.Places.TakeWhile(place => place < threshold));
            if (double.IsFinite(threshold))
            {
                places.Add(threshold);
            }

            runs[i] = new StageSpan(start, places.Count - start, threshold);
        }

        Places = [.. places];
    }

    public ValueGrid Grid { get; }

    /// <summary>The collective value of each state.</summary>
    public double[] Places { get; }

    public StageSpan RunOf(int suppliers, int riders) =>
        runs[(Math.Min(suppliers, policy.Top) * policy.Stages) + Math.Min(riders, policy.Stages - 1)];

    public TablePoint Find(StageSpan run, double collectiveValue)
    {
        int index = run.Start + Grid.CellOf(collectiveValue);
        return index >= run.Last || collectiveValue >= Places[run.Last]
            ? new TablePoint(run.Last, 0)
            : new TablePoint(index, Math.Max(0, collectiveValue - Places[index]) / (Places[index + 1] - Places[index]));
    }
}
