using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Stock;

/// <summary>What the seller believes about the rate at which buyers arrive. Given the rate, they form a Poisson process.</summary>
public abstract class Arrivals : IEquatable<Arrivals>
{
    private protected Arrivals()
    {
    }

    /// <summary>The rates that the seller may become sure of, rising. A continuous prior has none.</summary>
    internal virtual IReadOnlyList<double> Rates => [];

    /// <summary>The belief without its booking curve.</summary>
    internal virtual Arrivals Prior => this;

    internal virtual BookingCurve Curve => BookingCurve.Flat;

    /// <summary>A known rate, in buyers per time unit.</summary>
    public static Arrivals Poisson(double rate) => new MixtureArrivals([Require.Positive(rate, nameof(rate))], [1]);

    /// <summary>One of these rates, with chances in proportion to the weights.</summary>
    public static Arrivals Mixture(IEnumerable<double> rates, IEnumerable<double> weights) => new MixtureArrivals([.. rates], [.. weights]);

    /// <summary>
    /// A gamma prior on the rate: as if <paramref name="shape"/> buyers had been seen in <paramref name="rate"/> time units.
    /// </summary>
    public static Arrivals Gamma(double shape, double rate) => new GammaArrivals(shape, rate);

    /// <summary>
    /// The rate expected once <paramref name="count"/> buyers have come by <paramref name="time"/> (λ(t, n) in Gershkov et al.).
    /// </summary>
    public abstract double ExpectedRate(double time, int count);

    /// <summary>The same belief, with the rate multiplied by each weight from its time on. Before the first, the weight is 1.</summary>
    /// <exception cref="BadInputException">The times do not rise, a weight is negative, or there are over 60 steps.</exception>
    public Arrivals WithCurve(IEnumerable<(double From, double Weight)> steps) => new CurvedArrivals(Prior, BookingCurve.Of(steps));

    /// <inheritdoc/>
    public bool Equals(Arrivals? other) => other is not null && JsonNode.DeepEquals(ToJson(), other.ToJson());

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as Arrivals);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => ToJson().ToJsonString().GetHashCode(StringComparison.Ordinal);

    /// <summary>Such as "gamma (shape 8, rate 10)".</summary>
    public sealed override string ToString() => JsonText.Inline(ToJson());

    /// <summary>As a scenario file writes it.</summary>
    internal abstract JsonObject ToJson();

    /// <summary>The belief that follows from this evidence.</summary>
    internal abstract Arrivals After(double time, int count);

    /// <summary>The belief about a market in which only this share of the buyers come.</summary>
    internal abstract Arrivals Thinned(double share);

    /// <summary>Rates with their chances, by which to average over the belief. Like a drawn rate, they are before the curve.</summary>
    internal abstract IReadOnlyList<(double Rate, double Chance)> Cases();

    internal abstract double DrawRate(RandomSource random);

    /// <summary>The further arrivals, or fewer, with which the belief at another time would be this one.</summary>
    internal double ArrivalsToKeepBelief(double time, int count, double otherTime) =>
        otherTime == time ? 0 : SteadyPace(time, count) * (Curve.Exposure(otherTime) - Curve.Exposure(time));

    /// <summary>
    /// The counts that need a state of their own at <paramref name="time"/>: those that leave the rate in doubt, and that have a chance
    /// above e^−depth at some time from <paramref name="earliest"/> to <paramref name="latest"/>. Low is above High if there are none.
    /// </summary>
    internal abstract (double Low, double High) OpenCounts(double earliest, double time, double latest, double depth);

    /// <summary>The index of the likeliest of <see cref="Rates"/>, and the log odds by which it leads the next.</summary>
    internal virtual (int Index, double Lead) Likeliest(double time, int count) => (-1, 0);

    /// <summary>How fast prices move with beliefs while nobody comes, per time unit. It sets the solver's time step.</summary>
    internal abstract double LearningSpeed(double time, int units, double discountRate);

    /// <summary>The arrivals per unit of exposure that would leave the expected rate where it is.</summary>
    internal abstract double SteadyPace(double time, int count);

    /// <summary>How many more arrivals it takes to move the belief slightly.</summary>
    internal abstract double SlightEvidence(int count);

    /// <summary>
    /// Where a convex rate function, which is 0 at the mean, reaches <paramref name="depth"/>: Chernoff's bound on both tails.
    /// </summary>
    private protected static (double Low, double High) Likely(Func<double, double> surprise, double mean, double depth) => mean <= 0
        ? (0, 0)
        : (surprise(0) <= depth ? 0 : Roots.Find(count => depth - surprise(count), 0, mean, 0.1),
            Roots.FindAbove(count => surprise(count) - depth, mean, 1 + Math.Sqrt(mean), 0.1));

    private protected static double TimesLog(double factor, double argument) => factor == 0 ? 0 : factor * Math.Log(argument);
}
