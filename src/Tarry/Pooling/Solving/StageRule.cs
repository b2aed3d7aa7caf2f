namespace Tarry.Pooling.Solving;

/// <summary>What to do with one number of suppliers and of waiting riders.</summary>
/// <param name="Threshold">The collective value from which the vehicle leaves; infinite if it cannot.</param>
/// <param name="Factors">The discount factor of those who wait, at the grid's places up to the first beyond the threshold.</param>
/// <param name="Cutoffs">The lowest virtual value that gets a seat, likewise.</param>
internal sealed record StageRule(double Threshold, double[] Factors, double[] Cutoffs)
{
    private const double LeastFactor = 1e-12;
    private static readonly double[] FreeSeats = [0];

    public static StageRule Full { get; } = new(0, [1], [double.MaxValue]);

    /// <summary>Reads the threshold and, by the envelope theorem, the discount factors ∂V/∂Φ off the premium of waiting.</summary>
    /// <param name="grid">The places.</param>
    /// <param name="level">The level that was solved.</param>
    /// <param name="premium">Its solution.</param>
    /// <param name="beyond">The premium, not above 0, of waiting at the first place where leaving is best.</param>
    /// <param name="steps">The decay between places.</param>
    /// <param name="cutoffs">Null where seats are free.</param>
    public static StageRule From(
        ValueGrid grid, in Level level, Premium premium, double beyond, DecayStep[] steps, double[]? cutoffs = null)
    {
        int count = premium.Count;
        if (count == 0)
        {
            return Full with { Cutoffs = cutoffs ?? FreeSeats };
        }

        double[] places = grid.Places;
        double[] factors = new double[Math.Min(count + 1, places.Length)];
        Dual[] values = premium.Values;
        double slope = level.Slope;
        double floor = LeastFactor;
        double SlopeOf(int cell) =>
            slope + (((cell + 1 < count ? values[cell + 1].Value : beyond) - values[cell].Value) / (places[cell + 1] - places[cell]));
        for (int i = 0; i < factors.Length; i++)
        {
            // A cell's slope belongs to its middle. The cell that holds the kink is not used unless it is the only one.
            double factor = SlopeOf(0);
            if (count > 2)
            {
                int cell = Math.Clamp(i - 1, 0, count - 3);
                double lower = SlopeOf(cell);
                double across = ((2 * places[i]) - places[cell] - places[cell + 1]) / (places[cell + 2] - places[cell]);
                factor = lower + ((SlopeOf(cell + 1) - lower) * across);
            }

            // V is convex with slope at most 1, so anything else is rounding.
            factors[i] = floor = Math.Max(floor, Math.Min(factor, slope));
        }

        return new StageRule(
            level.CanLeave ? Crossing(grid, premium, beyond, steps) : double.PositiveInfinity, factors, cutoffs ?? FreeSeats);
    }

    // Where events are frequent beside the decay across a cell, the premium bends sharply at the threshold,
    // and the line through the last two waiting places finds it better than the chord across it.
    private static double Crossing(ValueGrid grid, Premium premium, double beyond, DecayStep[] steps)
    {
        int last = premium.Count - 1;
        double value = premium.Values[last].Value;
        if (value <= 0 || premium.Count >= grid.Cells)
        {
            return value <= 0 ? 0 : grid.Range;
        }

        double chord = value / (value - beyond);
        double fall = last > 0 ? premium.Values[last - 1].Value - value : 0;
        double share = fall > 0 ? double.Lerp(Math.Min(value / fall, 1), chord, steps[last + 1].Carried) : chord;
        return double.Lerp(grid.Places[last], grid.Places[last + 1], share);
    }
}
