using Tarry.Planning.Measuring;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Calibrating;

/// <summary>A cell as the log shows it. An amount that its own trips lack comes from its zone, else from the whole log, else from the settings.</summary>
internal sealed record ObservedCell
{
    public const double UsualPayoutRatio = 0.78;
    public const double UsualMinutes = 15;
    private const int FewestForMean = 5;

    /// <summary>Its number in the <see cref="CellGrid"/>.</summary>
    public required int Index { get; init; }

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

    /// <summary>Providers busy, on average.</summary>
    public double Load => Trips * Duration;

    public string Days => Weekend ? "weekend" : "weekday";

    /// <summary>"07–10"; a band with uncovered hours lists its stretches.</summary>
    public string HoursLabel => string.Join(
        ", ",
        Hours.Where((hour, i) => i == 0 || Hours[i - 1] != (hour + 23) % 24)
            .Zip(Hours.Where((hour, i) => i == Hours.Count - 1 || Hours[i + 1] != (hour + 1) % 24), (first, last) => $"{first:00}–{last + 1:00}"));

    public string When => $"{Days}s {HoursLabel}";

    /// <summary>The cells with at least one completed trip, in the grid's order.</summary>
    public static IReadOnlyList<ObservedCell> From(Evidence evidence, AssumptionSettings given)
    {
        CellGrid grid = evidence.Grid;
        CellSums all = CellSums.Of(evidence.Sums);
        CellSums[] zones = [.. evidence.Sums.Chunk(grid.Slots).Select(CellSums.Of)];
        int[] covered = [.. Enumerable.Range(0, 48).Select(place => evidence.Covered(place >= 24, place % 24))];
        int weekendDays = Enum.GetValues<DayOfWeek>().Count(grid.IsWeekend);

        ObservedCell Observe(int index)
        {
            (int zone, bool weekend, int band) = grid.Split(index);
            CellSums own = evidence.Sums[index];
            int[] hours = [.. grid.HoursOf[band].Where(hour => covered[(weekend ? 24 : 0) + hour] > 0)];
            double logged = hours.Sum(hour => covered[(weekend ? 24 : 0) + hour]), perHour = 1 / (logged * evidence.Log.SampleRate);
            CellSums Source(Func<CellSums, Mean> amount) =>
                amount(own).Count >= Math.Min(FewestForMean, own.Trips / 2.0) ? own : amount(zones[zone]).Count > 0 ? zones[zone] : all;
            double? Average(Func<CellSums, Mean> amount) => amount(Source(amount)).Value;

            double price = Source(sums => sums.Fare).MeanFare ?? given.TypicalFare
                ?? throw new InvalidOperationException("There is no fare to plan from.");
            return new ObservedCell
            {
                Index = index,
                Zone = grid.Zones[zone],
                Weekend = weekend,
                Hours = hours,
                HoursPerWeek = hours.Length * (weekend ? weekendDays : 7 - weekendDays),
                Rows = own.Trips,
                Trips = own.Trips * perHour,
                Cancelled = own.Cancelled * perHour,
                Unserved = own.Unserved * perHour,
                Price = price,
                Wage = (price * Source(sums => sums.Pay).PayoutRatio) ?? Average(sums => sums.Pay) ?? price * (given.PayoutRatio ?? UsualPayoutRatio),
                BaseShare = own.BaseShare ?? zones[zone].BaseShare ?? all.BaseShare ?? (all is { Distance.Count: > 0, Fare.Count: > 0 } ? 0 : 1),
                Distance = Source(sums => sums.Distance).MeanDistance,
                Duration = (Source(sums => sums.Seconds).MeanSeconds / 3600) ?? (given.TypicalDuration ?? UsualMinutes) / 60,
                Wait = Average(sums => sums.WaitSeconds) / 3600,
                Providers = evidence.ProviderHours?[index] / logged,
            };
        }

        return [.. Enumerable.Range(0, grid.Count).Where(index => evidence.Sums[index].Trips > 0).Select(Observe)];
    }
}
