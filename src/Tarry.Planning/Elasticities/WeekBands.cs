using Tarry.Planning.Fitting.Instruments;

namespace Tarry.Planning.Elasticities;

/// <summary>A week divided into bands of hours, numbered through the weekdays' and then through the weekend's.</summary>
/// <param name="Starts">The hours at which bands start, rising. The last runs on past midnight to the first.</param>
/// <param name="Weekend">The days of the weekend.</param>
internal sealed record WeekBands(IReadOnlyList<int> Starts, IReadOnlyList<DayOfWeek> Weekend)
{
    public static WeekBands Usual { get; } = new([0, 4, 7, 10, 13, 16, 19, 22], QuoteSample.UsualWeekend);

    public int BandOf(bool weekend, int hour)
    {
        int band = Starts.Count - 1;
        for (int place = 0; place < Starts.Count && Starts[place] <= hour; place++)
        {
            band = place;
        }

        return weekend ? Starts.Count + band : band;
    }

    public bool IsWeekend(int band) => band >= Starts.Count;

    /// <summary>In the order of the clock, from the band's start.</summary>
    public int[] HoursOf(int band) =>
    [
        .. Enumerable.Range(Starts[band % Starts.Count], 24).Select(hour => hour % 24).Where(hour => BandOf(IsWeekend(band), hour) == band),
    ];
}
