using NodaTime;
using Tarry.Logs.Tables;

namespace Tarry.Planning.Running;

/// <summary>What the clocks show in one time zone, by Noda Time's rules and never the machine's. Without a zone, UTC.</summary>
internal sealed class WallClock(string? timeZone)
{
    private readonly DateTimeZone? zone = timeZone is null ? null : DateTimeZoneProviders.Tzdb[LocalClock.Of(timeZone).Name];

    public DateTimeOffset Show(DateTime utc) => Instant.FromDateTimeUtc(utc).InZone(zone ?? DateTimeZone.Utc).ToDateTimeOffset();

    /// <summary>A time in UTC as the clocks show it. Any other time is taken to be local already.</summary>
    public DateTime Local(DateTime time) => time.Kind == DateTimeKind.Utc && zone is not null ? Show(time).DateTime : time;
}
