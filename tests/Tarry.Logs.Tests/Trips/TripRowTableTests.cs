using System.Globalization;
using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Trips;

public sealed class TripRowTableTests : LogTest
{
    [Fact]
    public void Of_TripsInMemory_AreCleanedAndCountedAsTheSameInAFile()
    {
        var random = new Random(3);
        TripRow[] rows = [.. Enumerable.Range(0, 9000).Select(row => new TripRow
        {
            RequestTime = At("2024-03-04").AddSeconds(random.Next(7 * 86_400)),
            Zone = row % 50 == 0 ? null : $"z{random.Next(5)}",
            Distance = random.Next(9),
            Duration = TimeSpan.FromSeconds(random.Next(30, 900)),
            Fare = random.Next(-1, 30),
            Status = (TripStatus)random.Next(3),
        })];
        ReadLog file = Read("time,zone,distance,seconds,fare,status\n" + string.Concat(rows.Select(row => string.Create(
            CultureInfo.InvariantCulture,
            $"{row.RequestTime:s},{row.Zone},{row.Distance},{row.Duration.Value.TotalSeconds},{row.Fare},{row.Status}\n"))));

        TripLog log = TripLog.Of(rows);
        List<Trip> trips = [];
        log.Read(batch => trips.AddRange(batch));
        Assert.Equal(file.Trips, trips);
        Assert.Equal(file.Summary.Dropped, log.Inspect().Dropped);
        Assert.Equal(file.Summary.Repaired, log.Inspect().Repaired);
        Assert.False(log.Inspect().Has(TripField.Pay));
    }

    [Fact]
    public void Of_TimeInUtc_IsShownOnTheLocalClock()
    {
        TripRow trip = new() { PickupTime = new DateTime(2024, 3, 4, 8, 0, 0, DateTimeKind.Utc) };
        Assert.Equal(At("2024-03-04 17:00"), TripLog.Of([trip], Options("timeZone=Asia/Tokyo")).Inspect().From);
    }

    [Fact]
    public void Of_NothingToCount_IsRefused()
    {
        AssertRefused(() => TripLog.Of([]), "no trips");
        AssertRefused(() => TripLog.Of([new TripRow { Fare = 3 }]), "No trip has a time");
        AssertRefused(() => TripLog.Of([new TripRow(), null]), "row 2");
    }
}
