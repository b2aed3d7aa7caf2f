namespace Tarry.Planning.Tests;

public class SyntheticLogTests
{
    [Fact]
    public void Town_WithDefaults_IsTheExampleLog()
    {
        using var text = new StringWriter();
        SyntheticTown.WriteCsv(text);
        Assert.True(text.ToString() == Plans.ExampleCsv, "Write it again with \"tarry example trips\".");
    }

    [Fact]
    public void OfSize_HasAboutThatManyRows_InEveryZone_InOrder()
    {
        SyntheticTrip[] trips = [.. SyntheticLog.OfSize(60_000, 260).Trips()];

        Plans.Near(60_000, trips.Length, 0.04);
        Assert.Equal(260, trips.DistinctBy(trip => trip.Zone).Count());
        Assert.DoesNotContain(trips.Zip(trips.Skip(1)), pair => pair.Second.Request < pair.First.Request);
    }
}
