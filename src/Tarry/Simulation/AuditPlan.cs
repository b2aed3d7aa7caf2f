using Tarry.Numerics;

namespace Tarry.Simulation;

internal enum DeviationKind
{
    Misreport,
    OtherOption,
    ArriveLate,

    /// <summary>The gain from not taking part is the loss from taking part.</summary>
    StayAway,

    /// <summary>The "gain" is the charge less what the service was worth, and must not be positive on any path.</summary>
    Overpay,
}

/// <summary>One way in which one kind of customer, in one state of the market, might do better than by playing straight.</summary>
/// <param name="Kind">What she does.</param>
/// <param name="Description">
/// Who, where and what, as a phrase: "a buyer of value 6.4 who sees one seller at time 25 waits for the next event".
/// </param>
/// <param name="Gain">
/// One sample of her utility when deviating less her utility when not, both found by driving the mechanism through
/// the same future. Called from several threads at once.
/// </param>
internal sealed record Deviation(DeviationKind Kind, string Description, Func<RandomSource, double> Gain);

/// <summary>What a model offers to be tried against its mechanism.</summary>
/// <param name="Deviations">Up to a few thousand.</param>
/// <param name="Tolerance">The gain, in money, that the solver's own numerical error could explain.</param>
internal sealed record AuditPlan(IReadOnlyList<Deviation> Deviations, double Tolerance)
{
    /// <summary>Samples of each deviation in the first round. Later rounds spend as much again on ever fewer.</summary>
    public int Samples { get; init; } = 200;
}

internal sealed record AuditOptions
{
    /// <summary>Multiplies the price of the fastest option, or the learning price, to show that the audit can fail.</summary>
    public double SpoilPrice { get; init; } = 1;
}
