using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Pricing;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Describing;

/// <summary>What the reader must know before acting on a plan, in sentences.</summary>
internal static class Caveats
{
    // A count of 100 is good to about a tenth.
    private const int FewestInTypicalCell = 100;
    private const int FewestDays = 7;
    private const double NotableFreeShare = 0.02;

    /// <summary>Why the log is too thin for a conclusion; empty if it is not.</summary>
    public static IEnumerable<string> Thinness(PriceList prices)
    {
        LogSummary log = prices.Basis.Log;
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

        if (prices.Cells.Sum(cell => cell.Observed.HoursPerWeek * cell.Observed.Load) < prices.Basis.HoursCovered)
        {
            yield return "its trips would not keep one provider busy" + (log.SampleRate == 1 ? " (if it is a sample, give --sample-rate)" : "");
        }
    }

    /// <summary>Where one guardrail or promise had to give way to another.</summary>
    public static IEnumerable<string> Conflicts(PriceList prices)
    {
        IEnumerable<Guardrail> gaveWay = prices.Cells.SelectMany(cell => cell.Broken(prices.Options.Guardrails.LargestChange));
        foreach (IGrouping<Guardrail, Guardrail> broken in gaveWay.Order().GroupBy(rail => rail))
        {
            string cells = Words.Count(broken.Count(), "cell");
            yield return broken.Key switch
            {
                Guardrail.PriceChange =>
                    $"In {cells}, the price cap or floor is further from today's price than the largest change allows. The cap or floor wins.",
                Guardrail.PayChange => $"In {cells}, the pay floor is further from today's pay than the largest change allows. The floor wins.",
                Guardrail.PayoutRatio => $"In {cells}, your caps and floors leave no price and pay within the highest payout ratio. They win.",
                _ => $"In {cells}, no allowed price and pay keep the wait within its limit ({broken.Key.Label().ToLowerInvariant()}). "
                    + "The plan comes as near as it can.",
            };
        }

        if (prices.Cells.Count(cell => cell.Planned.IsClosed) is > 0 and var closed)
        {
            yield return $"In {Words.Count(closed, "cell")}, the model expects no trips at all within your caps and floors.";
        }

        (string Name, double Change)[] totals =
        [
            ("trips", (prices.Planned.FareWeightedTrips / prices.Today.FareWeightedTrips) - 1),
            ("provider hours", (prices.Planned.ProviderHours / prices.Today.ProviderHours) - 1),
        ];
        foreach ((string name, double change) in totals.Where(total => prices.Options.HoldTotals && total.Change < -5e-5))
        {
            yield return $"The guardrails leave no way to keep today's {name}: the plan comes as near as it can, "
                + $"{Format.Percent(-change, change > -0.001 ? 3 : 1)} short.";
        }
    }

    public static IEnumerable<string> Others(PriceList prices)
    {
        PlanBasis basis = prices.Basis;
        if (basis.Log.Limitations.Count > 0)
        {
            yield return $"This log cannot show everything: {string.Join("; ", basis.Log.Limitations)}.";
        }

        if (basis.HoursCovered < 168)
        {
            yield return $"The log has trips for {Format.Number(basis.HoursCovered)} of the week's 168 hours. The other hours get no prices, "
                + "and weekly totals leave them out.";
        }

        if (!prices.Options.HoldTotals)
        {
            yield return "Trips and provider hours are not held. The model knows nothing of competitors or of next year, so it overstates what "
                + "dearer trips and lower pay would earn.";
        }

        bool zonesShareFleets = prices.Cells.Select(cell => cell.Observed.Zone).DistinctBy(zone => zone.Key).CountBy(zone => zone.Fleet).Any(fleet => fleet.Value > 1);
        if (prices.Options.Fleet == FleetMethod.PerZone && zonesShareFleets)
        {
            yield return "Each zone is given providers of its own, though nothing in the log shows that it has them. If zones share their providers, "
                + "most of this gain is not real. Leave out --fleet per-zone to plan for that.";
        }

        if (basis.UnpaidSign is { } column)
        {
            yield return $"The log has no pay, and its column {Format.Quoted(column)} is that of shared vehicles. So the plan sets prices only, "
                + "for a fleet of a fixed size. If providers are paid by the trip, give --provider-pay per-trip.";
        }

        foreach (string warning in AboutFares(prices).Concat(Needless(basis)).Concat(basis.Measured.Warnings))
        {
            yield return warning;
        }

        if (!prices.Accuracy.Converged)
        {
            yield return $"The search stopped while some prices still moved by {Format.Percent(prices.Accuracy.EstimatedError, 3)}. "
                + "The figures are exact for the prices shown, but better prices may exist.";
        }
    }

    private static IEnumerable<string> AboutFares(PriceList prices)
    {
        if (prices.Today is { Takings: > 0, Profit: < 0 } today)
        {
            string held = prices.Cells.Any(cell => cell.LimitedBy.Contains(Guardrail.PayoutRatio))
                ? " Pay that is above the highest payout ratio may not rise against the fare; if it may, raise --highest-payout-ratio."
                : "";
            yield return $"Pay is {Format.Percent(today.Pay / today.Takings, 0)} of fares, so profit shows as a loss: it counts no commission "
                + $"or other revenue. Read the plan's gain in money, which such revenue changes little while trips are held.{held}";
        }

        if (prices.Basis.Evidence.FreeShare is >= NotableFreeShare and var free)
        {
            yield return $"{Format.Percent(free, 0)} of the trips are free, and count in every average price. So quotes are below what paying "
                + "customers pay today. Apply the multipliers in prices.csv to your own fares, or leave free trips out with --where.";
        }
    }

    private static IEnumerable<string> Needless(PlanBasis basis)
    {
        AssumptionSettings given = basis.Options.Assumptions;
        (double? Setting, TripField Field, string Name)[] replaced =
        [
            (given.PayoutRatio, TripField.Pay, "payout ratio"),
            (given.TypicalFare, TripField.Fare, "typical fare"),
            (given.TypicalDuration, TripField.Duration, "typical duration"),
            (given.TypicalWait, TripField.Wait, "typical wait"),
        ];
        foreach ((_, TripField field, string name) in replaced.Where(entry => entry.Setting is not null && basis.Log.Measures.ContainsKey(entry.Field)))
        {
            yield return $"Your {name} is not used, since the log shows each trip's {field.Key()}. "
                + $"To leave a column unread, give --column {field.Key()}=.";
        }

        if (basis is { Demand: null, Measured.Demand: not null })
        {
            yield return "Your demand elasticity is used in place of the measured one.";
        }

        if (basis is { Supply: null, Measured.Supply: not null })
        {
            yield return "Your supply elasticity is used in place of the measured one.";
        }
    }

    // The median over trips, not over cells: many thin nights do not spoil a plan for the busy days.
    private static long TypicalRows(IEnumerable<PlannedCell> cells)
    {
        long[] rows = [.. cells.Select(cell => cell.Observed.Rows).Order()];
        long half = rows.Sum() / 2;
        long seen = 0;
        return rows.First(count => (seen += count) > half);
    }
}
