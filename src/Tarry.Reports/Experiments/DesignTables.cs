using Tarry.Output;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Wording;

namespace Tarry.Reports.Experiments;

/// <summary>A design in words and tables, for the terminal, its page and the workbench.</summary>
internal sealed class DesignTables(Experiment experiment)
{
    private Power Power => experiment.Power;

    public string Title => $"A test of {Words.List([.. experiment.Factors.Select(Subject)])}";

    public string Lead => $"{Words.Count(experiment.Days, "day")}, {Dates.Span(experiment.From, experiment.LastDay)}"
        + (experiment.TimeZone is { } zone ? $", by the clocks of {zone}." : ", in local time.");

    /// <summary>What the margins in <see cref="Power.ByLength"/> are of.</summary>
    public string Question => experiment.Factors[0].Kind switch
    {
        FactorKind.Plan => Power.Effects.ContainsKey(Metric.Profit) ? "the plan's effect on profit" : "the plan's effect on trips",
        FactorKind.Price => "the demand elasticity",
        _ => Power.SupplyElasticity is null ? "the elasticity of trips to pay" : "the supply elasticity",
    };

    public bool AsksForShare => experiment.Factors[0].Kind == FactorKind.Plan;

    private double Margin => Power.ByLength.FirstOrDefault(length => length.Days == experiment.Days)?.Margin ?? 0;

    public IEnumerable<Headline> Headlines()
    {
        yield return new("Precision", PlusMinus(Margin), $"on {Question}");
        yield return new(
            "Days needed", Power.DaysNeeded is { } days ? Format.Number(days) : "Over a year", $"to reach {PlusMinus(Power.MarginWanted)}");
        if (Power.Effects.GetValueOrDefault(Metric.Profit) is { } profit)
        {
            yield return new("Smallest change in profit found", Format.Percent(profit.Detectable), "between the arms, four times in five");
            yield return new("Expected cost", Money(Power.Cost.Estimate), $"{Money(Power.Cost.Low)} to {Money(Power.Cost.High)}");
        }
    }

    public IEnumerable<string> Sentences()
    {
        yield return experiment.Factors[0].Kind switch
        {
            FactorKind.Plan => "The test shows whether the plan earns what it promises, before it is used everywhere.",
            FactorKind.Price => "The test shows by how many percent orders fall when prices rise by one: the demand elasticity, "
                + "which a plan must otherwise assume.",
            _ => "The test shows by how many percent providers' hours grow when pay rises by one: the supply elasticity, "
                + "which a plan must otherwise assume.",
        };
        foreach (Factor factor in experiment.Factors)
        {
            yield return Describe(factor);
        }

        string wanted = PlusMinus(Power.MarginWanted);
        string enough = Power.DaysNeeded switch
        {
            null => $"Even a year would not reach the {wanted} that is wanted: vary more, or test something else.",
            { } days when days > experiment.Days =>
                $"That is too rough: {wanted} is wanted, which needs {days} days, shorter blocks or a larger change.",
            _ when experiment.Factors[0].Kind == FactorKind.Price =>
                "That is enough overall. Single zones and hours gain from every further day.",
            _ => $"That is enough, since {wanted} is wanted.",
        };
        yield return $"Judging by {Words.Count(Power.HistoryDays, "day")} of history, "
            + $"it will give {Question} to within {PlusMinus(Margin)}. {enough}";
        if (Power.Effects.ContainsKey(Metric.Profit))
        {
            yield return CostInWords();
        }

        if (experiment.Factors[0].Kind != FactorKind.Plan)
        {
            yield return WorthInWords();
        }

        ExperimentGuardrails limits = experiment.Guardrails;
        string waits = limits.LargestWaitIncrease is { } increase ? $", or its waits over {Format.Percent(increase, 0)} longer" : "";
        yield return $"It must stop if one arm's orders are clearly over {Format.Percent(limits.LargestOrderDrop, 0)} below "
            + $"the other's{waits}. Tarry's service then stops it by itself; in another system, analyse it daily.";
    }

    public DisplayTable Detectable() => new(
        ["Outcome", "Standard error", "Margin (95%)", "Smallest change found four times in five"],
        [
            .. Power.Effects.Select(effect => Row(OutcomeNames.Of(effect.Key), effect.Value, size => OutcomeNames.Size(effect.Key, size))),
            .. ElasticityRow("Demand elasticity, from orders alone", Power.DemandElasticity),
            .. ElasticityRow("Supply elasticity, hours to pay", Power.SupplyElasticity),
        ])
    {
        Title =
            $"What can be detected, from {experiment.Factors[0].ArmName(treated: false)} to {experiment.Factors[0].ArmName(treated: true)}",
    };

    private static string[] Row(string name, Precision precision, Func<double, string> show) =>
        [name, show(precision.StandardError), "±" + show(precision.Margin), show(precision.Detectable)];

    private static string[][] ElasticityRow(string name, Precision? precision) =>
        precision is null ? [] : [Row(name, precision, size => Format.Number(size, 2))];

    private static string Subject(Factor factor) => factor.Kind switch
    {
        FactorKind.Plan => "a plan against today's terms",
        FactorKind.Price => $"prices ±{Format.Number(100 * factor.Change)}%",
        _ => $"pay ±{Format.Number(100 * factor.Change)}%",
    };

    private static string Describe(Factor factor)
    {
        string arms = $"two arms, {factor.ArmName(treated: false)} and {factor.ArmName(treated: true)}";
        if (factor.Unit == AssignmentUnit.Customer)
        {
            return $"Customers are split by a hash of their id between {arms}, and each keeps one throughout.";
        }

        string who = factor.Unit == AssignmentUnit.City ? "The whole city" : $"Each of {factor.Zones.Count - 1} zones";
        string length = factor.BlockHours.Distinct().Count() == 1
            ? Dates.Length(factor.BlockHours[0])
            : $"{factor.BlockHours.Min() / 24} or {factor.BlockHours.Max() / 24} days";
        string burnIn = factor.BurnInMinutes < 120
            ? Words.Count(factor.BurnInMinutes, "minute")
            : Dates.Length(factor.BurnInMinutes / 60.0);
        return $"{who} switches at random between {arms}, in {factor.Coins.Count} blocks of {length}."
            + (factor.BurnInMinutes > 0 ? $" Each is measured after its first {burnIn}, when the one before has worn off." : "");
    }

    private string CostInWords()
    {
        TestCost cost = Power.Cost;
        string basis = experiment.Plan is null ? "demand elasticities of −0.25 to −2" : "the plan's own outlook";
        string range = cost switch
        {
            { High: < 0 } => $"the gain is {Money(-cost.High)} to {Money(-cost.Low)}",
            { Low: < 0 } => $"it could gain {Money(-cost.Low)} or cost {Money(cost.High)}",
            _ => $"the cost is {Money(cost.Low)} to {Money(cost.High)}",
        };
        string scale = cost.ProfitAtStake > 0 ? $", of the {Money(cost.ProfitAtStake)} that these days would earn" : "";
        return $"It is expected to {(cost.Estimate < 0 ? "gain" : "cost")} {Money(Math.Abs(cost.Estimate))}{scale}. "
            + $"That rests on assumptions: over {basis}, {range}.";
    }

    private string WorthInWords()
    {
        const string Use = "The next plan is made from its answer, which pays most where people's response differs by zone and hour.";
        double weeklyProfit = 7 * Power.Cost.ProfitAtStake / experiment.Days;
        if (!(Power.Cost.Estimate > 0 && weeklyProfit > 0))
        {
            return Use;
        }

        long weeks = (long)Math.Ceiling(Power.Cost.Estimate / (0.01 * weeklyProfit));
        return $"{Use} If that plan earned 1% more profit, it would repay the test in {Words.Count(weeks, "week")}.";
    }

    private string PlusMinus(double margin) => "±" + (AsksForShare ? Format.Percent(margin) : Format.Number(margin, 2));

    private string Money(double amount) => Words.Sum(Words.Roughly(amount), experiment.Currency);
}
