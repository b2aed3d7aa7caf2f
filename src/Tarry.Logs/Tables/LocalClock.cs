using System.Collections.Concurrent;
using NodaTime;
using NodaTime.TimeZones;
using Tarry.Input;
using Tarry.Output;

namespace Tarry.Logs.Tables;

/// <summary>A time zone's clock changes, tabled so that a row costs one look-up. The rules are Noda Time's, never the machine's.</summary>
internal sealed class LocalClock
{
    private const int FirstDay = (int)(Moment.UnixEpoch / Moment.Day);
    private const int DayCount = 47_482;
    private const short Changing = short.MinValue;
    private static readonly ConcurrentDictionary<string, LocalClock> Known = new(StringComparer.OrdinalIgnoreCase);
    private readonly DateTimeZone zone;

    // For each day from 1970 to 2099, its offset in minutes, or Changing within a day of a change.
    private readonly short[] offsets = new short[DayCount];

    private LocalClock(DateTimeZone zone)
    {
        this.zone = zone;
        Instant start = NodaConstants.UnixEpoch;
        foreach (ZoneInterval interval in zone.GetZoneIntervals(start, start + Duration.FromDays(DayCount)))
        {
            int from = interval.HasStart ? Math.Max(0, (interval.Start - start).Days) : 0;
            int to = interval.HasEnd ? Math.Min(DayCount, (interval.End - start).Days) : DayCount;
            offsets.AsSpan(from..to).Fill((short)(interval.WallOffset.Seconds / 60));
            offsets.AsSpan(Math.Max(0, from - 1)..Math.Min(DayCount, from + 2)).Fill(Changing);
        }
    }

    public string Name => zone.Id;

    public static LocalClock Of(string name) => Known.GetOrAdd(name, static name => new LocalClock(Find(name)));

    /// <summary>The instant as this zone's clocks show it. Anything but an instant stays as it is.</summary>
    public Moment Show(Moment moment)
    {
        if (!moment.IsInstant)
        {
            return moment;
        }

        long utc = moment.UtcMilliseconds;
        int minutes = OffsetOn(utc);
        if (minutes == Changing)
        {
            minutes = zone.GetUtcOffset(Instant.FromUnixTimeMilliseconds(utc - Moment.UnixEpoch)).Seconds / 60;
        }

        return Moment.AtOffset(utc + (minutes * Moment.Minute), minutes);
    }

    /// <summary>The milliseconds that passed between two readings. In the repeated hour, the shortest time that is not negative.</summary>
    public long Between(long from, long to)
    {
        int offset = OffsetOn(from);
        return offset != Changing && offset == OffsetOn(to) ? to - from : AcrossChange(from, to);
    }

    /// <summary>How often the clocks showed this reading: 0 in the skipped hour, 2 in the repeated one, else 1.</summary>
    public int TimesShown(long reading) => OffsetOn(reading) == Changing ? Map(reading).Count : 1;

    private static DateTimeZone Find(string name)
    {
        IDateTimeZoneProvider zones = DateTimeZoneProviders.Tzdb;
        string wanted = name.Trim().Replace(' ', '_');
        string? id = zones.Ids.FirstOrDefault(id => id.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (id is null && !TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.TryGetValue(name, out id))
        {
            id = wanted is ['+' or '-', ..] ? "UTC" + wanted : wanted;
        }

        return zones.GetZoneOrNull(id) ?? throw new BadInputException(
            $"{Format.Quoted(name)} is not a known time zone.",
            $"Use an IANA name such as {zones.Ids.FirstOrDefault(id => id.EndsWith("/" + wanted, StringComparison.OrdinalIgnoreCase)) ?? Spelling.Nearest(wanted, zones.Ids) ?? "America/New_York"}.",
            "timeZone");
    }

    private long AcrossChange(long from, long to)
    {
        ZoneLocalMapping start = Map(from), end = Map(to);
        if (start.Count == 0 || end.Count == 0)
        {
            // A clock that shows the skipped hour has not been changed yet.
            return to - from;
        }

        long shortest = long.MaxValue;
        foreach (ZoneInterval first in (ReadOnlySpan<ZoneInterval>)[start.EarlyInterval, start.LateInterval])
        {
            foreach (ZoneInterval second in (ReadOnlySpan<ZoneInterval>)[end.EarlyInterval, end.LateInterval])
            {
                long passed = to - second.WallOffset.Milliseconds - (from - first.WallOffset.Milliseconds);
                shortest = passed >= 0 ? Math.Min(shortest, passed) : shortest;
            }
        }

        return shortest == long.MaxValue ? to - from : shortest;
    }

    private ZoneLocalMapping Map(long reading) => zone.MapLocal(LocalDateTime.FromDateTime(new DateTime(reading * TimeSpan.TicksPerMillisecond)));

    private int OffsetOn(long milliseconds)
    {
        long day = (milliseconds / Moment.Day) - FirstDay;
        return (ulong)day < DayCount ? offsets[day] : 0;
    }
}
