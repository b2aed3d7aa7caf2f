using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Mechanisms;
using Tarry.Scenarios;
using Tarry.Server.Journal;

namespace Tarry.Server.Pricings;

/// <summary>A scenario as a market of one lane.</summary>
internal sealed class ScenarioPricing(Definition definition, SolvedScenario solved) : Pricing(definition, solved.Units)
{
    /// <summary>A job that is reported as so many times its quoted size is taken for a slip.</summary>
    private const double LargestOverrun = 50;

    public override string Model => solved.Scenario.Model.Name;

    public override string Title => solved.Scenario.Title;

    public override IReadOnlyList<string> Warnings => field ??= solved.Warnings;

    public override JsonObject? ScenarioJson => JsonNode.Parse(Definition.Text) as JsonObject;

    public static ScenarioPricing Solve(Definition definition, CancellationToken cancellation)
    {
        var scenario = Scenario.Parse(definition.Text);
        SolvedScenario solved = scenario.Model.ForLiveUse(scenario).Solved(cancellation);

        // Tables that are made on first use are made here, on the solver's thread, and not under the first customer.
        Mechanism trial = solved.CreateMechanism();
        trial.Apply(new MarketEvent(EventKind.ProviderArrives, 0, 1), new Decisions());
        trial.Apply(new MarketEvent(EventKind.Ask, 0, 2), new Decisions());
        trial.Gauges(0);
        return new ScenarioPricing(definition, solved);
    }

    public override string? Zone(string? written) => written;

    public override Mechanism CreateMechanism(string lane, DateTime openedAt) => solved.CreateMechanism();

    public override void RequirePriceable(string? zone, QuoteRequest request, DateTime now) =>
        Require.That(
            request.Units != 0, "distance", "It is 0, and only a plan has a minimum fare.", "Give the job's size, or leave it out.");

    public override TripAmounts? Remeasure(Entry quoted, MenuOption option, TripAmounts asQuoted, double? distance, double? minutes)
    {
        if (distance is not { } units || solved.CreateMechanism() is not IPricedBySize mechanism)
        {
            return null;
        }

        (double price, double pay) = mechanism.Resize(option, units);
        Require.That(
            pay <= LargestOverrun * Math.Max(asQuoted.Pay, 0.01),
            "distance",
            $"It is over {LargestOverrun} times what was quoted.",
            "Check the number and its unit.");
        return new TripAmounts(price, pay);
    }
}
