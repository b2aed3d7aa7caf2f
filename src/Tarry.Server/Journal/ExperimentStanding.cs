namespace Tarry.Server.Journal;

/// <summary>
/// A market's latest experiment, running or not. It is part of the header, so it is committed with the quotes that it counts.
/// </summary>
internal sealed record ExperimentStanding
{
    public required string Id { get; init; }

    public required DateOnly From { get; init; }

    public required int Days { get; init; }

    /// <summary>Of its schedule; null for UTC. Publishing another plan does not change it.</summary>
    public string? TimeZone { get; init; }

    /// <summary>The entry that holds its experiment.json.</summary>
    public required long StartedBy { get; init; }

    public required DateTime StartedAt { get; init; }

    public DateTime? StoppedAt { get; set; }

    /// <summary>Why it stopped.</summary>
    public string? Reason { get; set; }

    /// <summary>Whether it stopped by reaching its end.</summary>
    public bool Finished { get; set; }

    /// <summary>The market's version that it was last found to fit.</summary>
    public required int Version { get; set; }

    /// <summary>The quotes that it had armed when its guardrails were last checked.</summary>
    public long CheckedAt { get; set; }

    /// <summary>For each factor, the control arm and then the treated one.</summary>
    public required IReadOnlyList<ArmTally> Arms { get; init; }
}

/// <summary>One arm's counts, each split over groups of blocks or of customers, whose spread tells how far to trust them.</summary>
/// <param name="Arm">Its name.</param>
/// <param name="Quotes">That offered something.</param>
/// <param name="Orders">Made from them.</param>
/// <param name="Ended">Orders that were served, cancelled or released.</param>
/// <param name="WaitSeconds">How long those waited.</param>
internal sealed record ArmTally(string Arm, long[] Quotes, long[] Orders, long[] Ended, long[] WaitSeconds)
{
    public const int Groups = 16;

    public static ArmTally Empty(string arm) => new(arm, new long[Groups], new long[Groups], new long[Groups], new long[Groups]);
}

/// <summary>What an experiment did to one quote.</summary>
/// <param name="Price">The multiplier on the plan's price.</param>
/// <param name="Wage">Likewise on its pay.</param>
/// <param name="Tallies">
/// For each factor, the arm's place in <see cref="ExperimentStanding.Arms"/> times the groups, plus the group.
/// </param>
[GenerateSerializer, Immutable, Alias("tarry.arm-terms")]
internal sealed record ArmTerms(double Price, double Wage, int[] Tallies);
