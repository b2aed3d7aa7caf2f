using Tarry.Planning.Measuring;
using Tarry.Planning.Settings;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Calibrating;

/// <summary>A cell as the log shows it. An amount that its own trips lack comes from its zone, else from the whole log, else from the settings.</summary>
internal sealed record ObservedCell
{
    private const int FewestForMean = 5;

    // As a multiple of the zone's fares over its distances.
    private const double SteepestThinRate = 1.5;

    /// <summary>Its number in the plan's <see cref="CellGrid"/>.</summary>
    public required int Index { get; init; }

    /// <summary>Its band and kind of day, as the grid numbers them.</summary>
    public required int Slot { get; init; }

    public required PlanZone Zone { get; init; }

    public required bool Weekend { get; init; }

    /// <summary>The hours of its band that the log covers.</summary>
    public required IReadOnlyList<int> Hours { get; init; }

    public required double HoursPerWeek { get; init; }

    /// <summary>Completed trips in the log.</summary>
    public required long Rows { get; init; }

    /// <summary>Per hour, as are the next two.</summary>
    public required double Trips { get; init; }

    public required double Cancelled { get; init; }

    public required double Unserved { get; init; }

    public required double Price { get; init; }

    /// <summary>0 for a fleet that is not paid by the trip, unless the log has pay.</summary>
    public required double Wage { get; init; }

    /// <summary>The share of the price that does not depend on distance.</summary>
    public required double BaseShare { get; init; }

    public required double? Distance { get; init; }

    /// <summary>Hours.</summary>
    public required double Duration { get; init; }

    /// <summary>Hours from request to pickup, the drive to the customer included.</summary>
    public required double? Wait { get; init; }

    /// <summary>Providers who took a job, per hour.</summary>
    public required double? Providers { get; init; }

    /// <summary>Providers on a trip, on average.</summary>
    public double Load => Trips * Duration;

    public string When => $"{(Weekend ? "weekends" : "weekdays")} {Words.Hours(Hours)}";

    /// <summary>The cells with at least one completed trip, in the grid's order.</summary>
    public static IReadOnlyList<ObservedCell> From(CellEvidence evidence, AssumptionSettings given, bool isPaidByTrip)
    {
        CellGrid grid = evidence.Grid;
        CellSums all = CellSums.Of(evidence.Sums);
        CellSums[] zones = [.. evidence.Sums.Chunk(grid.Slots).Select(CellSums.Of)];
        int[] covered = [.. Enumerable.Range(0, 48).Select(place => evidence.Covered(place >= 24, place % 24))];
        int weekendDays = Enum.GetValues<DayOfWeek>().Count(grid.IsWeekend);
        double assumedRatio = isPaidByTrip ? given.PayoutRatio ?? AssumptionSettings.UsualPayoutRatio : 0;

        ObservedCell Observe(int index)
        {
            (int zone, bool weekend, int band) = grid.Split(index);
            CellSums own = evidence.Sums[index];
            int Covered(int hour) => covered[(weekend ? 24 : 0) + hour];
            int[] hours = [.. grid.HoursOf[band].Where(hour => Covered(hour) > 0)];
            double logged = hours.Sum(Covered);
            double perHour = 1 / (logged * evidence.Log.SampleRate);
            CellSums Source(Func<CellSums, Mean> amount)
            {
                if (amount(own).Count >= Math.Min(FewestForMean, own.Trips / 2.0))
                {
                    return own;
                }

                return amount(zones[zone]).Count > 0 ? zones[zone] : all;
            }

            // A cell of free trips alone has no price to move in proportion.
            double price = Source(sums => sums.Fare.Sum > 0 ? sums.Fare : default).MeanFare is > 0 and var fare
                ? fare
                : given.TypicalFare ?? throw new InvalidOperationException("There is no fare to plan from.");
            CellSums paid = Source(sums => sums.Pay);
            double minutes = given.TypicalDuration ?? AssumptionSettings.UsualMinutes;
            double? distance = Source(sums => sums.Distance).MeanDistance;
            double baseShare = own.BaseShare ?? zones[zone].BaseShare ?? all.BaseShare ?? (all is { Distance.Count: > 0, Fare.Count: > 0 } ? 0 : 1);

            // A few dear trips of next to no length must not set the rate for all others.
            double? steepestRate = own.BaseShare is null ? SteepestThinRate * zones[zone].MeanFare / zones[zone].MeanDistance : null;
            return new ObservedCell
            {
                Index = index,
                Slot = index % grid.Slots,
                Zone = grid.Zones[zone],
                Weekend = weekend,
                Hours = hours,
                HoursPerWeek = hours.Length * (weekend ? weekendDays : 7 - weekendDays),
                Rows = own.Trips,
                Trips = own.Trips * perHour,
                Cancelled = own.Cancelled * perHour,
                Unserved = own.Unserved * perHour,
                Price = price,
                Wage = (price * paid.PayoutRatio) ?? paid.Pay.Value ?? price * assumedRatio,
                BaseShare = Math.Max(baseShare, 1 - (steepestRate * distance / price) ?? 0),
                Distance = distance,
                Duration = (Source(sums => sums.Seconds).MeanSeconds / 3600) ?? minutes / 60,
                Wait = Source(sums => sums.WaitSeconds).WaitSeconds.Value / 3600,
                Providers = evidence.ProviderHours?[index] / logged,
            };
        }

        return [.. Enumerable.Range(0, grid.Count).Where(index => evidence.Sums[index].Trips > 0).Select(Observe)];
    }
}
