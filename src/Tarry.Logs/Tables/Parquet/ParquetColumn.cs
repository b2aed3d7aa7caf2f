using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ParquetSharp;
using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Tables.Parquet;

/// <summary>Reads one column's values, of whatever stored type, into the kind of cell that was asked for.</summary>
internal sealed class ParquetColumn(ParquetType type)
{
    private const int MostBytesInBatch = 64 * Limits.Megabyte;
    private const int LongestSpelling = 128;
    private const int LongestDecimal = 32;
    private const long JulianDayOfUnixEpoch = 2_440_588;
    private short[] levels = [];
    private Array? buffer;

    public void Read(ColumnReader chunk, CellColumn cells, int count)
    {
        levels = levels.Length < count ? new short[count] : levels;
        switch (type.Meaning == ParquetMeaning.List ? null : chunk)
        {
            case ColumnReader<long> reader when type.Meaning == ParquetMeaning.Unsigned:
                Store(MemoryMarshal.Cast<long, ulong>(ReadValues(reader, count)), cells, count);
                break;
            case ColumnReader<int> reader when type.Meaning == ParquetMeaning.Unsigned:
                Store(MemoryMarshal.Cast<int, uint>(ReadValues(reader, count)), cells, count);
                break;
            case ColumnReader<long> reader:
                Store(ReadValues(reader, count), cells, count);
                break;
            case ColumnReader<int> reader:
                Store(ReadValues(reader, count), cells, count);
                break;
            case ColumnReader<double> reader:
                Store(ReadValues(reader, count, cells.Numbers), cells, count);
                break;
            case ColumnReader<float> reader:
                Store(ReadValues(reader, count), cells, count);
                break;
            case ColumnReader<bool> reader:
                Store(MemoryMarshal.AsBytes(ReadValues(reader, count)), cells, count);
                break;
            case ColumnReader<Int96> reader:
                StoreLegacyTimes(ReadValues(reader, count), cells, count);
                break;
            case ColumnReader<ByteArray> reader:
                ReadBytes(reader, value => (value.Pointer, value.Length), cells, count);
                break;
            case ColumnReader<FixedLenByteArray> reader:
                ReadBytes(reader, value => (value.Pointer, type.FixedLength), cells, count);
                break;
            default:
                Spread(cells, 0, count);
                break;
        }
    }

    // One call reads no further than the end of a page.
    private int ReadPiece<T>(ColumnReader<T> reader, Span<T> values, int row, int count, out int valuesRead)
        where T : unmanaged
    {
        int rows = (int)reader.ReadBatch(count - row, levels.AsSpan(row), default, values, out long read);
        valuesRead = (int)read;
        return rows > 0 ? rows : throw new InvalidDataException("A column has fewer values than its row group has rows.");
    }

    private T[] Buffer<T>(int count) => (T[])(buffer = buffer is T[] held && held.Length >= count ? held : new T[count]);

    // Values that need no widening are read straight into their cells.
    private ReadOnlySpan<T> ReadValues<T>(ColumnReader<T> reader, int count, T[]? cells = null)
        where T : unmanaged
    {
        T[] values = cells?.Length >= count ? cells : Buffer<T>(count);
        int present = 0;
        for (int row = 0; row < count;)
        {
            row += ReadPiece(reader, values.AsSpan(present), row, count, out int read);
            present += read;
        }

        return values.AsSpan(0, present);
    }

    private void Store<T>(ReadOnlySpan<T> values, CellColumn cells, int count)
        where T : unmanaged, INumber<T>
    {
        switch (cells.Reader.Column.Kind)
        {
            case CellKind.Time:
                StoreTimes(values, cells);
                break;
            case CellKind.Text:
                StoreIds(values, cells);
                break;
            case CellKind.Spelled:
                StoreSpellings(values, cells, count, (value, room) => ParquetSpelling.Write(value, type, room));
                return;
            case not CellKind.Raw:
                StoreNumbers(values, cells);
                break;
        }

        Spread(cells, values.Length, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Widen<T>(T value)
        where T : unmanaged, INumber<T> =>
        typeof(T) == typeof(float) ? Tidy(float.CreateTruncating(value)) : double.CreateTruncating(value);

    // The short decimal that gives the same float is what its writer meant: 12.3, not 12.300000190734863.
    private static double Tidy(float single) =>
        Math.Abs(single) is > 1e-9f and < 1e7f && (double)(decimal)single is var tidy && (float)tidy == single ? tidy : single;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StoreNumbers<T>(ReadOnlySpan<T> values, CellColumn cells)
        where T : unmanaged, INumber<T>
    {
        Span<double> numbers = cells.Numbers.AsSpan(0, values.Length);
        if (typeof(T) == typeof(double))
        {
            MemoryMarshal.Cast<T, double>(values).CopyTo(numbers);
        }
        else
        {
            for (int at = 0; at < values.Length; at++)
            {
                numbers[at] = Widen(values[at]);
            }
        }

        for (Span<long> left = MemoryMarshal.Cast<double, long>(numbers); left.IndexOf(BitConverter.DoubleToInt64Bits(double.NegativeInfinity)) is >= 0 and int at;)
        {
            left[at] = BitConverter.DoubleToInt64Bits(CellColumn.Unreadable);
            left = left[at..];
        }

        Column column = cells.Reader.Column;
        double times = type.Meaning == ParquetMeaning.TimeOfDay ? 0.001 : column.SecondsPerUnit;
        if (type.Meaning is ParquetMeaning.Date or ParquetMeaning.WallTime or ParquetMeaning.Instant)
        {
            numbers.Fill(CellColumn.Unreadable);
        }
        else if (type.Divisor != 1 || times != 1 || column.Kind == CellKind.YesNo)
        {
            foreach (ref double number in numbers)
            {
                number = column.Kind == CellKind.YesNo && number is not (0 or 1 or double.NaN) ? CellColumn.Unreadable : number / type.Divisor * times;
            }
        }
    }

    private void StoreTimes<T>(ReadOnlySpan<T> values, CellColumn cells)
        where T : unmanaged, INumber<T>
    {
        Span<Moment> times = cells.Times.AsSpan(0, values.Length);
        (ParquetMeaning meaning, long divisor) = (type.Meaning, (long)type.Divisor);
        if (meaning == ParquetMeaning.WallTime && typeof(T) == typeof(long))
        {
            Moment.FromUnix(MemoryMarshal.Cast<T, long>(values), divisor, times);
            return;
        }

        for (int at = 0; at < values.Length; at++)
        {
            long stored = long.CreateTruncating(values[at]);
            times[at] = cells.Reader.Localise(meaning switch
            {
                ParquetMeaning.Instant => Moment.Utc(Moment.UnixEpoch + (stored / divisor)),
                ParquetMeaning.Date => Moment.Date(Moment.UnixEpoch + (stored * Moment.Day)),
                ParquetMeaning.TimeOfDay => Moment.TimeOfDay(stored / divisor),
                _ => TimeText.FromNumber(double.CreateTruncating(values[at]) / type.Divisor),
            });
        }
    }

    private void StoreIds<T>(ReadOnlySpan<T> values, CellColumn cells)
        where T : unmanaged, INumber<T>
    {
        (TextPool texts, int[] ids, bool unscaled) = (cells.Reader.Texts, cells.Ids, type.Divisor == 1);
        if (unscaled && (typeof(T) == typeof(int) || typeof(T) == typeof(long)))
        {
            texts.IdsOf(values, ids);
            return;
        }

        Span<byte> digits = stackalloc byte[32];
        for (int at = 0; at < values.Length; at++)
        {
            if (typeof(T) == typeof(ulong))
            {
                ids[at] = texts.IdOf(digits[..ParquetSpelling.Write(values[at], type, digits)]);
            }
            else if (unscaled && T.IsInteger(values[at]))
            {
                ids[at] = texts.IdOf(long.CreateSaturating(values[at]));
            }
            else
            {
                (Widen(values[at]) / type.Divisor).TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
                ids[at] = texts.IdOf(digits[..length]);
            }
        }
    }

    // Nanoseconds of the day, and a Julian day.
    private static Moment LegacyTime(Int96 value)
    {
        long nanoseconds = ((long)value.B << 32) | (uint)value.A;
        return Moment.Wall(Moment.UnixEpoch + ((value.C - JulianDayOfUnixEpoch) * Moment.Day) + (nanoseconds / 1_000_000));
    }

    private void StoreLegacyTimes(ReadOnlySpan<Int96> values, CellColumn cells, int count)
    {
        if (cells.Reader.Column.Kind == CellKind.Spelled)
        {
            StoreSpellings(values, cells, count, (value, room) => ParquetSpelling.Write(LegacyTime(value), room));
            return;
        }

        bool asTime = cells.Reader.Column.Kind == CellKind.Time;
        for (int at = 0; asTime && at < values.Length; at++)
        {
            cells.Times[at] = LegacyTime(values[at]);
        }

        Spread(cells, asTime ? values.Length : 0, count);
    }

    private void StoreSpellings<T>(ReadOnlySpan<T> values, CellColumn cells, int count, Func<T, Span<byte>, int> write)
    {
        cells.Bytes = cells.Bytes.Length < count * ParquetSpelling.Longest ? new byte[count * ParquetSpelling.Longest] : cells.Bytes;
        for (int row = 0, next = 0, used = 0; row < count; row++)
        {
            int length = next < values.Length && IsPresent(row)
                ? write(values[next++], cells.Bytes.AsSpan(used, ParquetSpelling.Longest))
                : 0;
            cells.SetRaw(row, used, length);
            used += length;
        }
    }

    private void ReadBytes<T>(ColumnReader<T> reader, Func<T, (IntPtr Pointer, int Length)> locate, CellColumn cells, int count)
        where T : unmanaged
    {
        T[] values = Buffer<T>(count);
        byte[] bytes = cells.Bytes;
        for (int row = 0, used = 0; row < count;)
        {
            // The values point into the page, which the next call may replace.
            for (int end = row + ReadPiece(reader, values, row, count, out _), next = 0; row < end; row++)
            {
                (IntPtr pointer, int length) = IsPresent(row) ? locate(values[next++]) : default;
                if (length is < 0 or > Limits.LineBytes || used + length > MostBytesInBatch)
                {
                    throw cells.Reader.TooLong();
                }

                if (used + length + LongestSpelling > bytes.Length)
                {
                    Array.Resize(ref bytes, 2 * (used + length + LongestSpelling));
                }

                if (length > 0)
                {
                    Marshal.Copy(pointer, bytes, used, length);
                }

                (int start, int kept) = Spell(bytes.AsSpan(used), length, cells.Reader.Column.Kind);
                cells.SetRaw(row, used + start, kept);
                used += start + kept;
            }
        }

        cells.Bytes = bytes;
        if (type.Meaning == ParquetMeaning.Decimal && !IsText(cells.Reader.Column.Kind))
        {
            StoreDecimals(cells, count);
            return;
        }

        cells.Parse(count);
        cells.Identify(count);
    }

    // Text is trimmed, and binary values that stand for text or a length of time are written out as such, in place.
    private (int Start, int Length) Spell(Span<byte> room, int length, CellKind kind)
    {
        switch (type.Meaning, length)
        {
            // An id of 18 digits has more than a double holds.
            case (ParquetMeaning.Decimal, > 0 and <= LongestDecimal) when IsText(kind):
                return (0, ParquetSpelling.WriteDecimal(new BigInteger(room[..length], isBigEndian: true), type, room));
            case (ParquetMeaning.Half, 2) when kind != CellKind.Raw:
                return (0, ParquetSpelling.WriteNumber((double)BitConverter.ToHalf(room), room));
            case (ParquetMeaning.Half, _):
                return (0, 0);
            case (ParquetMeaning.Decimal, _):
                return (0, length);
            case (ParquetMeaning.Uuid, 16):
                new Guid(room[..length], bigEndian: true).TryFormat(room, out length);
                return (0, length);
            case (ParquetMeaning.Interval, 12):
                ReadOnlySpan<uint> parts = MemoryMarshal.Cast<byte, uint>(room[..length]);
                long milliseconds = (((30L * parts[0]) + parts[1]) * Moment.Day) + parts[2];
                System.Text.Unicode.Utf8.TryWrite(room, CultureInfo.InvariantCulture, $"{milliseconds} ms", out length);
                return (0, length);
            default:
                return System.Text.Ascii.Trim(room[..length]).GetOffsetAndLength(length);
        }
    }

    // Big-endian two's complement.
    private void StoreDecimals(CellColumn cells, int count)
    {
        double[] unscaled = System.Buffers.ArrayPool<double>.Shared.Rent(count);
        int present = 0;
        for (int row = 0; row < count; row++)
        {
            if (IsPresent(row))
            {
                unscaled[present++] = FromBigEndian(cells.Raw(row));
            }

            cells.SetRaw(row, 0, 0);
        }

        Store<double>(unscaled.AsSpan(0, present), cells, count);
        System.Buffers.ArrayPool<double>.Shared.Return(unscaled);
    }

    private static double FromBigEndian(ReadOnlySpan<byte> bytes)
    {
        static bool TryRead<T>(ReadOnlySpan<byte> bytes, out T value)
            where T : struct, IBinaryInteger<T> => T.TryReadBigEndian(bytes, isUnsigned: false, out value);
        if (TryRead(bytes, out Int128 small))
        {
            return (double)small;
        }

        return bytes.Length <= LongestDecimal ? (double)new BigInteger(bytes, isBigEndian: true) : CellColumn.Unreadable;
    }

    private static bool IsText(CellKind kind) => kind is CellKind.Text or CellKind.Spelled;

    private bool IsPresent(int row) => type.PresentLevel == 0 || levels[row] == type.PresentLevel;

    // Parquet stores only the values that are there; this moves them from the front of the column to their rows.
    private void Spread(CellColumn cells, int present, int count)
    {
        if (present == count)
        {
            return;
        }

        Spread(cells.Numbers, double.NaN, present, count);
        Spread(cells.Times, Moment.Missing, present, count);
        Spread(cells.Ids, -1, present, count);
    }

    private void Spread<T>(T[] cells, T missing, int present, int count)
    {
        for (int row = Math.Min(count, cells.Length) - 1; row >= present; row--)
        {
            cells[row] = present > 0 && IsPresent(row) ? cells[--present] : missing;
        }
    }
}
