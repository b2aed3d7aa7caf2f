using Tarry.Planning.Measuring;

namespace Tarry.Planning.Tests.Measuring;

public class ProviderHoursTests
{
    [Fact]
    public void ByCell_AnHourInTwoCells_IsSharedByJobs()
    {
        var hours = new ProviderHours();
        foreach ((int driver, int hour, int cell) in new[] { (1, 5, 0), (1, 5, 0), (1, 5, 0), (1, 5, 1), (2, 5, 1), (1, 6, 1) })
        {
            hours.Add(driver, hour, cell);
        }

        Assert.Equal([0.75, 2.25], hours.ByCell(2, cell => cell));
    }

    [Fact]
    public void ByCell_MoreJobsThanAreKept_EstimatesTheCountInAnyOrder()
    {
        double Count(IEnumerable<int> jobs)
        {
            var hours = new ProviderHours(mostKept: 20_000);
            foreach (int job in jobs)
            {
                hours.Add(job % 500, 17_700_000 + (job / 1000), 0);
            }

            return hours.ByCell(1, cell => cell)[0];
        }

        Plans.Near(100_000, Count(Enumerable.Range(0, 200_000)), 0.04);
        Assert.Equal(Count(Enumerable.Range(0, 200_000)), Count(Enumerable.Range(0, 200_000).Reverse()));
    }
}
