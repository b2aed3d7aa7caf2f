using Tarry.Pooling.Solving;

namespace Tarry.Pooling.Selling;

/// <summary>An expectation over the rest of one trip's wait.</summary>
/// <param name="Discount">The rate at which later amounts count for less.</param>
/// <param name="Flow">What accrues per time unit in each state; null for nothing.</param>
/// <param name="ByRider">What is received if a newcomer makes the vehicle leave.</param>
/// <param name="BySupplier">What is received if a new supplier does.</param>
/// <param name="EndsOnJoining">Whether anybody's joining ends the count, with nothing received.</param>
internal readonly record struct Expectation(
    double Discount, double[]? Flow = null, double ByRider = 0, double BySupplier = 0, bool EndsOnJoining = false);

/// <summary>
/// How a market moves when everybody chooses from the menu. Waits, discount factors and profit are all expectations
/// over this chain, so a menu's promises allow for the menu's own coarseness. It serves one thread at a time.
/// </summary>
internal sealed class MenuChain
{
    private const int UsualStates = 600_000;
    private readonly PoolingMarket market;
    private readonly DispatchPolicy policy;
    private readonly double arrivals;

    // For each state: where each option's takers move it and how often, and the rates of those who leave at once or are refused.
    private readonly (TablePoint To, double Rate)[] moves;
    private readonly double[] leaving, refused;
    private readonly double[] constants, slopes, offsets, carries;
    private (double Rate, DecayStep[] Steps) cached = (0, []);

    public MenuChain(PoolingSolution solution, int mostStates = UsualStates)
    {
        market = solution.Market;
        policy = solution.Policy;
        States = new MenuStates(solution.Policy, mostStates);
        arrivals = market.ArrivalRate * solution.Table.Admitted.Share;
        int size = States.Places.Length;
        int longest = States.Grid.Places.Length + 1;
        moves = new (TablePoint, double)[size * market.MenuSize];
        leaving = new double[size];
        refused = new double[size];
        constants = new double[longest];
        slopes = new double[longest];
        offsets = new double[longest];
        carries = new double[longest];
        var bands = new Band[market.MenuSize];
        foreach ((int state, int suppliers, int riders) in All())
        {
            (int count, double atOnce) = Band.Split(solution, suppliers, riders, States.Places[state], bands);
            leaving[state] = market.ArrivalRate * solution.Table.At(atOnce).Share;
            refused[state] = arrivals - leaving[state];
            for (int band = count - 1; band >= 0; band--)
            {
                TablePoint to = States.Find(States.RunOf(suppliers, riders + 1), States.Places[state] + bands[band].Credit);
                moves[(state * market.MenuSize) + band] =
                    (policy.Seats is null && to.Index < state ? new TablePoint(state, 0) : to, market.ArrivalRate * bands[band].Share);
                refused[state] -= market.ArrivalRate * bands[band].Share;
            }
        }
    }

    public MenuStates States { get; }

    /// <summary>The rate of all events, refusals among them.</summary>
    public double EventRate => arrivals + market.SupplierEvents;

    /// <summary>A discount rate too small to matter, which keeps sums finite where a rider may wait for ever.</summary>
    public double Vanishing => 1e-13 * EventRate;

    public Expectation MeanWait => new(Vanishing, [.. States.Places.Select(_ => 1.0)]);

    public IEnumerable<(int State, int Suppliers, int Riders)> All() =>
        from suppliers in Enumerable.Range(0, policy.Top + 1)
        from riders in Enumerable.Range(0, policy.Stages)
        let run = States.RunOf(suppliers, riders)
        from state in Enumerable.Range(run.Start, run.Count)
        select (state, suppliers, riders);

    public double[] Expect(in Expectation wanted, double[]? into = null)
    {
        into ??= new double[States.Places.Length];
        for (int suppliers = policy.Top; suppliers >= 0; suppliers--)
        {
            ExpectAt(suppliers, wanted, into);
        }

        return into;
    }

    /// <summary>Fills one level of the table from the level above it.</summary>
    public void ExpectAt(int suppliers, in Expectation wanted, double[] table)
    {
        double rate = wanted.Discount + EventRate;
        if (cached.Rate != rate)
        {
            cached = (rate, DecayStep.Along(States.Grid.Places, rate, market.DecayRate));
        }

        for (int riders = policy.Stages - 1; riders >= 0; riders--)
        {
            StageSpan run = States.RunOf(suppliers, riders);
            Solve(run, suppliers < policy.Top ? States.RunOf(suppliers + 1, riders) : null, wanted, table);
        }
    }

    // Eliminates from the highest place down, keeping each entry as offset + carry × the entry below it. Without seats, arrivals
    // lead to higher places of the same run, so those are also kept, as constant + slope × the current entry.
    private void Solve(StageSpan run, StageSpan? above, in Expectation wanted, double[] table)
    {
        bool loops = policy.Seats is null && !wanted.EndsOnJoining;
        int last = run.Count - 1;
        constants[last] = 0;
        slopes[last] = 1;
        (double constant, double ofNext, double ofOwn) = Source(run, above, last, wanted, table, loops);
        for (int i = last; i > 0; i--)
        {
            double from = States.Places[run.Start + i - 1];
            double to = States.Places[run.Start + i];
            DecayStep step = i == last ? DecayStep.Across(from, to, cached.Rate, market.DecayRate) : cached.Steps[i];
            (double lower, ofNext, double lowerOfOwn) = Source(run, above, i - 1, wanted, table, loops);
            double known = (step.OfLower * lower) + (step.OfUpper * constant);
            if (above is { } next && from < next.Threshold && next.Threshold <= to)
            {
                // A new supplier's effect jumps inside this cell, where the step takes it to be linear.
                double beyond = (1 - Math.Pow(next.Threshold / to, cached.Rate / market.DecayRate)) / cached.Rate;
                known +=
                    market.SupplierEvents * (wanted.BySupplier - table[next.Last]) * (beyond - (next.Threshold < to ? step.OfUpper : 0));
            }

            double perPivot = 1 / (1 - (step.OfLower * ofNext) - (step.OfUpper * ofOwn));
            offsets[i] = known * perPivot;
            carries[i] = (step.Carried + (step.OfLower * lowerOfOwn)) * perPivot;
            constant = lower + (ofNext * offsets[i]);
            ofOwn = lowerOfOwn + (ofNext * carries[i]);
            if (loops)
            {
                Vectors.AddScaled(constants.AsSpan(i, run.Count - i), offsets[i], slopes.AsSpan(i));
                Vectors.Scale(slopes.AsSpan(i, run.Count - i), carries[i]);
                constants[i - 1] = 0;
                slopes[i - 1] = 1;
            }
        }

        table[run.Start] = constant / (cached.Rate - ofOwn);
        for (int i = 1; i <= last; i++)
        {
            table[run.Start + i] = offsets[i] + (carries[i] * table[run.Start + i - 1]);
        }
    }

    /// <summary>The rate of receipts at one place: a constant, and multiples of the next place's entry and of its own.</summary>
    private (double Constant, double OfNext, double OfOwn) Source(
        StageSpan run, StageSpan? above, int place, in Expectation wanted, double[] table, bool loops)
    {
        int state = run.Start + place;
        double constant = (wanted.Flow?[state] ?? 0) + (leaving[state] * wanted.ByRider);
        double ofNext = 0;
        double ofOwn = refused[state];
        double value = States.Places[state];
        if (above is { } next)
        {
            double then = wanted.BySupplier;
            if (value <= next.Threshold && next.Threshold > 0)
            {
                bool isOnBothGrids = place < run.Count - 1 && place < next.Count - 1;
                then = isOnBothGrids ? table[next.Start + place] : States.Find(next, value).In(table);
            }

            constant += market.SupplierEvents * then;
        }
        else
        {
            ofOwn += market.SupplierEvents;
        }

        foreach ((TablePoint to, double rate) in wanted.EndsOnJoining ? [] : moves.AsSpan(state * market.MenuSize, market.MenuSize))
        {
            if (rate == 0 || !loops)
            {
                constant += rate == 0 ? 0 : rate * to.In(table);
                continue;
            }

            int lower = to.Index - run.Start;
            double toUpper = rate * to.Across;
            double toLower = rate - toUpper;
            if (toUpper > 0)
            {
                constant = constant + (toUpper * constants[lower + 1]);
                ofNext = ofNext + (toUpper * slopes[lower + 1]);
            }

            if (lower == place)
            {
                ofOwn += toLower;
            }
            else
            {
                constant = constant + (toLower * constants[lower]);
                ofNext = ofNext + (toLower * slopes[lower]);
            }
        }

        return (constant, ofNext, ofOwn);
    }
}
