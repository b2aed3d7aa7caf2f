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

    public static string With(this string scenario, params string[] assignments) => Scenario.Parse(scenario, file: null, assignments).ToJson().ToJsonString();

    public static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);
}
