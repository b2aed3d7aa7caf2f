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

    /// <summary>Never changes a result.</summary>
    public int Threads { get; init => field = Require.Count(value, 1, 1024); } = Math.Min(Environment.ProcessorCount, 8);

    /// <summary>The names that <see cref="With"/> takes.</summary>
    public static IReadOnlyList<string> Keys { get; } = ["delimiter", "encoding", "decimal", "dateOrder", "timeZone", "sheet"];

    /// <summary>A copy with one option set from text, as a flag, a settings file or a form gives it.</summary>
    public TableOptions With(string key, string value) => key switch
    {
        "delimiter" => this with
        {
            Delimiter = value is [char only]
                ? only
                : Choice.Of(key, value, ("comma", ','), ("semicolon", ';'), ("tab t", '\t'), ("pipe", '|'), ("space", ' ')),
        },
        "encoding" => this with { Encoding = value },
        "decimal" => this with { DecimalMark = Choice.Of(key, value, ("point dot .", Tables.DecimalMark.Point), ("comma ,", Tables.DecimalMark.Comma)) },
        "dateOrder" => this with
        {
            DateOrder = Choice.Of(key, value, ("day-first dmy day", Tables.DateOrder.DayFirst), ("month-first mdy month us", Tables.DateOrder.MonthFirst)),
        },
        "timeZone" => this with { TimeZone = value },
        "sheet" => this with { Sheet = value },
        _ => throw new BadInputException("It is not an option for reading tables.", Spelling.Suggest(key, Keys), key),
    };
}
