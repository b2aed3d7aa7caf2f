using System.Text.Json.Nodes;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Markets;
using Tarry.Planning.Optimizing;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Files;

/// <summary>Writes plan.json. Within a format version, names may be added but never changed or removed; PlanFile reads it back.</summary>
internal static class PlanJson
{
    public const int FormatVersion = 1;

    public static JsonObject ToJson(Plan plan)
    {
        JsonObject json = Head(plan);
        json["cells"] = JsonText.List(Enumerable.Range(0, plan.Cells.Count), index => Cell(plan, index));
        return JsonText.Clean(json);
    }

    /// <summary>One cell a line, so that thousands of them need little memory and can be searched by line.</summary>
    public static void Write(Plan plan, TextWriter writer)
    {
        writer.Write(JsonText.Write(Head(plan))[..^"\n}".Length]);
        writer.Write(",\n  \"cells\": [");
        for (int index = 0; index < plan.Cells.Count; index++)
        {
            writer.Write(index == 0 ? "\n    " : ",\n    ");
            writer.Write(JsonText.Write(Cell(plan, index), indented: false));
        }

        writer.Write("\n  ]\n}\n");
    }

    private static JsonObject Head(Plan plan)
    {
        PriceList prices = plan.Prices;
        JsonObject settings = prices.Settings.ToJson();
        settings.Remove("log");
        settings.Remove("$schema");
        return new JsonObject
        {
            ["formatVersion"] = FormatVersion,
            ["currency"] = plan.Log.Currency,
            ["distanceUnit"] = plan.Log.DistanceUnit,
            ["timeZone"] = plan.Log.TimeZone,
            ["weekend"] = JsonText.List(prices.Settings.Cells.Weekend.Select(day => Reasons.Key(day))),
            ["summary"] = JsonText.List(PlanSummary.Sentences(plan)),
            ["thin"] = plan.IsThin,
            ["conflicts"] = JsonText.List(plan.Conflicts),
            ["warnings"] = JsonText.List(plan.Warnings),
            ["today"] = prices.Today.ToJson(),
            ["planned"] = prices.Planned.ToJson(),
            ["assumptions"] = new JsonObject(plan.Inputs.Select(input => KeyValuePair.Create<string, JsonNode?>(input.Key, input.ToJson()))),
            ["settings"] = settings,
            ["guardrails"] = JsonText.List(plan.Costs, cost => cost.ToJson()),
            ["sensitivity"] = plan.Sensitivity.ToJson(),
            ["menus"] = plan.Menus.ToJson(),
            ["backtest"] = plan.Backtest.ToJson(),
            ["accuracy"] = new JsonObject
            {
                ["converged"] = prices.Optimum.Accuracy.Converged,
                ["estimatedError"] = prices.Optimum.Accuracy.EstimatedError,
                ["iterations"] = prices.Optimum.Accuracy.Iterations,
                ["calibrationError"] = plan.CalibrationError,
            },
            ["zones"] = JsonText.List(prices.Cells.Select(cell => cell.Observed.Zone).DistinctBy(zone => zone.Key), zone => new JsonObject
            {
                ["zone"] = zone.Key,
                ["label"] = zone.Label,
                ["members"] = JsonText.List(zone.Members, member => new JsonObject { ["zone"] = member.Key, ["name"] = member.Name }),
            }),
            ["log"] = plan.Log.ToJson(),
        };
    }

    private static JsonObject Cell(Plan plan, int index)
    {
        PlannedCell cell = plan.Cells[index];
        ObservedCell observed = cell.Observed;
        return new JsonObject
        {
            ["zone"] = observed.Zone.Key,
            ["days"] = observed.Days,
            ["hours"] = JsonText.List(observed.Hours, hour => hour),
            ["hoursPerWeek"] = observed.HoursPerWeek,
            ["today"] = State(cell.Today, observed.Duration),
            ["planned"] = State(cell.Planned, observed.Duration),
            ["limitedBy"] = JsonText.List(cell.LimitedBy.Select(GuardrailNames.Key)),
            ["broken"] = JsonText.List(cell.Broken(plan.Prices.Settings.Guardrails.LargestChange).Select(GuardrailNames.Key)),
            ["held"] = cell.IsHeld,
            ["survives"] = new JsonObject { ["price"] = plan.Sensitivity.PriceSurvives[index], ["wage"] = plan.Sensitivity.WageSurvives[index] },
            ["measured"] = new JsonObject
            {
                ["rows"] = observed.Rows,
                ["distance"] = observed.Distance,
                ["durationMinutes"] = plan.Log.Measures.ContainsKey(TripField.Duration) ? 60 * observed.Duration : null,
                ["waitMinutes"] = 60 * observed.Wait,
                ["cancelled"] = observed.Cancelled,
                ["unserved"] = observed.Unserved,
                ["providers"] = observed.Providers,
            },
            ["rates"] = Rates.For(cell, plan.Prices.Settings.Guardrails).ToJson(),
            ["scenario"] = CellScenario.For(cell, plan.Log.Currency),
            ["menus"] = JsonText.List(plan.Menus.In(observed.Index), menu => menu.ToJson()),
            ["menusRefused"] = plan.Menus.RefusalsIn(observed.Index),
        };
    }

    private static JsonObject State(in CellState state, double duration) => new()
    {
        ["price"] = state.Price,
        ["wage"] = state.Wage,
        ["trips"] = state.Trips,
        ["payoutRatio"] = state.Wage / state.Price,
        ["providers"] = state.Providers,
        ["utilization"] = state.IsClosed ? null : state.Trips * duration / state.Providers,
        ["waitMinutes"] = state.IsClosed ? null : 60 * state.Wait,
    };
}
