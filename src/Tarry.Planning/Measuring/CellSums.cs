using Tarry.Logs.Trips;

namespace Tarry.Planning.Measuring;

/// <summary>The count and sum of an amount that some trips lack.</summary>
internal record struct Mean(long Count, double Sum)
{
    public readonly double? Value => Count > 0 ? Sum / Count : null;

    public static Mean operator +(Mean first, Mean second) => new(first.Count + second.Count, first.Sum + second.Sum);

    public void Add(double amount)
    {
        if (!double.IsNaN(amount))
        {
            Count++;
            Sum += amount;
        }
    }
}

/// <summary>All that calibration needs of a set of requests.</summary>
internal struct CellSums
{
    public long Trips, Cancelled, Unserved;
    public Mean Fare, Pay, Distance, Seconds, WaitSeconds;

    // Over the trips that have both amounts.
    private double faresWithPay, payWithFare;
    private double pairs, distances, fares, distanceSquares, products;

    public readonly double? PayoutRatio => faresWithPay > 0 ? payWithFare / faresWithPay : null;

    /// <summary>The share of the mean fare that does not depend on distance, by least squares; null where too few trips tell.</summary>
    public readonly double? BaseShare => pairs >= 20 && distanceSquares - (distances * distances / pairs) is var spread && spread > 1e-9 * distanceSquares
        ? Math.Clamp(1 - ((products - (distances * fares / pairs)) / spread * distances / fares), 0, 1)
        : null;

    public static CellSums operator +(in CellSums first, in CellSums second) => new()
    {
        Trips = first.Trips + second.Trips,
        Cancelled = first.Cancelled + second.Cancelled,
        Unserved = first.Unserved + second.Unserved,
        Fare = first.Fare + second.Fare,
        Pay = first.Pay + second.Pay,
        Distance = first.Distance + second.Distance,
        Seconds = first.Seconds + second.Seconds,
        WaitSeconds = first.WaitSeconds + second.WaitSeconds,
        faresWithPay = first.faresWithPay + second.faresWithPay,
        payWithFare = first.payWithFare + second.payWithFare,
        pairs = first.pairs + second.pairs,
        distances = first.distances + second.distances,
        fares = first.fares + second.fares,
        distanceSquares = first.distanceSquares + second.distanceSquares,
        products = first.products + second.products,
    };

    public static CellSums Of(IEnumerable<CellSums> parts) => parts.Aggregate(default(CellSums), (sofar, part) => sofar + part);

    public void Add(in Trip trip)
    {
        if (trip.Status != TripStatus.Completed)
        {
            (trip.Status == TripStatus.Cancelled ? ref Cancelled : ref Unserved)++;
            return;
        }

        Trips++;
        Fare.Add(trip.Fare);
        Pay.Add(trip.Pay);
        Distance.Add(trip.Distance);
        Seconds.Add(trip.Duration);
        WaitSeconds.Add(trip.Wait);
        if (!double.IsNaN(trip.Fare + trip.Pay))
        {
            faresWithPay += trip.Fare;
            payWithFare += trip.Pay;
        }

        if (!double.IsNaN(trip.Fare + trip.Distance))
        {
            pairs++;
            distances += trip.Distance;
            fares += trip.Fare;
            distanceSquares += trip.Distance * trip.Distance;
            products += trip.Distance * trip.Fare;
        }
    }
}
