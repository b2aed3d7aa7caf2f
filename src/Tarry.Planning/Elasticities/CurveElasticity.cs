using Tarry.Logs.Offers;
using Tarry.Output;
using Tarry.Planning.Fitting;
using Tarry.Planning.Fitting.Valuations;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Elasticities;

/// <summary>
/// Reads elasticities off a fitted valuation. Values are taken to be in proportion to today's fares, which gives every cell the same
/// elasticity, except in a zone that has a scale of its own and a known fare.
/// </summary>
internal sealed class CurveElasticity(OfferFit fit, ValuationFit valuation)
{
    // With fewer buyers than this share, today's trips would imply a market beyond belief.
    private const double FewestBuyers = 1e-3;
    private const double Flattest = 0.05;

    private string Source =>
        $"the {valuation.Family} curve fitted to "
            + $"{Words.Count(fit.Log.Answers, fit.Log.Side == OfferSide.Provider ? "pay offer" : "offer")}";

    /// <exception cref="BadInputException">Hardly anybody would pay that price.</exception>
    public MeasuredDemand Demand(double price, IReadOnlyDictionary<string, double> zonePrices)
    {
        Interval overall = At(price, 1) ?? throw new BadInputException(
            $"By these offers, hardly anybody would pay the {Format.Money(price, fit.Log.Currency)} that trips cost today.",
            "Check that offers and trips are for the same service and in the same currency, or set --demand-elasticity.",
            "--offers");
        List<LocalElasticity> zones = [];
        foreach (SegmentScale zone in valuation.Zones)
        {
            double fare = zonePrices.FirstOrDefault(entry => entry.Key.Equals(zone.Name, StringComparison.OrdinalIgnoreCase)).Value;
            if (fare > 0 && At(fare, zone.Scale.Value) is { } own && At(fare, zone.Scale.Value + zone.Scale.StandardError) is { } moved)
            {
                var elasticity = Interval.Around(own.Value, double.Hypot(own.StandardError, moved.Value - own.Value));
                zones.Add(new LocalElasticity(zone.Name, Weekend: false, [], zone.Quotes, elasticity));
            }
        }

        Interval? cost = fit.ValueOfTimePerHour is { Low: > 0 } shown ? shown : null;
        return new MeasuredDemand(overall)
        {
            Source = Source,
            Observations = fit.Log.Answers,
            Zones = zones,
            WaitingCost = cost,
            PerMinuteOfWait = cost is null ? null : PerMinute(overall, cost, price),
        };
    }

    /// <summary>The elasticity of the share of providers who take a job at this pay; null where nearly all or none do.</summary>
    public MeasuredSupply? Supply(double pay)
    {
        if (valuation.Distribution.Cdf(pay) is not (> FewestBuyers and < 1 - FewestBuyers))
        {
            return null;
        }

        Interval elasticity = valuation.Derive((wages, _) => pay * wages.Density(pay) / Math.Max(FewestBuyers, wages.Cdf(pay)));
        return new MeasuredSupply(elasticity, Source, TimeSpan.Zero);
    }

    public IEnumerable<string> AboutRange(double today)
    {
        if (today < fit.Prices.Lowest || today > fit.Prices.Highest)
        {
            string Money(double amount) => Format.Money(amount, fit.Log.Currency);
            yield return $"Today's {Money(today)} lies outside the offers ({Money(fit.Prices.Lowest)} to {Money(fit.Prices.Highest)}), "
                + "so the elasticity rests on the shape of the fitted curve.";
        }
    }

    private static Interval PerMinute(Interval elasticity, Interval hourlyCost, double price)
    {
        double change = elasticity.Value * hourlyCost.Value / 60 / price;
        double relativeError = double.Hypot(elasticity.StandardError / elasticity.Value, hourlyCost.StandardError / hourlyCost.Value);
        return Interval.Around(change, -change * relativeError);
    }

    private Interval? At(double price, double scale)
    {
        double FullPrice(double fittedValueOfTime) => (price + fit.CostOfMeanWait(fittedValueOfTime)) / scale;
        if (!(valuation.Distribution.Survival(FullPrice(valuation.ValueOfTime?.Value ?? 0)) > FewestBuyers))
        {
            return null;
        }

        Interval size = valuation.Derive((values, valueOfTime) =>
            price / scale * values.Density(FullPrice(valueOfTime)) / Math.Max(FewestBuyers, values.Survival(FullPrice(valueOfTime))));
        return Interval.Around(-Math.Max(Flattest, size.Value), size.StandardError);
    }
}
