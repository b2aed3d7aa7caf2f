using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Stock;

namespace Tarry.Planning.Sales;

/// <summary>One step of a fitted booking curve. The weights average 1 over the sale.</summary>
internal sealed record CurveStep(double From, double Weight, double LogError);

/// <summary>A stock's market as past events show it.</summary>
/// <param name="Log">What was read.</param>
/// <param name="Market">The next event.</param>
/// <param name="Curve">Its booking curve.</param>
/// <param name="Shape">Of its gamma prior.</param>
/// <param name="Warnings">What to know before using it.</param>
internal sealed record SalesFit(
    SalesLog Log, StockMarket Market, IReadOnlyList<CurveStep> Curve, Estimate Shape, IReadOnlyList<string> Warnings)
{
    private const double Reach = 1.96;

    public required long Sales { get; init; }

    public required int SoldOut { get; init; }

    public required bool HasKnownStock { get; init; }

    /// <summary>The average price paid.</summary>
    public required double UsualPrice { get; init; }

    /// <summary>Of sales at that price; null where the valuations were given.</summary>
    public required Estimate? Elasticity { get; init; }

    public string Title =>
        $"{Format.Count(Sales, "sale")} at {Format.Count(Log.Events.Count, "event")}, of which {Format.Number(SoldOut)} sold out";

    private double MeanRate => Market.Arrivals.Prior.ExpectedRate(0, 0);

    public JsonObject ToJson() => new()
    {
        ["rows"] = Log.Rows,
        ["dropped"] = new JsonObject(Log.Dropped.Select(reason => KeyValuePair.Create<string, JsonNode?>(reason.Key, reason.Value))),
        ["columns"] = new JsonObject(Log.Columns.Select(use => KeyValuePair.Create<string, JsonNode?>(use.Field, use.Column))),
        ["events"] = Log.Events.Count,
        ["sales"] = Sales,
        ["soldOut"] = SoldOut,
        ["valuation"] = Market.Valuation.ToJson(),
        ["arrivals"] = Market.Arrivals.ToJson(),
        ["elasticity"] = Elasticity is { } slope
            ? Range(slope.Mean, slope.Mean - (Reach * slope.StandardError), slope.Mean + (Reach * slope.StandardError))
            : null,
        ["shape"] = RangeInLogs(Shape.Mean, Shape.StandardError / Shape.Mean),
        ["weights"] = JsonText.List(Curve, step => RangeInLogs(step.Weight, step.LogError)),
        ["scenario"] = Scenario(),
        ["warnings"] = JsonText.List(Warnings),
    };

    /// <summary>A scenario file, with a comment on where each figure comes from.</summary>
    public string ScenarioText()
    {
        JsonObject scenario = Scenario();
        string Line(string key, string comment) => $"  \"{key}\": {scenario[key]?.ToJsonString()}, // {comment}\n";
        string arrivals = JsonText.Write(scenario["arrivals"]!, indented: false)
            .Replace("{\"from", "\n    {\"from", StringComparison.Ordinal);
        return $"// The next event, fitted to {Title}.\n{{\n  \"model\": \"stock\",\n"
            + Line("timeUnit", "as in the log")
            + Line("units", HasKnownStock ? "given" : "assumed: the most that any event sold")
            + Line("deadline", "measured")
            + Line("discountRate", "assumed: what a delay costs you and your buyers")
            + Line("valuation", Elasticity is null ? "given" : "fitted, for buyers who would pay the lowest price ever charged")
            + $"  // Fitted.\n  \"arrivals\": {arrivals}\n}}\n";
    }

    public IReadOnlyList<DisplayTable> Tables()
    {
        string Span(double value, double logError) =>
            $"{Format.Number(value * Math.Exp(-Reach * logError), 3)} to {Format.Number(value * Math.Exp(Reach * logError), 3)}";
        List<string[]> summary =
        [
            [
                "Buyers at an average event",
                Format.Number(MeanRate * (Market.Deadline ?? 0), 3),
                $"over {Format.Count(Market.Deadline ?? 0, Log.TimeUnit)}",
            ],
            [
                "Events differ by",
                Format.Percent(1 / Math.Sqrt(Shape.Mean), 0),
                $"a gamma prior of shape {Span(Shape.Mean, Shape.StandardError / Shape.Mean)}",
            ],
        ];
        if (Elasticity is { } slope)
        {
            string note = $"± {Format.Number(Reach * slope.StandardError, 2)} at the average price, {Format.Number(UsualPrice)}";
            summary.Add(["Elasticity", Format.Number(slope.Mean, 3), note]);
        }

        summary.Add(["Valuations", "", Market.Valuation.ToString()]);
        IEnumerable<string[]> steps =
            Curve.Select(step => new[] { Format.Number(step.From), Format.Number(step.Weight, 3), Span(step.Weight, step.LogError) });
        return
        [
            new DisplayTable(null, summary),
            DisplayTable.Of("The booking curve", [$"From {Log.TimeUnit}", "Weight", "Range"], steps),
            DisplayTable.Of("How the log was read", ["Field", "Column"], Log.Columns.Select(use => new[] { use.Field, use.Column })),
        ];
    }

    private static JsonObject Range(double estimate, double low, double high) =>
        new() { ["estimate"] = estimate, ["low"] = low, ["high"] = high };

    private static JsonObject RangeInLogs(double estimate, double logError) =>
        Range(estimate, estimate * Math.Exp(-Reach * logError), estimate * Math.Exp(Reach * logError));

    private JsonObject Scenario() => Market.ToScenario().With("timeUnit", Log.TimeUnit).ToJson();
}
