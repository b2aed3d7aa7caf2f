using System.Text.Json.Nodes;
using Tarry.Logs.Offers;
using Tarry.Output;
using Tarry.Planning.Fitting.Instruments;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Fitting;

/// <summary>Demand of constant elasticity, fitted to rows of price and quantity by two-stage least squares in logarithms.</summary>
/// <param name="Log">The rows.</param>
/// <param name="Elasticity">By the instruments; by plain least squares where there are none.</param>
/// <param name="LeastSquares">What a fit without instruments gives.</param>
/// <param name="Warnings">About the log and the fit.</param>
internal sealed record QuantityFit(QuantityLog Log, ElasticityFit Elasticity, Interval LeastSquares, IReadOnlyList<string> Warnings)
{
    /// <exception cref="BadInputException">There are too few rows, or the price or an instrument does not vary.</exception>
    public static QuantityFit Of(QuantityLog log)
    {
        var controls = new Regression([[.. Enumerable.Repeat(1.0, log.Used)], .. log.Extras]);
        int count = controls.Used.Length;
        if (log.Used < count + Math.Max(1, log.InstrumentNames.Count) + 2)
        {
            throw new BadInputException(
                $"With {Words.Count(log.Used, "usable row")}, there is too little to fit.", "Give more rows.", file: log.Name);
        }

        double[] price = controls.Residuals(log.LogPrices);
        double[] quantity = controls.Residuals(log.LogQuantities);
        double[][] instruments = [.. log.Instruments.Select(controls.Residuals)];
        string beyond = log.ExtraNames.Count > 0 ? " beyond what the extra columns explain" : "";
        RequireVariation(log, price, $"The price does not vary{beyond}", "Give rows at several prices.");
        foreach ((double[] column, string name) in instruments.Zip(log.InstrumentNames))
        {
            RequireVariation(
                log, column, $"The instrument {Format.Quoted(name)} does not vary{beyond}", "Name another, which is no extra column.");
        }

        var rows = Clusters.Separate(log.Used);
        Interval Slope(double[] instrument)
        {
            double leverage = Regression.Dot(instrument, price);
            double slope = Regression.Dot(instrument, quantity) / leverage;
            return Interval.Around(
                slope, Math.Sqrt(rows.Variance(instrument, Regression.Less(quantity, slope, price), count + 1)) / leverage);
        }

        Interval plain = Slope(price);
        var elasticity = new ElasticityFit(plain, [], null, null);
        if (instruments.Length > 0)
        {
            var stage = new FirstStage(price, instruments, rows, count);
            elasticity = ElasticityFit.Of(Slope(stage.Fitted), log.InstrumentNames, stage, stage.AndersonRubin(quantity, price));
        }

        string[] redundant = [.. log.ExtraNames.Where((_, extra) => !controls.Used.Contains(extra + 1)).Select(Format.Quoted)];
        return new QuantityFit(log, elasticity, plain, [.. log.Warnings, .. Doubts(elasticity, redundant)]);
    }

    public JsonObject ToJson() => new()
    {
        ["method"] = Elasticity.Instruments.Count > 0 ? "twoStageLeastSquares" : "leastSquares",
        ["side"] = "customer",
        ["elasticity"] = Elasticity.ToJson(),
        ["leastSquares"] = LeastSquares.ToJson(),
        ["log"] = Log.ToJson(),
        ["warnings"] = JsonText.List(Warnings),
    };

    private static void RequireVariation(QuantityLog log, double[] column, string finding, string remedy)
    {
        if (Regression.Dot(column, column) == 0)
        {
            throw new BadInputException($"{finding}, so the rows cannot identify demand.", remedy, file: log.Name);
        }
    }

    private static IEnumerable<string> Doubts(ElasticityFit elasticity, string[] redundant)
    {
        if (redundant.Length > 0)
        {
            yield return $"The constant and the other extra columns already hold all that is in {Words.List(redundant)}.";
        }

        if (elasticity.Instruments.Count == 0)
        {
            yield return "Without an instrument, prices are taken to vary at random. If they are high when demand is, "
                + "demand is steeper than it seems. Name a column that moves only prices or supply with --instrument.";
        }

        if (elasticity.Warning is { } warning)
        {
            yield return warning;
        }

        if (elasticity.AndersonRubin is { Ranges: [] })
        {
            yield return "The instruments disagree by more than chance, so at least one of them also moves demand.";
        }

        if (elasticity.Estimate is { Low: > 0 })
        {
            yield return "Quantity rises with price, so this traces supply or swings in demand, and not a demand curve.";
        }
    }
}
