namespace Tarry.Planning.Stored;

/// <summary>Plans store these by name. A kind that a later release adds is passed over.</summary>
internal enum MenuKind
{
    Shared,
    WaitAndSave,
}

/// <summary>What came of looking for a menu. Plans store these by name.</summary>
internal enum MenuFinding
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

/// <summary>
/// A wait-and-save tier for a cell, or a shared menu for one of its corridors. Prices are for the average trip of either,
/// and changes are for an average week, against the planned price and the cell's menus before it.
/// </summary>
internal sealed record StoredMenu
{
    public required MenuKind Kind { get; init; }

    /// <summary>For a shared menu: the zone, as the log spelled it, to which its riders go.</summary>
    public string? Destination { get; init; }

    /// <summary>The planned price of the same trip without the menu.</summary>
    public double OrdinaryPrice { get; init; }

    /// <summary>Nobody is charged less.</summary>
    public double LowestPrice { get; init; }

    /// <summary>Nobody is charged more.</summary>
    public double HighestPrice { get; init; }

    public TrialGain ProfitGain { get; init; }

    public double TripsChange { get; init; }

    public double PayChange { get; init; }

    /// <summary>By the supply curve, at that pay.</summary>
    public double ProviderHoursChange { get; init; }

    /// <summary>Trips that are shared, or wait to save.</summary>
    public double MenuTrips { get; init; }

    /// <summary>A timing or pooling scenario. Only a menu of an unknown kind may lack it.</summary>
    public EmbeddedJson? Scenario { get; init; }
}

/// <summary>A gain with its error from one simulated day to the next.</summary>
internal readonly record struct TrialGain(double Mean, double StandardError);

internal sealed record MenuRefusal(MenuKind Kind, MenuFinding Reason);

/// <summary>All of a plan's menus together.</summary>
internal sealed record MenuSummary
{
    public bool Included { get; init; }

    public string Verdict { get; init; } = "Menus were left out.";

    public IReadOnlyList<string> Notes { get; init; } = [];

    public int CellsExamined { get; init; }

    public int Offered { get; init; }

    /// <summary>Per week, beyond the planned prices', as are the changes.</summary>
    public TrialGain ProfitGain { get; init; }

    public double TripsChange { get; init; }

    public double PayChange { get; init; }

    public double ProviderHoursChange { get; init; }
}
