using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Simulation;

namespace Tarry.Scenarios;

/// <summary>What a simulation found, beside what the solver predicted.</summary>
public sealed class SimulationResult
{
    private readonly SimulatedRuns runs;

    internal SimulationResult(SolvedScenario solved, SimulationOptions options, long seed, ISimulation simulation, SimulatedRuns runs)
    {
        Solved = solved;
        Options = options;
        Seed = seed;
        Simulation = simulation;
        this.runs = runs;
    }

    /// <summary>What the mechanism earned from real payments, on the footing of the solver's figure.</summary>
    public Estimate Profit => Policies[0].Profit;

    /// <summary>The solver's figure, which the simulation never sees; null where it has none.</summary>
    public double? PredictedProfit => Predicted(Policies[0]);

    /// <summary>What each benchmark earned from the same customers, by its name in the JSON.</summary>
    public IReadOnlyDictionary<string, Estimate> Benchmarks =>
        Policies.Skip(1).ToDictionary(tally => tally.Policy.Name, tally => tally.Profit);

    /// <summary>Sentences on anything to know before relying on the result.</summary>
    public IReadOnlyList<string> Warnings => [.. FindWarnings()];

    internal SolvedScenario Solved { get; }

    internal SimulationOptions Options { get; }

    internal long Seed { get; }

    internal ISimulation Simulation { get; }

    internal IReadOnlyList<PolicyTally> Policies => runs.Policies;

    internal long Runs => runs.Runs;

    internal IReadOnlyDictionary<string, double> Predictions => field ??= Solved.PredictedProfits();

    /// <summary>The object that <c>tarry simulate --json</c> prints.</summary>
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

    internal double? Predicted(PolicyTally tally) => Predictions.TryGetValue(tally.Policy.Name, out double profit) ? profit : null;

    /// <summary>The simulated profit against the solver's, as a sentence.</summary>
    internal string Verdict()
    {
        string found =
            $"Simulated profit, {Simulation.Basis}, is {Solved.Units.Money(Profit.Mean)} ± {Solved.Units.Money(Profit.StandardError)}";
        if (Predicted(Policies[0]) is not { } predicted)
        {
            return $"{found}.";
        }

        string comparison = $"{found}; the solver expects {Solved.Units.Money(predicted)}";
        if (Options != new SimulationOptions())
        {
            return $"{comparison} where its assumptions hold.";
        }

        double distance = Math.Round(Math.Abs(Profit.Mean - predicted) / Profit.StandardError, 1);
        bool isExact = Profit.StandardError <= 1e-9 * Math.Abs(predicted);
        return isExact ? $"{comparison}." : $"{comparison}, {Format.Number(distance)} standard errors away.";
    }

    internal string Footnote() =>
        $"{Simulation.Method} {Format.Number(Runs)} runs with {Format.Number(Policies[0].Customers)} customers in all, "
            + $"seed {Format.Exact(Seed)}. Standard errors follow ±.";

    /// <summary>A row for each measure and a column for each policy, with standard errors after ±.</summary>
    internal DisplayTable Table()
    {
        Units units = Solved.Units;
        string[] Row(string label, Func<PolicyTally, Estimate?> measure, Func<double, string> show) =>
        [
            label,
            .. Policies.Select(tally => measure(tally) is { } found ? $"{show(found.Mean)} ± {show(found.StandardError)}" : "–"),
        ];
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
            rows.Insert(
                2, Row("The mechanism earns more by", tally => tally == Policies[0] ? null : Policies[0].GainOver(tally), units.Money));
        }

        return new DisplayTable(["", .. Policies.Select(tally => tally.Policy.Label)], rows);
    }

    internal Figure ProfitFigure()
    {
        double[] places = [.. Policies.Select((_, place) => (double)place)];
        Series simulated = new("Simulated", places, [.. Policies.Select(tally => tally.Profit.Mean)])
        {
            Style = SeriesStyle.Bars,
            Errors = [.. Policies.Select(tally => 1.96 * tally.Profit.StandardError)],
        };
        Series predicted = new(
            "Solver", places, [.. Policies.Select(tally => Predicted(tally) ?? double.PositiveInfinity)])
        {
            Style = SeriesStyle.Points,
        };
        return new Figure("Simulated profit beside the solver's", "", $"Profit ({Solved.Units.Currency})", [simulated, predicted])
        {
            Categories = [.. Policies.Select(tally => tally.Policy.Label)],
            Caption = $"Amounts are {Simulation.Basis}. Whiskers are 95% intervals.",
            FromZero = true,
        };
    }

    private IEnumerable<string> FindWarnings()
    {
        if (!runs.ReachedPrecision)
        {
            yield return $"The simulation reached its limit of work with a standard error of {Format.Percent(Policies[0].RelativeError)}, "
                + "short of the precision asked for.";
        }
    }

    private JsonObject Describe(PolicyTally tally)
    {
        JsonObject described = tally.ToJson();
        described.Insert(1, "predictedProfit", Predicted(tally));
        return described;
    }
}
