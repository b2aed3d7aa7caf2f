using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Measuring;

/// <summary>The count and sum of an amount that some trips lack.</summary>
internal record struct Mean(long Count, double Sum)
{
    public readonly double? Value => Count > 0 ? Sum / Count : null;

    public static Mean operator +(Mean first, Mean second) => new(first.Count + second.Count, first.Sum + second.Sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double amount)
    {
        if (!double.IsNaN(amount))
        {
            Count++;
            Sum += amount;
        }
    }
}

/// <summary>Sums over the trips that have both of two amounts.</summary>
internal record struct Pairs(double Count, double First, double Second, double FirstSquares, double SecondSquares, double Products)
{
    private const int FewestForSlope = 20;

    public readonly Pairs Swapped => new(Count, Second, First, SecondSquares, FirstSquares, Products);

    /// <summary>Of the first amount on the second, by least squares; null where too few trips tell.</summary>
    public readonly double? Slope => Count >= FewestForSlope && SecondSquares - (Second * Second / Count) is var spread && spread > 1e-9 * SecondSquares
        ? (Products - (First * Second / Count)) / spread
        : null;

    public static Pairs operator +(Pairs one, Pairs other) => new(
        one.Count + other.Count,
        one.First + other.First,
        one.Second + other.Second,
        one.FirstSquares + other.FirstSquares,
        one.SecondSquares + other.SecondSquares,
        one.Products + other.Products);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double first, double second)
    {
        if (!double.IsNaN(first + second))
        {
            Count++;
            First += first;
            Second += second;
            FirstSquares += first * first;
            SecondSquares += second * second;
            Products += first * second;
        }
    }
}

/// <summary>All that calibration needs of a set of requests.</summary>
internal struct CellSums
{
    public long Trips, Cancelled, Unserved;
    public Mean Fare, Pay, Distance, Seconds, WaitSeconds;
    public Pairs FareAndDistance, FareAndSeconds, DistanceAndSeconds;

    // Over the trips that have both.
    public double FaresWithPay, PayWithFare;

    public readonly double? PayoutRatio => FaresWithPay > 0 ? PayWithFare / FaresWithPay : null;

    public readonly double? MeanFare => Filled(Fare, (Distance, FareAndDistance), (Seconds, FareAndSeconds));

    public readonly double? MeanDistance => Filled(Distance, (Fare, FareAndDistance.Swapped), (Seconds, DistanceAndSeconds));

    public readonly double? MeanSeconds => Filled(Seconds, (Fare, FareAndSeconds.Swapped), (Distance, DistanceAndSeconds.Swapped));

    /// <summary>The share of the mean fare that does not depend on distance; null where too few trips tell.</summary>
    public readonly double? BaseShare =>
        FareAndDistance.Slope is { } slope ? Math.Clamp(1 - (slope * FareAndDistance.Second / FareAndDistance.First), 0, 1) : null;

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
        FareAndDistance = first.FareAndDistance + second.FareAndDistance,
        FareAndSeconds = first.FareAndSeconds + second.FareAndSeconds,
        DistanceAndSeconds = first.DistanceAndSeconds + second.DistanceAndSeconds,
        FaresWithPay = first.FaresWithPay + second.FaresWithPay,
        PayWithFare = first.PayWithFare + second.PayWithFare,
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
        FareAndDistance.Add(trip.Fare, trip.Distance);
        FareAndSeconds.Add(trip.Fare, trip.Duration);
        DistanceAndSeconds.Add(trip.Distance, trip.Duration);
        if (!double.IsNaN(trip.Fare + trip.Pay))
        {
            FaresWithPay += trip.Fare;
            PayWithFare += trip.Pay;
        }
    }

    // An amount may be blank for just the long trips. The regression estimator corrects its mean by an amount that more trips have.
    private static double? Filled(Mean amount, (Mean Known, Pairs Pairs) first, (Mean Known, Pairs Pairs) second)
    {
        (Mean known, Pairs pairs) = second.Known.Count > first.Known.Count ? second : first;
        double? corrected = (pairs.First / pairs.Count) + (pairs.Slope * (known.Value - (pairs.Second / pairs.Count)));
        return known.Count > amount.Count && pairs.Slope > 0 && corrected > 0 ? corrected : amount.Value;
    }
}
