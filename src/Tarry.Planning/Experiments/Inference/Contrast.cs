using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Experiments.Inference;

/// <summary>
/// Compares the arms over some plots. Each plot's outcome is set against its forecast from history, scaled to its day's level. That
/// adjustment never looks at the arms, so with no effect each coin adds a fixed amount with a random sign, whatever the weather or the
/// dependence between blocks. The variance is the sum of those amounts squared.
/// </summary>
internal sealed class Contrast
{
    /// <summary>A level is fitted to no fewer blocks than this, since each fitted level costs a block's worth of evidence.</summary>
    private const int LeastBlocksInLevel = 6;
    private static readonly int[] LevelLengths = [1, 7];
    private readonly IReadOnlyList<Plot> plots;
    private readonly double[] sizes;
    private readonly int[] levelOf;
    private readonly int[] coinOf;
    private readonly double[] levelSizes;
    private readonly double[] exposure;
    private readonly int coins;

    /// <summary>
    /// Plots beyond those that the levels use up. Two lone blocks fit a level and an effect exactly, and tell nothing of the error.
    /// </summary>
    private readonly int spare;
    private readonly double strength;

    /// <param name="plots">Those that were observed.</param>
    /// <param name="size">A plot's forecast, in any unit; above 0.</param>
    /// <param name="levelDays">The length of the stretches that each have a level of their own.</param>
    public Contrast(IReadOnlyList<Plot> plots, Func<Plot, double> size, int levelDays)
    {
        this.plots = plots;
        DateTime firstDay = plots.Count > 0 ? plots.Min(plot => plot.Start).Date : default;
        sizes = [.. plots.Select(size)];
        levelOf = [.. plots.Select(plot => (plot.Start - firstDay).Days / levelDays)];
        Dictionary<int, int> places =
            plots.Select(plot => plot.Coin).Distinct().Index().ToDictionary(coin => coin.Item, coin => coin.Index);
        coinOf = [.. plots.Select(plot => places[plot.Coin])];
        coins = places.Count;
        spare = plots.Count - levelOf.Distinct().Count();
        levelSizes = SumByLevel(sizes);
        exposure = Residuals([.. plots.Select((plot, place) => Sign(plot) * sizes[place])]);
        strength = SignedSum(exposure);
    }

    /// <summary>False where no day holds both arms.</summary>
    public bool HasBothArms => coins > 1 && strength > 1e-9 * sizes.Sum();

    /// <summary>A day where it holds enough blocks, else a week, else the whole test.</summary>
    public static int LevelDaysFor(Factor factor)
    {
        double hours = factor.BlockHours.DefaultIfEmpty(int.MaxValue).Average();
        return LevelLengths.FirstOrDefault(days => 24 * days / hours >= LeastBlocksInLevel, int.MaxValue);
    }

    /// <summary>The totals of an outcome in either arm, taking the effect to be in proportion to the forecast.</summary>
    public ArmLevels Of(Func<Plot, double> outcome)
    {
        double[] observed = [.. plots.Select(outcome)];
        double[] residuals = Residuals(observed);
        double effect = SignedSum(residuals) / strength;
        double[] byCoin = new double[coins];
        for (int place = 0; place < plots.Count; place++)
        {
            byCoin[coinOf[place]] += Sign(plots[place]) * (residuals[place] - (effect * exposure[place])) / strength;
        }

        int coinsWithRows = coinOf.Where((_, place) => observed[place] != 0).Distinct().Count();
        var perSize = new Linearised(effect, byCoin, Math.Min(coinsWithRows, spare));
        double total = observed.Sum();
        double size = sizes.Sum();
        double imbalance = SignedSum(sizes);
        return new ArmLevels((-(size + imbalance) * perSize) + total, ((size - imbalance) * perSize) + total);
    }

    /// <summary>
    /// One total over another in either arm, such as a mean wait. Its error is that of what each arm's own ratio leaves over.
    /// </summary>
    public ArmLevels Ratio(Func<Plot, double> top, Func<Plot, double> bottom)
    {
        ArmLevels below = Of(bottom);
        ArmLevels rough = Of(top).Per(below);
        ArmLevels left = Of(plot => top(plot) - ((plot.Treated ? rough.Treated : rough.Control).Value * bottom(plot)));
        return new ArmLevels(
            rough.Control.WithErrorOf(1 / below.Control.Value * left.Control),
            rough.Treated.WithErrorOf(1 / below.Treated.Value * left.Treated));
    }

    private static int Sign(Plot plot) => plot.Treated ? 1 : -1;

    private double SignedSum(double[] amounts) => plots.Select((plot, place) => Sign(plot) * amounts[place]).Sum();

    private double[] SumByLevel(double[] amounts)
    {
        double[] sums = new double[levelOf.DefaultIfEmpty().Max() + 1];
        for (int place = 0; place < amounts.Length; place++)
        {
            sums[levelOf[place]] += amounts[place];
        }

        return sums;
    }

    private double[] Residuals(double[] amounts)
    {
        double[] sums = SumByLevel(amounts);
        return [.. amounts.Select((amount, place) => amount - (sizes[place] * sums[levelOf[place]] / levelSizes[levelOf[place]]))];
    }
}
