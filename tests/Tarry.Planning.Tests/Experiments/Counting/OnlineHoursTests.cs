using Tarry.Logs.Trips;
using Tarry.Planning.Experiments.Counting;

namespace Tarry.Planning.Tests.Experiments.Counting;

public sealed class OnlineHoursTests
{
    [Fact]
    public void Between_CountsJobsAndShortGaps_AlsoAcrossMidnight_InAnyOrder()
    {
        DateTime start = new(2025, 9, 1);
        var online = new OnlineHours(start, days: 2);
        foreach ((int driver, double hour) in new[] { (0, 24.5), (0, 23.5), (0, 10), (1, 10) })
        {
            online.Add(new Trip { Driver = driver, Start = start.AddHours(hour), Duration = 29 * 60 });
        }

        Assert.Equal(0.5 + 0.5 + 1.5, online.Between(start, start.AddDays(2)));
        Assert.Equal(1, online.Between(start, start.AddDays(2), hours: [10]));
    }

    [Fact]
    public void Between_MoreProvidersThanAreKept_ScalesItsSampleUp()
    {
        DateTime start = new(2025, 9, 1);
        var online = new OnlineHours(start, days: 1, mostProviderDays: 4000);
        for (int driver = 0; driver < 50_000; driver++)
        {
            online.Add(new Trip { Driver = driver, Start = start.AddHours(9), Duration = 59 * 60 });
        }

        Assert.Equal(1, online.Between(start, start.AddDays(1)) / 50_000, 0.05);
    }
}
