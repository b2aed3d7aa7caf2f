using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Output;
using Tarry.Planning.Markets;
using Tarry.Planning.Pricing;
using Tarry.Workforce;

namespace Tarry.Planning.Files;

/// <summary>A cell's market as a workforce scenario at its planned price and wage, which <c>tarry solve</c> answers with the plan's own figures.</summary>
internal static class CellScenario
{
    // Registered providers, as a multiple of those at work. Below this many, the supply curve is the plan's.
    private const double Headroom = 4;

    public static JsonObject For(PlannedCell cell, string? currency)
    {
        CellMarket market = cell.Market;
        double units = cell.Observed.Distance ?? 1, elasticity = market.SupplyElasticity;
        double registered = Math.Min(Math.Ceiling(Headroom * Math.Max(cell.Today.Providers, cell.Planned.Providers)), WorkforceMarket.MostProviders);

        // A beta distribution with a second shape of 1 has G(r) = (r / max)ᵑ: a constant elasticity.
        double highestEarnings = cell.Today.Pay / cell.Today.Providers * Math.Pow(registered / cell.Today.Providers, 1 / elasticity);
        return new JsonObject
        {
            ["model"] = "workforce",
            ["name"] = $"{cell.Observed.Zone.Label}, {cell.Observed.When}",
            ["timeUnit"] = "hour",
            ["currency"] = currency ?? Units.Default.Currency,
            ["demandRate"] = market.DemandRate,
            ["providers"] = (int)registered,
            ["fractionalProviders"] = true,
            ["unitsPerJob"] = units,
            ["speed"] = units / market.Duration,
            ["waitingCost"] = market.WaitingCost,
            ["valuation"] = PerUnit(market.Valuation, units),
            ["reservationWage"] = Distribution.Beta(elasticity, 1, 0, highestEarnings).ToJson(),
            ["price"] = cell.Planned.Price / units,
            ["wage"] = cell.Planned.Wage / units,
        };
    }

    // A plan's valuations are of one part, never mixtures or samples, so these are all the keys that hold money.
    private static JsonObject PerUnit(Distribution valuation, double units) => new(valuation.ToJson().Select(member => KeyValuePair.Create(
        member.Key, member.Key is "min" or "max" or "mean" or "sd" or "scale" or "median"
            ? JsonText.NumberIn(member.Value) / units
            : member.Value?.DeepClone())));
}
