namespace Tarry;

/// <summary>How far to trust a solution.</summary>
/// <param name="Converged">Whether the solver met its own stopping rule.</param>
/// <param name="EstimatedError">The estimated error of the main result, as a share of it.</param>
/// <param name="Iterations">How many steps the solver took; the model's manual page says what a step is.</param>
public readonly record struct Accuracy(bool Converged, double EstimatedError, int Iterations);
