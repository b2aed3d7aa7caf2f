namespace Tarry;

/// <summary>How far to trust a solution.</summary>
public readonly record struct Accuracy
{
    internal Accuracy(bool converged, double estimatedError, int iterations) =>
        (Converged, EstimatedError, Iterations) = (converged, estimatedError, iterations);

    /// <summary>Whether the solver met its own stopping rule.</summary>
    public bool Converged { get; internal init; }

    /// <summary>The estimated error of the main result, as a share of it.</summary>
    public double EstimatedError { get; internal init; }

    /// <summary>How many steps the solver took; each solution's <c>Accuracy</c> says what a step is.</summary>
    public int Iterations { get; internal init; }
}
