using System.Text.Json.Nodes;
using Tarry.Scenarios;

namespace Tarry.Server.Tests.Support;

/// <summary>Small markets for tests.</summary>
internal static class Samples
{
    /// <summary>A job of 4 units costs 10.00 and pays 6.00.</summary>
    public const string Workforce = """
        {"model": "workforce", "demandRate": 100, "providers": 50, "unitsPerJob": 4, "speed": 20, "waitingCost": 5, "price": 2.5, "wage": 1.5,
         "valuation": {"kind": "uniform", "min": 0, "max": 5}, "reservationWage": {"kind": "uniform", "min": 5, "max": 30}}
        """;

    public const string Pooling = """
        {"model": "pooling", "timeUnit": "minute", "arrivalRate": 0.5, "supplierRate": 0.2, "discountRate": 0.001, "decayRate": 0.03, "serviceCost": 11,
         "valuation": {"kind": "uniform", "min": 5, "max": 30}, "menuSize": 2}
        """;

    public const string LastUnit = """
        {"model": "stock", "units": 1, "discountRate": 0.01, "deadline": 20, "timeUnit": "day",
         "valuation": {"kind": "uniform", "min": 0, "max": 100}, "arrivals": {"kind": "poisson", "rate": 2}}
        """;

    public const string Matching = """
        {"model": "matching", "timeUnit": "minute", "buyerRate": 2, "sellerRate": 2, "horizon": 60, "buyerWaitingCost": 0.05, "sellerWaitingCost": 0.05,
         "valuation": {"kind": "uniform", "min": 0, "max": 30}, "sellerCost": {"kind": "uniform", "min": 0, "max": 30}}
        """;

    /// <summary>For a town on New York's time, as the first release wrote it.</summary>
    public static string Plan => field ??= File.ReadAllText(Fixture("version-1/plan.json"));

    /// <summary>A plan without menus, whose zones all have Station's prices. A member "A>B,C" has the neighbours B and C.</summary>
    public static string PlanOf(params (string Key, string Members)[] zones)
    {
        static JsonObject Member(string[] parts) => new()
        {
            ["zone"] = parts[0],
            ["neighbours"] = parts is [_, var near] ? new JsonArray([.. near.Split(',').Select(key => (JsonNode)key)]) : null,
        };

        JsonNode plan = JsonNode.Parse(Plan);
        JsonNode[] cells = [.. plan["cells"].AsArray().Where(cell => (string)cell["zone"] == "Station")];
        plan["zones"] = new JsonArray();
        plan["cells"] = new JsonArray();
        foreach ((string key, string members) in zones)
        {
            JsonArray listed = [.. members.Split(' ').Select(member => Member(member.Split('>')))];
            plan["zones"].AsArray().Add(new JsonObject { ["zone"] = key, ["label"] = key, ["members"] = listed });
            foreach (JsonNode cell in cells.Select(cell => cell.DeepClone()))
            {
                cell["zone"] = key;
                cell["menus"] = new JsonArray();
                plan["cells"].AsArray().Add(cell);
            }
        }

        return plan.ToJsonString();
    }

    public static string WithCells(this string plan, Action<JsonNode> change)
    {
        JsonNode parsed = JsonNode.Parse(plan);
        parsed["cells"].AsArray().ToList().ForEach(change);
        return parsed.ToJsonString();
    }

    public static string WithPricesTimes(this string plan, double factor) => plan.WithCells(cell =>
    {
        foreach (JsonNode amount in new[] { cell["planned"]["price"], cell["rates"]["price"]["base"], cell["rates"]["price"]["perDistance"] })
        {
            amount.ReplaceWith(factor * (double)amount);
        }
    });

    /// <summary>Every cell charges 3 + 2 a mile + 0.50 a minute and at least 8, and pays 1 + 1.50 a mile + 0.25 a minute and at least 5.</summary>
    public static string WithTariffs(this string plan) => plan.WithCells(cell => cell["rates"] = JsonNode.Parse("""
        {"price": {"base": 3, "perDistance": 4}, "priceTariff": {"base": 3, "perDistance": 2, "perMinute": 0.5, "minimum": 8},
         "wage": {"base": 1, "perDistance": 2.5}, "wageTariff": {"base": 1, "perDistance": 1.5, "perMinute": 0.25, "minimum": 5},
         "wageFloor": {"base": 0, "perDistance": 0}, "leastWage": 0}
        """));

    public static string With(this string scenario, params string[] assignments) => Scenario.Parse(scenario, file: null, assignments).ToJson().ToJsonString();

    public static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);
}
