using System.Text.Json.Nodes;
using Tarry.Logs.Trips;
using Tarry.Mechanisms;
using Tarry.Planning.Pricing;
using Tarry.Pooling;
using Tarry.Scenarios;

namespace Tarry.Planning.Menus;

/// <summary>A wait-and-save tier for a cell, or a shared menu for one of its corridors. Prices are for the average trip of either.</summary>
internal sealed record Menu
{
    public required PlannedCell Cell { get; init; }

    public required Scenario Scenario { get; init; }

    /// <summary>Opens a new market under the scenario's solution.</summary>
    public required Lazy<Func<Mechanism>> Opener { get; init; }

    /// <summary>Null for a tier.</summary>
    public Zone? Destination { get; init; }

    /// <summary>The destination's place among the log's zones.</summary>
    public int DestinationId { get; init; } = Trip.None;

    /// <summary>The planned price of the same trip without the menu.</summary>
    public required double OrdinaryPrice { get; init; }

    /// <summary>Nobody is charged less.</summary>
    public required double LowestPrice { get; init; }

    /// <summary>Nobody is charged more.</summary>
    public required double HighestPrice { get; init; }

    /// <summary>What it did in its trial.</summary>
    public TrialResult Trial { get; init; }

    public string KindKey => Destination is null ? "waitAndSave" : "shared";

    /// <exception cref="NotConvergedException">The solver did not reach its accuracy.</exception>
    public static Func<Mechanism> Solve(Scenario scenario, CancellationToken cancellation)
    {
        if (scenario.Model is not PoolingModel)
        {
            return scenario.Solved(cancellation).CreateMechanism;
        }

        // The scenario's own solve also simulates what the longest wait costs, which takes many times as long and is not needed here.
        PoolingSolution solution = PoolingSolver.SolveUntuned(PoolingModel.ReadMarket(scenario.Input), cancellation);
        return solution.Accuracy.Converged ? () => new PoolingMechanism(solution) : throw new NotConvergedException("A shared menu could not be solved.");
    }

    /// <summary>The same menu without its solution's tables, which hundreds of menus could not all keep. It is solved again if it is run.</summary>
    public Menu Shelved()
    {
        Scenario scenario = Scenario;
        return this with { Opener = new(() => Solve(scenario, CancellationToken.None)) };
    }

    public JsonObject ToJson() => new()
    {
        ["kind"] = KindKey,
        ["destination"] = Destination?.Key,
        ["ordinaryPrice"] = OrdinaryPrice,
        ["lowestPrice"] = LowestPrice,
        ["highestPrice"] = HighestPrice,
        ["profitGain"] = Trial.Profit.ToJson(),
        ["tripsChange"] = Trial.Trips,
        ["payChange"] = Trial.Pay,
        ["providerHoursChange"] = Trial.ProviderHours,
        ["menuTrips"] = Trial.MenuTrips,
        ["scenario"] = Scenario.ToJson(),
    };
}

/// <summary>What a menu changes in an average week, against the planned price and the cell's menus before it.</summary>
/// <param name="Profit">With its error from one simulated day to the next.</param>
/// <param name="Trips">Riders served.</param>
/// <param name="Pay">Paid to providers.</param>
/// <param name="ProviderHours">By the supply curve, at that pay.</param>
/// <param name="MenuTrips">Trips that are shared, or wait to save.</param>
internal readonly record struct TrialResult(Estimate Profit, double Trips, double Pay, double ProviderHours, double MenuTrips);

/// <summary>What came of looking for a menu. Plans store these by name.</summary>
internal enum Finding
{
    Offered,
    SteadyDemand,
    WithinCapacity,
    ThinCorridors,
    NoRoom,
    Unsolved,
    NoGain,
    LosesTrips,
    LongerWaits,
}
