using Tarry.Input;

namespace Tarry.Pooling;

/// <summary>A pooling market just before a customer arrives. The default is an empty market.</summary>
public readonly record struct PoolingState
{
    /// <summary>Suppliers at hand (m). It does not matter where supply is unlimited.</summary>
    public int Suppliers { get; init => field = Require.Count(value, 0, int.MaxValue); }

    /// <summary>Customers who wait. It matters only with a seat limit, and for the chance of sharing.</summary>
    public int Waiting { get; init => field = Require.Count(value, 0, 1_000_000); }

    /// <summary>The sum of their virtual values, each decayed since its owner arrived (Φ), in money.</summary>
    public double CollectiveValue { get; init => field = Require.NotNegative(value); }

    /// <summary>How long the first of them has waited, in time units. It matters only with a longest wait.</summary>
    public double Waited { get; init => field = Require.NotNegative(value); }
}
