namespace Tarry.Planning.Tests;

public class SyntheticLogTests
{
    [Fact]
    public void WriteCsv_WithDefaults_IsTheExampleLog() =>
        Assert.True(Plans.Csv(new SyntheticLog()) == File.ReadAllText(Repository.PathOf("examples/synthetic-trips.csv")),
            "Write it again with \"tarry example trips\".");

    [Fact]
    public void OfSize_HasAboutThatManyRows_InEveryZone_InOrder()
    {
        SyntheticTrip[] trips = [.. SyntheticLog.OfSize(60_000, 260).Trips()];

        Plans.Near(60_000, trips.Length, 0.04);
        Assert.Equal(260, trips.DistinctBy(trip => trip.Zone).Count());
        Assert.DoesNotContain(trips.Zip(trips.Skip(1)), pair => pair.Second.Request < pair.First.Request);
    }
}
