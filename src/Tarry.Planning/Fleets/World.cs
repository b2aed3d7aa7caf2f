using Tarry.Planning.Calibrating;

namespace Tarry.Planning.Fleets;

/// <summary>One guess at what a log cannot show.</summary>
/// <param name="Supply">The elasticity of providers in earnings an hour, also in their choice of zone; 0 where they are not paid by the trip.</param>
/// <param name="WaitExponent">Waits go as idle providers to the power of minus this.</param>
/// <param name="WaitingCost">Money per hour.</param>
internal sealed record World(double Supply, double WaitExponent, double WaitingCost)
{
    /// <summary>Multiplies every cell's elasticity.</summary>
    public double Demand { get; init; } = 1;

    /// <summary>Multiplies each cell's elasticity further; by place in the basis.</summary>
    public IReadOnlyList<double>? DemandByCell { get; init; }

    /// <summary>Multiplies the idle providers.</summary>
    public double Idle { get; init; } = 1;
}

/// <summary>A world that differs from the central one in a single input.</summary>
internal sealed record NamedWorld(string Name, string Input, World World);

/// <summary>How wrong the inputs may be.</summary>
internal sealed class Doubt
{
    // Published elasticities span these: from Schaller's taxi fares to Christensen and Osman's three months, and from one driver's day
    // to the whole market that Hall, Horton and Knoepfle saw settle.
    public const double FlattestDemand = -0.25;
    public const double SteepestDemand = -2;
    public const double LeastSupply = 1;
    public const double MostSupply = 10;

    public Doubt(FleetCalibration calibration)
    {
        PlanBasis basis = calibration.Basis;
        Central = new World(basis.IsPaidByTrip ? basis.SupplyElasticity : 0, calibration.WaitExponent, basis.WaitingCost);
        UsualDemand = (Math.Min(1, FlattestDemand / basis.DemandElasticity), Math.Max(1, SteepestDemand / basis.DemandElasticity));
        Demand = basis.Demand?.Overall is { } demand ? (Math.Max(0.1, demand.High / demand.Value), demand.Low / demand.Value) : UsualDemand;

        // A test of days cannot rule out that providers answer much more over months.
        double least = Math.Max(0.1, basis.Supply?.Elasticity.Low ?? LeastSupply);
        double most = Math.Max(MostSupply, basis.Supply?.Elasticity.High ?? 0);
        Supply = basis.IsPaidByTrip ? (Math.Min(least, Central.Supply), Math.Max(most, Central.Supply)) : (0, 0);
        WaitFactor = (basis.MeasuredWaitingCost is null ? 1.6 : 1.25) * (calibration.MeasuresWaits ? 1 : 1.4);
        IdleFactor = calibration.MeasuresIdle ? 1.2 : 1.5;
    }

    public World Central { get; }

    /// <summary>As factors on the elasticity that was taken.</summary>
    public (double Low, double High) Demand { get; }

    /// <summary>The same if nothing had been measured.</summary>
    public (double Low, double High) UsualDemand { get; }

    public (double Low, double High) Supply { get; }

    /// <summary>Waits may matter so many times more, or less.</summary>
    public double WaitFactor { get; }

    /// <summary>Likewise for the number of idle providers.</summary>
    public double IdleFactor { get; }

    /// <summary>Four worlds in which each end of each range stands twice, beside each end of the others once.</summary>
    public IReadOnlyList<World> Extremes =>
    [
        At(Demand.Low, Supply.Low, WaitFactor, IdleFactor),
        At(Demand.Low, Supply.High, 1 / WaitFactor, 1 / IdleFactor),
        At(Demand.High, Supply.Low, 1 / WaitFactor, 1 / IdleFactor),
        At(Demand.High, Supply.High, WaitFactor, IdleFactor),
    ];

    public IEnumerable<NamedWorld> OneAtATime()
    {
        yield return new("Customers least sensitive to price", "demandElasticity", Central with { Demand = Demand.Low });
        yield return new("Customers most sensitive to price", "demandElasticity", Central with { Demand = Demand.High });
        if (Central.Supply > 0)
        {
            yield return new("Providers least sensitive to pay", "supplyElasticity", Central with { Supply = Supply.Low });
            yield return new("Providers most sensitive to pay", "supplyElasticity", Central with { Supply = Supply.High });
        }

        yield return new("Waits matter less", "waitingCost", Central with { WaitingCost = Central.WaitingCost / WaitFactor });
        yield return new("Waits matter more", "waitingCost", Central with { WaitingCost = Central.WaitingCost * WaitFactor });
        yield return new("Fewer providers are idle", "utilization", Central with { Idle = 1 / IdleFactor });
        yield return new("More providers are idle", "utilization", Central with { Idle = IdleFactor });
    }

    /// <summary>Every combination of the ranges' ends, with this range for demand.</summary>
    public IEnumerable<World> Corners((double Low, double High) demand) =>
        from elasticity in new[] { demand.Low, demand.High }
        from supply in new[] { Supply.Low, Supply.High }.Distinct()
        from waits in new[] { 1 / WaitFactor, WaitFactor }
        from idle in new[] { 1 / IdleFactor, IdleFactor }
        select At(elasticity, supply, waits, idle);

    private World At(double demand, double supply, double waits, double idle) =>
        Central with { Demand = demand, Supply = supply, WaitingCost = waits * Central.WaitingCost, Idle = idle };
}
