using Tarry.Logs.Trips;
using Tarry.Numerics;
using Tarry.Planning.Measuring;

namespace Tarry.Planning.Tests.Measuring;

public class TripSampleTests
{
    [Theory]
    [InlineData(60)]
    [InlineData(5000)]
    public void Trips_AreThoseWithTheLowestTickets(int count)
    {
        static ulong Ticket(int trip) => RandomSource.Scramble((ulong)trip);
        var sample = new TripSample(size: 100);
        foreach (int trip in Enumerable.Range(1, count))
        {
            sample.Add(new Trip { Zone = trip }, Ticket(trip));
        }

        Assert.Equal(Enumerable.Range(1, count).OrderBy(Ticket).Take(100), sample.Trips().Select(trip => trip.Zone));
    }
}
