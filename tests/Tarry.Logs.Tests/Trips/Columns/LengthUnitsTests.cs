using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Trips.Columns;

public sealed class LengthUnitsTests : LogTest
{
    [Theory]
    [InlineData("distance_km,duration_min", "5000,15")]
    [InlineData("distance_km,duration_seconds", "5,15")]
    [InlineData("distance_km,duration_min", "5,900")]
    public void Speed_ImpossibleInTheStatedUnit_IsRepairedWhereOneOtherFits(string header, string cells)
    {
        ReadLog log = Read(Log($"time,{header}", 30, (_, time) => $"{time:s},{cells}"));
        Assert.Equal((5, 900), (log.Mean(TripField.Distance), log.Mean(TripField.Duration)));
        AssertWarns(log, "is read as", "km/h");
    }

    [Fact]
    public void Duration_WhoseTimesShowAnotherUnit_FollowsTheTimes() =>
        Assert.Equal(
            900,
            Read(Log("start_time,end_time,duration_sec", 30, (_, time) => $"{time:s},{time.AddMinutes(15):s},15")).Mean(
                TripField.Duration));

    [Fact]
    public void Speed_ImpossibleInAnyUnit_IsNamedAndLimitsAPlan()
    {
        ReadLog log = Read(Log("time,km,minutes", 30, (_, time) => $"{time:s},60,10"));
        AssertWarns(log, "360 km/h");
        Assert.Equal(["its trips have an impossible speed"], log.Summary.Limitations);
    }

    [Theory]
    [InlineData(300, "different clocks")]
    [InlineData(4000, "booked ahead")]
    public void Wait_OfHoursInEveryRow_IsLeftUnreadWithItsCause(int minutes, string cause)
    {
        ReadLog log = Read(
            Log("request_time,pickup_time", 40, (row, time) => $"{time.AddMinutes(-minutes - (row * minutes / 1200)):s},{time:s}"));
        Assert.Equal((40, null), (log.Summary.Used, log.Mean(TripField.Wait)));
        AssertWarns(log, cause);
    }

    [Fact]
    public void Distance_GivenAsABoundOrInMetres_StaysWithItsTrip() =>
        Assert.Equal([0.5, 3, 10, 0.8], Read(Log("time,distance", 4, (row, time) => $"{time:s},{"<1km,3km,>10 km,800 m".Split(',')[row]}"))
            .Trips.Select(trip => trip.Distance));

    [Theory]
    [InlineData("duration", 1060)]
    [InlineData("bike_id", 1060)]
    [InlineData("duration,driver", 600)]
    [InlineData("other", 600)]
    public void Duration_OfHours_IsBelievedInARentalOrWhereItsTimesConfirmIt(string header, double mean)
    {
        int Seconds(int row) => row % 30 == 0 ? 14_400 : 600;
        string more = header.Contains(',') ? ",d" : "";
        ReadLog log = Read(
            Log($"start_time,end_time,{header}", 60, (row, time) => $"{time:s},{time.AddSeconds(Seconds(row)):s},{Seconds(row)}{more}"));
        Assert.Equal(mean, log.Mean(TripField.Duration));
    }
}
