using Tarry.Input;

namespace Tarry.Timing;

/// <summary>One size that a period's demand can have.</summary>
public sealed record DemandLevel
{
    /// <summary>New customers in the period, of both kinds (D).</summary>
    public required double Demand { get; init => field = Require.NotNegative(value); }

    /// <summary>The share of periods with this demand. A market scales its levels' shares to add up to 1, so counts will do.</summary>
    public required double Probability { get; init => field = Require.NotNegative(value); }
}
