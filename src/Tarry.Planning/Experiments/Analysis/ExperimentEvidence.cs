using Tarry.Planning.Elasticities;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Fitting;
using Tarry.Scenarios;

namespace Tarry.Planning.Experiments.Analysis;

/// <summary>What a plan may take from an experiment's results. At least one of demand and supply is there.</summary>
/// <param name="Demand">Null where prices were not varied, or showed no response.</param>
/// <param name="Supply">
/// Of provider hours to pay a trip. For an elasticity η to earnings an hour, it is η while providers have yet to feel the crowding,
/// and η/(1 + η) once they have.
/// </param>
/// <param name="Warnings">For the plan to pass on.</param>
internal sealed record ExperimentEvidence(MeasuredDemand? Demand, MeasuredSupply? Supply, IReadOnlyList<string> Warnings)
{
    /// <exception cref="BadInputException">The file is no results.json, or holds nothing to plan from.</exception>
    public static ExperimentEvidence Load(string path) => Scenario.InFile(path, () => Of(ExperimentResults.Load(path)));

    public static ExperimentEvidence Of(ExperimentResults results)
    {
        List<string> faults = [];
        bool IsSound(FactorKind kind, string name, bool? responds)
        {
            Comparison? comparison = results.Comparisons.FirstOrDefault(comparison => comparison.Factor == kind);
            string? fault = (comparison?.WasIgnored(), responds) switch
            {
                (true, _) => $"The experiment's {name} did not follow its schedule.",
                (false, not true) => $"The experiment shows no clear response to {name}{(results.Finished ? "" : " yet")}.",
                _ => null,
            };
            faults.AddRange(fault is null ? [] : [fault]);
            return comparison is not null && fault is null;
        }

        MeasuredDemand? demand = IsSound(FactorKind.Price, "prices", results.DemandElasticity?.Overall.High < 0)
            ? results.DemandElasticity
            : null;
        MeasuredSupply? supply = IsSound(FactorKind.Wage, "pay", results.SupplyElasticity?.Low > 0) && results.SupplyElasticity is { } found
            ? new MeasuredSupply(
                new Interval(found.Estimate, found.Low, found.High, found.StandardError),
                "provider hours in an experiment on pay",
                TimeSpan.FromHours(found.HorizonHours))
            : null;
        if (demand is null && supply is null)
        {
            throw new BadInputException(
                faults.Count > 0 ? string.Join(' ', faults) : "The experiment tested a plan, which measures no elasticity.",
                "Plan without --experiment, or give the results of a test with --price or --wage that found a response.");
        }

        string[] unfinished = results.Finished ? [] : [$"The experiment was read after {results.DaysRead} of its {results.Days} days."];
        return new ExperimentEvidence(
            demand, supply, [.. faults.Select(fault => $"{fault} That elasticity stays assumed."), .. unfinished]);
    }
}
