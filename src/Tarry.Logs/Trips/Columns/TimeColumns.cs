using System.Text;
using Tarry.Logs.Tables;
using Tarry.Logs.Tables.Cells;
using Tarry.Logs.Trips.Names;

namespace Tarry.Logs.Trips.Columns;

/// <summary>Finds when trips start in a file whose names do not say it plainly.</summary>
internal static class TimeColumns
{
    private const double LongestGuessedTripSeconds = 6 * 3600;

    /// <summary>False if no column can be it.</summary>
    public static bool FindStart(ColumnChoice choice)
    {
        if (HasStart(choice))
        {
            if (choice.Header.City is null)
            {
                GuessEnd(choice);
            }

            return true;
        }

        // A column called "date" often holds the time as well.
        if (choice[TripField.Date] is { } date && choice.Contents(date).HoldsDatesWithTimes)
        {
            choice.Drop(TripField.Date);
            choice.Set(TripField.RequestTime, date, Certainty.Named);
            return true;
        }

        if (choice.IsNamed(TripField.RequestTime))
        {
            return false;
        }

        choice.TakeBest(TripField.RequestTime);
        TakeFromOtherField(choice, TripField.Duration);
        TakeFromOtherField(choice, TripField.DropoffTime);
        if (!HasStart(choice) && !LacksHeader(choice))
        {
            GuessByContents(choice);
        }

        return HasStart(choice);
    }

    private static bool HasStart(ColumnChoice choice) => choice.Has(TripField.RequestTime) || choice.Has(TripField.PickupTime);

    // The first row of a file without a header must not be lost as one.
    private static bool LacksHeader(ColumnChoice choice) =>
        choice.Source.Table.Header
            .Any(name => TimeText.Read(Encoding.UTF8.GetBytes(name)) is { DayFirst.HasDate: true } or { MonthFirst.HasDate: true });

    // "Trip time" is a length, and "delivery time" an end, unless the log has no other time.
    private static void TakeFromOtherField(ColumnChoice choice, TripField other)
    {
        if (HasStart(choice) || choice.IsNamed(other) || choice[other] is not { } place || choice.IsRefused(TripField.RequestTime, place))
        {
            return;
        }

        bool mayBeStart = choice.Header.Candidates.Any(candidate => candidate.Place == place && candidate.Field == TripField.RequestTime);
        if (mayBeStart && choice.Contents(place) is { HoldsDatesWithTimes: true } or { HoldsTimesOfDay: true })
        {
            choice.Drop(other);
            choice.Set(TripField.RequestTime, place, Certainty.Likely);
        }
    }

    private static int[] UnexplainedTimes(ColumnChoice choice, TripField field) =>
    [
        .. choice.Unread.Where(place => !choice.Name(place).Has(Sense.Other | Sense.End | Sense.Cancel) && !choice.IsRefused(field, place)
            && choice.Contents(place) is { HoldsDatesWithTimes: true, HoldsNumbers: false } cells && 2 * cells.Filled > cells.Rows),
    ];

    // Where two times have names that say no more than "time", the later is the end.
    private static void GuessEnd(ColumnChoice choice)
    {
        const Sense Stages = Sense.Request | Sense.Order | Sense.Purchase | Sense.Start | Sense.Listed | Sense.Provider | Sense.Paid;
        bool IsUnexplained(int place) => choice.Name(place).Unknown > 0 && !choice.Name(place).Has(Stages);
        if (choice[TripField.RequestTime] is not { } start || !IsUnexplained(start) || choice.IsNamed(TripField.RequestTime)
            || choice.Has(TripField.PickupTime) || !choice.IsOpen(TripField.DropoffTime)
            || choice.Contents(start) is not { HoldsDatesWithTimes: true, HoldsNumbers: false }
            || !UnexplainedTimes(choice, TripField.DropoffTime).Any(IsUnexplained))
        {
            return;
        }

        choice.Drop(TripField.RequestTime);
        GuessByContents(choice);
        choice.TakeBest(TripField.RequestTime);
    }

    // Of the columns with dates and times, the earliest is the start, and the latest the end if it follows within hours.
    private static void GuessByContents(ColumnChoice choice)
    {
        int[] places = UnexplainedTimes(choice, TripField.RequestTime);
        if (places.Length == 0)
        {
            return;
        }

        double SecondsAfter(int place, int other) => MedianGap(choice.Contents(other).Times, choice.Contents(place).Times);
        int[] inOrder = [.. places.OrderBy(place => SecondsAfter(place, places[0]))];
        (int start, int end) = (inOrder[0], inOrder[^1]);
        choice.Set(TripField.RequestTime, start, Certainty.Guessed);
        string guess = $"No name tells when trips start, so column {choice.Quoted(start)} is taken for it";
        if (choice.IsOpen(TripField.DropoffTime) && !choice.IsRefused(TripField.DropoffTime, end)
            && SecondsAfter(end, start) is > 0 and < LongestGuessedTripSeconds)
        {
            choice.Set(TripField.DropoffTime, end, Certainty.Guessed);
            guess += $", and {choice.Quoted(end)} for their end";
        }

        choice.Warnings.Add($"{guess}, by the contents alone. If that is wrong, name another with --column requestTime=NAME.");
    }

    private static double MedianGap(Moment[] from, Moment[] to)
    {
        double[] gaps =
        [
            .. from.Zip(to).Where(row => row.First.HasDate && row.Second.HasDate)
                .Select(row => (row.Second.Milliseconds - row.First.Milliseconds) / 1000.0).Order(),
        ];
        return gaps.Length == 0 ? double.NaN : gaps[gaps.Length / 2];
    }
}
