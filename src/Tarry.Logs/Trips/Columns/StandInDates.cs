using System.Globalization;
using Tarry.Logs.Tables;
using Tarry.Logs.Tables.Cells;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>
/// Dates for a file that has none: from the day of the month and a month that is given or in the row, or else dealt
/// out in turn over the days given, each row to a day of its own weekday if it has one.
/// </summary>
internal sealed class StandInDates
{
    // A Monday.
    private static readonly int FirstMadeUpDay = new DateOnly(2001, 1, 1).DayNumber;
    private readonly DateOnly? month;
    private readonly bool hasMonthInRows;
    private readonly int days;
    private readonly int numberOfMonday;
    private readonly int firstWeekday;

    private StandInDates(ColumnChoice choice)
    {
        TripLogOptions options = choice.Source.Options;
        month = choice.Has(TripField.DayOfMonth) || DayColumns.AreInTimes(choice) ? options.Month : null;
        hasMonthInRows = HasCalendarParts(choice);
        days = options.Days ?? 0;
        if (choice[TripField.Weekday] is { } place)
        {
            numberOfMonday = NumberOfMonday(choice.Source.Table.Header[place], choice.Contents(place));
            firstWeekday = days % 7 == 0 ? 0 : Math.Max(0, Weekday(choice.Contents(place).First));
        }
    }

    /// <summary>The days are not the rows' own.</summary>
    public bool AreMadeUp => month is null && !hasMonthInRows;

    /// <summary>
    /// Null where the file has dates. Where days are made up, drivers and ids are left unread: shifts and repeats need true ones.
    /// </summary>
    public static StandInDates? Of(ColumnChoice choice, Sample sample)
    {
        TripField start = choice.Has(TripField.RequestTime) ? TripField.RequestTime : TripField.PickupTime;
        TripLogOptions options = choice.Source.Options;
        if (HasCalendarParts(choice) && !choice.Has(TripField.Date))
        {
            return new StandInDates(choice);
        }

        if (choice.Has(TripField.Date) || !sample.HasTimesOfDay(start) || (options.Month is null && options.Days is null))
        {
            if (options.Month is not null || options.Days is not null)
            {
                choice.Source.Table.Warn("It has dates of its own, so --month and --days do not apply to it.");
            }

            return null;
        }

        var dates = new StandInDates(choice);
        if (dates.month is { } given)
        {
            dates.RequireWeekdaysOf(given, choice);
            choice.Drop(TripField.Weekday);
        }
        else
        {
            dates.Warn(choice);
            choice.Drop(TripField.Driver);
            choice.Drop(TripField.Id);
        }

        return dates;
    }

    /// <summary>The days since Monday; −1 for a text that is no weekday.</summary>
    public int Weekday(string? text)
    {
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
        {
            return number <= 7 ? (number - numberOfMonday + 7) % 7 : -1;
        }

        return WeekdayWords.Named(text ?? "") ?? -1;
    }

    public static Moment OfDay(double year, double month, double day)
    {
        if (double.IsNaN(year + month + day))
        {
            return Moment.Missing;
        }

        bool areWhole = double.IsInteger(year) && double.IsInteger(month) && double.IsInteger(day) && day <= 31;
        long midnight = areWhole ? TimeText.Midnight((int)year, (int)month, (int)day) : -1;
        return midnight < 0 ? Moment.Unreadable : Moment.Date(midnight);
    }

    /// <summary>That day of the month that was given.</summary>
    public Moment OfDayInMonth(double day) => month is { } given ? OfDay(given.Year, given.Month, day) : Moment.Unreadable;

    /// <summary>The day of the row that is the given one in turn, of all rows or of those of its weekday.</summary>
    public Moment InTurn(long turn, int? weekday)
    {
        if (weekday is not { } sinceMonday)
        {
            return Moment.Date((FirstMadeUpDay + (turn % days)) * Moment.Day);
        }

        int first = (sinceMonday - firstWeekday + 7) % 7;
        int weeks = Math.Max(1, (days - first + 6) / 7);
        return Moment.Date((FirstMadeUpDay + firstWeekday + first + (7 * (turn % weeks))) * Moment.Day);
    }

    private static bool HasCalendarParts(ColumnChoice choice) =>
        choice.Has(TripField.Year) && choice.Has(TripField.Month) && choice.Has(TripField.DayOfMonth);

    // ISO counts from Monday as 1 and pandas from Monday as 0, unless the name says otherwise, as in "Weekday (Sun = 1)".
    private static int NumberOfMonday(string name, ColumnContents cells)
    {
        int first = cells.Values.Contains("0") ? 0 : 1;
        return name.Split('(', '[') is [_, .., string remark] && WeekdayWords.Named(remark) == 6 ? first + 1 : first;
    }

    private void RequireWeekdaysOf(DateOnly given, ColumnChoice choice)
    {
        if (choice[TripField.Weekday] is not { } place || choice[TripField.DayOfMonth] is not { } dayPlace)
        {
            return;
        }

        // However weekdays are numbered, those of one month keep a fixed distance from its days.
        ColumnContents weekdays = choice.Contents(place);
        int[] shifts =
        [
            .. weekdays.Texts.Select(Weekday).Zip(choice.Contents(dayPlace).Numbers.Select(OfDayInMonth))
                .Where(pair => pair.First >= 0 && pair.Second.HasDate)
                .Select(pair => (pair.First + 8 - (int)pair.Second.Local.DayOfWeek) % 7),
        ];
        bool numberingIsKnown = weekdays.HoldsWeekdayNames || choice.Source.Table.Header[place].Contains('=', StringComparison.Ordinal);
        int fitting = numberingIsKnown
            ? shifts.Count(shift => shift == 0)
            : shifts.CountBy(shift => shift).Select(group => group.Value).DefaultIfEmpty().Max();
        if (fitting < 0.9 * shifts.Length)
        {
            throw new BadInputException(
                $"Its weekdays are not those of {given.ToString("MMMM yyyy", CultureInfo.InvariantCulture)}.",
                "Give the right month. If the log spans several, give --days in place of --month.",
                $"column {choice.Quoted(place)}",
                choice.Source.Table.Path);
        }
    }

    private void Warn(ColumnChoice choice)
    {
        LogSource source = choice.Source;
        string spread = $"Its rows are spread evenly over {Format.Number(days)} made-up {(days == 1 ? "day" : "days")} from 2001-01-01 on";
        const string Unknown = "how one day differs from the next, how demand bunches, or when drivers work";
        if (choice[TripField.Weekday] is not { } place)
        {
            source.Table.Warn($"It has only times of day. {spread}, so it cannot show how weekends differ, {Unknown}.");
            source.Doubt("it has no dates, so weekdays and weekends are taken to be alike");
            return;
        }

        source.Table.Warn($"It has weekdays but no dates. {spread}, so it cannot show {Unknown}.");
        source.Doubt("it has weekdays but no dates, so all weeks are taken to be alike");
        if (!choice.Contents(place).HoldsWeekdayNames && !source.Table.Header[place].Contains('=', StringComparison.Ordinal))
        {
            source.Table.Warn($"In column {choice.Quoted(place)}, {numberOfMonday} is taken for Monday. If the week begins on Sunday, "
                + $"add (Sun = {numberOfMonday}) to the column's name.");
        }
    }
}
