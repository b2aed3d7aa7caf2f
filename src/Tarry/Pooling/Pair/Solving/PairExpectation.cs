namespace Tarry.Pooling.Pair.Solving;

/// <summary>What follows from a first customer of one virtual value, in expectation. Arithmetic goes field by field.</summary>
/// <param name="Profit">Virtual values served less costs, discounted at r.</param>
/// <param name="Factor">The share of her valuation that she gets, discounted at r + δ: the slope of Profit.</param>
/// <param name="Decay">The same, discounted at δ alone: her average charge over her price.</param>
/// <param name="FirstServed">The chance that she is served.</param>
/// <param name="SecondServed">The chance that the second customer is.</param>
/// <param name="SecondUtility">What the second customer keeps.</param>
/// <param name="Shared">The chance that they share.</param>
internal readonly record struct PairExpectation(
    double Profit, double Factor, double Decay, double FirstServed, double SecondServed, double SecondUtility, double Shared)
{
    public static PairExpectation operator +(in PairExpectation first, in PairExpectation second) => new(
        first.Profit + second.Profit,
        first.Factor + second.Factor,
        first.Decay + second.Decay,
        first.FirstServed + second.FirstServed,
        first.SecondServed + second.SecondServed,
        first.SecondUtility + second.SecondUtility,
        first.Shared + second.Shared);

    public static PairExpectation operator -(in PairExpectation first, in PairExpectation second) => first + (-1 * second);

    public static PairExpectation operator *(double weight, in PairExpectation prospect) =>
        prospect.Weighted(weight, weight, weight, weight);

    /// <summary>Multiplies each field by the weight for its kind of discounting.</summary>
    public PairExpectation Weighted(double profit, double factor, double decay, double plain) =>
        new(
            profit * Profit,
            factor * Factor,
            decay * Decay,
            plain * FirstServed,
            plain * SecondServed,
            plain * SecondUtility,
            plain * Shared);
}
