using Tarry.Logs.Trips.Columns;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// The largest values that are believed. They lie far beyond real trips, so that they catch broken meters without trimming the long tail,
/// and they grow with the file's typical trip, so that they suit freight as well as taxis.
/// </summary>
internal sealed class Plausible
{
    private const double TopKilometresPerHour = 200;
    private const double ClockSlackSeconds = 120;
    private const double LeastLongestSeconds = 3 * 3600;
    private const double LeastLongestKilometres = 500;
    private readonly double distancePerSecond, ordinaryDistance, longestDistance, slack;

    public Plausible(LogFile file)
    {
        // Without a unit, kilometres are assumed, which is the more lenient reading.
        double kilometres = file.DistanceUnit?.Kilometres() ?? 1;
        double Beyond(TripField field, double times, double least) => double.MaxNumber(times * file.Typical(field), least);
        distancePerSecond = TopKilometresPerHour / 3600 / kilometres;
        ordinaryDistance = Beyond(TripField.Distance, 10, 0);
        longestDistance = Beyond(TripField.Distance, 50, LeastLongestKilometres / kilometres);
        slack = file.HasRoundedTimes && !file.Places.ContainsKey(TripField.Duration) ? 900 : ClockSlackSeconds;
        LongestDuration = Beyond(TripField.Duration, 15, LeastLongestSeconds);
        LongestWait = Beyond(TripField.Wait, 15, LeastLongestSeconds);
        LargestAmount = double.MinNumber(200 * double.MaxNumber(file.Typical(TripField.Fare), file.Typical(TripField.Pay)), 1e12);
    }

    public double LongestDuration { get; }

    public double LongestWait { get; }

    public double LargestAmount { get; }

    /// <summary>Takes out whichever of the two cannot be true. Where they only contradict each other, an ordinary distance is believed.</summary>
    public Repairs Check(ref double distance, ref double duration)
    {
        Repairs repairs = Repairs.None;
        if (duration <= 0 || duration > LongestDuration)
        {
            // A long trip that really went far is no meter left running.
            bool wentFar = duration > 0 && distance > ordinaryDistance && distance <= longestDistance && duration < 4 * LongestDuration;
            (duration, repairs) = wentFar ? (duration, repairs) : (double.NaN, Repairs.ImpossibleDuration);
        }

        bool tooFast = distance > distancePerSecond * (duration + slack);
        if (distance <= 0 || distance > longestDistance || (tooFast && distance > ordinaryDistance))
        {
            repairs |= distance <= 0 ? Repairs.ZeroDistance : Repairs.ImpossibleDistance;
            distance = double.NaN;
        }
        else if (tooFast)
        {
            (duration, repairs) = (double.NaN, Repairs.ImpossibleDuration);
        }

        return repairs;
    }
}
