using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Measuring;
using Tarry.Planning.Menus;
using Tarry.Planning.Wording;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Plans;

/// <summary>The menus that pay, and why the others do not.</summary>
internal static class MenuSection
{
    private const int MenusShown = 8;

    public static Html Of(Plan plan)
    {
        MenuPlan menus = plan.Menus;
        ILookup<bool, Menu> byKind = menus.Offered.OrderByDescending(menu => menu.Trial.Profit.Mean).ToLookup(menu => menu.Destination is not null);
        string patience = Format.Number(Math.Min(plan.Prices.Settings.Menus.Patience, plan.Prices.Settings.Guardrails.LongestWait ?? double.MaxValue), 2);
        return Html.Join(
            Parts.Paragraph(string.Join(' ', menus.Notes.Prepend(menus.Verdict))),
            Kind(
                plan,
                "Shared rides",
                $"Offered beside the ordinary ride. Riders wait up to {patience} minutes for others going the same way, "
                    + "and pay less the longer they wait.",
                [.. byKind[true]]),
            Kind(
                plan,
                "Wait and save",
                $"In place of the one price. When demand surges, service at once costs more, and those who can wait up to {patience} minutes pay "
                    + "the planned price or less.",
                [.. byKind[false]]),
            menus.Findings.Count == 0 ? Html.Empty : Html.Join(
                Parts.Table(Findings(menus)),
                PlanReport.Note("Each menu was run on simulated days of its cell against the planned price without it. "
                    + "It is offered if it surely adds profit, by more than the plan would give up to keep any trips that it loses. "
                    + "Its gain is on top of the plan's, and rests on the assumptions about menus below.")));
    }

    private static Html Kind(Plan plan, string title, string explanation, Menu[] menus)
    {
        string? currency = plan.Log.Currency;
        string taken = menus is [{ Destination: null }, ..] ? "Trips that wait" : "Trips shared";
        Html Table(IEnumerable<Menu> some) => PlanReport.WideTable(new DisplayTable(
            ["Zone", "Days", "Hours", "Ordinary price", "Menu prices", $"{taken}, a week", "Added profit a week"],
            [
                .. some.Select(menu => new[]
                {
                    menu.Cell.Observed.Zone.Label + (menu.Destination is { } zone ? $" → {PlanZone.LabelOf(zone)}" : ""),
                    menu.Cell.Observed.Days + "s",
                    menu.Cell.Observed.HoursLabel,
                    Words.Price(menu.OrdinaryPrice, currency),
                    $"{Words.Price(menu.LowestPrice, currency)} to {Words.Price(menu.HighestPrice, currency)}",
                    Format.Number(Math.Round(Math.Max(menu.Trial.MenuTrips, 0))),
                    Words.Range(menu.Trial.Profit.Mean, 2 * menu.Trial.Profit.StandardError, currency),
                }),
            ]));
        return menus.Length == 0 ? Html.Empty : Html.Join(
            Html.Of($"<h3>{title}</h3>"),
            Parts.Paragraph(explanation),
            Table(menus.Take(MenusShown)),
            menus.Length > MenusShown ? PlanReport.Folded($"{Format.Number(menus.Length - MenusShown)} more", Table(menus.Skip(MenusShown))) : Html.Empty);
    }

    private static DisplayTable Findings(MenuPlan menus)
    {
        static string Count(int count) => count == 0 ? "–" : Format.Number(count);
        return new DisplayTable(
            ["Finding", "Shared rides", "Wait and save"],
            [
                .. menus.Findings.GroupBy(finding => finding.Finding).OrderBy(alike => alike.Key).Select(alike => new[]
                {
                    MenuPlan.Explain(alike.Key), Count(alike.Count(finding => finding.IsShared)), Count(alike.Count(finding => !finding.IsShared)),
                }),
            ])
        {
            Title = $"What was found in the {Words.Count(menus.Examined, "cell")} examined",
        };
    }
}
