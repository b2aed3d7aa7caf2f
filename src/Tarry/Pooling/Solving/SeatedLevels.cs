namespace Tarry.Pooling.Solving;

/// <summary>
/// The model with a seat limit. Until the vehicle leaves, the count of riders only rises, so stages are solved from the full one
/// down, each from Φ = 0 up. A newcomer gets a seat if the next stage, with her virtual value added, is worth more than this one.
/// </summary>
internal sealed class SeatedLevels(PoolingMarket market, VirtualValueTable table, ValueGrid grid, int seats) : ILevelSolver
{
    private const int MostTurns = 60;

    // The value's error is of second order in the cutoff's.
    private readonly double settled = 1e-6 * table.Scale;
    private readonly double[] places = grid.Places;
    private readonly double[][] reach = grid.Reach(table);
    private readonly Dual[] rises = new Dual[grid.Places.Length];
    private readonly double[] cutoffs = new double[grid.Places.Length];
    private readonly DecayStep[] steps =
        DecayStep.Along(
            grid.Places, market.WorkingDiscount + (market.ArrivalRate * table.Admitted.Share) + market.SupplierEvents, market.DecayRate);

    public int Stages => seats + 1;

    public StageRule[] Solve(in Level level, Premium[] above, Premium[] own)
    {
        var rules = new StageRule[Stages];
        for (int riders = seats; riders >= 0; riders--)
        {
            if (riders == seats && level.CanLeave)
            {
                own[riders].EndAt(0);
                rules[riders] = StageRule.Full;
            }
            else
            {
                rules[riders] =
                    SolveStage(level, above[riders].Values, riders < seats ? own[riders + 1] : null, own[riders], isEmpty: riders == 0);
            }
        }

        return rules;
    }

    private StageRule SolveStage(in Level level, Dual[] above, Premium? next, Premium own, bool isEmpty)
    {
        int reachable = level.CanLeave ? grid.Cells : places.Length;
        int most = isEmpty ? 1 : reachable;
        int count = 0;
        var seat = new Seat(next?.Values, Math.Min(next?.Count ?? 0, places.Length - 1), level.Slope);
        for (int cell = 0; next is not null && cell < seat.End; cell++)
        {
            rises[cell] = next.Values[cell + 1] - next.Values[cell];
        }

        Dual[] values = own.Values;
        Dual previous = default;
        double beyond = 0;
        double arrivals = market.ArrivalRate;
        for (; count < most; count++)
        {
            DecayStep step = steps[count];
            Dual known = count == 0 ? default : (step.Carried * values[count - 1]) + (step.OfLower * previous);
            Dual source = level.Source(places[count], above[count]);
            Dual value = default;
            double guess = Guess(values, count, next);
            seat.TailCell = -1;
            for (int turn = 0; turn < MostTurns; turn++)
            {
                (cutoffs[count], double share, Dual gain) = Admit(ref seat, count, guess);
                double staying = (arrivals * (table.Admitted.Share - share)) + level.Stay;
                value = 1 / (1 - (step.OfUpper * staying)) * (known + (step.OfUpper * (source + (arrivals * gain))));
                previous = source + (arrivals * gain) + (staying * value);
                if (next is null || Math.Abs(value.Value - guess) <= settled)
                {
                    break;
                }

                guess = value.Value;
            }

            if (level.CanLeave && !isEmpty && value.Value <= 0)
            {
                beyond = value.Value;
                break;
            }

            values[count] = value;
        }

        own.EndAt(count);
        return isEmpty
            ? new StageRule(double.PositiveInfinity, [0], [cutoffs[0]])
            : StageRule.From(grid, level, own, beyond, steps, cutoffs[..Math.Min(count + 1, most)]);
    }

    private double Guess(Dual[] values, int place, Premium? next)
    {
        double Slope(int cell) => (values[cell + 1].Value - values[cell].Value) / (places[cell + 1] - places[cell]);
        return place switch
        {
            0 => next?.Values[0].Value ?? 0,
            1 => values[0].Value,
            2 => values[1].Value + (Slope(0) * (places[2] - places[1])),
            _ => values[place - 1].Value + (((2 * Slope(place - 2)) - Slope(place - 3)) * (places[place] - places[place - 1])),
        };
    }

    /// <summary>
    /// The virtual value from which a seat beats the premium of refusing, the share admitted, and the expected premium that they bring.
    /// </summary>
    private (double Cutoff, double Share, Dual Gain) Admit(ref Seat seat, int from, double refusing)
    {
        if (seat.Next is not { } next)
        {
            return (double.MaxValue, 0, default);
        }

        double here = places[from];
        double slope = seat.Slope;
        double Worth(int place) => (slope * (places[place] - here)) + next[place].Value;
        int cell = Math.Max(seat.Cell, from);
        while (cell > from && Worth(cell) >= refusing)
        {
            cell--;
        }

        while (cell < seat.End && Worth(cell + 1) < refusing)
        {
            cell++;
        }

        seat.Cell = cell;
        double shortfall = Math.Max(0, refusing - Worth(cell));
        double start = places[cell] - here;
        if (cell >= seat.End)
        {
            // From here on the next stage's premium is level.
            double far = start + (shortfall / slope);
            Tail few = table.At(far);
            return (far, few.Share, (few.Share * next[cell]) + (slope * (few.Excess + (far * few.Share))));
        }

        if (seat.TailCell != cell)
        {
            double[] row = seat.End <= grid.Cells ? reach[0] : reach[from];
            seat.TailCell = cell;
            seat.Tail = Dual.Dot(row.AsSpan(Math.Min(cell + 1 - from, row.Length)), rises.AsSpan(cell + 1, seat.End - cell - 1));
            seat.TailExcess = table.At(places[cell + 1] - here).Excess;
        }

        double width = places[cell + 1] - places[cell];
        double across = shortfall > 0 ? shortfall / (Worth(cell + 1) - Worth(cell)) : 0;
        double cutoff = start + (across * width);
        Tail admitted = cutoff == 0 ? table.Admitted : table.At(cutoff);
        double ofRise = (admitted.Share * across) + ((admitted.Excess - seat.TailExcess) / width);
        Dual gain = (admitted.Share * next[cell]) + (ofRise * rises[cell]) + seat.Tail
            + (slope * (admitted.Excess + (cutoff * admitted.Share)));
        return (cutoff, admitted.Share, gain);
    }

    /// <summary>
    /// The stage that a newcomer would lead to, whose premium is level from place End on, and what the last search there found.
    /// </summary>
    private record struct Seat(Dual[]? Next, int End, double Slope)
    {
        public int Cell { get; set; }

        public int TailCell { get; set; }

        public Dual Tail { get; set; }

        public double TailExcess { get; set; }
    }
}
