using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Simulation;

namespace Tarry.Scenarios;

/// <summary>A model's solution as the commands, reports and service use it. Safe to share between threads.</summary>
internal abstract class SolvedScenario(Scenario scenario)
{
    public Scenario Scenario => scenario;

    public Units Units => scenario.Units;

    public abstract Accuracy Accuracy { get; }

    /// <summary>Whether ironing a virtual value or cost bears on this result.</summary>
    public abstract bool Ironed { get; }

    /// <summary>Sentences on anything that the user should know before acting on the result.</summary>
    public virtual IReadOnlyList<string> Warnings => [];

    /// <summary>Three to six numbers that answer the model's question, the gain over its benchmark among them.</summary>
    public abstract IReadOnlyList<Headline> Headlines();

    /// <summary>What a user would act on, with units and labels. The rest is left to the JSON.</summary>
    public abstract IReadOnlyList<DisplayTable> Tables();

    public string Footnote()
    {
        string error = Accuracy.EstimatedError < 1e-12
            ? "Solved to rounding error."
            : $"Solved with an estimated relative error of {Format.Number(Accuracy.EstimatedError, 2)}.";
        return error + (Ironed ? " A virtual value or cost was not increasing, and was ironed." : "");
    }

    /// <summary>The charts of the report. These may solve further markets, so they can take a few times as long as one solve.</summary>
    public abstract IReadOnlyList<Figure> Figures(CancellationToken cancellation);

    /// <summary>A few ways for a new market to stand, which show what moves its menu.</summary>
    public virtual IReadOnlyList<Situation> Situations() => [new("At the opening", "The first customer, as the market opens.")];

    /// <summary>A new market, at time 0 with nobody in it. This is cheap: mechanisms share the solution's tables.</summary>
    public abstract Mechanism CreateMechanism();

    public abstract ISimulation CreateSimulation(SimulationOptions options);

    /// <summary>
    /// What the solver expects each of the simulation's policies to earn, by name. The simulation itself never sees these.
    /// </summary>
    public abstract IReadOnlyDictionary<string, double> PredictedProfits();

    public abstract AuditPlan CreateAudit(AuditOptions options);

    public SimulationResult Simulate(
        SimulationOptions? options = null,
        SimulationEffort? effort = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new SimulationOptions();
        effort ??= new SimulationEffort();
        ISimulation simulation = CheckedSimulation(options);
        return new SimulationResult(this, options, effort.Seed, simulation, Simulator.Run(simulation, effort, progress, cancellation));
    }

    public Trace Trace(SimulationOptions options, long seed) => Simulator.Trace(CheckedSimulation(options), seed);

    public AuditResult Audit(
        AuditOptions? options = null, long seed = 1, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        AuditPlan plan = Scenario.InFile(scenario.File, () => CreateAudit(options ?? new AuditOptions()));
        return Auditor.Run(scenario.Model.Name, plan, seed, progress, cancellation);
    }

    public JsonObject ToJson()
    {
        JsonObject result = Results();
        result.Insert(0, "model", scenario.Model.Name);
        result["ironed"] = Ironed;
        result["warnings"] = JsonText.List(Warnings);
        result["accuracy"] = new JsonObject
        {
            ["converged"] = Accuracy.Converged,
            ["estimatedError"] = Accuracy.EstimatedError,
            ["iterations"] = Accuracy.Iterations,
        };
        return JsonText.Clean(result);
    }

    /// <summary>The model's own part of the JSON result. An undefined value is null; an infinite one may stand as it is.</summary>
    protected abstract JsonObject Results();

    private ISimulation CheckedSimulation(SimulationOptions options)
    {
        Require.That(
            options.Actual is null || options.Actual.Model == scenario.Model,
            "model",
            "The true world names another model.",
            "Change only the model's inputs.");
        return Scenario.InFile(scenario.File, () => CreateSimulation(options));
    }
}
