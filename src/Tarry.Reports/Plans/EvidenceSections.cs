using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Describing;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Plans;

/// <summary>The sections that say what a plan rests on.</summary>
internal static class EvidenceSections
{
    private const int MostPooledNamed = 400;

    public static Html Inputs(PlanDocument plan)
    {
        static Html Row(PlanInput input) => Html.Of($"""
            <div><dt>{input.Label}</dt><dd class="amount">{input.Shown}</dd>
            <dd><span class="badge {input.Source.Key()}">{input.Source.Key()}</span></dd><dd class="how">{input.Note}</dd></div>
            """);
        string miss = plan.Accuracy.CalibrationError < 1e-4 ? "exactly" : $"to within {Format.Percent(plan.Accuracy.CalibrationError, 2)}";
        return Html.Join(
            Parts.Paragraph("A trip log shows neither who declined nor who stayed home, so some inputs must be assumed. Each assumption can be set. "
                + $"At today's prices and pay, the model gives back every cell's trips {miss}."),
            Html.Of($"""<dl class="card inputs">{plan.Assumptions.Values.OrderBy(input => input.Source).Select(Row)}</dl>"""),
            PlanReport.Note("Providers, their hours and the waits are figures of the model, which follow from these inputs. "
                + "The model is that of Bai, So, Tang, Chen and Wang, “Coordinating Supply and Demand on an On-Demand Service Platform with "
                + "Impatient Customers”."));
    }

    public static Html Sensitivity(PlanDocument plan, PlanSummary summary)
    {
        if (summary.ChangesNothing)
        {
            return Parts.Paragraph("The plan changes nothing, so nothing in it hangs on the assumptions.");
        }

        string[] Row(SensitivityCase world) =>
        [
            world.Name,
            Words.Elasticity(world.DemandElasticity),
            summary.IsPaidByTrip ? Words.Elasticity(world.SupplyElasticity) : "–",
            Words.SignedSum(world.Gain, plan.Currency),
            Words.Change(world.Today.FareWeightedTrips, world.Planned.FareWeightedTrips),
            Words.Change(world.Today.ProviderHours, world.Planned.ProviderHours),
        ];
        static string Firm(SurvivalCount count, string what) => $"{Format.Number(count.Surviving)} of the {Words.Count(count.Changes, what)}";
        double Taken(string input) => plan.Assumptions.GetValueOrDefault(input)?.Value ?? 0;
        var central = new SensitivityCase("The inputs as taken", Taken("demandElasticity"), Taken("supplyElasticity"), plan.Today, plan.Planned);
        var table = new DisplayTable(
            ["The same prices and pay, with", "Demand elasticity", "Supply elasticity", "Profit a week", "Trips, by fare", "Provider hours"],
            [.. plan.Sensitivity.Cases.Prepend(central).Select(Row)]);
        string together = plan.Fleet is { Method: FleetMethod.Shared } ? ", all of them at once," : "";
        return Html.Join(
            Parts.Paragraph(
                $"Each row changes one input. The range in the heading covers these{together} and the chance in the log's own counts. "
                + $"{Firm(plan.Sensitivity.Prices, "price change")} and {Firm(plan.Sensitivity.Wages, "pay change")} are firm; "
                + "the tables above mark the rest."),
            PlanReport.WideTable(table));
    }

    public static Html Guardrails(PlanDocument plan)
    {
        string[] Row(GuardrailCost cost)
        {
            string[] known = [cost.Name.Label(), cost.Setting, cost.Cells is { } cells ? Format.Number(cells) : "–"];
            if (cost is not { Without: { } without, Cost: { } amount })
            {
                return [.. known, "unknown", "", "", ""];
            }

            string trips = Words.Change(plan.Planned.Trips, without.Trips);
            string hours = Words.Change(plan.Planned.ProviderHours, without.ProviderHours);
            return [.. known, Words.Sum(amount, plan.Currency), trips, hours, Words.Minutes(without.WaitMinutes)];
        }

        return plan.Guardrails.Count == 0 ? Parts.Paragraph("No guardrail is set.") : Html.Join(
            Parts.Paragraph("The cost is the profit that the model expects from lifting one guardrail and keeping the others. "
                + "It knows nothing of competitors or of next year, so a large cost is no reason in itself to lift one."),
            Parts.Notices(plan.Conflicts),
            PlanReport.WideTable(new DisplayTable(
                ["Guardrail", "Setting", "Cells held back", "Cost a week", "Trips without it", "Provider hours without it", "Wait without it"],
                [.. plan.Guardrails.Select(Row)])));
    }

    public static Html Log(PlanDocument plan, LogSummary log)
    {
        Html Counts(string title, IEnumerable<(string What, long Rows)> counts) => !counts.Any() ? Html.Empty : Parts.Table(new DisplayTable(
            [title, "Rows", "Share"],
                [.. counts.Select(count => new[] { count.What, Format.Number(count.Rows), Format.Percent((double)count.Rows / log.Rows, 2) })]));
        StoredZone[] pools = [.. plan.Zones.Where(zone => zone.IsPooled)];
        static string Name(ZoneMember zone) => zone.Name is null || zone.Name == zone.Key ? zone.Key : $"{zone.Name} ({zone.Key})";
        static Html Members(StoredZone pool) => PlanReport.Note(
            $"{pool.Label}: {string.Join(", ", pool.Members.Take(MostPooledNamed).Select(Name))}"
            + (pool.Members.Count > MostPooledNamed ? ", and more." : "."));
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
