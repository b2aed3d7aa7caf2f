using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Planning.Backtesting;

/// <summary>An estimate over the replayed days, with half the width of its 95% interval by Student's t.</summary>
internal readonly record struct DailyEstimate(double Mean, double StandardError, double Margin)
{
    /// <summary>The ratio of two sums over at least two days, times a factor. Its error is from one day to the next.</summary>
    public static DailyEstimate Ratio(IReadOnlyList<double> above, IReadOnlyList<double> below, double factor)
    {
        double total = below.Sum(), ratio = total > 0 ? above.Sum() / total : 0;
        int days = above.Count;
        double error = total > 0
            ? factor * Math.Sqrt(above.Zip(below, (top, bottom) => Math.Pow(top - (ratio * bottom), 2)).Sum() * days / (days - 1)) / total
            : 0;
        return new DailyEstimate(factor * ratio, error, error * MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, days - 1, 0.975));
    }

    public JsonObject ToJson() => new() { ["mean"] = Mean, ["standardError"] = StandardError, ["low"] = Mean - Margin, ["high"] = Mean + Margin };
}

/// <summary>One policy on the later days, per average week. Changes are against today's policy on the same days and customers.</summary>
internal sealed record PolicyResult(
    string Name,
    string Label,
    DailyEstimate Profit,
    DailyEstimate Trips,
    DailyEstimate Pay,
    DailyEstimate WaitMinutes,
    DailyEstimate ProfitChange,
    DailyEstimate TripsChange)
{
    public const string Today = "today", Surge = "surge", Planned = "planned", Menus = "menus";

    /// <summary>The part of the wait, per trip, that customers chose in return for a lower price.</summary>
    public required double ChosenWaitMinutes { get; init; }

    public JsonObject ToJson() => new()
    {
        ["profit"] = Profit.ToJson(),
        ["trips"] = Trips.ToJson(),
        ["pay"] = Pay.ToJson(),
        ["waitMinutes"] = WaitMinutes.ToJson(),
        ["chosenWaitMinutes"] = ChosenWaitMinutes,
        ["profitChange"] = ProfitChange.ToJson(),
        ["tripsChange"] = TripsChange.ToJson(),
    };
}

/// <summary>What the earlier days' model expected of one later day, and what came.</summary>
internal sealed record DayPrediction(DateOnly Day, double PredictedTrips, double Trips, double PredictedTakings, double? Takings);

/// <summary>How closely the model, calibrated on the earlier days alone, predicts the later ones.</summary>
/// <param name="Days">The later days.</param>
/// <param name="CellError">The sum of each cell's miss, as a share of all trips.</param>
internal sealed record Prediction(IReadOnlyList<DayPrediction> Days, double CellError)
{
    public (double Predicted, double Actual) Trips => (Days.Sum(day => day.PredictedTrips), Days.Sum(day => day.Trips));

    /// <summary>Null where the log has no fares.</summary>
    public (double Predicted, double Actual)? Takings =>
        Days.Any(day => day.Takings > 0) ? (Days.Sum(day => day.PredictedTakings), Days.Sum(day => day.Takings ?? 0)) : null;

    public static double Error((double Predicted, double Actual) pair) => (pair.Predicted / pair.Actual) - 1;

    public JsonObject ToJson()
    {
        static JsonObject Pair((double Predicted, double Actual) pair) =>
            new() { ["predicted"] = pair.Predicted, ["actual"] = pair.Actual, ["error"] = Error(pair) };
        return new JsonObject
        {
            ["trips"] = Pair(Trips),
            ["takings"] = Takings is { } takings ? Pair(takings) : null,
            ["cellError"] = CellError,
            ["days"] = JsonText.List(Days, day => new JsonObject
            {
                ["day"] = Backtest.Day(day.Day),
                ["predictedTrips"] = day.PredictedTrips,
                ["trips"] = day.Trips,
            }),
        };
    }
}

/// <summary>A plan made from a log's earlier days, tried on its later ones.</summary>
/// <param name="Verdict">What it shows, or why there is none.</param>
internal sealed record Backtest(string Verdict)
{
    public const string Scope = "This tests the plan against real arrival patterns, not the assumed elasticity: "
        + "those who declined, and what every trip was worth to its customer, are drawn from the calibrated model.";

    public IReadOnlyList<DateOnly> EarlierDays { get; init; } = [];

    public Prediction? Prediction { get; init; }

    /// <summary>Empty where nothing could be replayed.</summary>
    public IReadOnlyList<PolicyResult> Policies { get; init; } = [];

    /// <summary>Real requests that were replayed.</summary>
    public long Requests { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    public static string Day(DateOnly day) => day.ToString("O", CultureInfo.InvariantCulture);

    public JsonObject ToJson()
    {
        JsonObject json = new() { ["available"] = Policies.Count > 0, ["verdict"] = Verdict };
        if (Prediction is not null)
        {
            static JsonObject Span(IReadOnlyList<DateOnly> days) => new() { ["from"] = Day(days[0]), ["to"] = Day(days[^1]), ["days"] = days.Count };
            (json["earlier"], json["later"]) = (Span(EarlierDays), Span([.. Prediction.Days.Select(day => day.Day)]));
            json["prediction"] = Prediction.ToJson();
        }

        if (Policies.Count > 0)
        {
            (json["scope"], json["notes"], json["requests"]) = (Scope, JsonText.List(Notes), Requests);
            json["policies"] = new JsonObject(Policies.Select(policy => KeyValuePair.Create<string, JsonNode?>(policy.Name, policy.ToJson())));
        }

        return json;
    }
}
