using ParquetSharp;

namespace Tarry.Logs.Tables.Parquet;

internal enum ParquetMeaning
{
    Plain,
    Decimal,
    Date,
    TimeOfDay,
    WallTime,
    Instant,
    Interval,
    Uuid,
    Unsigned,
    Half,

    /// <summary>INT96, which Spark and Impala write, with no word on the zone.</summary>
    LegacyTime,

    /// <summary>Lists have any number of values in a row, and are read as empty.</summary>
    List,
}

/// <summary>
/// How a column is stored. <c>Divisor</c> gives a decimal's value, or a time's milliseconds;
/// <c>PresentLevel</c> marks a value that is not null.
/// </summary>
internal sealed record ParquetType(string Name, ParquetMeaning Meaning, double Divisor, short PresentLevel, int FixedLength)
{
    public static ParquetType Of(ColumnDescriptor column)
    {
        using LogicalType logical = column.LogicalType;
        using ParquetSharp.Schema.ColumnPath path = column.Path;
        (ParquetMeaning meaning, double divisor) = logical switch
        {
            _ when column.MaxRepetitionLevel > 0 => (ParquetMeaning.List, 1),
            DecimalLogicalType type => (ParquetMeaning.Decimal, Math.Pow(10, type.Scale)),
            IntervalLogicalType => (ParquetMeaning.Interval, 1),
            _ when column.PhysicalType == PhysicalType.Int96 => (ParquetMeaning.LegacyTime, 1),
            IntLogicalType { IsSigned: false } => (ParquetMeaning.Unsigned, 1),
            Float16LogicalType => (ParquetMeaning.Half, 1),
            UuidLogicalType => (ParquetMeaning.Uuid, 1),
            DateLogicalType => (ParquetMeaning.Date, 1),
            TimeLogicalType type => (ParquetMeaning.TimeOfDay, PerMillisecond(type.TimeUnit)),
            TimestampLogicalType type => (type.IsAdjustedToUtc ? ParquetMeaning.Instant : ParquetMeaning.WallTime, PerMillisecond(type.TimeUnit)),
            _ => (ParquetMeaning.Plain, 1.0),
        };
        return new ParquetType(path.ToDotString(), meaning, divisor, column.MaxDefinitionLevel, column.TypeLength);
    }

    private static double PerMillisecond(TimeUnit unit) => unit switch { TimeUnit.Millis => 1, TimeUnit.Micros => 1e3, _ => 1e6 };
}
