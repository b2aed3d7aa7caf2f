using System.Numerics;
using System.Runtime.CompilerServices;
using Tarry.Logs.Trips.Columns;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// The largest values that are believed. They lie far beyond real trips, so that they catch broken meters without trimming the long tail,
/// and they grow with the file's typical trip, so that they suit freight as well as taxis.
/// </summary>
internal sealed class PlausibleLimits
{
    private const double TopKilometresPerHour = 200;
    private const double ClockSlackSeconds = 120;
    private const double LeastLongestSeconds = 3 * 3600;
    private const double LongestRentalSeconds = 24 * 3600, LongestConfirmedSeconds = 7 * 24 * 3600;
    private const double LeastLongestKilometres = 500;
    private readonly double distancePerSecond, ordinaryDistance, longestDistance, slack, longestDuration, longestWait, largestAmount;
    private readonly double longestConfirmed;
    private readonly bool hasFreeTrips;

    public PlausibleLimits(LogFile file)
    {
        // Without a unit, kilometres are assumed, which is the more lenient reading.
        double kilometres = file.DistanceUnit?.Kilometres() ?? 1;
        double Beyond(TripField field, double times, double least) => double.MaxNumber(times * file.Typical(field), least);
        distancePerSecond = TopKilometresPerHour / 3600 / kilometres;
        ordinaryDistance = Beyond(TripField.Distance, 10, 0);
        longestDistance = Beyond(TripField.Distance, 50, LeastLongestKilometres / kilometres);
        slack = file.HasRoundedTimes && !file.Places.ContainsKey(TripField.Duration) ? 900 : ClockSlackSeconds;
        longestDuration = Beyond(TripField.Duration, 15, file.Header.IsOfRentals ? LongestRentalSeconds : LeastLongestSeconds);
        longestWait = file.HasUsableWaits ? Beyond(TripField.Wait, 15, LeastLongestSeconds) : -1;
        hasFreeTrips = file.HasFreeTrips;

        // A meter that a driver left running confirms itself.
        bool isDriven = file.City is not null || file.Places.ContainsKey(TripField.Driver) || file.Places.ContainsKey(TripField.Pay);
        longestConfirmed = isDriven && !file.Header.IsOfRentals ? 0 : LongestConfirmedSeconds;
        largestAmount = double.MinNumber(200 * double.MaxNumber(file.Typical(TripField.Fare), file.Typical(TripField.Pay)), 1e12);
    }

    /// <summary>A mask of the rows in which any of the checks below might find something.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<long> Doubts(
        Vector<double> distance, Vector<double> duration, Vector<double> wait, Vector<double> fare, Vector<double> pay) =>
        Outside(distance, longestDistance) | Outside(duration, longestDuration) | Outside(fare, largestAmount)
            | Outside(pay, largestAmount)
        | Vector.LessThan(wait, Vector<double>.Zero) | Vector.GreaterThan(wait, new Vector<double>(longestWait))
        | Vector.GreaterThan(distance, distancePerSecond * (duration + new Vector<double>(slack)));

    public Repairs CheckMoney(ref double fare, ref double pay, bool completed)
    {
        Repairs ofFare = (fare == 0 && !(hasFreeTrips && completed)) || fare > largestAmount ? Repairs.ImpossibleFare : Repairs.None;
        Repairs ofPay = pay <= 0 ? Repairs.ZeroPay : pay > largestAmount ? Repairs.ImpossiblePay : Repairs.None;
        fare = ofFare == Repairs.None ? fare : double.NaN;
        pay = ofPay == Repairs.None ? pay : double.NaN;
        return ofFare | ofPay;
    }

    public Repairs CheckWait(ref double wait)
    {
        Repairs repair = wait < 0 ? Repairs.RequestAfterPickup : wait > longestWait ? Repairs.ImpossibleWait : Repairs.None;
        wait = repair == Repairs.None ? wait : double.NaN;
        return repair;
    }

    /// <summary>
    /// Takes out whichever of the two cannot be true. Where they only contradict each other, an ordinary distance is believed.
    /// </summary>
    /// <param name="distance">In the file's unit.</param>
    /// <param name="duration">In seconds.</param>
    /// <param name="betweenTimes">The seconds from start to drop-off, where the duration has a column of its own.</param>
    public Repairs CheckLength(ref double distance, ref double duration, double betweenTimes)
    {
        Repairs repairs = Repairs.None;
        if (duration <= 0 || duration > longestDuration)
        {
            // A long trip that really went far is no meter left running.
            bool wentFar = duration > 0 && distance > ordinaryDistance && distance <= longestDistance && duration < 4 * longestDuration;
            bool isConfirmed = duration > 0 && duration <= longestConfirmed
                && Math.Abs(duration - betweenTimes) <= slack + (0.01 * duration);
            (duration, repairs) = wentFar || isConfirmed ? (duration, repairs) : (double.NaN, Repairs.ImpossibleDuration);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> Outside(Vector<double> values, double most) =>
        Vector.LessThanOrEqual(values, Vector<double>.Zero) | Vector.GreaterThan(values, new Vector<double>(most));
}
