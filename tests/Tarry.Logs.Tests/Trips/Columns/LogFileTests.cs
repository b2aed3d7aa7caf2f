using Tarry.Logs.Tests.Support;

namespace Tarry.Logs.Tests.Trips.Columns;

public sealed class LogFileTests : LogTest
{
    private const string Start = "2024-03-04 08:00:00";

    [Theory]
    [InlineData("duration_s", "750", false)]
    [InlineData("Duration (min)", "12.5", false)]
    [InlineData("trip_duration_in_minutes", "12.5", false)]
    [InlineData("duration_ms", "750000", false)]
    [InlineData("duration", "00:12:30", false)]
    [InlineData("duration", "12m 30s", false)]
    [InlineData("duration", "PT12M30S", false)]
    [InlineData("duration", "0 days 00:12:30", false)]
    [InlineData("duration", "12.5 min", false)]
    [InlineData("duration,dropoff_time", "12.5,2024-03-04 08:13", false)]
    [InlineData("duration,dropoff_time", "750,2024-03-04 08:13", false)]
    [InlineData("duration", "12:30", true)]
    [InlineData("duration", "12.5", true)]
    [InlineData("duration", "750", true)]
    public void Duration_InAnyUnit_IsInSecondsAndAGuessIsSaidAloud(string column, string cell, bool guessed)
    {
        ReadLog log = Read($"time,{column}\n{Start},{cell}\n");
        Assert.Equal((750, guessed), (log.Trips[0].Duration, log.Warnings.Contains("--duration-unit", StringComparison.Ordinal)));
    }

    [Fact]
    public void Duration_OfHoursAndMinutes_IsNotTakenForSeconds() => Assert.Equal([1500], Read($"time,duration\n{Start},0:25\n").Durations);

    [Fact]
    public void Duration_ThatFitsSecondsAndMinutes_NeedsTheFlag()
    {
        string text = $"time,duration\n{Start},120\n";
        AssertRefused(() => Read(text), "--duration-unit");
        Assert.Equal([7200], Read(text, "durationUnit=minutes").Durations);
    }

    [Theory]
    [InlineData("distance", "5", null, null, 5)]
    [InlineData("distance", "5", "mile", "mile", 5)]
    [InlineData("distance", "5 km", null, "km", 5)]
    [InlineData("distance", "5000", null, "km", 5)]
    [InlineData("distance_m", "400", null, "km", 0.4)]
    [InlineData("miles", "5", "km", "km", 8.04672)]
    [InlineData("distance\n,km", "5", null, "km", 5)]
    public void Distance_InAnyUnit_IsInTheLogsUnit(string column, string cell, string? given, string? unit, double expected)
    {
        ReadLog log = Read($"time,{column}\n{Start},{cell}\n", given is null ? [] : ["distanceUnit=" + given]);
        Assert.Equal(unit, log.Summary.DistanceUnit);
        Assert.Equal(expected, log.Trips[0].Distance, 12);
    }

    [Fact]
    public void Distance_InFilesOfDifferentUnits_IsConvertedToTheFirst() =>
        Assert.Equal(1.609344, ReadFiles([Write($"time,km\n{Start},1\n"), Write($"time,miles\n{Start},1\n")]).Trips[1].Distance, 12);

    [Theory]
    [InlineData("fare", "12.5", null)]
    [InlineData("fare", "£12.50", "GBP")]
    [InlineData("fare", "12.50 CHF", "CHF")]
    [InlineData("fare,currency", "12.5,thb", "THB")]
    [InlineData("fare_eur", "12.5", "EUR")]
    [InlineData("Fare ($)", "12.5", "USD")]
    [InlineData("fare_cents", "1250", null)]
    public void Money_InAnySpelling_GivesAmountAndCurrency(string column, string cell, string? currency)
    {
        ReadLog log = Read($"time,{column}\n{Start},{cell}\n");
        Assert.Equal((12.5, currency), (log.Fares[0], log.Summary.Currency));
    }

    [Fact]
    public void Money_InTwoCurrencies_IsRefused()
    {
        AssertRefused(() => Read($"time,fare\n{Start},$4\n{Start},€4\n"), "line 3", "EUR", "USD");
        AssertRefused(() => Read($"time,fare,currency\n{Start},4,USD\n{Start},4,\n{Start},4,EUR\n"), "line 4", "EUR", "USD");
        AssertRefused(() => ReadFiles([Write($"time,fare\n{Start},$4\n"), Write($"time,fare\n{Start},€4\n")]), "EUR", "USD", "--currency");
    }
}
