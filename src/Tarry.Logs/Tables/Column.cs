namespace Tarry.Logs.Tables;

internal enum CellKind
{
    Number,

    /// <summary>Yes or no, true or false, 1 or 0; held as the number 1 or 0.</summary>
    YesNo,

    /// <summary>A length of time such as 12, 0:12:30 or "12 min"; held as a number of seconds.</summary>
    Duration,
    Time,

    /// <summary>A name that many rows share, such as a zone; held as a small id.</summary>
    Text,

    /// <summary>The cell's bytes, unread. Columns that a Parquet file does not store as text are empty.</summary>
    Raw,

    /// <summary>As <see cref="Raw"/>, but with a Parquet file's numbers and times written out as text.</summary>
    Spelled,

    /// <summary>A number of degrees, or that part of a point such as "POINT (13.4 52.5)" or "52.5, 13.4".</summary>
    Latitude,
    Longitude,
}

/// <summary>A column to read: its place in <see cref="Table.Header"/>, and what to read it as.</summary>
internal sealed record Column(int Index, CellKind Kind)
{
    /// <summary>For a duration, the seconds that a bare 1 stands for.</summary>
    public double SecondsPerUnit { get; init; } = 1;

    /// <summary>The times are on the local clock, even where they are marked as UTC or counted from 1970.</summary>
    public bool IsLocal { get; init; }

    /// <summary>The cells measure a trip, so that a bound such as "&lt;1 km" and the word "free" stand for numbers.</summary>
    public bool IsMeasure { get; init; }

    /// <summary>A cell such as "800 m" is read as kilometres, among which apps write it.</summary>
    public bool IsDistance { get; init; }
}
