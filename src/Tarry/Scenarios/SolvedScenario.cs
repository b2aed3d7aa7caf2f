using System.Text.Json.Nodes;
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

    /// <summary>The charts of the report. These may solve further markets, so they can take a few times as long as one solve.</summary>
    public abstract IReadOnlyList<Figure> Figures(CancellationToken cancellation);

    /// <summary>A new market, at time 0 with nobody in it. This is cheap: mechanisms share the solution's tables.</summary>
    public abstract Mechanism CreateMechanism();

    public abstract ISimulation CreateSimulation(SimulationOptions options);

    /// <summary>What the solver expects each of the simulation's policies to earn, by name. The simulation itself never sees these.</summary>
    public abstract IReadOnlyDictionary<string, double> PredictedProfits();

    public abstract Audit CreateAudit(AuditOptions options);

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
}
