using Tarry.Input;

namespace Tarry.Planning.Fitting;

internal sealed record FitOptions
{
    /// <summary>The family of the valuation, such as "lognormal". By default, the one with the least AIC.</summary>
    public string? Family { get; init => field = value is null ? null : Valuations.Family.Named(value).Name; }

    /// <summary>Whether each named option of a menu has a constant of its own.</summary>
    public bool OptionConstants { get; init; } = true;

    /// <summary>Keeps declining as one option of a single logit, even where buyers choose far more sharply than that allows.</summary>
    public bool PlainLogit { get; init; }

    /// <summary>Fits all zones and hours as one, even where they differ.</summary>
    public bool Pooled { get; init; }

    /// <summary>What one sale costs the seller, for the best price.</summary>
    public double Cost { get; init => field = Require.NotNegative(value); }
}
