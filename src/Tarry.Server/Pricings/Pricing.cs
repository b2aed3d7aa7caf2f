using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Planning.Running;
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

    /// <summary>The request with zones in place of its points, and a sentence if a fallback is needed to price it.</summary>
    /// <exception cref="BadInputException">There is no price for its pickup.</exception>
    public virtual (QuoteRequest Request, string? Fallback) Locate(QuoteRequest request, DateTime now) => (request, null);

    /// <summary>Null in a market that prices all places alike.</summary>
    /// <exception cref="BadInputException">The point is in none of its zones.</exception>
    public virtual string? ZoneAt(Position location) => null;

    public string LaneOf(string? zone) => definition.IsPlan ? zone ?? "" : "";

    /// <summary>The rules of one lane, with nobody in it.</summary>
    public abstract Mechanism CreateMechanism(string lane, DateTime openedAt);

    /// <summary>Likewise for a lane that is being re-priced, and is about to hand over its state.</summary>
    public virtual Mechanism CreateSuccessor(string lane, Mechanism earlier, DateTime openedAt) => CreateMechanism(lane, openedAt);

    /// <summary>Tells a lane's mechanism of an arrival. The change moves what a plan offers, and never the mechanism's state.</summary>
    public virtual void Ask(Mechanism mechanism, in MarketEvent arrival, QuoteRequest request, TermsChange change, Decisions decisions) =>
        mechanism.Apply(arrival with { Request = request.ForMechanism() }, decisions);

    /// <summary>The log's own zone, where the request's zone is a pool and it named one of its members.</summary>
    public virtual string? Place(string? written) => null;

    /// <exception cref="BadInputException">The job's size is not one that can be priced.</exception>
    public abstract void RequirePriceable(string? zone, QuoteRequest request, DateTime now);

    /// <summary>What a trip comes to at its actual size, on its quote's terms; null where the size does not matter.</summary>
    /// <param name="quoted">The quote's entry, which this pricing made.</param>
    /// <param name="option">The option that was ordered.</param>
    /// <param name="asQuoted">What was charged and paid.</param>
    /// <param name="distance">Null if it was as quoted.</param>
    /// <param name="minutes">Likewise.</param>
    /// <exception cref="BadInputException">The size is beyond belief.</exception>
    public abstract TripAmounts? Remeasure(Entry quoted, MenuOption option, TripAmounts asQuoted, double? distance, double? minutes);
}

/// <summary>Not yet rounded.</summary>
internal readonly record struct TripAmounts(double Charge, double Pay);
