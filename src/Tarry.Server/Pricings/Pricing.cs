using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Server.Journal;

namespace Tarry.Server.Pricings;

/// <summary>A solved definition. It says which lane of a market a zone belongs to, and makes each lane's mechanism.</summary>
internal abstract class Pricing(Definition definition, Units units)
{
    public Definition Definition => definition;

    public Units Units => units;

    public double UnitSeconds { get; } = SecondsIn(units);

    public abstract string Model { get; }

    public abstract string Title { get; }

    /// <summary>Finding them may take a simulation, so they are journalled with the definition and not asked for again.</summary>
    public abstract IReadOnlyList<string> Warnings { get; }

    /// <summary>The zones that have lanes of their own. Without any, the market is one lane, whose name is empty.</summary>
    public virtual IReadOnlyList<string> Zones => [];

    public virtual JsonObject? ScenarioJson => null;

    public static Pricing OfScenario(Definition definition, CancellationToken cancellation) =>
        ScenarioPricing.Of(definition, ForLiveUse(Scenario.Parse(definition.Text)).Solved(cancellation));

    public static double SecondsIn(Units units) => units.Seconds is double seconds and >= 1e-3 and <= 1e10
        ? seconds
        : throw new BadInputException(
            $"A live market runs by the clock, and {Format.Quoted(units.TimeUnit)} is no length of time that it can keep.",
            "Write one such as \"hour\" or \"15 minutes\".",
            "timeUnit");

    /// <summary>What a new definition does on the solver's thread before it goes live, and a restart can do without.</summary>
    public virtual void Prepare(CancellationToken cancellation) => _ = Warnings;

    /// <summary>The zone under which a caller's request is journalled.</summary>
    /// <exception cref="BadInputException">The market has zones, and this is none of them.</exception>
    public abstract string? Zone(string? written);

    public string LaneOf(string? zone) => definition.IsPlan ? zone ?? "" : "";

    /// <summary>The rules of one lane, with nobody in it.</summary>
    public abstract Mechanism CreateMechanism(string lane, DateTime openedAt);

    /// <summary>Likewise for a lane that is being re-priced, and is about to hand over its state.</summary>
    public virtual Mechanism CreateSuccessor(string lane, Mechanism earlier, DateTime openedAt) => CreateMechanism(lane, openedAt);

    /// <summary>Tells a lane's mechanism of an arrival.</summary>
    public virtual void Ask(Mechanism mechanism, in MarketEvent arrival, QuoteRequest request, Decisions decisions) =>
        mechanism.Apply(arrival with { Request = request.ForMechanism() }, decisions);

    private static Scenario ForLiveUse(Scenario scenario) => scenario.Model.ForLiveUse(scenario);

    private sealed class ScenarioPricing(Definition definition, SolvedScenario solved) : Pricing(definition, solved.Units)
    {
        public override string Model => solved.Scenario.Model.Name;

        public override string Title => solved.Scenario.Title;

        public override IReadOnlyList<string> Warnings => field ??= solved.Warnings;

        public override JsonObject? ScenarioJson => JsonNode.Parse(Definition.Text) as JsonObject;

        public static ScenarioPricing Of(Definition definition, SolvedScenario solved)
        {
            // Tables that are made on first use are made here, on the solver's thread, and not under the first customer.
            Mechanism trial = solved.CreateMechanism();
            trial.Apply(new MarketEvent(EventKind.ProviderArrives, 0, 1), new Decisions());
            trial.Apply(new MarketEvent(EventKind.Ask, 0, 2), new Decisions());
            trial.Gauges(0);
            return new ScenarioPricing(definition, solved);
        }

        public override string? Zone(string? written) => written;

        public override Mechanism CreateMechanism(string lane, DateTime openedAt) => solved.CreateMechanism();
    }
}
