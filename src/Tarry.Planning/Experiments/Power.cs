namespace Tarry.Planning.Experiments;

/// <summary>What an experiment is judged on.</summary>
internal enum Metric
{
    Profit,
    Trips,
    Wait,

    /// <summary>The share of requests that found no provider.</summary>
    Unserved,
    Pay,
    Revenue,
    Requests,
    ProviderHours,
}

/// <summary>How sharply something will be measured, if the test's days are as noisy as the history's.</summary>
/// <param name="StandardError">Of the estimate.</param>
/// <param name="Margin">Half the width of the final interval.</param>
/// <param name="Detectable">The true size that is found four times in five.</param>
internal sealed record Precision(double StandardError, double Margin, double Detectable);

/// <summary>
/// Profit given up over the whole test, against today's terms; below 0 is a gain. The range spans the doubt about behaviour.
/// </summary>
internal sealed record TestCost(double Estimate, double Low, double High, double ProfitAtStake);

/// <summary>The margin on the main question after so many days.</summary>
internal sealed record MarginByLength(int Days, double Margin);

/// <summary>What the history says of a design.</summary>
internal sealed record Power
{
    public required int HistoryDays { get; init; }

    /// <summary>For the first factor, on the scale of the results' effects.</summary>
    public required IReadOnlyDictionary<Metric, Precision> Effects { get; init; }

    /// <summary>From requests alone. Offers give a sharper one.</summary>
    public Precision? DemandElasticity { get; init; }

    /// <summary>Of provider hours to pay.</summary>
    public Precision? SupplyElasticity { get; init; }

    /// <summary>The margin that answers the main question.</summary>
    public required double MarginWanted { get; init; }

    /// <summary>Whole weeks that reach it; null if a year would not.</summary>
    public int? DaysNeeded { get; init; }

    public required IReadOnlyList<MarginByLength> ByLength { get; init; }

    public required TestCost Cost { get; init; }
}
