using MathNet.Numerics;
using Tarry.Numerics;

namespace Tarry.Planning.Sales;

/// <summary>The numbers of the model of sales.</summary>
/// <param name="LogWeights">For each step of the curve: the log of the mean rate of sales at the usual price.</param>
/// <param name="LogShape">Of the gamma distribution of events' popularity, whose mean is 1.</param>
/// <param name="Slope">How fast the log of demand falls with the price over the usual price.</param>
/// <param name="Foresight">How the log of popularity rises with the event's opening price over the usual price.</param>
internal readonly record struct SalesParameters(double[] LogWeights, double LogShape, double Slope, double Foresight);

/// <summary>
/// Each event's sales are Poisson at its own popularity × the curve × the share who accept the price, and popularity is integrated out.
/// That stays right where prices were raised in answer to the sales so far.
/// </summary>
internal sealed class SalesLikelihood
{
    // Events that differ no more than chance explains would send the shape to infinity. This weak prior on its log keeps it finite.
    private const double UsualLogShape = 2;
    private const double LogShapeSpread = 3;

    private readonly SalesHistory history;
    private readonly double[] starts;
    private readonly double usualPrice;
    private readonly Func<double, double> accepting;
    private readonly double[] soldInStep;
    private readonly double[] soldInEvent;
    private readonly double soldTimesPrice;
    private readonly Dictionary<double, double[][]> exposures = [];

    /// <param name="history">The events.</param>
    /// <param name="starts">When each step of the curve starts, from 0.</param>
    /// <param name="usualPrice">The unit in which prices are compared.</param>
    /// <param name="accepting">The share who accept a price, as far as it is known already.</param>
    public SalesLikelihood(SalesHistory history, double[] starts, double usualPrice, Func<double, double> accepting)
    {
        this.history = history;
        this.starts = starts;
        this.usualPrice = usualPrice;
        this.accepting = accepting;
        soldInStep = new double[starts.Length];
        soldInEvent = [.. history.Events.Select(spells => spells.Sum(spell => spell.SoldOut ? 0.0 : spell.Sold))];
        foreach (PriceSpell spell in history.Spells().Where(spell => !spell.SoldOut))
        {
            soldInStep[StepAt(spell.SoldAt)] += spell.Sold;
            soldTimesPrice += spell.Sold * Relative(spell.Price);
        }
    }

    /// <summary>The slope by which a gap between two prices is shared out between them. It is right once it is the fitted one.</summary>
    public double GapSlope { get; init; }

    public IReadOnlyList<double> SoldInStep => soldInStep;

    /// <summary>The rates that sales alone suggest, to start a search from.</summary>
    public double[] PlainLogWeights()
    {
        double[][] exposure = Exposures(slope: 0);
        return [.. soldInStep.Select((sold, step) => Math.Log((sold + 0.5) / Math.Max(exposure.Sum(steps => steps[step]), 1e-300)))];
    }

    /// <summary>The log likelihood, less the terms that no parameter moves.</summary>
    public double At(SalesParameters parameters)
    {
        double shape = Math.Exp(parameters.LogShape);
        double[] weights = Array.ConvertAll(parameters.LogWeights, Math.Exp);
        double[][] exposure = Exposures(parameters.Slope);
        double sum = -(parameters.Slope * soldTimesPrice) - (Math.Pow((parameters.LogShape - UsualLogShape) / LogShapeSpread, 2) / 2);
        for (int step = 0; step < weights.Length; step++)
        {
            // Half a sale keeps the weight of a step without any above 0.
            sum += Math.Max(soldInStep[step], 0.5) * parameters.LogWeights[step];
        }

        for (int index = 0; index < exposure.Length; index++)
        {
            PriceSpell[] spells = history.Events[index];
            double rate = shape * Math.Exp(-parameters.Foresight * Relative(spells[0].Price));
            double expected = 0;
            for (int step = 0; step < weights.Length; step++)
            {
                expected += weights[step] * exposure[index][step];
            }

            double seen = shape + soldInEvent[index];
            sum += SpecialFunctions.GammaLn(seen) - SpecialFunctions.GammaLn(shape) + (shape * Math.Log(rate))
                - (seen * Math.Log(rate + expected));
            if (spells[^1] is { SoldOut: true } last)
            {
                // Demand in the last period was at least what was left: the tail of a negative binomial.
                double more = weights[StepAt(last.From)] * (last.To - last.From) * Demand(last.Price, parameters.Slope);
                double share = more / (more + rate + expected);
                sum += double.IsNaN(share) ? double.NaN : Math.Log(SpecialFunctions.BetaRegularized(last.Sold, seen, share) + 1e-300);
            }
        }

        return sum;
    }

    private double Relative(double price) => (price / usualPrice) - 1;

    private double Demand(double price, double slope) => accepting(price) * Math.Exp(-slope * Relative(price));

    // From the last sale at one price to the change, and from there to the first at the next, each takes one over its own rate.
    private double Demand(PriceSpell spell, double slope)
    {
        if (spell.EarlierPrice is not { } earlier)
        {
            return Demand(spell.Price, slope);
        }

        double after = Demand(spell.Price, GapSlope);
        double shareBefore = after / (after + Demand(earlier, GapSlope));
        return double.Lerp(Demand(spell.Price, slope), Demand(earlier, slope), shareBefore);
    }

    private int StepAt(double time) => Math.Max(0, Grid.Floor(starts, time));

    // By event and step: time on sale, weighted by demand at the price. Only the slope moves it, and a search returns to few slopes.
    private double[][] Exposures(double slope)
    {
        if (exposures.TryGetValue(slope, out double[][]? known))
        {
            return known;
        }

        double[] OfEvent(PriceSpell[] spells)
        {
            double[] steps = new double[starts.Length];
            foreach (PriceSpell spell in spells.Where(spell => !spell.SoldOut))
            {
                double demand = Demand(spell, slope);
                for (int step = StepAt(spell.From); step < starts.Length && starts[step] < spell.To; step++)
                {
                    double end = step + 1 < starts.Length ? Math.Min(spell.To, starts[step + 1]) : spell.To;
                    steps[step] += demand * (end - Math.Max(spell.From, starts[step]));
                }
            }

            return steps;
        }

        if (exposures.Count > 8)
        {
            exposures.Clear();
        }

        return exposures[slope] = [.. history.Events.Select(OfEvent)];
    }
}
