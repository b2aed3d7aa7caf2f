using Tarry.Logs.Trips;

namespace Tarry.Planning.Measuring;

/// <summary>What some days of a log show of each cell of a plan's grid.</summary>
internal sealed record CellEvidence
{
    /// <summary>Of the whole log, as are the map, the law of waits and the fares.</summary>
    public required LogSummary Log { get; init; }

    public required CellGrid Grid { get; init; }

    public required CellGrid Measuring { get; init; }

    public required FleetMap Map { get; init; }

    /// <summary>The days in question, in order.</summary>
    public required IReadOnlyList<DateOnly> Days { get; init; }

    /// <summary>By cell, as are the next three.</summary>
    public required CellSums[] Sums { get; init; }

    /// <summary>Clock hours in which providers took a job; null where they were not counted.</summary>
    public double[]? ProviderHours { get; init; }

    /// <summary>Seconds idle before a job; null where the log does not show its providers' shifts.</summary>
    public Mean[]? Gaps { get; init; }

    /// <summary>Seconds of driving to the customer, likewise.</summary>
    public Mean[]? Pickups { get; init; }

    /// <summary>In idle providers where the log has <see cref="Gaps"/>, and otherwise in requests.</summary>
    public WaitLaw? WaitLaw { get; init; }

    public IReadOnlyList<SampledFare> Fares { get; init; } = [];

    /// <summary>Seconds, of a sample of trips, in rising order.</summary>
    public IReadOnlyList<double> SampledWaits { get; init; } = [];

    /// <summary>Of the same sample, the share whose fare is zero.</summary>
    public double FreeShare { get; init; }

    public double? LongestDistance { get; init; }

    /// <summary>How long the log ran in one hour of the day, over these weekdays or weekend days.</summary>
    public int Covered(bool weekend, int hour) =>
        Days.Where(day => Grid.IsWeekend(day.DayOfWeek) == weekend).Sum(day => Log.Coverage.Hours(day, hour));
}

/// <summary>One of a sample of trips that have all three amounts. Pay may be NaN.</summary>
internal readonly record struct SampledFare(double Fare, double Pay, double Distance, double Minutes);
