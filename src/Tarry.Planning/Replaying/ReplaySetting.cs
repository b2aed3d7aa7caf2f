using Tarry.Mechanisms;
using Tarry.Planning.Running;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Replaying;

/// <summary>The ground and the people of a replay, which every policy meets alike. Times are in hours.</summary>
internal sealed record ReplaySetting
{
    /// <summary>Each of the plan's zones, with its fleet from 0 up.</summary>
    public required IReadOnlyList<(string Key, int Fleet)> Zones { get; init; }

    public required MenuSettings Tastes { get; init; }

    /// <summary>Money per hour, on average.</summary>
    public required double WaitingCost { get; init; }

    /// <summary>An order is given up if no provider can be there by then.</summary>
    public required double Patience { get; init; }

    /// <summary>Driving time for each unit of the map.</summary>
    public double HoursPerUnit { get; init; }

    /// <summary>Multiplies that, by hour of the day.</summary>
    public IReadOnlyList<double>? Pace { get; init; }

    /// <summary>By zone: how much idle providers like it, beyond what its customers account for.</summary>
    public IReadOnlyList<double>? Attraction { get; init; }

    /// <summary>The mean time from one job to the next. An idle provider seldom sets out on a drive that is much longer.</summary>
    public double UsualIdle { get; init; } = double.PositiveInfinity;

    /// <summary>Added to every drive to a customer.</summary>
    public double FixedPickup { get; init; }

    public int Fleets => Zones.Max(zone => zone.Fleet) + 1;

    public double HoursPerUnitAt(double time) => HoursPerUnit * (Pace?[Math.Min((int)time, 23)] ?? 1);
}

/// <summary>What a zone looks like to a rule that moves prices.</summary>
/// <param name="Idle">Providers in the zone.</param>
/// <param name="Waiting">Trips in its line.</param>
/// <param name="Wait">What the customer would be told.</param>
internal readonly record struct ZoneSight(int Idle, int Waiting, double Wait);

/// <summary>A plan, and the providers who work under it.</summary>
/// <param name="Plan">What is quoted.</param>
/// <param name="Providers">At work in a fleet, in an hour of the day. The number need not be whole.</param>
internal sealed record ReplayPolicy(ServedPlan Plan, Func<int, int, double> Providers)
{
    /// <summary>Moves the terms with the state of the zone.</summary>
    public Func<StoredCell, ZoneSight, TermsChange>? Rule { get; init; }

    /// <summary>Idle providers drift toward a zone as its pay, over today's, to this power.</summary>
    public double PayPull { get; init; }
}

/// <summary>One thing that a replay told a zone, and what the zone decided.</summary>
internal sealed record ReplayStep(string Zone, MarketEvent Event, TripRequest Request, IReadOnlyList<Decision> Decisions);
