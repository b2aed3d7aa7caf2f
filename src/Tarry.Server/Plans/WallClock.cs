using NodaTime;
using Tarry.Logs.Tables;

namespace Tarry.Server.Plans;

/// <summary>What the clocks show in one time zone, by Noda Time's rules and never the machine's. Without a zone, UTC.</summary>
internal sealed class WallClock(string? timeZone)
{
    private readonly DateTimeZone zone = timeZone is null ? DateTimeZone.Utc : DateTimeZoneProviders.Tzdb[LocalClock.Of(timeZone).Name];

    public DateTimeOffset Show(DateTime utc) => Instant.FromDateTimeUtc(utc).InZone(zone).ToDateTimeOffset();
}
