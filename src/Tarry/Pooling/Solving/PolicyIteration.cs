namespace Tarry.Pooling.Solving;

/// <summary>
/// What an empty market is worth with each number of suppliers, kept as differences so that a tiny discount rate costs no digits.
/// </summary>
/// <param name="Rate">r·V(0, empty).</param>
/// <param name="Worths">V(m, empty) − V(m − 1, empty); element 0 is 0. Its length fixes the number of levels.</param>
internal sealed record EmptyValues(double Rate, double[] Worths)
{
    /// <summary>A first guess for more levels, stretched from this one.</summary>
    public EmptyValues Stretched(int top) => this with
    {
        Worths = [.. Enumerable.Range(0, top + 1)
            .Select(level => Worths[Math.Min(level, Math.Max(Worths.Length / 2, level * (Worths.Length - 1) / top))])],
    };
}

/// <summary>The solution on one grid.</summary>
internal sealed record GridSolution(DispatchPolicy Policy, EmptyValues Values, bool Converged);

/// <summary>
/// Policy iteration over whole trips. Given what an empty market is worth, one sweep down the levels finds the best rules
/// for a trip; evaluating those rules exactly is Newton's step, since each level sees the one below through a single number.
/// </summary>
internal sealed class PolicyIteration(PoolingMarket market, VirtualValueTable table, CancellationToken cancellation)
{
    private const int MostSweeps = 200;

    /// <summary>Sweeps so far, on all grids.</summary>
    public int Sweeps { get; private set; }

    /// <summary>A profit rate below this is rounding error.</summary>
    public double NegligibleRate => 1e-9 * market.ArrivalRate * table.Admitted.Excess;

    /// <summary>Iterates until a step moves nothing by more than the tolerance, as a share.</summary>
    public GridSolution Solve(double range, int cells, int? seats, EmptyValues values, double tolerance)
    {
        var grid = new ValueGrid(range, cells, extended: !market.HasUnlimitedSupply);
        ILevelSolver levels = seats is { } limit ? new SeatedLevels(market, table, grid, limit) : new BottomlessLevels(market, table, grid);
        Premium[] Buffers() => [.. Enumerable.Range(0, levels.Stages).Select(_ => new Premium(grid.Places.Length))];
        Premium[] above = Buffers();
        Premium[] own = Buffers();
        var rules = new StageRule[values.Worths.Length][];
        bool converged = false;
        for (int sweep = 0; sweep < MostSweeps && !converged; sweep++, Sweeps++)
        {
            EmptyValues next = Sweep(levels, values, above, own, rules);
            double rounding = 1e-14 * Math.Abs(next.Rate) / market.WorkingDiscount;
            converged = Math.Abs(next.Rate - values.Rate) <= tolerance * Math.Max(next.Rate, NegligibleRate / 1e-3)
                && next.Worths.Zip(values.Worths)
                .All(pair => Math.Abs(pair.First - pair.Second) <= (tolerance * (table.Scale + pair.First)) + rounding);
            values = next;
        }

        return new GridSolution(new DispatchPolicy(grid, rules, seats), values, converged);
    }

    private EmptyValues Sweep(ILevelSolver levels, EmptyValues values, Premium[] above, Premium[] own, StageRule[][] rules)
    {
        double discount = market.WorkingDiscount;
        double cost = market.ServiceCost;
        int top = values.Worths.Length - 1;
        double[] worths = [.. values.Worths];
        double[] ratesBelow = new double[top + 1];
        ratesBelow[0] = values.Rate;
        for (int level = 1; level <= top; level++)
        {
            ratesBelow[level] = ratesBelow[level - 1] + (discount * worths[level - 1]);
        }

        // Down: the step in each level's worth, as Shift + ByRate × the step in the rate below it.
        var responses = new (double Shift, double ByRate)[top + 1];
        double rateStep = 0;
        for (int level = top; level >= 0; level--)
        {
            cancellation.ThrowIfCancellationRequested();
            rules[level] = levels.Solve(Equation(level, top, ratesBelow[level], worths[level]), above, own);
            Dual empty = own[0].Values[0];
            double residual = empty.Value + empty.Shift - cost - worths[level];
            if (level == 0)
            {
                rateStep = -residual / empty.ByRate;
                break;
            }

            responses[level] = (residual / (1 - empty.ByWorth), empty.ByRate / (1 - empty.ByWorth));
            Eliminate(own, responses[level].Shift, responses[level].ByRate);
            (above, own) = (own, above);
        }

        double rate = values.Rate + rateStep;
        for (int level = 1; level <= top; level++)
        {
            double step = responses[level].Shift + (responses[level].ByRate * rateStep);
            worths[level] += step;
            rateStep += discount * step;
        }

        return new EmptyValues(rate, worths);
    }

    // The top level keeps its suppliers as events that change nothing. Dropping them would give it a discretisation error
    // of its own, which a small discount rate magnifies.
    private Level Equation(int level, int top, double rateBelow, double worth)
    {
        double supply = market.SupplierEvents;
        double fading = market.WorkingDiscount + market.DecayRate;
        double climb = level < top ? supply : 0;
        bool canLeave = level > 0 || market.HasUnlimitedSupply;
        var constant = new Dual((market.WorkingDiscount * market.ServiceCost) - rateBelow + (climb * worth), byRate: -1, byWorth: climb);
        return new Level(constant, canLeave ? fading : 0, canLeave ? 1 : supply / (supply + fading), climb, supply - climb, canLeave);
    }

    // Restates the premiums in the unknowns of the level below.
    private void Eliminate(Premium[] premiums, double shift, double byRate)
    {
        foreach (Premium premium in premiums)
        {
            foreach (ref Dual value in premium.Values.AsSpan(0, premium.Count))
            {
                double total = value.ByRate + (value.ByWorth * byRate);
                value = new Dual(value.Value, value.Shift + (value.ByWorth * shift), total, market.WorkingDiscount * total);
            }
        }
    }
}
