using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using NodaTime;
using NodaTime.TimeZones;

namespace Tarry.Logs.Tables;

/// <summary>A time zone's clock changes, tabled so that a row costs one look-up. The rules are Noda Time's, never the machine's.</summary>
internal sealed class LocalClock
{
    public const string MixedClocks =
        "Some of its times are in UTC and others are not. Each keeps the hour that it is written with. To put them on one clock, give --time-zone.";

    private const int FirstDay = (int)(Moment.UnixEpoch / Moment.Day);
    private const int DayCount = 47_482;
    private const short Changing = short.MinValue;
    private static readonly ConcurrentDictionary<string, LocalClock> Known = new(StringComparer.OrdinalIgnoreCase);

    // For each day from 1970 to 2099, its offset in minutes, or Changing within a day of a change.
    private readonly short[] offsets = new short[DayCount];

    // For those days, the place of that change in the list.
    private readonly short[] nearest = new short[DayCount];
    private readonly List<Change> changes = [];

    private LocalClock(DateTimeZone zone)
    {
        Name = zone.Id;
        Instant start = NodaConstants.UnixEpoch;
        int before = zone.GetUtcOffset(start).Seconds / 60;
        foreach (ZoneInterval interval in zone.GetZoneIntervals(start, start + Duration.FromDays(DayCount)))
        {
            int day = interval.HasStart ? Math.Max(0, (interval.Start - start).Days) : 0, after = interval.WallOffset.Seconds / 60;
            offsets.AsSpan(day, (interval.HasEnd ? Math.Min(DayCount, (interval.End - start).Days) : DayCount) - day).Fill((short)after);
            if (after != before)
            {
                Range around = Math.Max(0, day - 1)..Math.Min(DayCount, day + 2);
                offsets.AsSpan(around).Fill(Changing);
                nearest.AsSpan(around).Fill((short)changes.Count);
                changes.Add(new Change(Moment.UnixEpoch + interval.Start.ToUnixTimeMilliseconds(), before, after));
            }

            before = after;
        }
    }

    public string Name { get; }

    public static LocalClock Of(string name) => Known.GetOrAdd(name, static name => new LocalClock(TimeZoneNames.Find(name)));

    /// <summary>The instant as this zone's clocks show it. Anything but an instant stays as it is.</summary>
    public Moment Show(Moment moment)
    {
        if (!moment.IsInstant)
        {
            return moment;
        }

        long utc = moment.UtcMilliseconds;
        Change change = Near(utc);
        int minutes = utc < change.At ? change.Before : change.After;
        return Moment.AtOffset(utc + (minutes * Moment.Minute), minutes);
    }

    /// <summary>The instant at which this zone's clocks showed a reading; in the repeated hour, the first.</summary>
    public Moment InstantOf(long reading)
    {
        int minutes = (int)((reading - Instants(reading).Early) / Moment.Minute);
        return Moment.AtOffset(reading, minutes);
    }

    /// <summary>The milliseconds that passed between two readings. In the repeated hour, the shortest time that is not negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Between(long from, long to) => OffsetOn(from) is not Changing and int offset && offset == OffsetOn(to) ? to - from : AcrossChange(from, to);

    /// <summary>How often the clocks showed this reading: 0 in the skipped hour, 2 in the repeated one, else 1.</summary>
    public int TimesShown(long reading)
    {
        (long early, long late) = Instants(reading);
        return 1 + Math.Sign(late - early);
    }

    /// <summary>The readings between the last change before this one and the next, short of any that a change skips or repeats.</summary>
    public (long From, long To) SteadyAround(long reading)
    {
        int next = 0;
        for (int end = changes.Count; next < end;)
        {
            int middle = (next + end) / 2;
            (next, end) = reading < changes[middle].Closes ? (next, middle) : (middle + 1, end);
        }

        return (next == 0 ? 0 : changes[next - 1].Closes, next == changes.Count ? long.MaxValue : changes[next].Opens - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong DayOf(long milliseconds) => ((ulong)milliseconds / Moment.Day) - FirstDay;

    private long AcrossChange(long from, long to)
    {
        ((long startEarly, long startLate), (long endEarly, long endLate)) = (Instants(from), Instants(to));

        // A clock that shows the skipped hour has not been changed yet.
        return startEarly > startLate || endEarly > endLate ? to - from
            : endEarly >= startLate ? endEarly - startLate
            : endEarly >= startEarly ? endEarly - startEarly
            : endLate - startEarly;
    }

    // The two instants at which the clocks showed a reading. They are the same for most, and in the wrong order for a skipped one.
    private (long Early, long Late) Instants(long reading)
    {
        Change change = Near(reading);
        long early = reading - (change.Before * Moment.Minute), late = reading - (change.After * Moment.Minute);
        return (early < change.At) == (late >= change.At) ? (early, late) : early < change.At ? (early, early) : (late, late);
    }

    private Change Near(long milliseconds) =>
        OffsetOn(milliseconds) is not Changing and int offset ? new Change(0, offset, offset) : changes[nearest[DayOf(milliseconds)]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OffsetOn(long milliseconds) => DayOf(milliseconds) is < DayCount and ulong day ? offsets[day] : 0;

    // An instant, and the offsets in minutes on either side of it.
    private readonly record struct Change(long At, int Before, int After)
    {
        /// <summary>The first reading that is skipped or repeated.</summary>
        public long Opens => At + (Math.Min(Before, After) * Moment.Minute);

        /// <summary>The first reading after those.</summary>
        public long Closes => At + (Math.Max(Before, After) * Moment.Minute);
    }
}
