using System.Numerics;
using Tarry.Numerics;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Replaying;

/// <summary>Somebody who wants a trip. Times are in hours.</summary>
internal sealed record ReplayedCustomer
{
    /// <summary>Since midnight.</summary>
    public required double Time { get; init; }

    /// <summary>A place among the replay's zones.</summary>
    public required int Zone { get; init; }

    /// <summary>The cell that prices her, as calibrated.</summary>
    public required PlannedCell Cell { get; init; }

    /// <summary>The key of a zone of the log.</summary>
    public string? Destination { get; init; }

    /// <summary>The replay's zone in which the trip ends, and the provider is free again.</summary>
    public int EndZone { get; init; }

    public Vector2 From { get; init; }

    public Vector2 To { get; init; }

    /// <summary>Another point of her zone, for providers to head for: they know where customers ask, but not where the next one will.</summary>
    public Vector2 Nearby { get; init; }

    public double? Distance { get; init; }

    public required double Duration { get; init; }

    /// <summary>What the trip is worth to her beyond today's price and wait, as a share of that price. Below 0, she declined.</summary>
    public double Headroom { get; init; }

    /// <summary>Whether she will neither wait nor share.</summary>
    public bool IsRush { get; init; }

    /// <summary>How much she minds sharing, from 0 to 1.</summary>
    public double Aversion { get; init; }

    /// <summary>Gives each who ordered her tastes, and adds others like her who came within minutes and declined; in order of time.</summary>
    /// <param name="orders">Those who ordered at today's price.</param>
    /// <param name="reach">No policy is cheaper or quicker than today's by more than this share of the price.</param>
    /// <param name="rushShare">Of all customers.</param>
    /// <param name="random">For the tastes.</param>
    public static ReplayedCustomer[] WithDecliners(IEnumerable<ReplayedCustomer> orders, double reach, double rushShare, RandomSource random)
    {
        const double NearbyHours = 5.0 / 60;
        List<ReplayedCustomer> customers = [];
        void Add(ReplayedCustomer like, double time, double headroom) =>
            customers.Add(like with { Time = time, Headroom = headroom, IsRush = random.Uniform() < rushShare, Aversion = random.Uniform() });

        // Demand is a line, so headroom is spread evenly: up to one over the elasticity among those who ordered, and as densely below 0.
        foreach (ReplayedCustomer order in orders)
        {
            double density = -order.Cell.DemandElasticity;
            Add(order, order.Time, random.Uniform() / density);
            for (double count = random.Uniform(); count < density * reach; count++)
            {
                // Within the same clock hour, and so within the same cell.
                double hour = Math.Floor(order.Time);
                double time = Math.Clamp(order.Time + (NearbyHours * ((2 * random.Uniform()) - 1)), hour, hour + 0.9999);
                Add(order, time, -reach * random.Uniform());
            }
        }

        return [.. customers.OrderBy(customer => customer.Time)];
    }
}
