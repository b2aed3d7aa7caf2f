using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using Tarry.Distributions;
using Tarry.Input;
using Tarry.Output;
using Tarry.Stock;

namespace Tarry.Planning.Sales;

/// <summary>What the user knows beyond the log.</summary>
/// <param name="Units">The stock of an event.</param>
/// <param name="Valuation">What buyers would pay; fitted if null.</param>
internal sealed record SalesFitOptions(int? Units = null, Distribution? Valuation = null);

/// <summary>
/// Estimates a stock's booking curve, its prior and, unless given, its valuations. The response to price is fitted first, on a fine
/// curve, so that a rise in late demand is not taken for indifference to late prices. Curve and prior follow with that held fixed.
/// </summary>
internal static class SalesFitter
{
    private const int FewestEvents = 3;
    private const int FewestSales = 30;
    private const int SalesPerFineStep = 20;
    private const int MostFineSteps = 40;
    private const int MostSteps = 10;

    // Two steps are told apart if that adds this much to twice the log likelihood: about three standard errors.
    private const double Distinct = 9;

    // The share of a sale's value that the whole of its length takes off. No log of sales shows it.
    private const double AssumedDiscount = 0.05;

    public static SalesFit Fit(SalesLog log, SalesFitOptions options)
    {
        long sales = log.Events.Sum(rows => rows.Sum(row => (long)row.Sold));
        if (log.Events.Count < FewestEvents || sales < FewestSales)
        {
            string usable = $"The log has {Format.Count(log.Events.Count, "event")} and {Format.Count(sales, "sale")} that can be used.";
            throw new BadInputException(
                string.Join(" ", [usable, .. log.Warnings]),
                $"Give at least {FewestEvents} events and {FewestSales} sales: the prior is how much events differ.");
        }

        var history = new SalesHistory(log, options.Units);
        Require.That(history.Deadline > 0, "time", "Every sale has the same time.", "Name the right column with --column time=NAME.");
        double usualPrice = history.Spells().Sum(spell => spell.Price * spell.Sold) / sales;
        double lowestPrice = history.Spells().Min(spell => spell.Price);
        List<string> warnings = [.. log.Warnings];

        double[] fineStarts = FineSteps(history, sales);
        Estimate? slope = null;
        Distribution? valuation = options.Valuation;
        if (valuation is null)
        {
            slope = FitSlope(history, fineStarts, usualPrice, warnings);
            valuation = new ExponentialDistribution(Rounded(lowestPrice + (usualPrice / slope.Value.Mean)), Rounded(lowestPrice));
        }

        double highest = history.Spells().Where(spell => spell.Sold > 0).Max(spell => spell.Price);
        Require.That(
            valuation.Survival(highest) > 0,
            "--valuation",
            $"Nobody would pay {Format.Number(highest)}, at which the log has a sale.",
            "Give valuations that reach every price paid.");

        (SalesLikelihood Likelihood, LikelihoodPeak Peak) FitCurve(double[] steps)
        {
            var likelihood = new SalesLikelihood(history, steps, usualPrice, valuation.Survival);
            double[] start = [.. likelihood.PlainLogWeights(), 1];
            double At(double[] numbers) => likelihood.At(new SalesParameters(numbers[..^1], numbers[^1], 0, 0));
            return (likelihood, NumericNewton.Climb(At, start));
        }

        (SalesLikelihood fine, LikelihoodPeak finePeak) = FitCurve(fineStarts);
        double[] starts = JoinAlike(fineStarts, fine.SoldInStep, finePeak.At);
        LikelihoodPeak peak = FitCurve(starts).Peak;
        double[] rates = Array.ConvertAll(peak.At[..^1], Math.Exp);
        double[] lengths = [.. starts.Skip(1).Append(history.Deadline).Zip(starts, (end, start) => end - start)];
        double meanRate = rates.Zip(lengths, (rate, length) => rate * length).Sum() / history.Deadline;
        double shape = Math.Exp(peak.At[^1]);
        CurveStep Step(double start, int index)
        {
            // The error of the step's share of the mean rate, in which what all steps have in common cancels.
            IEnumerable<double> slopes =
                rates.Select((rate, i) => (i == index ? 1 : 0) - (rate * lengths[i] / history.Deadline / meanRate));
            Vector<double> gradient = CreateVector.DenseOfEnumerable(slopes.Append(0));
            double variance = gradient * (peak.Covariance * gradient);
            return new CurveStep(start, Rounded(rates[index] / meanRate), Math.Sqrt(Math.Max(variance, 0)));
        }

        CurveStep[] curve = [.. starts.Select(Step)];
        var market = new StockMarket
        {
            Units = Math.Min(history.Units, StockMarket.MostUnits),
            Deadline = history.Deadline,
            DiscountRate = Rounded(AssumedDiscount / history.Deadline),
            Valuation = valuation,
            Arrivals = Arrivals.Gamma(Rounded(shape), Rounded(shape / meanRate)).WithCurve(curve.Select(step => (step.From, step.Weight))),
        };
        warnings.AddRange(Caveats(history, isFitted: slope is not null, valuation));
        return new SalesFit(log, market, curve, new Estimate(shape, shape * peak.StandardError(starts.Length)), warnings)
        {
            Sales = sales,
            SoldOut = history.SoldOut,
            HasKnownStock = history.HasKnownStock,
            UsualPrice = usualPrice,
            Elasticity = slope is { } found ? new Estimate(-found.Mean, found.StandardError) : null,
        };
    }

    // Popular events tend to open dearer. Letting popularity follow the opening price leaves the slope to changes within each event.
    private static Estimate FitSlope(SalesHistory history, double[] starts, double usualPrice, List<string> warnings)
    {
        int count = starts.Length;
        int rounds = history.Spells().Any(spell => spell.EarlierPrice is not null) ? 4 : 1;
        Estimate? Slope(bool withinEvents)
        {
            Estimate slope = default;
            double[]? start = null;
            for (int round = 0; round < rounds; round++)
            {
                var likelihood = new SalesLikelihood(history, starts, usualPrice, _ => 1) { GapSlope = slope.Mean };
                double At(double[] numbers) =>
                    likelihood.At(
                        new SalesParameters(numbers[..count], numbers[count], numbers[count + 1], withinEvents ? numbers[^1] : 0));
                LikelihoodPeak peak = NumericNewton.Climb(At, start ?? [.. likelihood.PlainLogWeights(), 1, 0, 0]);
                slope = new Estimate(peak.At[count + 1], peak.StandardError(count + 1));
                start = peak.At;
            }

            return slope.Mean > 2 * slope.StandardError ? slope : null;
        }

        if (PricesDifferAtOneTime(history))
        {
            bool changesWithinEvents = history.Events.Any(spells => spells.Any(spell => spell.Price != spells[0].Price));
            if (changesWithinEvents && Slope(withinEvents: true) is { } within)
            {
                return within;
            }

            if (Slope(withinEvents: false) is { } between)
            {
                warnings.Add(
                    "The response to price comes from comparing events. If the more popular ones were priced higher, it is understated.");
                return between;
            }
        }

        throw new BadInputException(
            "The log does not show how sales fall with the price: prices hardly differ between events at the same point of their sales, "
                + "or the dearer ones sold no slower.",
            """Give what buyers would pay, as in --valuation '{"kind": "lognormal", "median": 80, "sigma": 0.4}'.""");
    }

    // With one price schedule for all events, no fit can tell the price's effect from the curve's.
    private static bool PricesDifferAtOneTime(SalesHistory history)
    {
        const int Moments = 40;
        bool Differ(double time)
        {
            double[] prices = [.. history.Spells().Where(spell => spell.From <= time && time < spell.To).Select(spell => spell.Price)];
            return prices.Length > 1 && prices.Max() > 1.01 * prices.Min();
        }

        return Enumerable.Range(0, Moments).Count(moment => Differ((moment + 0.5) / Moments * history.Deadline)) >= Moments / 4;
    }

    // Steps are even in the average of time passed and sales made, so they are short in a rush and yet follow a long lull.
    private static double[] FineSteps(SalesHistory history, long sales)
    {
        int count = (int)Math.Clamp(sales / SalesPerFineStep, 1, MostFineSteps);
        PriceSpell[] spells = [.. history.Spells().Where(spell => spell.Sold > 0).OrderBy(spell => spell.SoldAt)];
        double total = spells.Sum(spell => (double)spell.Sold);
        double sold = 0;
        List<double> starts = [0];
        foreach (PriceSpell spell in spells)
        {
            double progress = ((sold / total) + (spell.SoldAt / history.Deadline)) / 2;
            double start = history.Period > 0 ? spell.SoldAt : Rounded(spell.SoldAt);
            if (progress * count >= starts.Count && start > starts[^1] && start < history.Deadline && !spell.SoldOut)
            {
                starts.Add(start);
            }

            sold += spell.Sold;
        }

        return [.. starts];
    }

    // Joins the two neighbours whose rates differ least, until all that are left differ clearly and are few.
    private static double[] JoinAlike(double[] starts, IReadOnlyList<double> sold, double[] logRates)
    {
        List<(double Start, double Sold, double Exposure)> steps =
            [.. starts.Select((start, i) => (start, Math.Max(sold[i], 0.5), Math.Max(sold[i], 0.5) / Math.Exp(logRates[i])))];
        static double Fit(double count, double exposure) => 2 * count * Math.Log(count / exposure);
        double Loss(int i) => Fit(steps[i].Sold, steps[i].Exposure) + Fit(steps[i + 1].Sold, steps[i + 1].Exposure)
            - Fit(steps[i].Sold + steps[i + 1].Sold, steps[i].Exposure + steps[i + 1].Exposure);
        while (steps.Count > 1)
        {
            int least = Enumerable.Range(0, steps.Count - 1).MinBy(Loss);
            if (steps.Count <= MostSteps && Loss(least) > Distinct)
            {
                break;
            }

            steps[least] =
                (steps[least].Start, steps[least].Sold + steps[least + 1].Sold, steps[least].Exposure + steps[least + 1].Exposure);
            steps.RemoveAt(least + 1);
        }

        return [.. steps.Select(step => step.Start)];
    }

    private static IEnumerable<string> Caveats(SalesHistory history, bool isFitted, Distribution valuation)
    {
        if (history.Events.Count < 10)
        {
            yield return $"The prior rests on only {history.Events.Count} events, so the next may differ by more than it allows for.";
        }

        if (!history.HasKnownStock)
        {
            yield return $"The stock is taken to be {Format.Number(history.Units)}, the most that any event sold. Give --units, "
                + "or a column of capacity.";
        }

        if (history.HasGroupSales)
        {
            yield return "Some sales are of several units, each counted as a buyer of its own, so the ranges are too narrow.";
        }

        if (isFitted && valuation.Demand.BestPrice(0) <= valuation.Min)
        {
            yield return $"No price under {Format.Number(valuation.Min)} was ever tried, so the scenario never goes below it. "
                + "A lower one might earn more.";
        }
    }

    private static double Rounded(double value) =>
        double.Parse(value.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
