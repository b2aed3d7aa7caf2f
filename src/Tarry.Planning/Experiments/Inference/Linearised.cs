namespace Tarry.Planning.Experiments.Inference;

/// <summary>
/// An estimate, with what each coin added to its error. Arithmetic carries both along (the delta method), so that a ratio of
/// outcomes gets an error that respects the design as a plain total does.
/// </summary>
internal sealed class Linearised(double value, double[] byCoin, int coins)
{
    private readonly double[] byCoin = byCoin;

    public double Value => value;

    /// <summary>The coins that bear on it.</summary>
    public int Coins => coins;

    /// <summary>Whether it can be shown: it is finite, and more than one coin tells its error.</summary>
    public bool IsUsable => double.IsFinite(value) && Coins > 1 && double.IsFinite(StandardError);

    public double StandardError => Math.Sqrt(byCoin.Sum(part => part * part) * Coins / (Coins - 1));

    public static Linearised operator +(Linearised left, Linearised right) => Combine(left.Value + right.Value, left, 1, right, 1);

    public static Linearised operator -(Linearised left, Linearised right) => Combine(left.Value - right.Value, left, 1, right, -1);

    public static Linearised operator /(Linearised top, Linearised bottom)
    {
        double ratio = top.Value / bottom.Value;
        return Combine(ratio, top, 1 / bottom.Value, bottom, -ratio / bottom.Value);
    }

    public static Linearised operator *(double factor, Linearised estimate) => estimate.Map(factor * estimate.Value, factor);

    public static Linearised operator +(Linearised estimate, double amount) => estimate.Map(estimate.Value + amount, 1);

    public Linearised WithErrorOf(Linearised other) => new(value, other.byCoin, coins);

    public Linearised Log() => Map(Math.Log(value), 1 / value);

    private static Linearised Combine(double result, Linearised left, double leftSlope, Linearised right, double rightSlope)
    {
        double[] parts = [.. left.byCoin.Zip(right.byCoin, (first, second) => (leftSlope * first) + (rightSlope * second))];
        return new Linearised(result, parts, Math.Max(left.Coins, right.Coins));
    }

    private Linearised Map(double result, double slope) => new(result, Array.ConvertAll(byCoin, part => slope * part), coins);
}

/// <summary>What an outcome would have been, had all the measured plots taken the one arm or the other.</summary>
internal sealed class ArmLevels(Linearised control, Linearised treated)
{
    public Linearised Control => control;

    public Linearised Treated => treated;

    public Linearised Difference => Treated - Control;

    public Linearised LogRatio => (Treated / Control).Log();

    public ArmLevels Swapped => new(Treated, Control);

    public ArmLevels Per(ArmLevels other) => new(Control / other.Control, Treated / other.Treated);
}
