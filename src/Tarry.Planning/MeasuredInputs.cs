using Tarry.Planning.Calibrating;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Planning.Fitting;
using Tarry.Planning.Fleets;
using Tarry.Planning.Measuring;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;

namespace Tarry.Planning;

/// <summary>Gathers what offers and an experiment show. Where both speak, the experiment wins.</summary>
internal static class MeasuredInputs
{
    public static MeasuredResponses Of(
        OfferSource? offers, ExperimentEvidence? experiment, CellEvidence trips, PlanOptions options, CancellationToken cancellation)
    {
        OfferEvidence fitted = offers?.Measure(Today(trips, options), cancellation) ?? new();
        MeasuredDemand? demand = experiment?.Demand is { } tested
            ? tested with { WaitingCost = tested.WaitingCost ?? fitted.Demand?.WaitingCost }
            : fitted.Demand;
        string[] refusal = fitted.Refusal is null ? [] : [fitted.Refusal];
        return new MeasuredResponses(demand, InEarnings(experiment?.Supply) ?? fitted.Supply, [.. refusal, .. fitted.Warnings, .. experiment?.Warnings ?? []])
        {
            DemandSource = experiment?.Demand is null ? InputSource.Fitted : InputSource.Measured,
            SupplySource = experiment?.Supply is null ? InputSource.Fitted : InputSource.Measured,
        };
    }

    private static MeasureOptions Today(CellEvidence trips, PlanOptions options)
    {
        CellSums all = CellSums.Of(trips.Sums);
        Dictionary<string, double> byZone = new(StringComparer.OrdinalIgnoreCase);
        foreach ((PlanZone zone, CellSums[] sums) in trips.Grid.Zones.Zip(trips.Sums.Chunk(trips.Grid.Slots)))
        {
            if (zone.Members is [var only] && CellSums.Of(sums).MeanFare is > 0 and var fare)
            {
                byZone.TryAdd(only.Key, fare);
                byZone.TryAdd(only.Name ?? only.Key, fare);
            }
        }

        double? price = all.MeanFare ?? options.Assumptions.TypicalFare;
        return new MeasureOptions
        {
            Bands = new WeekBands(options.Cells.Bands, options.Cells.Weekend),

            // With an elasticity given, offers far from today's fares can still show the cost of waiting.
            TodayPrice = options.Assumptions.DemandElasticity is null ? price : null,
            TodayPrices = byZone,
            TodayPay = all.Pay.Value ?? price * (options.Assumptions.PayoutRatio ?? AssumptionSettings.UsualPayoutRatio),
        };
    }

    // An experiment measures m, the elasticity of hours in pay a trip. That in earnings an hour is m while providers have yet to feel
    // the crowding, and m / (1 − m) once they have. Nothing says which, so the plan takes the middle and doubts the rest.
    private static MeasuredSupply? InEarnings(MeasuredSupply? supply)
    {
        if (supply is not { Elasticity: var inPay })
        {
            return null;
        }

        static double Settled(double elasticity) =>
            Math.Max(elasticity, elasticity < 1 ? Math.Min(elasticity / (1 - elasticity), Doubt.MostSupply) : Doubt.MostSupply);
        double middle = Math.Max(0.1, Math.Sqrt(inPay.Value * Settled(inPay.Value)));
        return supply with { Elasticity = new Interval(middle, inPay.Low, Settled(inPay.High), inPay.StandardError) };
    }
}
