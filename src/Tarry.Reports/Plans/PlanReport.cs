using Tarry.Planning;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Plans;

/// <summary>A plan's report.html.</summary>
internal static class PlanReport
{
    public static string Render(Plan plan) => Page.Render(
        "Pricing plan",
        "Prices and pay",
        string.Join(' ', PlanSummary.Sentences(plan)),
        Html.Join(Parts.Notices(plan.Warnings), Parts.Tiles(PlanSummary.Headlines(plan)), Parts.Table(PlanTables.LargestChanges(plan, 10))));
}
