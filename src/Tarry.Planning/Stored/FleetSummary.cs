namespace Tarry.Planning.Stored;

/// <summary>How a plan models providers. Plans store these by name.</summary>
internal enum FleetMethod
{
    /// <summary>Zones share their providers, unless the log shows separate fleets.</summary>
    Shared,

    /// <summary>Each zone is a queue with providers of its own.</summary>
    PerZone,
}

/// <summary>The fleets that a log holds.</summary>
internal sealed record FleetSummary
{
    public FleetMethod Method { get; init; }

    /// <summary>Where it is false, the plan gives no advice on pay.</summary>
    public bool PaidByTrip { get; init; } = true;

    /// <summary>Waits go as idle providers to the power of minus this.</summary>
    public double WaitExponent { get; init; }

    /// <summary>What was found, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<StoredFleet> Fleets { get; init; } = [];
}

/// <summary>Providers who serve the same zones.</summary>
/// <param name="Label">For people.</param>
/// <param name="City">From 0 up. Trips and provider hours are held over all fleets of one city.</param>
/// <param name="Today">Its own totals.</param>
/// <param name="Planned">Likewise.</param>
internal sealed record StoredFleet(string Label, int City, WeekTotals Today, WeekTotals Planned);
