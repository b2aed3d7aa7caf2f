using System.Text.Json.Nodes;
using Tarry.Logs.Trips;
using Tarry.Planning.Backtesting;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Files;
using Tarry.Planning.Menus;
using Tarry.Planning.Pricing;

namespace Tarry.Planning;

/// <summary>Prices, pay and menus for every zone and band of hours, with the reasons to believe them.</summary>
public sealed class Plan
{
    internal Plan(PriceList prices, IReadOnlyList<GuardrailCost> costs, Sensitivity sensitivity, MenuPlan menus, Backtest backtest)
    {
        (Prices, Costs, Sensitivity, Menus, Backtest) = (prices, costs, sensitivity, menus, backtest);
        PlanSettings settings = prices.Settings;
        Inputs = [.. PlanInput.Of(prices.Calibration, settings.Assumptions), .. settings.Menus.Include ? PlanInput.OfMenus(settings.Menus) : []];
        Conflicts = [.. Caveats.Conflicts(prices)];
        string[] thinness = [.. Caveats.Thinness(prices)];
        IsThin = thinness.Length > 0;
        string[] thin = IsThin ? [$"The log is too thin for a firm conclusion: {string.Join("; ", thinness)}. Take the plan as a sketch."] : [];
        Warnings = [.. thin, .. Conflicts, .. Caveats.Others(prices)];
        CalibrationError = Cells.Max(cell => Math.Abs((cell.Market.At(cell.Today.Price, cell.Today.Wage).Trips / cell.Observed.Trips) - 1));
    }

    /// <summary>What to know before acting on the plan: a thin log, guardrails in conflict, hours without prices.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal PriceList Prices { get; }

    internal LogSummary Log => Prices.Calibration.Evidence.Log;

    internal IReadOnlyList<PlannedCell> Cells => Prices.Cells;

    internal IReadOnlyList<PlanInput> Inputs { get; }

    internal IReadOnlyList<GuardrailCost> Costs { get; }

    internal Sensitivity Sensitivity { get; }

    internal MenuPlan Menus { get; }

    internal Backtest Backtest { get; }

    /// <summary>These are among the <see cref="Warnings"/>.</summary>
    internal IReadOnlyList<string> Conflicts { get; }

    internal bool IsThin { get; }

    /// <summary>The largest share by which any cell's market, at today's price and pay, misses today's trips.</summary>
    internal double CalibrationError { get; }

    /// <summary>The object in plan.json.</summary>
    public JsonObject ToJson() => PlanJson.ToJson(this);

    /// <summary>Writes the text of prices.csv.</summary>
    public void WritePrices(TextWriter writer) => PricesCsv.Write(this, writer);
}
