using Tarry.Logs.Offers;
using Tarry.Output;
using Tarry.Planning.Fitting;
using Tarry.Planning.Fitting.Instruments;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Elasticities;

/// <summary>What the trips say of today, which is where a plan needs its elasticities.</summary>
internal sealed record MeasureOptions
{
    public WeekBands Bands { get; init; } = WeekBands.Usual;

    /// <summary>The mean fare. By default, the mean price offered.</summary>
    public double? TodayPrice { get; init; }

    /// <summary>The mean fare of each zone, by the name that the offers have for it.</summary>
    public IReadOnlyDictionary<string, double> TodayPrices { get; init; } = new Dictionary<string, double>();

    /// <summary>The mean pay for a trip. By default, the mean pay offered.</summary>
    public double? TodayPay { get; init; }
}

/// <summary>What a plan may take from a log of offers: demand, supply, or the reason for neither.</summary>
internal sealed record OfferEvidence
{
    private static readonly string[] SharedFlags = ["column", "where", "side"];

    public MeasuredDemand? Demand { get; init; }

    /// <summary>From offers of pay.</summary>
    public MeasuredSupply? Supply { get; init; }

    /// <summary>Whole sentences, with the cause and the remedy. The plan then keeps its assumptions.</summary>
    public string? Refusal { get; init; }

    /// <summary>Without the refusal.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <exception cref="BadInputException">The offers are for prices nowhere near today's.</exception>
    public static OfferEvidence Measure(OfferLog log, FitOptions fitting, MeasureOptions options, CancellationToken cancellation = default)
    {
        bool isInstrumented = log.InstrumentNames.Count > 0;
        TripLengths? lengths = isInstrumented ? null : TripLengths.Of(log);
        PriceResponse? response = PriceResponse.Of(log, lengths, options.Bands.Weekend);
        cancellation.ThrowIfCancellationRequested();
        if (Obstacle(log, lengths, response) is { } obstacle)
        {
            return Refuse(log, obstacle);
        }

        // Offers for real trips lie around today's fares, so their slope is the answer. Others need a curve, to reach today's price.
        bool isAroundToday = lengths is not null && !log.HasMenus && fitting.Family is null;
        if (response is not null && (isInstrumented || isAroundToday))
        {
            return FromSlope(response, options.Bands);
        }

        OfferFit fit;
        try
        {
            fit = OfferFitter.Fit(log, fitting, cancellation);
        }
        catch (BadInputException fault)
        {
            return Refuse(log, $"{fault.Cause} {InPlanFlags(fault.Remedy)}");
        }

        return FromCurve(fit, options, isRestated: lengths is not null);
    }

    /// <summary>Beside a trip log, the flags that both kinds of file have are the trips' unless they start with "offers".</summary>
    public static string InPlanFlags(string remedy) => SharedFlags.Aggregate(
        remedy, (text, flag) => text.Replace($"--{flag}", $"--offers-{flag}", StringComparison.Ordinal));

    private static OfferEvidence Refuse(OfferLog log, string reason, IReadOnlyList<string>? warnings = null) => new()
    {
        Refusal =
            $"The offers{(log.Side == OfferSide.Provider ? " of pay" : "")} are not used, and the plan keeps its assumptions. {reason}",
        Warnings = warnings ?? log.Warnings,
    };

    private static string? Obstacle(OfferLog log, TripLengths? lengths, PriceResponse? response)
    {
        if (log.InstrumentNames.Count > 0)
        {
            return Confounding.OfInstruments(log, response);
        }

        if (lengths is { PricesVaryOtherwise: false })
        {
            return $"{TripLengths.NoVariation}. {Confounding.Remedy(log)}";
        }

        if (response is { FirstStage.Strength: 0 } && response.Sample.Groups > 1 && response.Sample.Groups * 2 < response.Sample.Count)
        {
            return $"Prices differ only between zones and hours, whose customers may differ as well. {Confounding.Remedy(log)}";
        }

        // Published elasticities for rides start near −0.2, and a plan would answer one this flat by raising every price.
        const double Flattest = -0.1;
        bool areSingleSales = log is { Side: OfferSide.Customer, HasMenus: false, HasCounts: false, Repeats: not Repeats.Bound };
        string? flatness = areSingleSales && response?.Elasticity?.Value > Flattest
            ? "Orders hardly fall with price, if at all, which is how it looks when dearer trips are also worth more. "
                + $"Add the trips' distances. {Confounding.Remedy(log)}"
            : null;
        return Confounding.OfPrices(log, response) ?? flatness;
    }

    private static OfferEvidence FromSlope(PriceResponse response, WeekBands bands)
    {
        OfferLog log = response.Sample.Log;
        string count = Words.Count(response.Sample.Count, log.Side == OfferSide.Provider ? "pay offer" : "offer");
        string source = log.InstrumentNames.Count == 0 ? count : $"{count}, by {Format.Printable(Words.List(log.InstrumentNames))}";
        if (log.Side == OfferSide.Provider)
        {
            return response.Elasticity is { Low: > 0 } supply
                ? new OfferEvidence { Supply = new MeasuredSupply(supply, source, TimeSpan.Zero), Warnings = log.Warnings }
                : Refuse(log, "Acceptance rises with pay by no more than chance would explain. Gather more offers.");
        }

        MeasuredDemand? demand = DemandEstimator.ByCell(response, bands);
        if (demand is not { Overall.High: < 0 })
        {
            return Refuse(log, "Orders fall with price by no more than chance would explain. Gather more offers, "
                + "or vary prices more widely.");
        }

        List<string> warnings = [.. log.Warnings, .. AboutWaits(log, demand.WaitingCost)];
        if (log.InstrumentNames.Count == 0)
        {
            warnings.Add("The offers' prices are taken to vary at random, beyond distance, zone and hour. If they also follow the trip's "
                + "minutes or tolls, demand is steeper than it seems: name the random part with --instrument.");
        }

        if (demand.WaitingCost is not null && !response.ComparesNeighbours)
        {
            warnings.Add(
                "The offers are too far apart in time to tell a long wait from a busy spell, so waiting may cost more than it seems.");
        }

        return new OfferEvidence { Demand = demand with { Source = source }, Warnings = warnings };
    }

    private static OfferEvidence FromCurve(OfferFit fit, MeasureOptions options, bool isRestated)
    {
        if (fit.IsInconclusive || fit.Valuation is not { } valuation)
        {
            return Refuse(
                fit.Log, $"They show too little of {(fit.Log.Side == OfferSide.Provider ? "supply" : "demand")}.", fit.DemandWarnings);
        }

        var curve = new CurveElasticity(fit, valuation);
        if (fit.Log.Side == OfferSide.Provider)
        {
            double pay = isRestated ? fit.Prices.Mean : options.TodayPay ?? fit.Prices.Mean;
            return curve.Supply(pay) is { } supply
                ? new OfferEvidence { Supply = supply, Warnings = [.. fit.DemandWarnings, .. curve.AboutRange(pay)] }
                : Refuse(
                    fit.Log,
                    $"By them, nearly all or none would take a job at today's {Format.Money(pay, fit.Log.Currency)}.",
                    fit.DemandWarnings);
        }

        double price = isRestated ? fit.Prices.Mean : options.TodayPrice ?? fit.Prices.Mean;
        MeasuredDemand demand = curve.Demand(price, isRestated ? new Dictionary<string, double>() : options.TodayPrices);
        List<string> warnings = [.. fit.DemandWarnings, .. AboutWaits(fit.Log, demand.WaitingCost), .. curve.AboutRange(price)];
        return new OfferEvidence { Demand = demand, Warnings = warnings };
    }

    private static IEnumerable<string> AboutWaits(OfferLog log, Interval? cost)
    {
        if (log.WaitUnit is not null && cost is null)
        {
            yield return "The offers do not show that waiting costs anything, so the cost of waiting stays assumed.";
        }
        else if (log.WaitUnit is { IsGuessed: true } unit)
        {
            yield return $"The offers' waits name no unit, and the cost of waiting takes it to be the {unit.Name}. "
                + "Give --wait-unit if it is not.";
        }
    }
}
