using System.Globalization;
using Tarry.Input;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Columns;
using Tarry.Output;

namespace Tarry.Logs.Trips;

internal enum DistanceUnit
{
    Mile,
    Kilometre,
    Metre,
}

/// <summary>How to read a trip log. Whatever is null or empty is found from the files.</summary>
internal sealed record TripLogOptions
{
    public const string AutomaticZones = "auto";

    /// <summary>The names that <see cref="With"/> takes.</summary>
    public static IReadOnlyList<string> Keys { get; } =
    [
        "column", "status", "where", "zones", "sampleRate", "distanceUnit", "durationUnit", "currency", "moneyUnit", "from", "to",
        "month", "days", "logTimeZone", "zoneId", "zoneName", .. TableOptions.Keys,
    ];

    public TableOptions Table { get; init; } = new();

    /// <summary>The column for a field; an empty name leaves the field unread.</summary>
    public IReadOnlyDictionary<TripField, string> Columns { get; init; } = new Dictionary<TripField, string>();

    /// <summary>What the log's own status words mean.</summary>
    public IReadOnlyDictionary<string, TripStatus> Statuses { get; init; } = new Dictionary<string, TripStatus>();

    /// <summary>Only the rows that meet these are used. Several values for one column are alternatives.</summary>
    public IReadOnlyList<RowCondition> Where { get; init; } = [];

    /// <summary>The zone in which times without an offset were written, where it is not the local one.</summary>
    public string? LogTimeZone { get; init => field = value is null ? null : ZoneNamed(value); }

    /// <summary>As <see cref="Table"/>; but with no local zone given, the hours stay in the zone that they were written in.</summary>
    public TableOptions TableInLocalTime =>
        Table.TimeZone is null && LogTimeZone is { } zone && !FileClocks.IsUtc(zone) ? Table with { TimeZone = zone } : Table;

    /// <summary>The first day of the month, for a log that has only days of the month.</summary>
    public DateOnly? Month { get; init; }

    /// <summary>How many days a log without dates covers.</summary>
    public int? Days { get; init => field = value is { } days ? Require.Count(days, 1, 3660, "days") : null; }

    /// <summary>Whether amounts whose column names no unit are in cents or the like.</summary>
    public bool? AmountsInMinorUnits { get; init; }

    /// <summary>Whether to fill <see cref="Trip.Customer"/>, for which each customer's id is held in memory.</summary>
    public bool ReadCustomers { get; init; }

    /// <summary>What gives trips their zones from their coordinates, in place of any columns of zones.</summary>
    public IZoneLocator? Locator { get; init; }

    /// <summary>What <see cref="With"/> was given, in order, for messages that spell out a command.</summary>
    public IReadOnlyList<(string Key, string Value)> Given { get; private init; } = [];

    /// <summary>A table of zone ids and names, a GeoJSON file, or <see cref="AutomaticZones"/>.</summary>
    public string? ZonesFile { get; init; }

    /// <summary>The property of a GeoJSON file that holds each zone's id.</summary>
    public string? ZoneId { get; init; }

    public string? ZoneName { get; init; }

    /// <summary>Makes zones from the pickups of a log that has coordinates and no zones, and leaves other logs alone.</summary>
    public bool ZonesWhereNone { get; init; }

    /// <summary>The share of all trips that the log holds. Counts are never scaled by it here.</summary>
    public double SampleRate
    {
        get;
        init
        {
            Require.That(
                value is >= 1e-9 and <= 1,
                "sampleRate",
                $"{Format.Exact(value)} is out of range.",
                "Give a share above 0 and up to 1, such as 0.01 or 1/100.");
            field = value;
        }
    } = 1;

    /// <summary>The unit of a distance column that does not name one, and of the results.</summary>
    public DistanceUnit? DistanceUnit { get; init; }

    /// <summary>The unit of a duration or wait column that does not name one.</summary>
    public TimeSpan? DurationUnit { get; init; }

    /// <summary>A code such as EUR. It names the amounts, and converts nothing.</summary>
    public string? Currency
    {
        get;
        init => field = value is null ? null
            : value.Length == 3 && value.All(char.IsAsciiLetter) ? value.ToUpperInvariant()
            : UnitWords.CurrencyIn(value) ?? throw new BadInputException(
                $"{Format.Quoted(value)} is not a currency.", "Use a three-letter code such as USD.", "currency");
    }

    /// <summary>The first day to use, in place of the one found from the bulk of the rows.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The last day to use, all of it.</summary>
    public DateOnly? To { get; init; }

    /// <summary>
    /// A copy with one option set from text, as a flag, a settings file or a form gives it.
    /// "column" takes FIELD=NAME, "status" WORD=STATUS and "where" COLUMN=VALUE; each adds to those before it.
    /// </summary>
    public TripLogOptions With(string key, string value) => Set(key, value) with { Given = [.. Given, (key, value)] };

    private TripLogOptions Set(string key, string value) => key switch
    {
        "column" when Pair(key, value, "fare=price") is var (name, column) => this with
        {
            Columns = new Dictionary<TripField, string>(Columns) { [FieldNames.Parse(name)] = column },
        },
        "status" when Pair(key, value, "7=completed") is var (word, meaning) => this with
        {
            Statuses = new Dictionary<string, TripStatus>(Statuses)
            {
                [word] = Choice.Of(key, meaning, ("completed", TripStatus.Completed), ("cancelled canceled", TripStatus.Cancelled), ("unserved", TripStatus.Unserved)),
            },
        },
        "where" when Pair(key, value, "city=Berlin") is var (column, wanted) =>
            this with { Where = [.. Where, new RowCondition(column, wanted)] },
        "logTimeZone" => this with { LogTimeZone = value },
        "month" => this with { Month = FirstOfMonth(key, value) },
        "days" => this with { Days = WholeDays(key, value) },
        "moneyUnit" =>
            this with { AmountsInMinorUnits = Choice.Of(key, value, ("whole major units", false), ("cents minor pence", true)) },
        "zones" => this with { ZonesFile = value },
        "zoneId" => this with { ZoneId = value },
        "zoneName" => this with { ZoneName = value },
        "sampleRate" => this with { SampleRate = Share(key, value) },
        "distanceUnit" => this with
        {
            DistanceUnit = UnitWords.DistanceNamed(ColumnNames.Fold(value)) ?? throw new BadInputException(
                $"{Format.Quoted(value)} is not known.", "Use mile, km or m.", key),
        },
        "durationUnit" => this with
        {
            DurationUnit = TimeSpan.FromSeconds(
                UnitWords.SecondsIn(ColumnNames.Fold(value)) ?? throw new BadInputException(
                    $"{Format.Quoted(value)} is not known.", "Use seconds, minutes or hours.", key)),
        },
        "currency" => this with { Currency = value },
        "from" => this with { From = Day(key, value) },
        "to" => this with { To = Day(key, value) },
        _ when TableOptions.Keys.Contains(key) => this with { Table = Table.With(key, value) },
        _ => throw new BadInputException("It is not an option for reading logs.", Spelling.Suggest(key, Keys), key),
    };

    private static (string Name, string Value) Pair(string key, string text, string example) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [not "" and var name, var value]
        ? (name, value)
        : throw new BadInputException($"{Format.Quoted(text)} is not of the form NAME=VALUE.", $"Write it as in {example}.", key);

    private static double Share(string key, string text)
    {
        double Number(string part) => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : throw new BadInputException($"{Format.Quoted(text)} is not a share.", "Write it as 0.01, 1% or 1/100.", key);
        return text.Split('/') is [string part, string whole] ? Number(part) / Number(whole) : text.EndsWith('%') ? Number(text[..^1]) / 100 : Number(text);
    }

    private static int WholeDays(string key, string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int days)
            ? days
            : throw new BadInputException($"{Format.Quoted(text)} is not a whole number.", "Give the number of days, such as 7.", key);

    private static string ZoneNamed(string name)
    {
        try
        {
            return LocalClock.Of(name).Name;
        }
        catch (BadInputException fault)
        {
            throw new BadInputException(fault.Cause, fault.Remedy, "logTimeZone", inner: fault);
        }
    }

    private static DateOnly FirstOfMonth(string key, string text) =>
        DateOnly.TryParseExact(text.Trim() + "-1", "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly day)
            && day.Year is > 1970 and < 2100
            ? day
            : throw new BadInputException($"{Format.Quoted(text)} is not a month from 1971 to 2099.", "Write it as in 2024-05.", key);

    private static DateOnly Day(string key, string text) =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out DateOnly day)
            ? day
            : throw new BadInputException($"{Format.Quoted(text)} is not a date.", "Write it as in 2024-03-31.", key);
}
