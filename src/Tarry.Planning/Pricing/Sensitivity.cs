using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Planning.Markets;

namespace Tarry.Planning.Pricing;

/// <summary>The plan in a world with another elasticity.</summary>
/// <param name="Name">That world, in a few words.</param>
/// <param name="DemandElasticity">Above 0.</param>
/// <param name="SupplyElasticity">Above 0.</param>
/// <param name="Today">Today's totals as calibrated there.</param>
/// <param name="Planned">What the plan's own prices and pay would bring there.</param>
/// <param name="Best">Each cell's terms if the plan were made for that world.</param>
internal sealed record SensitivityCase(
    string Name, double DemandElasticity, double SupplyElasticity, Totals Today, Totals Planned, IReadOnlyList<CellState> Best)
{
    public static IReadOnlyList<(string Name, double Demand, double Supply)> Worlds { get; } =
    [
        ("Customers half as sensitive to price", 0.5, 1),
        ("Customers twice as sensitive to price", 2, 1),
        ("Providers half as sensitive to pay", 1, 0.5),
        ("Providers twice as sensitive to pay", 1, 2),
    ];

    public static SensitivityCase Of((string Name, double Demand, double Supply) world, PriceList prices, CancellationToken cancellation)
    {
        IReadOnlyList<CellMarket> markets = prices.Calibration.MarketsIf(world.Demand, world.Supply);
        CellState Outcome(int i) => prices.Cells[i].Planned == prices.Cells[i].Today
            ? markets[i].Today
            : markets[i].At(prices.Cells[i].Planned.Price, prices.Cells[i].Planned.Wage);
        return new SensitivityCase(
            world.Name,
            world.Demand * prices.Calibration.DemandElasticity,
            world.Supply * prices.Calibration.SupplyElasticity,
            prices.Sum(i => markets[i].Today),
            prices.Sum(Outcome),
            prices.SolveAgain(markets, null, cancellation).States);
    }
}

/// <summary>Which recommendations survive: a change does if the plan made for each other world moves the same way.</summary>
internal sealed class Sensitivity(PriceList prices, IReadOnlyList<SensitivityCase> cases)
{
    public IReadOnlyList<SensitivityCase> Cases => cases;

    /// <summary>By cell; null where the price does not change.</summary>
    public IReadOnlyList<bool?> PriceSurvives { get; } = Survives(prices, cases, state => state.Price);

    /// <summary>By cell; null where pay does not change.</summary>
    public IReadOnlyList<bool?> WageSurvives { get; } = Survives(prices, cases, state => state.Wage);

    public JsonObject ToJson()
    {
        static JsonObject Count(IReadOnlyList<bool?> survives) =>
            new() { ["changes"] = survives.Count(cell => cell is not null), ["surviving"] = survives.Count(cell => cell is true) };
        return new JsonObject
        {
            ["prices"] = Count(PriceSurvives),
            ["wages"] = Count(WageSurvives),
            ["cases"] = JsonText.List(cases, world => new JsonObject
            {
                ["name"] = world.Name,
                ["demandElasticity"] = -world.DemandElasticity,
                ["supplyElasticity"] = world.SupplyElasticity,
                ["today"] = world.Today.ToJson(),
                ["planned"] = world.Planned.ToJson(),
            }),
        };
    }

    private static bool?[] Survives(PriceList prices, IReadOnlyList<SensitivityCase> cases, Func<CellState, double> amount) =>
    [
        .. prices.Cells.Select((cell, i) =>
        {
            int direction = PlannedCell.Direction((amount(cell.Planned) / amount(cell.Today)) - 1);
            return direction == 0 ? (bool?)null : cases.All(world => Math.Sign(amount(world.Best[i]) - amount(cell.Today)) == direction);
        }),
    ];
}
