using Tarry.Logs.Trips.Cleaning;
using Tarry.Logs.Trips.Names;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>
/// Finds what tells failed requests from trips. Missing it would count them all as trips, so an unread one is warned of.
/// </summary>
internal static class StatusColumns
{
    private const int MostStatuses = 12;

    public static void Settle(ColumnChoice choice)
    {
        if (choice.Header.City is null && choice[TripField.Status] is { } status
            && !choice.IsNamed(TripField.Status) && !HoldsStatuses(choice, status)
            && choice.Free(TripField.Status).FirstOrDefault(other => HoldsStatuses(choice, other.Place)) is { } better)
        {
            choice.Take(better);
        }

        foreach (TripField standIn in (ReadOnlySpan<TripField>)[TripField.Cancelled, TripField.CancelTime])
        {
            if (!HasAny(choice))
            {
                choice.TakeBest(standIn);
            }
        }

        if (choice.Header.City is null && !HasAny(choice) && !choice.IsNamed(TripField.Status) && !choice.IsNamed(TripField.Cancelled)
            && choice.Unread.FirstOrDefault(place => LooksLikeStatus(choice, place), -1) is >= 0 and int unread)
        {
            choice.Warnings.Add($"Every row counts as a completed trip, but column {choice.Quoted(unread)} looks like a status. "
                + Remedy(choice, unread));
        }
    }

    private static bool HasAny(ColumnChoice choice) =>
        choice.Has(TripField.Status) || choice.Has(TripField.Cancelled) || choice.Has(TripField.CancelTime);

    private static bool HoldsStatuses(ColumnChoice choice, int place) =>
        choice.Contents(place).HoldsStatuses(choice.Source.Options.Statuses);

    private static bool LooksLikeStatus(ColumnChoice choice, int place)
    {
        NameWords name = choice.Name(place);
        ColumnContents cells = choice.Contents(place);
        bool isOfSomethingElse = name.Has(Sense.Paid | Sense.Customer | Sense.Provider | Sense.Vehicle) && !name.Has(Sense.Cancel);
        if (cells.Values.Count is 0 or > MostStatuses || isOfSomethingElse)
        {
            return false;
        }

        bool saysDone = name.HasWord("completed", "complete", "delivered", "finished") && cells.HoldsYesOrNo;
        bool saysCancelled = name.Has(Sense.Cancel) && !name.Has(Sense.Fee | Sense.Amount | Sense.Other);
        bool IsFailure(string word) => StatusWords.Meaning(word, choice.Source.Options.Statuses) is not (null or TripStatus.Completed);
        bool holdsFailures = cells.Values.Count > 1 && 2 * cells.Filled > cells.Rows && cells.Values.Any(IsFailure);
        return name.Has(Sense.Status) || saysDone || saysCancelled || holdsFailures;
    }

    private static string Remedy(ColumnChoice choice, int place)
    {
        ColumnContents cells = choice.Contents(place);
        if (HoldsStatuses(choice, place))
        {
            return choice.Try(TripField.Status, place);
        }

        if (cells.HoldsYesOrNo && choice.Name(place).Has(Sense.Cancel))
        {
            return choice.Try(TripField.Cancelled, place);
        }

        string[] values = [.. cells.Values.Order(StringComparer.Ordinal)];
        return $"Say which of {string.Join(", ", values.Select(Format.Quoted))} are completed, cancelled or unserved. "
            + choice.Source.Command.Try(
            [("column", $"status={choice.Source.Table.Header[place]}"), .. values.Select(value => ("status", $"{value}=STATUS"))]);
    }
}
