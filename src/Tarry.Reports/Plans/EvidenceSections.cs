using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Markets;
using Tarry.Planning.Measuring;
using Tarry.Planning.Optimizing;
using Tarry.Planning.Pricing;
using Tarry.Planning.Wording;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Plans;

/// <summary>The sections that say what a plan rests on.</summary>
internal static class EvidenceSections
{
    private const int MostPooledNamed = 400;

    public static Html Inputs(Plan plan)
    {
        static Html Row(PlanInput input) => Html.Of($"""
            <div><dt>{input.Label}</dt><dd class="amount">{input.Shown}</dd>
            <dd><span class="badge {input.Source.Key()}">{input.Source.Key()}</span></dd><dd class="how">{input.Note}</dd></div>
            """);
        string miss = plan.CalibrationError < 1e-4 ? "exactly" : $"to within {Format.Percent(plan.CalibrationError, 2)}";
        return Html.Join(
            Parts.Paragraph("A trip log shows neither who declined nor who stayed home, so some inputs must be assumed. Each assumption can be set. "
                + $"At today's prices and pay, the model gives back every cell's trips {miss}."),
            Html.Of($"""<dl class="card inputs">{plan.Inputs.OrderBy(input => input.Source).Select(Row)}</dl>"""),
            PlanReport.Note("Providers, their hours and the wait for a free one are figures of the model, which follow from these inputs. "
                + "The model is that of Bai, So, Tang, Chen and Wang, “Coordinating Supply and Demand on an On-Demand Service Platform with "
                + "Impatient Customers”."));
    }

    public static Html Sensitivity(Plan plan)
    {
        if (PlanSummary.ChangesNothing(plan))
        {
            return Parts.Paragraph("The plan changes nothing, so nothing in it hangs on the elasticities.");
        }

        string[] Row(string name, double demand, double supply, Totals today, Totals planned) =>
        [
            name, "−" + Format.Number(demand, 3), Format.Number(supply, 3), Words.SignedSum(planned.Profit - today.Profit, plan.Log.Currency),
            Words.Change(today.Trips, planned.Trips), Words.Change(today.ProviderHours, planned.ProviderHours),
        ];
        static string Surviving(IReadOnlyList<bool?> cells, string what) =>
            $"{Format.Number(cells.Count(cell => cell is true))} of the {Words.Count(cells.Count(cell => cell is not null), what)}";
        Calibration calibration = plan.Prices.Calibration;
        var table = new DisplayTable(
            ["The same prices and pay, with", "Demand elasticity", "Supply elasticity", "Profit a week", "Trips", "Provider hours"],
            [
                Row("The elasticities as taken", calibration.DemandElasticity, calibration.SupplyElasticity, plan.Prices.Today, plan.Prices.Planned),
                .. plan.Sensitivity.Cases.Select(world => Row(world.Name, world.DemandElasticity, world.SupplyElasticity, world.Today, world.Planned)),
            ]);
        return Html.Join(
            Parts.Paragraph(
                $"The plan was also made afresh for each of four other worlds. {Surviving(plan.Sensitivity.PriceSurvives, "price change")} and "
                + $"{Surviving(plan.Sensitivity.WageSurvives, "pay change")} point the same way in all of them; the maps above mark the rest."),
            PlanReport.WideTable(table));
    }

    public static Html Guardrails(Plan plan)
    {
        Totals planned = plan.Prices.Planned;
        string[] Row(GuardrailCost cost) => cost is { Without: { } without, Cost: { } amount }
            ? [
                cost.Guardrail.Label(), cost.Setting, cost.Cells is { } cells ? Format.Number(cells) : "–", Words.Sum(amount, plan.Log.Currency),
                Words.Change(planned.Trips, without.Trips), Words.Change(planned.ProviderHours, without.ProviderHours),
                    PlanSummary.Minutes(without.MeanWaitMinutes),
            ]
            : [cost.Guardrail.Label(), cost.Setting, cost.Cells is { } held ? Format.Number(held) : "–", "unknown", "", "", ""];
        return plan.Costs.Count == 0 ? Parts.Paragraph("No guardrail is set.") : Html.Join(
            Parts.Paragraph("The cost is the profit that the model expects from lifting one guardrail and keeping the others. "
                + "It knows nothing of competitors or of next year, so a large cost is no reason in itself to lift one."),
            Parts.Notices(plan.Conflicts),
            PlanReport.WideTable(new DisplayTable(
                ["Guardrail", "Setting", "Cells held back", "Cost a week", "Trips without it", "Provider hours without it", "Wait without it"],
                    [.. plan.Costs.Select(Row)])));
    }

    public static Html Log(Plan plan)
    {
        LogSummary log = plan.Log;
        Html Counts(string title, IEnumerable<(string What, long Rows)> counts) => !counts.Any() ? Html.Empty : Parts.Table(new DisplayTable(
            [title, "Rows", "Share"],
                [.. counts.Select(count => new[] { count.What, Format.Number(count.Rows), Format.Percent((double)count.Rows / log.Rows, 2) })]));
        PlanZone[] pools = [.. plan.Prices.Calibration.Evidence.Grid.Zones.Where(zone => zone.IsPooled)];
        static Html Members(PlanZone pool) => PlanReport.Note(
            $"{pool.Label}: {string.Join(", ", pool.Members.Take(MostPooledNamed).Select(zone => zone.Label))}{(pool.Members.Count > MostPooledNamed ? ", and more" : "")}.");
        var columns = new DisplayTable(
            ["File", "Rows", "Columns read"],
            [
                .. log.Files.Select(file => new[]
                {
                    Path.GetFileName(file.Path), Format.Number(file.Rows),
                        string.Join("; ", file.Columns.Select(use => $"{Format.Label(use.Field).ToLowerInvariant()}: {use.Column}")),
                }),
            ]);
        return Html.Join(
            Parts.Paragraph(
                $"{Format.Number(log.Used)} of {Words.Count(log.Rows, "row")} are used, covering {Words.Count(log.Coverage.TotalHours, "hour")} on "
                + $"{Words.Count(log.Coverage.Days.Count, "day")}. "
                + (log.Used == log.Rows ? "None is left out." : "Each of the others is counted under the first reason that applies.")),

            // The report travels, so it names files without their folders.
            Parts.Notices(log.Warnings.Select(warning => log.Files.Aggregate(
                warning, (text, file) => text.Replace(file.Path, Path.GetFileName(file.Path), StringComparison.Ordinal)))),
            Counts("Left out", log.Dropped.Select(entry => (entry.Reason.Explain(), entry.Rows))),
            Counts("Used, with a repair", log.Repaired.Select(entry => (entry.Repair.Explain(), entry.Rows))),
            PlanReport.Folded("Files and columns", Parts.Table(columns)),
            pools.Length == 0 ? Html.Empty : PlanReport.Folded(
                $"The {Words.Count(pools.Sum(pool => pool.Members.Count), "thin zone")} that are pooled", Html.Join(pools.Select(Members))));
    }
}
