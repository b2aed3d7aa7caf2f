using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Describing;
using Tarry.Planning.Measuring;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Plans;

/// <summary>The menus that pay, and why the others do not.</summary>
internal static class MenuSection
{
    private const int MenusShown = 8;

    public static Html Of(MadePlan made)
    {
        PlanDocument plan = made.Document;
        string patience = Format.Number(Math.Min(made.Options.Menus.Patience, made.Options.Guardrails.LongestWait ?? double.MaxValue), 2);
        string shared = $"Offered beside the ordinary ride. Riders wait up to {patience} minutes for others going the same way, "
            + "and pay less the longer they wait.";
        string tier = $"In place of the one price. When demand surges, service at once costs more, and those who can wait up to {patience} minutes pay "
            + "the planned price or less.";
        DisplayTable findings = Findings(plan);
        return Html.Join(
            Parts.Paragraph(string.Join(' ', plan.Menus.Notes.Prepend(plan.Menus.Verdict))),
            Kind(made, MenuKind.Shared, "Shared rides", shared),
            Kind(made, MenuKind.WaitAndSave, "Wait and save", tier),
            findings.Rows.Count == 0 ? Html.Empty : Html.Join(
                Parts.Table(findings),
                PlanReport.Note("Each menu was run on simulated days of its cell against the planned price without it. "
                    + "It is offered if it surely adds profit, by more than the plan would give up to keep any trips that it loses. "
                    + "Its gain is on top of the plan's, and rests on the assumptions about menus below.")));
    }

    private static Html Kind(MadePlan made, MenuKind kind, string title, string explanation)
    {
        var summary = new PlanSummary(made.Document);
        string? currency = made.Document.Currency;
        (StoredCell Cell, StoredMenu Menu)[] menus =
        [
            .. made.Document.Cells.SelectMany(cell => cell.Menus, (cell, menu) => (Cell: cell, Menu: menu))
                .Where(entry => entry.Menu.Kind == kind)
                .OrderByDescending(entry => entry.Menu.ProfitGain.Mean),
        ];
        string End(string key) => made.Log.Zones.FirstOrDefault(zone => zone.Key == key) is { } known ? PlanZone.LabelOf(known) : key;
        string[] Row(StoredCell cell, StoredMenu menu) =>
        [
            summary.LabelOf(cell) + (menu.Destination is { } zone ? $" → {End(zone)}" : ""),
            cell.When,
            Words.Price(menu.OrdinaryPrice, currency),
            $"{Words.Price(menu.LowestPrice, currency)} to {Words.Price(menu.HighestPrice, currency)}",
            Format.Number(Math.Round(Math.Max(menu.MenuTrips, 0))),
            Words.Range(menu.ProfitGain.Mean, 2 * menu.ProfitGain.StandardError, currency),
        ];
        string taken = kind == MenuKind.Shared ? "Trips shared" : "Trips that wait";
        Html Table(IEnumerable<(StoredCell Cell, StoredMenu Menu)> some) => PlanReport.WideTable(new DisplayTable(
            ["Zone", "When", "Ordinary price", "Menu prices", $"{taken}, a week", "Added profit a week"],
            [.. some.Select(entry => Row(entry.Cell, entry.Menu))]));
        return menus.Length == 0 ? Html.Empty : Html.Join(
            Html.Of($"<h3>{title}</h3>"),
            Parts.Paragraph(explanation),
            Table(menus.Take(MenusShown)),
            menus.Length > MenusShown ? PlanReport.Folded($"{Format.Number(menus.Length - MenusShown)} more", Table(menus.Skip(MenusShown))) : Html.Empty);
    }

    private static DisplayTable Findings(PlanDocument plan)
    {
        IEnumerable<(MenuFinding Finding, MenuKind Kind)> all = plan.Cells.SelectMany(cell =>
            cell.Menus.Select(menu => (MenuFinding.Offered, menu.Kind)).Concat(cell.MenusRefused.Select(refusal => (refusal.Reason, refusal.Kind))));
        static string Count(IEnumerable<MenuKind> kinds, MenuKind kind) => kinds.Count(one => one == kind) is > 0 and var count ? Format.Number(count) : "–";
        static string[] Row(IGrouping<MenuFinding, MenuKind> alike) =>
            [Explain(alike.Key), Count(alike, MenuKind.Shared), Count(alike, MenuKind.WaitAndSave)];
        return new DisplayTable(
            ["Finding", "Shared rides", "Wait and save"],
            [.. all.GroupBy(entry => entry.Finding, entry => entry.Kind).OrderBy(alike => alike.Key).Select(Row)])
        {
            Title = $"What was found in the {Words.Count(plan.Menus.CellsExamined, "cell")} examined",
        };
    }

    private static string Explain(MenuFinding finding) => finding switch
    {
        MenuFinding.Offered => "It pays, and is offered",
        MenuFinding.SteadyDemand => "Demand swings no more than chance explains",
        MenuFinding.WithinCapacity => "Demand swings, but the providers in reach can serve its peaks",
        MenuFinding.ThinCorridors => "No destination draws enough riders to match",
        MenuFinding.NoRoom => "The guardrails leave too little room for its prices",
        MenuFinding.Unsolved => "It could not be solved or tried at this scale",
        MenuFinding.NoGain => "It would not surely add profit",
        MenuFinding.LosesTrips => "It would add profit only by losing trips",
        _ => "It would lengthen waits beyond the guardrail",
    };
}
