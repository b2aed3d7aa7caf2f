using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Output;
using Tarry.Planning.PerZone;
using Tarry.Planning.Pricing;
using Tarry.Planning.Stored;
using Tarry.Workforce;

namespace Tarry.Planning.Describing;

/// <summary>A cell as a workforce scenario at its planned price and wage, which <c>tarry solve</c> answers with the plan's trips and providers.</summary>
internal static class CellScenario
{
    // Registered providers, as a multiple of those at work. Below this many, the supply curve is the plan's.
    private const double Headroom = 4;

    /// <summary>Null where the model has no place for the cell: its providers are not paid, or its fleet expects no trips.</summary>
    public static EmbeddedJson? For(PriceList prices, int place)
    {
        PlannedCell cell = prices.Cells[place];
        if (((prices as PerZonePrices)?.Calibration.Markets[place] ?? StandingAlone(cell, prices)) is not { } market)
        {
            return null;
        }

        double units = cell.Observed.Distance ?? 1;
        double elasticity = market.SupplyElasticity;
        double registered = Math.Min(Math.Ceiling(Headroom * Math.Max(cell.Today.Providers, cell.Planned.Providers)), WorkforceMarket.MostProviders);

        // A beta distribution with a second shape of 1 has G(r) = (r / max)ᵑ: a constant elasticity.
        CellState anchor = market.Today;
        double highestEarnings = anchor.Pay / anchor.Providers * Math.Pow(registered / anchor.Providers, 1 / elasticity);
        double highestValue = market.FullPrice(anchor) - (anchor.Price / market.DemandElasticity);
        return EmbeddedJson.Of(new JsonObject
        {
            ["model"] = "workforce",
            ["name"] = $"{cell.Observed.Zone.Label}, {cell.Observed.When}",
            ["timeUnit"] = "hour",
            ["currency"] = prices.Basis.Log.Currency ?? Units.Default.Currency,
            ["demandRate"] = market.DemandRate,
            ["providers"] = (int)registered,
            ["fractionalProviders"] = true,
            ["unitsPerJob"] = units,
            ["speed"] = units / market.Duration,
            ["waitingCost"] = market.WaitingCost,
            ["valuation"] = Distribution.Uniform(0, highestValue / units).ToJson(),
            ["reservationWage"] = Distribution.Beta(elasticity, 1, 0, highestEarnings).ToJson(),
            ["price"] = cell.Planned.Price / units,
            ["wage"] = cell.Planned.Wage / units,
        });
    }

    // A cell of a shared fleet with its own part of the providers, through its planned point. A queue of so few is far longer than
    // the fleet's wait, so waiting is made cheap enough for that point to be a stable equilibrium.
    private static CellMarket? StandingAlone(PlannedCell cell, PriceList prices)
    {
        CellState planned = cell.Planned;
        if (planned.IsClosed || !prices.Basis.IsPaidByTrip)
        {
            return null;
        }

        double duration = cell.Duration + cell.Pickup;
        double queue = CellQueue.Wait(planned.Providers, planned.Trips, duration);
        double slope = cell.Today.Price / -cell.DemandElasticity;
        double spareShare = 1 - (planned.Trips * duration / planned.Providers);
        double waitingCost = Math.Min(prices.Basis.WaitingCost, spareShare * slope / (4 * queue));
        return new CellMarket(planned, duration, waitingCost, prices.SupplyElasticity, fullPrice => Distribution.Uniform(0, fullPrice + slope));
    }
}
