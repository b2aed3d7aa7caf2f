namespace Tarry.Planning.Files;

/// <summary>One cell of a stored plan.</summary>
internal sealed record StoredCell
{
    /// <summary>The plan's zone: as the log spelled it, or the key of the pooled zones.</summary>
    public required string Zone { get; init; }

    public required bool Weekend { get; init; }

    /// <summary>Hours of the day, from 0 to 23.</summary>
    public required IReadOnlyList<int> Hours { get; init; }

    /// <summary>Planned, for the average trip.</summary>
    public required double Price { get; init; }

    /// <summary>Planned, for the average trip.</summary>
    public required double Wage { get; init; }

    /// <summary>Of the average trip; null where the log had no distances.</summary>
    public required double? Distance { get; init; }

    /// <summary>The expected wait for a free provider; null where the model expects no trade.</summary>
    public required double? WaitMinutes { get; init; }

    public required Rates Rates { get; init; }

    /// <summary>The text of a workforce scenario in hours, with the planned price and wage per unit of distance.</summary>
    public required string Scenario { get; init; }

    public required IReadOnlyList<StoredMenu> Menus { get; init; }

    /// <summary>The average trip's price where no distance is given.</summary>
    public double PriceFor(double? distance) => distance is { } length ? Rates.Price.For(length) : Price;

    /// <summary>With the pay floors applied.</summary>
    public double WageFor(double? distance) => distance is { } length ? Rates.WageFor(length) : Wage;
}

/// <summary>A menu that a cell offers beside, or in place of, its one price.</summary>
/// <param name="Kind"><see cref="WaitAndSave"/> or <see cref="Shared"/>. The reader passes over kinds that a later release may add.</param>
/// <param name="Destination">For a shared menu: the zone, as the log spelled it, to which its riders go.</param>
/// <param name="Scenario">The text of a timing or pooling scenario, priced for the average trip.</param>
internal sealed record StoredMenu(string Kind, string? Destination, string Scenario)
{
    public const string WaitAndSave = "waitAndSave";
    public const string Shared = "shared";
}

/// <summary>A zone of a stored plan, with the log's zones in it by key and name.</summary>
internal sealed record StoredZone(string Key, string Label, IReadOnlyList<(string Key, string? Name)> Members);
