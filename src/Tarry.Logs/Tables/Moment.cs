using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tarry.Logs.Tables;

/// <summary>What a time cell says, to the millisecond: a wall-clock reading and, where it is known, its offset from UTC.</summary>
internal readonly record struct Moment
{
    public const long Second = 1000;
    public const long Minute = 60 * Second;
    public const long Hour = 60 * Minute;
    public const long Day = 24 * Hour;
    public const long UnixEpoch = 719_162 * Day;
    private const long End = 3_652_059 * Day;

    // The low bits hold one of these tags, or an offset in minutes around ZeroOffset.
    private const int TagBits = 12;
    private const int UnreadableTag = 1, TimeOfDayTag = 2, DateTag = 3, WallTag = 4, UtcTag = 5, ZeroOffset = 2048;
    private readonly long bits;

    private Moment(long milliseconds, int tag) => bits = (ulong)milliseconds < End ? (milliseconds << TagBits) | (uint)tag : UnreadableTag;

    public static Moment Missing => default;

    public static Moment Unreadable => new(0, UnreadableTag);

    /// <summary>The wall-clock reading since the start of year 1, or since midnight for a time of day.</summary>
    public long Milliseconds => bits >> TagBits;

    public DateTime Local => new(Milliseconds * TimeSpan.TicksPerMillisecond);

    public bool IsMissing => bits == 0;

    public bool IsUnreadable => Tag == UnreadableTag;

    public bool IsTimeOfDay => Tag == TimeOfDayTag;

    /// <summary>For a time of day that is written after a day of the month, as in "09 12:34", that day; else 0.</summary>
    public int DayOfMonth => IsTimeOfDay && Milliseconds > Day ? (int)(Milliseconds / Day) - 1 : 0;

    public bool IsDateOnly => Tag == DateTag;

    public bool HasDate => Tag >= DateTag;

    public bool IsInstant => Tag >= UtcTag;

    /// <summary>An instant that says nothing of local time.</summary>
    public bool IsUtc => Tag == UtcTag;

    /// <summary>For an instant, the time in UTC since the start of year 1.</summary>
    public long UtcMilliseconds => Tag > UtcTag ? Milliseconds - ((Tag - ZeroOffset) * Minute) : Milliseconds;

    private int Tag => (int)bits & ((1 << TagBits) - 1);

    /// <summary>
    /// The <see cref="Milliseconds"/> of a vector of moments, with masks of those that are not missing, and of those among them
    /// that differ from the pattern in kind or offset.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> Unpack(ReadOnlySpan<Moment> moments, Moment pattern, out Vector<long> present, out Vector<long> unlike)
    {
        var packed = new Vector<long>(MemoryMarshal.Cast<Moment, long>(moments));
        present = ~Vector.Equals(packed, Vector<long>.Zero);
        unlike = present & ~Vector.Equals(packed & new Vector<long>((1 << TagBits) - 1), new Vector<long>(pattern.Tag));
        return packed >>> TagBits;
    }

    /// <summary>Wall-clock readings from counts since 1970, of which 1, 1,000 or 1,000,000 make a millisecond.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FromUnix(ReadOnlySpan<long> counts, long perMillisecond, Span<Moment> moments)
    {
        moments = moments[..counts.Length];
        Span<Vector<long>> packed = MemoryMarshal.Cast<Moment, Vector<long>>(moments);
        ReadOnlySpan<Vector<long>> vectors = MemoryMarshal.Cast<long, Vector<long>>(counts)[..packed.Length];
        Vector<long> divisor = new(perMillisecond), epoch = new(UnixEpoch), end = new(End - UnixEpoch), tag = new(WallTag);
        Vector<double> inverse = new(1.0 / perMillisecond);
        int done = 0;
        for (; done < vectors.Length; done++)
        {
            // From 1970 to the calendar's end, dividing as doubles is off by at most 1, and the remainder shows which way.
            Vector<long> count = vectors[done], whole = Vector.ConvertToInt64Native(Vector.ConvertToDouble(count) * inverse), rest = count - (whole * divisor);
            whole += Vector.LessThan(rest, Vector<long>.Zero) - Vector.GreaterThanOrEqual(rest, divisor);
            if (!Vector.LessThanAll(Vector.AsVectorUInt64(whole | (count >> 63)), Vector.AsVectorUInt64(end)))
            {
                break;
            }

            packed[done] = ((whole + epoch) << TagBits) | tag;
        }

        for (int at = done * Vector<long>.Count; at < counts.Length; at++)
        {
            // Dividing by a constant is several times quicker than by a variable.
            moments[at] = Wall(UnixEpoch + (perMillisecond == 1_000 ? counts[at] / 1_000 : perMillisecond == 1 ? counts[at] : counts[at] / 1_000_000));
        }
    }

    public static Moment Wall(long milliseconds) => new(milliseconds, WallTag);

    public static Moment Date(long milliseconds) => new(milliseconds, DateTag);

    public static Moment TimeOfDay(long milliseconds) => new(milliseconds, TimeOfDayTag);

    /// <summary>Held as a time of day beyond 24:00, which is itself a time of day.</summary>
    public static Moment TimeInMonth(int day, long milliseconds) => new(((day + 1) * Day) + milliseconds, TimeOfDayTag);

    public static Moment Utc(long milliseconds) => new(milliseconds, UtcTag);

    public static Moment AtOffset(long localMilliseconds, int offsetMinutes) =>
        Math.Abs(offsetMinutes) <= 18 * 60 ? new(localMilliseconds, ZeroOffset + offsetMinutes) : Unreadable;
}
