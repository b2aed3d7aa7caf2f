using Tarry.Output;
using Tarry.Planning.Experiments.Designing;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Experiments.Analysis;

/// <summary>
/// Turns results into a decision. A plan is rolled out if it earns more. A test of prices or pay is there to measure, and what is rolled
/// out is a plan from its measurement: the dearer arm nearly always earns more for a month, by selling less.
/// </summary>
internal static class Verdicts
{
    /// <summary>A question that would take longer than this is not worth asking in the same way again.</summary>
    private const int MostFurtherDays = 84;

    public static Verdict Of(ExperimentResults results)
    {
        if (results.Comparisons.FirstOrDefault(comparison => comparison.WasIgnored()) is { } ignored)
        {
            string terms = ignored.Factor == FactorKind.Wage ? "pay" : "prices";
            return new Verdict(
                Course.Stop,
                $"Stop: the {terms} did not follow the schedule",
                [$"The log shows much the same {terms} in both arms, so no figure here is the test's effect. Mend that, and start again."]);
        }

        string[] breaches = [.. results.Comparisons.Select(comparison => comparison.Breach).OfType<string>()];
        if (breaches.Length > 0)
        {
            return new Verdict(Course.Stop, "Stop: a guardrail is broken", breaches);
        }

        return results.Comparisons[0].Factor == FactorKind.Plan ? OnPlan(results) : OnMeasurement(results);
    }

    /// <summary>"+3.1% (+1.0% to +5.2%)".</summary>
    public static string Change(Finding effect) =>
        $"{Format.Change(effect.Estimate)} ({Format.Change(effect.Low)} to {Format.Change(effect.High)})";

    public static string Elasticity(double value) => Words.Price(value, currency: null);

    private static string Elasticity(Finding found) =>
        $"{Elasticity(found.Estimate)} ({Elasticity(found.Low)} to {Elasticity(found.High)})";

    private static Verdict OnPlan(ExperimentResults results)
    {
        Comparison plan = results.Comparisons[0];
        string[] reasons = [.. results.Comparisons.SelectMany(Effects)];
        return plan.Effects.GetValueOrDefault(Metric.Profit) switch
        {
            { Low: > 0 } => new Verdict(Course.RollOut, "Roll out the plan", reasons),
            { High: < 0 } => new Verdict(Course.Stop, "Stop: the plan loses money", reasons),
            { Estimate: > 0 } profit =>
                Undecided(results, reasons, profit.Margin() / PowerCalculator.MarginToFind(profit.Estimate), "the plan shows no gain"),
            _ => Undecided(results, reasons, double.PositiveInfinity, "the plan shows no gain"),
        };
    }

    private static Verdict OnMeasurement(ExperimentResults results)
    {
        Finding? demand = results.DemandElasticity?.Overall is { } overall
            ? new Finding(overall.Value, overall.Low, overall.High, overall.StandardError)
            : null;
        Finding? supply = results.SupplyElasticity;
        List<string> reasons = [];
        if (demand is not null)
        {
            reasons.Add($"The elasticity of demand to price is {Elasticity(demand)}.");
        }

        if (supply is not null)
        {
            reasons.Add($"The elasticity of provider hours to pay is {Elasticity(supply)}.");
        }

        reasons.AddRange(results.Comparisons.SelectMany(Effects));
        bool ofPrices = results.Comparisons[0].Factor == FactorKind.Price;
        Finding? main = ofPrices ? demand : supply;
        double tooWide = main?.Margin() / PowerCalculator.ElasticityMargin ?? double.PositiveInfinity;
        bool responds = ofPrices ? main?.High < 0 : main?.Low > 0;

        // While days are left, they are worth having: cells need far more evidence than the whole.
        if ((results.Finished || results.StoppedEarly) && responds && (tooWide <= 1 || main!.Margin() <= Math.Abs(main.Estimate) / 2))
        {
            reasons.Add("Neither arm is itself the advice: a plan moves each zone and hour by its own response, and holds trips.");
            return new Verdict(Course.RollOut, "Roll out a plan made from these results", reasons);
        }

        string failure = ofPrices ? "no response to price was measured" : "no response to pay was measured";
        return Undecided(results, reasons, tooWide <= 1 ? double.PositiveInfinity : tooWide, failure);
    }

    /// <param name="results">What is known.</param>
    /// <param name="reasons">The findings, in words.</param>
    /// <param name="tooWide">The margin over the one that would settle the question.</param>
    /// <param name="failure">What to say if it never will be.</param>
    private static Verdict Undecided(ExperimentResults results, IReadOnlyList<string> reasons, double tooWide, string failure)
    {
        static Verdict GoOn(int days, IReadOnlyList<string> reasons) =>
            new(Course.GoOn, $"Go on for {Words.Count(days, "more day")}", reasons, days);
        if (results.StoppedEarly)
        {
            return new Verdict(Course.Stop, "Stop: the test was ended before it could tell", reasons);
        }

        if (!results.Finished)
        {
            string state = reasons.Count == 0 ? "It is too early to compare the arms." : "The ranges allow for reading them every day.";
            return GoOn(results.Days - results.DaysRead, [.. reasons, state]);
        }

        double further = 14 * Math.Max(1, Math.Ceiling(results.Days * ((tooWide * tooWide) - 1) / 14));
        return further <= MostFurtherDays
            ? GoOn((int)further, [.. reasons, Extension(results, (int)further)])
            : new Verdict(
                Course.Stop, $"Stop: {failure}", [.. reasons, "Twelve more weeks of this test would be unlikely to change that."]);
    }

    // Coins are tossed in order of time, so a longer design starts as the shorter did, provided that it ended on a whole fortnight.
    private static string Extension(ExperimentResults results, int further) =>
        results.Days % 14 == 0
            && results.Comparisons.All(comparison => comparison is { Factor: FactorKind.Price, Unit: not AssignmentUnit.Zone })
            ? $"Design it again as before, with --days {results.Days + further}: the schedule starts the same, so the days so far count."
            : $"Design a new test of {results.Days + further} days, or a bolder one.";

    private static IEnumerable<string> Effects(Comparison comparison)
    {
        string[] parts =
        [
            .. new[] { (Metric.Profit, "profit"), (Metric.Trips, "trips"), (Metric.Wait, "waits") }
                .Where(named => comparison.Effects.ContainsKey(named.Item1))
                .Select(named => $"{named.Item2} by {Change(comparison.Effects[named.Item1])}"),
        ];
        return parts.Length == 0 ? [] : [$"Going from {comparison.Control} to {comparison.Treated} changed {Words.List(parts)}."];
    }
}
