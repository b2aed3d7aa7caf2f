using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Scenarios;

namespace Tarry.Simulation;

/// <summary>What a simulation found, beside what the solver predicted.</summary>
internal sealed record SimulationResult(
    SolvedScenario Solved, SimulationOptions Options, long Seed, ISimulation Simulation, long Runs, bool ReachedPrecision, IReadOnlyList<PolicyTally> Policies)
{
    /// <summary>The profit of the model's own mechanism.</summary>
    public Estimate Profit => Policies[0].Profit;

    public IReadOnlyDictionary<string, double> Predictions => field ??= Solved.PredictedProfits();

    public IReadOnlyList<string> Warnings => ReachedPrecision
        ? []
        : [$"The simulation reached its limit of work with a standard error of {Format.Percent(Policies[0].RelativeError)}, short of the precision asked for."];

    public double? Predicted(PolicyTally tally) => Predictions.TryGetValue(tally.Policy.Name, out double profit) ? profit : null;

    public JsonObject ToJson()
    {
        JsonObject result = Describe(Policies[0]);
        result.Insert(0, "model", Solved.Scenario.Model.Name);
        JsonObject benchmarks = [];
        foreach (PolicyTally other in Policies.Skip(1))
        {
            JsonObject benchmark = Describe(other);
            benchmark["mechanismGain"] = Policies[0].GainOver(other).ToJson();
            benchmarks[other.Policy.Name] = benchmark;
        }

        result["benchmarks"] = benchmarks;
        result["basis"] = Simulation.Basis;
        result["method"] = Simulation.Method;
        result["seed"] = Seed;
        result["runs"] = Runs;
        result["customers"] = Policies[0].Customers;
        result["warnings"] = JsonText.List(Warnings);
        return JsonText.Clean(result);
    }

    /// <summary>The simulated profit against the solver's, as a sentence.</summary>
    public string Verdict()
    {
        string found = $"Simulated profit, {Simulation.Basis}, is {Solved.Units.Money(Profit.Mean)} ± {Solved.Units.Money(Profit.StandardError)}";
        if (Predicted(Policies[0]) is not { } predicted)
        {
            return $"{found}.";
        }

        string comparison = $"{found}; the solver expects {Solved.Units.Money(predicted)}";
        return Options != new SimulationOptions() ? $"{comparison} where its assumptions hold."
            : Profit.StandardError <= 1e-9 * Math.Abs(predicted) ? $"{comparison}."
            : $"{comparison}, {Format.Number(Math.Round(Math.Abs(Profit.Mean - predicted) / Profit.StandardError, 1))} standard errors away.";
    }

    public string Footnote() =>
        $"{Simulation.Method} {Format.Number(Runs)} runs with {Format.Number(Policies[0].Customers)} customers in all, seed {Format.Exact(Seed)}. Standard errors follow ±.";

    /// <summary>A row for each measure and a column for each policy, with standard errors after ±.</summary>
    public DisplayTable Table()
    {
        Units units = Solved.Units;
        string[] Row(string label, Func<PolicyTally, Estimate?> measure, Func<double, string> show) =>
            [label, .. Policies.Select(tally => measure(tally) is { } found ? $"{show(found.Mean)} ± {show(found.StandardError)}" : "–")];
        List<IReadOnlyList<string>> rows =
        [
            Row("Profit", tally => tally.Profit, units.Money),
            ["Profit by the solver", .. Policies.Select(tally => Predicted(tally) is { } profit ? units.Money(profit) : "–")],
            Row("Takings", tally => tally.Takings, units.Money),
            Row("Pay", tally => tally.Pay, units.Money),
            Row("Customers' surplus", tally => tally.ConsumerSurplus, units.Money),
            Row("Providers' surplus", tally => tally.ProviderSurplus, units.Money),
            Row("Served, of all who ask", tally => tally.ServiceRate, share => Format.Percent(share, 2)),
            Row("Average wait", tally => tally.MeanWait, units.Time),
            Row("90th-percentile wait", tally => tally.LongWait, units.Time),
        ];
        if (Policies.Count > 1)
        {
            rows.Insert(2, Row("The mechanism earns more by", tally => tally == Policies[0] ? null : Policies[0].GainOver(tally), units.Money));
        }

        return new DisplayTable(["", .. Policies.Select(tally => tally.Policy.Label)], rows);
    }

    public Figure ProfitFigure()
    {
        double[] places = [.. Policies.Select((_, place) => (double)place)];
        Series simulated = new("Simulated", places, [.. Policies.Select(tally => tally.Profit.Mean)])
        {
            Style = SeriesStyle.Bars,
            Errors = [.. Policies.Select(tally => 1.96 * tally.Profit.StandardError)],
        };
        Series predicted = new("Solver", places, [.. Policies.Select(tally => Predicted(tally) ?? double.PositiveInfinity)]) { Style = SeriesStyle.Points };
        return new Figure("Simulated profit beside the solver's", "", $"Profit ({Solved.Units.Currency})", [simulated, predicted])
        {
            Categories = [.. Policies.Select(tally => tally.Policy.Label)],
            Caption = $"Amounts are {Simulation.Basis}. Whiskers are 95% intervals.",
            FromZero = true,
        };
    }

    private JsonObject Describe(PolicyTally tally)
    {
        JsonObject described = tally.ToJson();
        described.Insert(1, "predictedProfit", Predicted(tally));
        return described;
    }
}
