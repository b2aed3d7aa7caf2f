namespace Tarry.Logs.Trips;

/// <summary>A place where trips start or end. Counts are by hour of day, 0 to 23, summed over all days.</summary>
internal sealed record Zone(string Key, IReadOnlyList<long> UsedByHour, IReadOnlyList<long> DroppedByHour)
{
    /// <summary>The key for rows whose zone is blank.</summary>
    public const string UnknownKey = "unknown";

    /// <summary>The key for all rows of a file without zones.</summary>
    public const string AllKey = "all";

    /// <summary>From the zone table. Names may repeat; keys do not.</summary>
    public string? Name { get; init; }

    /// <summary>The borough or region, from the zone table.</summary>
    public string? Group { get; init; }

    /// <summary>False for blank zones, and for the ids that New York gives to unknown places and those outside the city.</summary>
    public bool IsPlace { get; init; } = true;

    public long Used => UsedByHour.Sum();

    /// <summary>"East Harlem North (74)", or the key alone.</summary>
    public string Label => Name is null || Name == Key ? Key : $"{Name} ({Key})";
}
