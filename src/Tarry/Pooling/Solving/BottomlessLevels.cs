namespace Tarry.Pooling.Solving;

/// <summary>
/// The paper's model, in which everybody with a positive virtual value is admitted. Arrivals move Φ up and decay moves it down
/// by one cell, so a level's matrix is Hessenberg, and the same for every level: it is factored once. Substituting back from
/// the top while keeping premiums at 0 or above (Brennan and Schwartz) then finds the best threshold in the same pass.
/// </summary>
internal sealed class BottomlessLevels : ILevelSolver
{
    private readonly ValueGrid grid;
    private readonly DecayStep[] steps;
    private readonly double arrivingValue;
    private readonly Factored top, lower;
    private readonly Dual[] eliminated;

    public BottomlessLevels(PoolingMarket market, VirtualValueTable table, ValueGrid grid)
    {
        this.grid = grid;
        double arrivals = market.ArrivalRate;
        double admitted = table.Admitted.Share;
        steps = DecayStep.Along(grid.Places, market.WorkingDiscount + (arrivals * admitted) + market.SupplierEvents, market.DecayRate);
        arrivingValue = arrivals * table.Admitted.Excess;
        eliminated = new Dual[grid.Places.Length];

        // The rate of landing on each place's hat function. Whatever lands beyond the grid counts for its last place.
        double[][] jumps = [.. grid.Reach(table).Select(reach =>
        {
            double[] rates = new double[reach.Length + 1];
            double passing = admitted;
            for (int i = 0; i < reach.Length; passing = reach[i++])
            {
                rates[i] = arrivals * (passing - reach[i]);
            }

            rates[^1] = arrivals * passing;
            return rates;
        })];
        top = new Factored(jumps, steps, market.SupplierEvents, grid.Cells);
        lower = market.HasUnlimitedSupply ? top : new Factored(jumps, steps, 0, grid.Places.Length);
    }

    public int Stages => 1;

    public StageRule[] Solve(in Level level, Premium[] above, Premium[] own)
    {
        Factored matrix = level.Stay > 0 ? top : lower;
        int count = level.CanLeave ? grid.Cells : grid.Places.Length;
        Dual[] values = own[0].Values;
        Dual[] upper = above[0].Values;
        Dual previous = default;
        Dual carried = default;
        for (int i = 0; i < count; i++)
        {
            Dual source = level.Source(grid.Places[i], upper[i]) + (level.Slope * arrivingValue);
            eliminated[i] =
                carried = matrix.PerPivot[i] * ((steps[i].OfLower * previous) + (steps[i].OfUpper * source) + (matrix.Below[i] * carried));
            previous = source;
        }

        // Place 0 is also the empty market, which cannot leave.
        double beyond = 0;
        while (level.CanLeave && count > 1 && eliminated[count - 1].Value <= 0)
        {
            beyond = eliminated[--count].Value;
        }

        own[0].EndAt(count);
        for (int i = count - 1; i >= 0; i--)
        {
            values[i] = eliminated[i] + Dual.Dot(matrix.Above[i], values.AsSpan(i + 1, count - i - 1));
        }

        return [StageRule.From(grid, level, own[0], beyond, steps)];
    }

    /// <summary>
    /// After elimination, D(i) = eliminated(i) + Σ Above(i, j)·D(i + 1 + j). Any leading block is the factor of a lower threshold.
    /// </summary>
    private sealed class Factored
    {
        public Factored(double[][] jumps, DecayStep[] steps, double stay, int size)
        {
            Above = new double[size][];
            Below = new double[size];
            PerPivot = new double[size];
            double[] row = new double[size + 1];
            for (int i = 0; i < size; i++)
            {
                int length =
                    Math.Min(size - i, Math.Max(jumps[i].Length, i == 0 ? 0 : Math.Max(jumps[i - 1].Length - 1, Above[i - 1].Length)));
                Span<double> weights = row.AsSpan(0, length);
                weights.Clear();
                Vectors.AddScaled(weights, steps[i].OfUpper, jumps[i]);
                weights[0] += steps[i].OfUpper * stay;
                if (i > 0)
                {
                    Below[i] = steps[i].Carried + (steps[i].OfLower * (jumps[i - 1][0] + stay));
                    Vectors.AddScaled(weights, steps[i].OfLower, jumps[i - 1].AsSpan(1));
                    Vectors.AddScaled(weights, Below[i], Above[i - 1]);
                }

                PerPivot[i] = 1 / (1 - weights[0]);
                Above[i] = new double[length - 1];
                Vectors.AddScaled(Above[i], PerPivot[i], weights[1..]);
            }
        }

        public double[][] Above { get; }

        public double[] Below { get; }

        public double[] PerPivot { get; }
    }
}
