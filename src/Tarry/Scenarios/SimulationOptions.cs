namespace Tarry.Scenarios;

/// <summary>Ways to break a model on purpose.</summary>
internal sealed record SimulationOptions
{
    /// <summary>The world as it really is, where that differs from what the prices assume. It has the same model.</summary>
    public Scenario? Actual { get; init; }

    /// <summary>Customers cancel once they have waited this long, in the scenario's time unit.</summary>
    public double Patience { get; init; } = double.PositiveInfinity;
}
