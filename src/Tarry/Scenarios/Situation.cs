using Tarry.Mechanisms;

namespace Tarry.Scenarios;

/// <summary>How a new market stands when a customer asks for a quote.</summary>
/// <param name="Label">A word or two, to choose it by.</param>
/// <param name="Description">A sentence on what has happened so far.</param>
internal sealed record Situation(string Label, string Description)
{
    public Request Request { get; init; }

    public double Time { get; init; }

    /// <summary>Providers who are free, where the market needs any.</summary>
    public int Providers { get; init; } = 1;

    /// <summary>Somebody who asked just before, and took the first option with a wait.</summary>
    public Request? Earlier { get; init; }
}
