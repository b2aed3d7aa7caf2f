using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Input;
using Tarry.Output;

namespace Tarry.Planning.Calibrating;

/// <summary>What a log of offers shows of demand for the platform's average trip.</summary>
/// <param name="Valuation">Willingness to pay; null where the offers show only the value of time.</param>
/// <param name="WaitingCost">Money per hour; null where they do not show it.</param>
/// <param name="LowestPrice">The lowest price offered.</param>
/// <param name="HighestPrice">The highest price offered.</param>
/// <param name="Description">The family and the number of offers, in a few words.</param>
/// <param name="Warnings">Those of the fit.</param>
internal sealed record FittedDemand(
    Distribution? Valuation, double? WaitingCost, double LowestPrice, double HighestPrice, string Description, IReadOnlyList<string> Warnings);

internal static class Scaling
{
    private static readonly Field[] Holder = [Field.Distribution("amounts", "", "")];

    /// <summary>The same people with every amount multiplied.</summary>
    public static Distribution Times(this Distribution distribution, double factor) => distribution is UniformDistribution
        ? Distribution.Uniform(distribution.Min * factor, distribution.Max * factor)
        : new InputObject(new JsonObject { ["amounts"] = Scale(distribution.ToJson(), factor) }, Holder).Distribution("amounts");

    private static JsonObject Scale(JsonObject written, double factor) => new(written.Select(member => KeyValuePair.Create(member.Key, member switch
    {
        { Key: "min" or "max" or "mean" or "sd" or "scale" or "median" } => JsonText.NumberIn(member.Value) * factor,
        { Key: "samples", Value: JsonArray samples } => JsonText.List(samples, sample => JsonText.NumberIn(sample) * factor),
        { Key: "parts", Value: JsonArray parts } => JsonText.List(parts.OfType<JsonObject>(), part => Scale(part, factor)),
        _ => member.Value?.DeepClone(),
    })));
}
