using Tarry.Input;

namespace Tarry.Logs.Tables;

/// <summary>Whether 01/02/2024 is 1 February or 2 January.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Settles what a file leaves open. Whatever is null is found from the file.</summary>
internal sealed record TableOptions
{
    /// <summary>The value of <see cref="Sheet"/> that reads, one after the other, all sheets that have the wanted columns.</summary>
    public const string EverySheet = "*";

    public char? Delimiter
    {
        get;
        init
        {
            bool usable = value is not { } mark || (char.IsAscii(mark) && !char.IsLetterOrDigit(mark) && mark is not ('"' or '\r' or '\n' or '\0'));
            Require.That(usable, "delimiter", "That character cannot separate cells.", "Use a comma, a semicolon, a tab or another ASCII sign.");
            field = value;
        }
    }

    /// <summary>A name such as windows-1251. A byte-order mark overrules it.</summary>
    public string? Encoding { get; init => field = value is null ? null : Encodings.Named(value).WebName; }

    public DecimalMark? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>A name such as America/New_York. Instants are converted to it, and wall-clock times are taken to be in it.</summary>
    public string? TimeZone { get; init => field = value is null ? null : LocalClock.Of(value).Name; }

    /// <summary>The name of a workbook's sheet, its number from 1, or <see cref="EverySheet"/>.</summary>
    public string? Sheet { get; init; }

    /// <summary>The order to take where the file's own dates do not tell.</summary>
    public DateOrder? UsualDateOrder { get; init; }

    /// <summary>Never changes a result.</summary>
    public int Threads { get; init => field = Require.Count(value, 1, 1024); } = Math.Min(Environment.ProcessorCount, 8);
}
