using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Names;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>Finds the day for times that are only times of day: a date, a day of the month, a weekday, or none.</summary>
internal static class DayColumns
{
    private const Sense Asking = Sense.Request | Sense.Order | Sense.Purchase;

    /// <exception cref="BadInputException">The file has no dates, and no option stands in for them.</exception>
    public static void Settle(ColumnChoice choice)
    {
        TripLogOptions options = choice.Source.Options;
        DropEarlierPurchase(choice);
        TakeForStart(choice, TripField.Date);
        if (!choice.Has(TripField.Date) && !choice.IsNamed(TripField.RequestTime) && choice[TripField.PickupTime] is { } pickup
            && choice[TripField.RequestTime] is { } request && choice.Contents(pickup).HoldsDates && !choice.Contents(request).HoldsDates)
        {
            // Beside a full pickup time, a bare "time" is some length or hour, and nothing that the log needs.
            choice.Drop(TripField.RequestTime);
        }

        if (choice.Has(TripField.Date) || !choice.Contents(StartOf(choice)).Times.Any(time => time.IsTimeOfDay) || GuessDate(choice))
        {
            return;
        }

        if (AreInTimes(choice))
        {
            if (options.Month is null)
            {
                throw NoDate(choice);
            }

            return;
        }

        if (options.Month is null && TakeCalendarParts(choice))
        {
            return;
        }

        TakeForStart(choice, TripField.Weekday);
        if (options.Month is not null || options.Days is null)
        {
            TakeForStart(choice, TripField.DayOfMonth);
        }

        // "Mon 08:15" is a weekday and a time at once.
        if (choice.IsOpen(TripField.Weekday) && choice.Contents(StartOf(choice)).HoldsWeekdayNames)
        {
            choice.Set(TripField.Weekday, StartOf(choice), Certainty.Sure);
        }

        if (options.Month is not null && choice.Has(TripField.DayOfMonth))
        {
            RequireOneMonth(choice);
        }
        else if (options.Days is null)
        {
            throw NoDate(choice);
        }
        else
        {
            choice.Drop(TripField.DayOfMonth);
        }
    }

    /// <summary>Whether each time is written after its day of the month, as in "09 12:34".</summary>
    public static bool AreInTimes(ColumnChoice choice) =>
        choice.Contents(StartOf(choice)) is var cells && 2 * cells.Times.Count(time => time.DayOfMonth > 0) > cells.Filled;

    // All three or none.
    private static bool TakeCalendarParts(ColumnChoice choice)
    {
        TripField[] parts = [TripField.Year, TripField.Month, TripField.DayOfMonth];
        Array.ForEach(parts, part => TakeForStart(choice, part));
        if (parts.All(choice.Has))
        {
            return true;
        }

        foreach (TripField part in parts.Where(part => part != TripField.DayOfMonth || !choice.IsNamed(part)))
        {
            choice.Drop(part);
        }

        return false;
    }

    private static bool GuessDate(ColumnChoice choice)
    {
        int[] dates =
        [
            .. choice.Unread.Where(place => !choice.Name(place).Has(Sense.Other | Sense.Cancel) && !choice.IsRefused(TripField.Date, place)
                && choice.Contents(place) is { HoldsDates: true, HoldsNumbers: false }),
        ];
        if (choice.IsOpen(TripField.Date) && dates is [int only] && choice.Source.Options is { Month: null, Days: null })
        {
            choice.Set(TripField.Date, only, Certainty.Guessed);
            choice.Warnings.Add($"Column {choice.Quoted(only)} is taken for the trips' date, as no other holds dates. "
                + "If it is not, give --column date= and --days.");
        }

        return choice.Has(TripField.Date);
    }

    private static int StartOf(ColumnChoice choice) => choice[TripField.RequestTime] ?? choice[TripField.PickupTime].GetValueOrDefault();

    // A ticket is bought days before its journey, so the time of its purchase is neither on that day nor a request to be served at once.
    private static void DropEarlierPurchase(ColumnChoice choice)
    {
        if (choice.IsNamed(TripField.RequestTime) || choice[TripField.RequestTime] is not { } request || !choice.Has(TripField.PickupTime)
            || !choice.Contents(request).HoldsTimesOfDay)
        {
            return;
        }

        int[] dates = [.. choice.Free(TripField.Date).Select(candidate => candidate.Place)];
        int own = dates.FirstOrDefault(place => choice.Name(place).Has(Asking), -1);
        int other = choice[TripField.Date] ?? dates.FirstOrDefault(place => !choice.Name(place).Has(Asking), -1);
        if (own >= 0 && other >= 0)
        {
            Moment[] asked = choice.Contents(own).Times;
            if (5 * asked.Zip(choice.Contents(other).Times, (first, second) => first != second).Count(differs => differs) > asked.Length)
            {
                choice.Drop(TripField.RequestTime);
            }
        }
    }

    // The column of the same stage as the first time is best, and then one of no stage.
    private static void TakeForStart(ColumnChoice choice, TripField field)
    {
        (Sense own, Sense other) = choice.Has(TripField.RequestTime) ? (Asking, Sense.Start) : (Sense.Start, Asking);
        int Rank(ColumnCandidate candidate) =>
            (choice.Name(candidate.Place).Has(own) ? 1 : 0) - (choice.Name(candidate.Place).Has(other) ? 1 : 0);
        if (choice.IsOpen(field) && choice.Free(field).Where(candidate => HoldsItsKind(choice, candidate)).MaxBy(Rank) is { } best)
        {
            choice.Take(best);
        }
    }

    // Under "date" may stand a day of the month, which is no fault of the file.
    private static bool HoldsItsKind(ColumnChoice choice, ColumnCandidate candidate) =>
        candidate.Field != TripField.Date || !choice.Contents(candidate.Place).HoldsWholeNumbers(1, 31);

    private static void RequireOneMonth(ColumnChoice choice)
    {
        foreach (int place in choice.Unread.Where(place => choice.Name(place).Has(Sense.Month) && !choice.Name(place).Has(Sense.Day)))
        {
            if (choice.Contents(place).Values.Count > 1)
            {
                throw new BadInputException(
                    $"Column {choice.Quoted(place)} has several months, but --month gives one.",
                    "Choose that month's rows with --where, or export the log with full dates. "
                        + choice.Source.Command.Try(("where", $"{choice.Source.Table.Header[place]}={choice.Contents(place).First}")),
                    file: choice.Source.Table.Path);
            }
        }
    }

    private static BadInputException NoDate(ColumnChoice choice)
    {
        Table table = choice.Source.Table;
        InspectCommandLine command = choice.Source.Command;
        int start = StartOf(choice);
        string remedy = choice.Has(TripField.DayOfMonth) || AreInTimes(choice)
            ? $"Column {choice.Quoted(choice[TripField.DayOfMonth] ?? start)} has the day of the month, so give the month with --month. "
                + command.Try(("month", "YYYY-MM"))
            : "Name the column of dates with --column date=NAME, or say how many days the log covers with --days. "
                + command.Try(("days", "7"));
        return new BadInputException(
            $"{Format.Quoted(choice.Contents(start).First)} has no date.", remedy, $"column {choice.Quoted(start)}", table.Path);
    }
}
