using Tarry.Logs.Trips;
using Tarry.Numerics;
using Tarry.Planning.Measuring;

namespace Tarry.Planning.Tests.Measuring;

public class MeasuredTripsTests
{
    // Whole amounts add up exactly in any order.
    [Fact]
    public void WithTheTripsThatItTurnsDown_GivesThePlainSums()
    {
        var random = new RandomSource(1);
        double Amount() => random.Uniform() < 0.15 ? double.NaN : 1 + random.Below(500);
        (MeasuredTrips quick, CellSums rest, CellSums plain) = (default, default, default);
        for (int count = 0; count < 2000; count++)
        {
            var trip = new Trip { Fare = Amount(), Pay = Amount(), Distance = Amount(), Duration = Amount(), Wait = Amount(), Status = (TripStatus)random.Pick([0.8, 0.1, 0.1]) };
            plain.Add(trip);
            if (!quick.TryAdd(trip))
            {
                rest.Add(trip);
            }
        }

        Assert.InRange(quick.Sums().Trips, 800, 1200);
        Assert.Equal(plain, quick.Sums() + rest);
    }
}
