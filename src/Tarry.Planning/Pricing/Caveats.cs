using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Markets;
using Tarry.Planning.Optimizing;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Pricing;

/// <summary>What the reader must know before acting on a plan, in sentences.</summary>
internal static class Caveats
{
    // A count of 100 is good to about a tenth.
    private const int FewestInTypicalCell = 100;
    private const int FewestDays = 7;

    /// <summary>Why the log is too thin for a conclusion; empty if it is not.</summary>
    public static IEnumerable<string> Thinness(PriceList prices)
    {
        LogSummary log = prices.Calibration.Evidence.Log;
        if (log.Coverage.Days.Count < FewestDays)
        {
            yield return $"it covers {Words.Count(log.Coverage.Days.Count, "day")}, less than a week";
        }

        long typical = TypicalRows(prices.Cells);
        if (typical < FewestInTypicalCell)
        {
            yield return $"the typical trip's cell has {Words.Count(typical, "trip")} in the log, where {FewestInTypicalCell} are needed to "
                + "measure demand to a tenth";
        }

        if (prices.Cells.Sum(cell => cell.Observed.HoursPerWeek * cell.Observed.Load) < prices.Calibration.HoursCovered)
        {
            yield return "its trips would not keep one provider busy" + (log.SampleRate == 1 ? " (if it is a sample, give --sample-rate)" : "");
        }
    }

    /// <summary>Where one guardrail or promise had to give way to another.</summary>
    public static IEnumerable<string> Conflicts(PriceList prices)
    {
        IEnumerable<Guardrail> gaveWay = prices.Cells.SelectMany(cell => cell.Broken(prices.Settings.Guardrails.LargestChange));
        foreach (IGrouping<Guardrail, Guardrail> broken in gaveWay.Order().GroupBy(rail => rail))
        {
            string cells = Words.Count(broken.Count(), "cell");
            yield return broken.Key switch
            {
                Guardrail.PriceChange =>
                    $"In {cells}, the price cap or floor is further from today's price than the largest change allows. The cap or floor wins.",
                Guardrail.PayChange => $"In {cells}, the pay floor is further from today's pay than the largest change allows. The floor wins.",
                _ => $"In {cells}, no allowed price and pay keep the wait within its limit ({broken.Key.Label().ToLowerInvariant()}). "
                    + "They get the shortest wait that is allowed.",
            };
        }

        if (prices.Cells.Count(cell => cell.Planned.IsClosed) is > 0 and var closed)
        {
            yield return $"In {Words.Count(closed, "cell")}, the model expects no trips at all within your caps and floors.";
        }

        (Totals today, Totals planned) = (prices.Today, prices.Planned);
        (string Name, double Change)[] totals =
            [("trips", (planned.FareWeightedTrips / today.FareWeightedTrips) - 1), ("provider hours", (planned.ProviderHours / today.ProviderHours) - 1)];
        foreach ((string name, double change) in totals.Where(total => prices.Settings.HoldTotals && total.Change < -1e-9))
        {
            yield return $"The guardrails leave no way to keep today's {name}: the plan comes as near as it can, "
                + $"{Format.Percent(-change, change > -0.001 ? 3 : 1)} short.";
        }
    }

    public static IEnumerable<string> Others(PriceList prices)
    {
        Calibration calibration = prices.Calibration;
        LogSummary log = calibration.Evidence.Log;
        double covered = calibration.HoursCovered;
        if (covered < 168)
        {
            yield return $"The log has trips for {Format.Number(covered)} of the week's 168 hours. The other hours get no prices, "
                + "and weekly totals leave them out.";
        }

        if (!prices.Settings.HoldTotals)
        {
            yield return "Trips and provider hours are not held. The model knows nothing of competitors or of next year, so it overstates what "
                + "dearer trips and lower pay would earn.";
        }

        (double? Setting, TripField Field, string Name)[] needless =
        [
            (prices.Settings.Assumptions.PayoutRatio, TripField.Pay, "payout ratio"),
            (prices.Settings.Assumptions.TypicalFare, TripField.Fare, "typical fare"),
            (prices.Settings.Assumptions.TypicalDuration, TripField.Duration, "typical duration"),
        ];
        foreach ((_, TripField field, string name) in needless.Where(entry => entry.Setting is not null && log.Measures.ContainsKey(entry.Field)))
        {
            yield return $"Your {name} is not used, since the log shows each trip's {field.Key()}. "
                + $"To leave a column unread, give --column {field.Key()}=.";
        }

        foreach (string warning in OfOffers(prices))
        {
            yield return warning;
        }

        if (!prices.Optimum.Accuracy.Converged)
        {
            yield return $"The search stopped while some prices still moved by {Format.Percent(prices.Optimum.Accuracy.EstimatedError, 3)}. "
                + "The figures are exact for the prices shown, but better prices may exist.";
        }
    }

    private static IEnumerable<string> OfOffers(PriceList prices)
    {
        Calibration calibration = prices.Calibration;
        if (calibration.Offers is not { } offers)
        {
            return [];
        }

        if (offers.IsInconclusive)
        {
            return [.. offers.DemandWarnings, "The offers show too little to plan on, so the demand elasticity and the cost of waiting stay assumed."];
        }

        string? currency = calibration.Evidence.Log.Currency;
        int outside = calibration.FittedDemand is not { } demand ? 0 : prices.Cells.Select(cell => cell.Planned.Price / demand.ScaleOf(cell.Observed))
            .Count(price => price < offers.Prices.Lowest || price > offers.Prices.Highest);
        string range = $"{Words.Price(offers.Prices.Lowest, currency)} to {Words.Price(offers.Prices.Highest, currency)}";
        string?[] own =
        [
            outside == 0
                ? null
                : $"In {Words.Count(outside, "cell")}, the planned price, scaled to the average trip, lies outside the prices seen in "
                    + $"the offers ({range}).",
            calibration.FittedDemand is not null ? null
                : offers.Valuation is null ? "The offers show no willingness to pay, since too few were declined. The demand elasticity stays assumed."
                : "Your demand elasticity is used in place of the demand curve fitted to the offers.",
            calibration.FittedWaitingCost is not null && offers.Log.WaitUnit is { IsGuessed: true } unit
                ? $"The offers' waits name no unit, and the fitted cost of waiting takes it to be the {unit.Name.TrimEnd('s')}. "
                    + "If it is not, give --wait-unit."
                : null,
            offers.ValueOfTimePerHour is { Low: <= 0 }
                ? "The offers do not show that waiting costs anything, so the cost of waiting stays assumed."
                : null,
        ];
        return [.. offers.DemandWarnings, .. own.OfType<string>()];
    }

    // The median over trips, not over cells: many thin nights do not spoil a plan for the busy days.
    private static long TypicalRows(IEnumerable<PlannedCell> cells)
    {
        long[] rows = [.. cells.Select(cell => cell.Observed.Rows).Order()];
        long half = rows.Sum() / 2, seen = 0;
        return rows.First(count => (seen += count) > half);
    }
}
