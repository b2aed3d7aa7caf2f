using Tarry.Planning.Fitting;

namespace Tarry.Planning.Elasticities;

/// <summary>How providers answer to pay.</summary>
/// <param name="Elasticity">Of the providers who work, or take a job, to pay; above 0.</param>
/// <param name="Source">What it was measured from, to follow "from": "2,000 offers of pay".</param>
/// <param name="Horizon">How long one rate of pay lasted. Zero is one offer; over weeks, providers answer more.</param>
internal sealed record MeasuredSupply(Interval Elasticity, string Source, TimeSpan Horizon);
