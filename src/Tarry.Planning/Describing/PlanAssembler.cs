using Tarry.Planning.Calibrating;
using Tarry.Planning.Menus;
using Tarry.Planning.Pricing;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Describing;

/// <summary>Puts what was found into the records that are stored.</summary>
internal static class PlanAssembler
{
    public static PlanDocument Assemble(
        PriceList prices, StoredCells stored, IReadOnlyList<GuardrailCost> costs, PlanDoubts doubts, MenuPlan menus, Backtest backtest)
    {
        PlanBasis basis = prices.Basis;
        var inputs = new PlanInputList(basis);
        prices.AddInputs(inputs);
        if (menus.Summary.Included)
        {
            inputs.AddMenus(prices.Options.Menus);
        }

        string[] thinness = [.. Caveats.Thinness(prices)];
        string[] thin = thinness.Length > 0 ? [$"The log is too thin for a firm conclusion: {string.Join("; ", thinness)}. Take the plan as a sketch."] : [];
        string[] conflicts = [.. Caveats.Conflicts(prices)];
        var fleets = new FleetNotes(prices);
        StoredCell Cell(int place)
        {
            PlannedCell cell = prices.Cells[place];
            return stored.Of(cell) with
            {
                LimitedBy = cell.LimitedBy,
                Broken = [.. cell.Broken(prices.Options.Guardrails.LargestChange)],
                Survives = doubts.Survivals[place],
                Why = cell.Why,
                Scenario = CellScenario.For(prices, place),
                Menus = menus.In(cell.Observed.Index),
                MenusRefused = menus.RefusalsIn(cell.Observed.Index),
            };
        }

        var plan = new PlanDocument
        {
            Currency = basis.Log.Currency,
            DistanceUnit = basis.Log.DistanceUnit,
            TimeZone = basis.Log.TimeZone,
            Weekend = prices.Options.Cells.Weekend,
            Thin = thin.Length > 0,
            Conflicts = conflicts,
            Warnings = [.. thin, .. conflicts, .. Caveats.Others(prices)],
            Today = prices.Today,
            Planned = prices.Planned,
            Outlook = doubts.Outlook,
            Fleet = fleets.Summary(),
            LongestDistance = basis.Evidence.LongestDistance,
            Assumptions = inputs.Inputs,
            Settings = prices.Options.AsGiven,
            Guardrails = costs,
            Sensitivity = new Sensitivity
            {
                Prices = Count(doubts.Survivals.Select(survival => survival.Price)),
                Wages = Count(doubts.Survivals.Select(survival => survival.Wage)),
                Cases = doubts.Cases,
            },
            Menus = menus.Summary,
            Backtest = backtest,
            Accuracy = prices.Accuracy,
            Zones = fleets.Zones(),
            Fallback = prices.Options.FallbackKm is { } reach ? new QuoteFallback(reach) : null,
            Log = EmbeddedJson.Of(basis.Log.ToJson()),
            Cells = Numerics.Cores.Map(prices.Cells.Count, Cell),
        };
        return plan with { Summary = [.. new PlanSummary(plan).Points().Select(point => point.Text)] };
    }

    private static SurvivalCount Count(IEnumerable<bool?> changes) => new(changes.Count(change => change is not null), changes.Count(change => change is true));
}
