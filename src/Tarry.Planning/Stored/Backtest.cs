using System.Text.Json.Serialization;

namespace Tarry.Planning.Stored;

/// <summary>A plan made from a log's earlier days, tried on its later ones.</summary>
internal sealed record Backtest
{
    public bool Available => Policies is not null;

    /// <summary>What it shows, or why there is none.</summary>
    public string Verdict { get; init; } = "The backtest was left out.";

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DaySpan? Earlier { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DaySpan? Later { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Prediction? Prediction { get; init; }

    /// <summary>What the replay can and cannot show. This and the rest are null where nothing could be replayed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Scope { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Notes { get; init; }

    /// <summary>Real requests that were replayed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Requests { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ReplayFit? Fit { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PromiseCheck? Promise { get; init; }

    /// <summary>By name, today's first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public OrderedDictionary<string, PolicyResult>? Policies { get; init; }
}

internal sealed record DaySpan(DateOnly From, DateOnly To, int Days)
{
    public static DaySpan Of(IReadOnlyList<DateOnly> days) => new(days[0], days[^1], days.Count);
}

/// <summary>How closely the model, calibrated on the earlier days alone, predicts the later ones.</summary>
/// <param name="Trips">Over all later days.</param>
/// <param name="Takings">Null where the log has no fares.</param>
/// <param name="CellError">The sum of each cell's miss, as a share of all trips.</param>
/// <param name="Days">The later days.</param>
internal sealed record Prediction(Forecast Trips, Forecast? Takings, double CellError, IReadOnlyList<DayPrediction> Days);

internal sealed record Forecast(double Predicted, double Actual)
{
    /// <summary>Infinite, and stored as null, where nothing came.</summary>
    public double Error => Actual > 0 ? (Predicted / Actual) - 1 : double.PositiveInfinity;
}

internal sealed record DayPrediction(DateOnly Day, double PredictedTrips, double Trips);

/// <summary>How well the replay, at today's prices, gives back the later days' own waits and unserved requests.</summary>
/// <param name="WaitMinutes">Null where the log has no waits.</param>
/// <param name="Unserved">As a share of requests; null where the log has none.</param>
/// <param name="Bands">The same for each band of hours.</param>
internal sealed record ReplayFit(Forecast? WaitMinutes, Forecast? Unserved, IReadOnlyList<BandFit> Bands);

internal sealed record BandFit(DayKind Days, IReadOnlyList<int> Hours, Forecast? WaitMinutes, Forecast? Unserved);

/// <summary>What the earlier days' plan promised beside what the replay found, as shares of today's profit.</summary>
/// <param name="Promised">The plan's own estimate.</param>
/// <param name="Found">Once trips and provider hours are put back to the plan's, with its 95% interval.</param>
/// <param name="FallsShort">Whether the whole interval lies below the promise.</param>
internal sealed record PromiseCheck(double Promised, ShareRange Found, bool FallsShort);

/// <summary>One policy on the later days, per average week. Changes are against today's policy on the same days and customers.</summary>
internal sealed record PolicyResult
{
    public const string Today = "today";
    public const string Surge = "surge";
    public const string Planned = "planned";
    public const string Live = "live";
    public const string Menus = "menus";

    public DailyEstimate Profit { get; init; }

    public DailyEstimate Trips { get; init; }

    public DailyEstimate Pay { get; init; }

    public DailyEstimate WaitMinutes { get; init; }

    /// <summary>The part of the wait, per trip, that customers chose in return for a lower price.</summary>
    public double ChosenWaitMinutes { get; init; }

    public DailyEstimate ProfitChange { get; init; }

    public DailyEstimate TripsChange { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DailyEstimate? ProviderHoursChange { get; init; }

    /// <summary>What is left of the change once all prices and pay are shifted to put trips and provider hours back to today's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DailyEstimate? ProfitChangeAtEqualTotals { get; init; }
}

/// <summary>An estimate over the replayed days, with its 95% interval by Student's t.</summary>
internal readonly record struct DailyEstimate(double Mean, double StandardError, double Low, double High)
{
    [JsonIgnore]
    public double Margin => (High - Low) / 2;

    /// <summary>The ratio of two sums over at least two days, times a factor. Its error is from one day to the next.</summary>
    public static DailyEstimate Ratio(IReadOnlyList<double> above, IReadOnlyList<double> below, double factor)
    {
        double total = below.Sum();
        if (!(total > 0))
        {
            return default;
        }

        int days = above.Count;
        double ratio = above.Sum() / total;
        double squares = above.Zip(below, (top, bottom) => Math.Pow(top - (ratio * bottom), 2)).Sum();
        double error = factor * Math.Sqrt(squares * days / (days - 1)) / total;
        double margin = error * MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, days - 1, 0.975);
        double mean = factor * ratio;
        return new DailyEstimate(mean, error, mean - margin, mean + margin);
    }

    public DailyEstimate Plus(double amount) => new(Mean + amount, StandardError, Low + amount, High + amount);
}
