using Tarry.Logs.Trips;
using Tarry.Numerics;
using Tarry.Planning.Measuring;

namespace Tarry.Planning.Tests.Measuring;

public class RouteSampleTests
{
    [Fact]
    public void Add_MoreThanItKeeps_KeepsAllWithTicketsBelowALimit_InAnyOrder()
    {
        int[] trips = [.. Enumerable.Range(1, 5000)];
        static IEnumerable<int> Kept(IEnumerable<int> order)
        {
            var sample = new RouteSample(mostKept: 1000);
            foreach (int trip in order)
            {
                sample.Add(new Trip { Duration = trip }, 0, 0, 0, RandomSource.Scramble((ulong)trip));
            }

            return sample.Take().ToArray().Select(route => (int)route.Seconds).Order();
        }

        int[] eighth = [.. trips.Where(trip => RandomSource.Scramble((ulong)trip) <= ulong.MaxValue / 8)];

        Assert.Equal(eighth, Kept(trips));
        Assert.Equal(eighth, Kept(trips.OrderDescending()));
    }
}
