using System.Globalization;
using System.Numerics;
using System.Text;

namespace Tarry.Logs.Tables.Parquet;

/// <summary>
/// Writes stored values as a text file would hold them. Each method gives the bytes written, or 0 where they do not fit.
/// </summary>
internal static class ParquetSpelling
{
    public const int Longest = 32;

    public static int Write<T>(T value, ParquetType type, Span<byte> room)
        where T : unmanaged, INumber<T>
    {
        long whole = long.CreateSaturating(value);
        long divisor = Math.Max(1, (long)type.Divisor);
        switch (type.Meaning)
        {
            case ParquetMeaning.Date:
                return Write(Moment.Date(Moment.UnixEpoch + (whole * Moment.Day)), room);
            case ParquetMeaning.TimeOfDay:
                return Write(Moment.TimeOfDay(whole / divisor), room);
            case ParquetMeaning.WallTime or ParquetMeaning.Instant:
                return Write(Moment.Wall(Moment.UnixEpoch + (whole / divisor)), room);
            case var _ when type.Divisor == 1 && T.IsInteger(value):
                return value.TryFormat(room, out int length, default, CultureInfo.InvariantCulture) ? length : 0;
            default:
                return WriteNumber(double.CreateTruncating(value) / type.Divisor, room);
        }
    }

    public static int Write(Moment time, Span<byte> room)
    {
        string format = time switch { { IsDateOnly: true } => "yyyy-MM-dd", { IsTimeOfDay: true } => "HH:mm:ss", _ => "s" };
        return !time.IsUnreadable && time.Local.TryFormat(room, out int length, format, CultureInfo.InvariantCulture) ? length : 0;
    }

    /// <summary>With a fourth decimal, which keeps 1.125 from being taken for a thousand and more.</summary>
    public static int WriteNumber(double number, Span<byte> room)
    {
        if (!number.TryFormat(room[..^1], out int length, provider: CultureInfo.InvariantCulture))
        {
            return 0;
        }

        if (room[..length] is [.., (byte)'.', _, _, _])
        {
            room[length++] = (byte)'0';
        }

        return length;
    }

    public static int WriteDecimal(BigInteger unscaled, ParquetType type, Span<byte> room)
    {
        int scale = (int)Math.Clamp(Math.Round(Math.Log10(type.Divisor)), 0, 76);
        string digits = BigInteger.Abs(unscaled).ToString(CultureInfo.InvariantCulture).PadLeft(scale + 1, '0');
        string text = (unscaled.Sign < 0 ? "-" : "") + digits[..^scale] + ("." + digits[^scale..]).TrimEnd('0').TrimEnd('.');
        return Encoding.ASCII.TryGetBytes(text, room, out int length) ? length : 0;
    }
}
