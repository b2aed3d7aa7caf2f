using Tarry.Planning.Elasticities;
using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Fitting;

namespace Tarry.Planning.Experiments.Analysis;

/// <summary>Supply where pay was varied: the change in log provider hours over the change in log pay.</summary>
internal static class SupplyFromHours
{
    /// <summary>A ratio's error can be trusted only where its divisor is so many standard errors from 0.</summary>
    private const double ClearDivisor = 5;

    public static SupplyFinding? Measure(
        ArmOutcomes outcomes, OnlineHours online, ScheduleCheck? check, WeekBands week, Confidence confidence)
    {
        Linearised PerPay(ArmLevels hours) => ScheduleAudit.PerLogRatio(hours.LogRatio, outcomes.Factor.Factor, check, outcomes.Wages);
        if (outcomes.Of(Metric.ProviderHours) is not { } hours || confidence.Around(PerPay(hours)) is not { } overall)
        {
            return null;
        }

        Linearised? earnings = outcomes.Of(Metric.Pay)?.Per(hours).LogRatio;
        (int[] Hours, Linearised Elasticity)[] bands =
        [
            .. Enumerable.Range(0, week.Starts.Count).Select(week.HoursOf)
                .Select(band => (band, PerPay(outcomes.ByRequests.Of(plot => online.Between(plot.Start, plot.End, band)))))
                .Where(band => band.Item2.IsUsable),
        ];
        return new SupplyFinding(overall.Estimate, overall.Low, overall.High, overall.StandardError)
        {
            HorizonHours = outcomes.Factor.Factor.BlockHours.Average(),
            ToEarnings = earnings is { IsUsable: true } && earnings.Value > ClearDivisor * earnings.StandardError
                ? confidence.Around(hours.LogRatio / earnings)
                : null,
            Bands = Shrunk(bands, PerPay(hours), overall),
        };
    }

    // The bands really differ by as much as their departures from the whole exceed those departures' noise.
    private static BandSupply[] Shrunk((int[] Hours, Linearised Elasticity)[] bands, Linearised whole, Finding overall)
    {
        Linearised[] departures = [.. bands.Select(band => band.Elasticity - whole)];
        double spread =
            Math.Max(0, departures.Select(gap => Math.Pow(gap.Value, 2) - Math.Pow(gap.StandardError, 2)).DefaultIfEmpty().Average());
        double reach = overall.StandardError > 0 ? overall.Margin() / overall.StandardError : Interval.Reach;
        return
        [
            .. bands.Zip(departures, (band, gap) =>
            {
                double noise = Math.Pow(gap.StandardError, 2);
                double weight = spread > 0 ? spread / (spread + noise) : 0;
                double estimate = overall.Estimate + (weight * gap.Value);
                double margin = reach * Math.Sqrt(Math.Pow(overall.StandardError, 2) + (weight * noise));
                return new BandSupply(
                    band.Hours, Math.Round(estimate, 6), Math.Round(estimate - margin, 6), Math.Round(estimate + margin, 6));
            }),
        ];
    }
}
