using Tarry.Output;
using Tarry.Planning.Pricing;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Menus;

/// <summary>The menus that a plan offers, and why there are no others.</summary>
internal sealed class MenuPlan
{
    private readonly IReadOnlyDictionary<int, MenuVerdict[]> byCell;

    /// <param name="byCell">For each cell that was examined, by its number in the grid.</param>
    /// <param name="prices">The plan.</param>
    /// <param name="meter">What the log shows.</param>
    public MenuPlan(IReadOnlyDictionary<int, MenuVerdict[]> byCell, PriceList prices, MenuMeter meter)
    {
        this.byCell = byCell;
        StoredMenu[] offered = [.. byCell.Keys.SelectMany(In)];
        double variance = offered.Sum(menu => Math.Pow(menu.ProfitGain.StandardError, 2));
        var summary = new MenuSummary
        {
            Included = true,
            Notes = [.. Notes(prices, meter)],
            CellsExamined = byCell.Count,
            Offered = offered.Length,
            ProfitGain = new TrialGain(offered.Sum(menu => menu.ProfitGain.Mean), Math.Sqrt(variance)),
            TripsChange = offered.Sum(menu => menu.TripsChange),
            PayChange = offered.Sum(menu => menu.PayChange),
            ProviderHoursChange = offered.Sum(menu => menu.ProviderHoursChange),
        };
        Summary = summary with { Verdict = offered.Length > 0 ? WhatTheyAdd(offered, summary, prices) : WhyNone(meter) };
    }

    private MenuPlan(MenuSummary summary)
    {
        byCell = new Dictionary<int, MenuVerdict[]>();
        Summary = summary;
    }

    public static MenuPlan LeftOut { get; } = new(new MenuSummary());

    public MenuSummary Summary { get; }

    public static MenuPlan Impossible(string why) => new(new MenuSummary { Verdict = $"No menus: {why}." });

    /// <summary>Shared menus first.</summary>
    public IReadOnlyList<StoredMenu> In(int cell) => [.. VerdictsIn(cell).Select(verdict => verdict.Menu).OfType<StoredMenu>()];

    public IReadOnlyList<MenuRefusal> RefusalsIn(int cell) =>
        [.. VerdictsIn(cell).Where(verdict => verdict.Menu is null).Select(verdict => new MenuRefusal(verdict.Kind, verdict.Finding)).Distinct()];

    private static string WhatTheyAdd(StoredMenu[] offered, MenuSummary summary, PriceList prices)
    {
        string[] kinds =
        [
            .. offered.GroupBy(menu => menu.Kind).OrderBy(kind => kind.Key)
                .Select(kind => Words.Count(kind.Count(), kind.Key == MenuKind.Shared ? "shared-ride menu" : "wait-and-save tier")),
        ];
        double hours = summary.ProviderHoursChange / prices.Planned.ProviderHours;
        string fewer = hours < -0.0005 ? $", with {Format.Percent(-hours)} fewer provider hours" : "";
        return $"{Words.List(kinds)} would add about {Words.Sum(summary.ProfitGain.Mean, prices.Basis.Log.Currency)} more a week{fewer}.";
    }

    private MenuVerdict[] VerdictsIn(int cell) => byCell.GetValueOrDefault(cell) ?? [];

    private string WhyNone(MenuMeter meter)
    {
        if (byCell.Count == 0)
        {
            return "No menus: no single zone has enough trips in the log to judge one.";
        }

        bool isUnsure = meter.Blur is not null || byCell.Values.Any(cell => cell.Any(verdict => verdict.Finding == MenuFinding.Unsolved));
        return isUnsure ? "No menu is offered: this log cannot show that one would pay." : "No menu would pay here: one price for each cell is enough.";
    }

    private IEnumerable<string> Notes(PriceList prices, MenuMeter meter)
    {
        if (byCell.Count < prices.Cells.Count(cell => !cell.IsHeld && !cell.Planned.IsClosed && cell.Observed.Zone.Parts.Count == 1))
        {
            yield return $"Menus were looked for in the busiest {Format.Number(byCell.Count)} of the {Words.Count(prices.Cells.Count, "cell")}; "
                + "--menu-cells sets how many.";
        }

        if (meter.Blur is { } blur && byCell.Count > 0)
        {
            yield return $"No wait-and-save tier could be judged: {blur}, which hides how demand swings from minute to minute.";
        }

        if (!meter.HasDestinations)
        {
            yield return "No shared rides could be judged: the log has no destinations.";
        }
    }
}
