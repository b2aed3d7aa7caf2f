using System.Runtime.CompilerServices;
using System.Text;
using Tarry.Logs.Tables;
using Tarry.Logs.Tables.Cells;
using Tarry.Logs.Trips.Cleaning;

namespace Tarry.Logs.Trips.Columns;

/// <summary>
/// A column's first cells, read without deciding its decimal mark or its order of day and month, so that looking at it refuses no file.
/// </summary>
internal sealed class ColumnContents(IReadOnlyList<byte[]> cells)
{
    // A few stray cells do not change what a column holds.
    private const double Most = 0.8;
    private readonly byte[][] filled = [.. cells.Where(cell => !CellWords.IsNothing(cell))];
    private readonly Dictionary<string, bool> answers = new(StringComparer.Ordinal);

    public int Rows => cells.Count;

    public int Filled => filled.Length;

    /// <summary>The different texts, evened out as zones are.</summary>
    public HashSet<string> Values =>
        field ??= [.. filled.Select(cell => Letters.Loose(TextPool.WithoutZeroFraction(Encodings.Decode(cell))))];

    public IEnumerable<string> Texts => cells.Select(cell => TextPool.WithoutZeroFraction(Encodings.Decode(cell)));

    /// <summary>For each row; NaN where it has no number.</summary>
    public double[] Numbers =>
        field ??= [.. cells.Select(cell => NumberText.Read(cell, out double number) >= NumberShape.Whole ? number : double.NaN)];

    /// <summary>For each row, in the order of day and month that reads more of them.</summary>
    public Moment[] Times => field ??= ReadTimes();

    public bool HoldsNumbers =>
        Mostly(cell => NumberText.Read(cell.AsSpan().TrimStart("<>~= "u8), out _) >= NumberShape.Whole || CellWords.IsFree(cell));

    public bool HoldsYesOrNo => Mostly(cell => CellWords.YesNo(cell) is 0 or 1);

    public bool HoldsDurations =>
        Mostly(cell => NumberText.Read(cell, out _) >= NumberShape.Whole || DurationText.TryRead(cell, 1, out _));

    public bool HoldsDatesWithTimes =>
        MostTimes(time => time.HasDate) && Times.Any(time => time.HasDate && time.Milliseconds % Moment.Day != 0);

    public bool HoldsDates => MostTimes(time => time.HasDate);

    /// <summary>Clock times as people write them, which small numbers only may be.</summary>
    public bool HoldsTimesOfDay => MostTimes(time => time.IsTimeOfDay) && !HoldsNumbers;

    /// <summary>Times that could be nothing else, as a large number could.</summary>
    public bool HoldsWrittenTimes => (HoldsDates || HoldsTimesOfDay) && !HoldsNumbers;

    public bool HoldsPoints => Mostly(cell => DegreeText.TryReadPoint(cell, out _, out _));

    public bool HoldsWeekdayNames => Mostly(cell => WeekdayWords.Named(Encodings.Decode(cell)) is not null);

    public bool HoldsCurrencies => Mostly(cell => MoneyUnits.CurrencyOf(Encodings.Decode(cell)) is not null);

    public bool HoldsDegrees => !HoldsPoints && Mostly(cell => double.IsFinite(DegreeText.Read(cell, isLatitude: true)));

    /// <summary>The first cell that is not empty.</summary>
    public string First => filled is [var first, ..] ? Encodings.Decode(first) : "";

    public bool HoldsWholeNumbers(double least, double most) =>
        Filled > 0 && Numbers.Count(number => double.IsInteger(number) && number >= least && number <= most) >= Most * Filled;

    public bool HoldsStatuses(IReadOnlyDictionary<string, TripStatus> given)
    {
        Dictionary<string, bool> known = new(StringComparer.Ordinal);
        bool IsKnown(string word) => known.TryGetValue(word, out bool verdict)
            ? verdict
            : known[word] = StatusWords.Meaning(word, given) is not null || StatusWords.IsUnfinished(word);
        return Values.Count <= 30 && Mostly(cell => IsKnown(Encoding.UTF8.GetString(cell)));
    }

    /// <summary>The share of the smaller column's values that the other has too.</summary>
    public double Overlap(ColumnContents other) =>
        (double)Values.Count(other.Values.Contains) / Math.Max(1, Math.Min(Values.Count, other.Values.Count));

    // All files of a folder ask the same questions, so each is answered once.
    private bool Mostly(Func<byte[], bool> fits, [CallerMemberName] string question = "")
    {
        if (!answers.TryGetValue(question, out bool answer))
        {
            int allowed = (int)((1 - Most) * filled.Length);
            answers[question] = answer = filled.Length > 0 && !filled.Where(cell => !fits(cell)).Skip(allowed).Any();
        }

        return answer;
    }

    private bool MostTimes(Func<Moment, bool> fits) => filled.Length > 0 && Times.Count(fits) >= Most * filled.Length;

    private Moment[] ReadTimes()
    {
        TimeReading[] readings = [.. cells.Select(cell => TimeText.Read(cell))];
        bool dayFirst = readings.Count(reading => reading.DayFirst.HasDate) >= readings.Count(reading => reading.MonthFirst.HasDate);
        return Array.ConvertAll(readings, reading => dayFirst ? reading.DayFirst : reading.MonthFirst);
    }
}
