using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Measuring;

/// <summary>
/// A shortcut to <see cref="CellSums"/> for completed trips that have a fare, a distance and a duration, as nearly all do.
/// Their sums share most terms, and fit in four vectors.
/// </summary>
internal struct MeasuredTrips
{
    // amounts: count, fare, distance, seconds. timesFare: count of waits, then the fare times fare, distance and seconds.
    // others: wait, distance², seconds², distance × seconds. withPay: count, fare and pay of the trips that have pay.
    private Vector256<double> amounts, timesFare, others, withPay;

    /// <summary>False, with nothing added, for any other trip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(in Trip trip)
    {
        (double fare, double distance, double seconds) = (trip.Fare, trip.Distance, trip.Duration);
        if (trip.Status != TripStatus.Completed || double.IsNaN(fare + distance + seconds))
        {
            return false;
        }

        (double hasWait, double wait) = double.IsNaN(trip.Wait) ? (0, 0) : (1, trip.Wait);
        Vector256<double> own = Vector256.Create(1, fare, distance, seconds);
        amounts += own;
        timesFare += own * Vector256.Create(hasWait, fare, fare, fare);
        others += Vector256.Create(wait, distance * distance, seconds * seconds, distance * seconds);
        if (!double.IsNaN(trip.Pay))
        {
            withPay += Vector256.Create(1, fare, trip.Pay, 0);
        }

        return true;
    }

    public readonly CellSums Sums()
    {
        (double count, double fare, double distance, double seconds) = (amounts[0], amounts[1], amounts[2], amounts[3]);
        return new CellSums
        {
            Trips = (long)count,
            Fare = new Mean((long)count, fare),
            Distance = new Mean((long)count, distance),
            Seconds = new Mean((long)count, seconds),
            WaitSeconds = new Mean((long)timesFare[0], others[0]),
            Pay = new Mean((long)withPay[0], withPay[2]),
            FareAndDistance = new Pairs(count, fare, distance, timesFare[1], others[1], timesFare[2]),
            FareAndSeconds = new Pairs(count, fare, seconds, timesFare[1], others[2], timesFare[3]),
            DistanceAndSeconds = new Pairs(count, distance, seconds, others[1], others[2], others[3]),
            FaresWithPay = withPay[1],
            PayWithFare = withPay[2],
        };
    }
}
