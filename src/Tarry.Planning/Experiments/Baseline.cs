using Tarry.Planning.Elasticities;

namespace Tarry.Planning.Experiments;

/// <summary>What the history before an experiment says to expect. No arm can have affected it, so it serves as a covariate.</summary>
internal sealed record Baseline
{
    public const int HoursInWeek = 7 * 24;

    /// <summary>By hour of the week from Monday; all above 0.</summary>
    public required IReadOnlyList<double> Requests { get; init; }

    /// <summary>Likewise, the fares taken.</summary>
    public required IReadOnlyList<double> Fares { get; init; }

    public required FareLaw FareLaw { get; init; }

    /// <summary>Pay over fares; used for trips whose pay is not logged.</summary>
    public required double PayoutRatio { get; init; }

    /// <summary>Assumed, in money an hour; used only where no offers show it.</summary>
    public required double WaitingCost { get; init; }

    /// <summary>The hours at which the plan's bands start, rising.</summary>
    public required IReadOnlyList<int> Bands { get; init; }

    public required IReadOnlyList<DayOfWeek> Weekend { get; init; }

    // The calendar starts on a Monday.
    public static int HourOfWeek(DateTime time) => (int)(time.Ticks / TimeSpan.TicksPerHour % HoursInWeek);

    /// <summary>The sum of an hourly profile between two local times.</summary>
    public static double Over(IReadOnlyList<double> profile, DateTime start, DateTime end)
    {
        double sum = 0;
        for (DateTime time = start; time < end;)
        {
            DateTime nextHour = time.Date.AddHours(time.Hour + 1);
            DateTime next = nextHour < end ? nextHour : end;
            sum += profile[HourOfWeek(time)] * (next - time).TotalHours;
            time = next;
        }

        return sum;
    }

    public WeekBands ToWeek() => new(Bands, Weekend);

    public bool IsSound()
    {
        static bool IsProfile(IReadOnlyList<double> profile) =>
            profile.Count == HoursInWeek && profile.All(level => level is > 0 and < 1e18);
        bool bandsRise = Bands.Count > 0 && Bands.SequenceEqual(Bands.Where(hour => hour is >= 0 and < 24).Distinct().Order());
        bool lawFits = Math.Abs(FareLaw.Intercept) < 100 && Math.Abs(FareLaw.Slope) < 100;
        return IsProfile(Requests) && IsProfile(Fares) && bandsRise && lawFits && PayoutRatio is > 0 and < 1e6
            && WaitingCost is >= 0 and < 1e15;
    }
}

/// <summary>
/// ln fare = intercept + slope × ln distance, before the experiment. It takes the mix of trips out of a comparison of fares.
/// </summary>
internal sealed record FareLaw(double Intercept, double Slope)
{
    /// <summary>The log of an amount over the usual fare for the distance.</summary>
    public double Excess(double amount, double distance) => Math.Log(amount) - Intercept - (distance > 0 ? Slope * Math.Log(distance) : 0);
}
