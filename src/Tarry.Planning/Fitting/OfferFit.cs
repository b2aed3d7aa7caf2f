using System.Text.Json.Nodes;
using Tarry.Logs.Offers;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Fitting.Choices;
using Tarry.Planning.Fitting.Instruments;
using Tarry.Planning.Fitting.Valuations;

namespace Tarry.Planning.Fitting;

internal sealed record PriceRange(double Lowest, double Highest, double Mean);

/// <summary>
/// What offers show of willingness to pay and the value of time, or of reservation wages. With weak instruments it has no model.
/// </summary>
internal sealed record OfferFit(OfferLog Log, FitOptions Options, PriceRange Prices, double MeanWait)
{
    /// <summary>Null for menus that nobody, or too few, declined.</summary>
    public ValuationFit? Valuation { get; init; }

    /// <summary>Null for single offers.</summary>
    public ChoiceFit? Choice { get; init; }

    public BestPrice? BestPrice { get; init; }

    /// <summary>The warnings about the log and the fit, without that about the best price.</summary>
    public IReadOnlyList<string> DemandWarnings { get; init; } = [];

    /// <summary>Too little is shown for a plan to rest on.</summary>
    public bool IsInconclusive { get; init; }

    /// <summary>Null without instruments.</summary>
    public ElasticityFit? Elasticity { get; init; }

    /// <summary>The valuation was fitted with every wait at the mean, and the value of time apart from it.</summary>
    public bool HoldsWait { get; init; }

    public Interval? HeldValueOfTime { get; init; }

    public IReadOnlyList<string> Warnings => BestPrice?.Warning is { } warning ? [.. DemandWarnings, warning] : DemandWarnings;

    /// <summary>Money per unit of the log's waits; null where they cannot show it.</summary>
    public Interval? ValueOfTime => Choice is null ? HeldValueOfTime ?? Valuation?.ValueOfTime : Choice.ValueOfTime;

    /// <summary>It rests on a guess where the log's <see cref="WaitUnit"/> does.</summary>
    public Interval? ValueOfTimePerHour => Log.WaitUnit is { } unit ? ValueOfTime?.Times(3600 / unit.Seconds) : null;

    /// <summary>
    /// Of all the choices. A logit among buyers accounts for which option was taken, and the valuation for whether any was.
    /// </summary>
    public double LogLikelihood =>
        (Choice?.LogLikelihood ?? 0) + (Choice is null or { IsAmongBuyers: true } ? Valuation?.LogLikelihood ?? 0 : 0);

    public double Aic => (Choice?.Aic ?? 0) + (Choice is null or { IsAmongBuyers: true } ? Valuation?.Aic ?? 0 : 0);

    public bool HasModel => Valuation is not null || Choice is not null;

    /// <summary>In money, given the part of the value of time that was fitted together with the valuation.</summary>
    public double CostOfMeanWait(double fittedValueOfTime) =>
        ValueOfTime is null ? 0 : (((Choice?.ValueOfTime ?? HeldValueOfTime)?.Value ?? 0) + fittedValueOfTime) * MeanWait;

    public JsonObject ToJson()
    {
        WaitUnit? unit = Log.WaitUnit is { IsGuessed: false } named ? named : null;
        Accuracy accuracy = Choice?.Accuracy ?? Valuation?.Accuracy ?? default;
        return new JsonObject
        {
            ["side"] = Log.Side.Key(),
            ["valuation"] = Valuation?.Distribution.ToJson(),
            ["valueOfTime"] = ValueOfTime?.Value,
            ["elasticity"] = Elasticity?.ToJson(),
            ["logLikelihood"] = HasModel ? LogLikelihood : null,
            ["aic"] = HasModel ? Aic : null,
            ["method"] = Choice is null ? "threshold" : Choice.IsAmongBuyers ? "logitAmongBuyers" : "conditionalLogit",
            ["currency"] = Log.Currency,
            ["waitUnit"] = unit?.Name,
            ["valueOfTimePerHour"] = unit is null ? null : ValueOfTimePerHour?.Value,
            ["medianValuation"] = Valuation?.Median.Value,
            ["bestPrice"] = BestPrice?.Price?.Value,
            ["bestPriceIsWithinPricesSeen"] = BestPrice?.Price is null ? null : BestPrice.IsWithinPricesSeen,
            ["pricesSeen"] = new JsonObject { ["lowest"] = Prices.Lowest, ["highest"] = Prices.Highest, ["mean"] = Prices.Mean },
            ["intervals"] = new JsonObject
            {
                ["valuation"] = Valuation is null ? null : new JsonObject(
                    Valuation.Parameters.Select(entry => KeyValuePair.Create(entry.Name, (JsonNode?)entry.Estimate.ToJson()))),
                ["valueOfTime"] = ValueOfTime?.ToJson(),
                ["medianValuation"] = Valuation?.Median.ToJson(),
                ["bestPrice"] = BestPrice?.Price?.ToJson(),
            },
            ["families"] = JsonText.List(Valuation?.Families ?? [], score => new JsonObject
            {
                ["family"] = score.Family,
                ["parameters"] = score.Parameters,
                ["logLikelihood"] = score.LogLikelihood,
                ["aic"] = score.Aic,
            }),
            ["zones"] = Valuation?.ToJson(Valuation.Zones, "zone") ?? [],
            ["hours"] = Valuation?.ToJson(Valuation.Hours, "hours") ?? [],
            ["acceptance"] = JsonText.List(Valuation?.Acceptance ?? [], bin => bin.ToJson()),
            ["choice"] = Choice?.ToJson(),
            ["log"] = Log.ToJson(),
            ["accuracy"] = new JsonObject
            {
                ["converged"] = accuracy.Converged,
                ["estimatedError"] = accuracy.EstimatedError,
                ["iterations"] = accuracy.Iterations,
            },
            ["warnings"] = JsonText.List(Warnings),
        };
    }
}
