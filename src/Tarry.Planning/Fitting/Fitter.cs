using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Input;
using Tarry.Logs.Offers;

namespace Tarry.Planning.Fitting;

/// <summary>One price put to one customer, and the answer.</summary>
/// <param name="Price">At least 0.</param>
/// <param name="Accepted">Whether the customer ordered.</param>
/// <param name="Wait">The wait that was quoted, if any.</param>
public readonly record struct PriceOffer(double Price, bool Accepted, TimeSpan? Wait = null);

/// <summary>A fitted number with its 95% confidence interval.</summary>
/// <param name="Estimate">The best single figure.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">Its upper end.</param>
/// <param name="StandardError">Of the estimate.</param>
public readonly record struct FittedValue(double Estimate, double Low, double High, double StandardError);

/// <summary>The choices of <c>tarry fit</c>.</summary>
public sealed record FitSettings
{
    /// <summary>The family of the valuation, such as "lognormal". By default, the one with the least AIC.</summary>
    public string? Family { get; init => field = value is null ? null : Valuations.Family.Named(value).Name; }

    /// <summary>What one sale costs the seller, for the best price.</summary>
    public double Cost { get; init => field = Require.NotNegative(value); }

    /// <summary>Columns of a file that moved prices at random, as <c>--instrument</c> names them.</summary>
    public IReadOnlyList<string> Instruments { get; init; } = [];

    /// <summary>Further columns of a file to allow for, as <c>--extra</c> names them.</summary>
    public IReadOnlyList<string> Extras { get; init; } = [];
}

/// <summary>What offers, or rows of price and quantity, show. A figure that they cannot show is null.</summary>
public sealed class FitResult
{
    private readonly Func<JsonObject> json;

    internal FitResult(OfferFit fit)
    {
        Valuation = fit.Valuation?.Distribution;
        ValueOfTimePerHour = Public(fit.ValueOfTimePerHour);
        BestPrice = Public(fit.BestPrice?.Price);
        Elasticity = Public(fit.Elasticity?.Estimate);
        Warnings = fit.Log.WaitUnit is { IsGuessed: true } unit && fit.ValueOfTime is not null
            ? [.. fit.Warnings, $"The waits name no unit, and are taken to be in {unit.Name}s."]
            : fit.Warnings;
        json = fit.ToJson;
    }

    internal FitResult(QuantityFit fit)
    {
        Elasticity = Public(fit.Elasticity.Estimate);
        Warnings = fit.Warnings;
        json = fit.ToJson;
    }

    /// <summary>What one purchase is worth to customers; for offers of pay, the least that providers take for a job.</summary>
    public Distribution? Valuation { get; }

    /// <summary>Money per hour of waiting.</summary>
    public FittedValue? ValueOfTimePerHour { get; }

    /// <summary>The price that earns most per offer, at the mean wait.</summary>
    public FittedValue? BestPrice { get; }

    /// <summary>Of orders to price, and so negative. It is given for instruments that are strong enough, and for quantities.</summary>
    public FittedValue? Elasticity { get; }

    /// <summary>Reasons to doubt the figures, in whole sentences.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>All that <c>tarry fit --json</c> prints.</summary>
    public JsonObject ToJson() => json();

    private static FittedValue? Public(Interval? interval) =>
        interval is null ? null : new FittedValue(interval.Value, interval.Low, interval.High, interval.StandardError);
}

/// <summary>Fits demand, as <c>tarry fit</c> does.</summary>
public static class Fitter
{
    /// <summary>Fits files of offers, or of price and quantity.</summary>
    /// <exception cref="BadInputException">A file cannot be read, or cannot identify demand.</exception>
    public static FitResult FitFiles(IReadOnlyList<string> paths, FitSettings? settings = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(paths);
        settings ??= new FitSettings();
        OfferLogOptions reading = settings.Extras.Aggregate(new OfferLogOptions(), (options, name) => options.With("extra", name));
        reading = settings.Instruments.Aggregate(reading, (options, name) => options.With("instrument", name));
        return paths.Count > 0 && QuantityLog.Describes(paths[0], reading)
            ? new FitResult(QuantityFit.Of(QuantityLog.Read(paths, reading, cancellation)))
            : Fit(OfferLog.Read(paths, reading, cancellation: cancellation), settings, cancellation);
    }

    /// <summary>Fits single offers from memory.</summary>
    /// <exception cref="BadInputException">A price is not a number of at least 0, or the offers cannot identify demand.</exception>
    public static FitResult Fit(IEnumerable<PriceOffer> offers, FitSettings? settings = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(offers);
        settings ??= new FitSettings();
        Require.That(
            settings.Extras.Count + settings.Instruments.Count == 0,
            "settings",
            "Offers from memory have no further columns.",
            "Use FitFiles.");
        IEnumerable<(double, double, bool)> rows =
            offers.Select(offer => (Require.NotNegative(offer.Price, "price"), offer.Wait?.TotalMinutes ?? double.NaN, offer.Accepted));
        return Fit(OfferLog.Of(rows, OfferSide.Customer), settings, cancellation);
    }

    private static FitResult Fit(OfferLog log, FitSettings settings, CancellationToken cancellation) =>
        new(OfferFitter.Fit(log, new FitOptions { Family = settings.Family, Cost = settings.Cost }, cancellation));
}
