using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Names;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>
/// Gives each field its column: the one that the user named, else the best by the words of its name, by its contents
/// and by how it fits the other columns. A choice that the first rows contradict is refused, and all are made again.
/// </summary>
internal sealed class ColumnFinder(LogSource source)
{
    private const int FewestRowsInOrder = 10;
    private readonly Table table = source.Table;
    private readonly List<Refusal> refused = [];

    public (ColumnChoice Choice, Sample Sample) Find()
    {
        bool needsDay = false;
        while (true)
        {
            ColumnChoice choice = Assign(needsDay);
            var sample = new Sample(table, choice.Places);
            if (RefuseMisfits(choice, sample) || RefuseTimesOutOfOrder(choice, sample))
            {
                continue;
            }

            TripField start = choice.Has(TripField.RequestTime) ? TripField.RequestTime : TripField.PickupTime;
            if (!needsDay && sample.HasTimesOfDay(start) && !choice.Has(TripField.Date))
            {
                needsDay = true;
                continue;
            }

            choice.Warnings.ForEach(table.Warn);
            foreach (Refusal refusal in refused.Where(entry => !choice.Has(entry.Field) && choice.Unread.Contains(entry.Place)))
            {
                table.Warn($"Column {choice.Quoted(refusal.Place)} is not read as {refusal.Field.Key()}: "
                    + $"{refusal.Why.Cause} Name another with --column {refusal.Field.Key()}=NAME.");
            }

            return (choice, sample);
        }
    }

    // These depend on what the other columns turn out to be.
    private static bool IsChosenLater(TripField field) => field is TripField.Date or TripField.Cancelled or >= TripField.Customer;

    // Exports keep columns that their platform never fills.
    private static void PassOverEmptyColumns(ColumnChoice choice)
    {
        bool IsEmpty(int place) => choice.Contents(place) is var cells && (cells.Filled == 0 || cells.Numbers.All(number => number == 0));
        bool IsClearAndFilled(ColumnCandidate other) => other is { IsClear: true, Score: >= NameRules.Clear } && !IsEmpty(other.Place);
        foreach ((TripField field, int place) in choice.Places)
        {
            if (choice.Header.City is null && !choice.IsNamed(field) && field != TripField.RequestTime && IsEmpty(place)
                && choice.Free(field).FirstOrDefault(IsClearAndFilled) is { } filled)
            {
                choice.Take(filled);
            }
        }
    }

    private ColumnChoice Assign(bool needsDay)
    {
        var choice = new ColumnChoice(source, (field, place) => refused.Exists(entry => entry.Field == field && entry.Place == place));
        foreach (TripField field in Enum.GetValues<TripField>())
        {
            if (source.Named.GetValueOrDefault(field) is { Length: > 0 } name
                && (field != TripField.Customer || source.Options.ReadCustomers))
            {
                choice.Set(field, table.Require(name), Certainty.Named);
            }
        }

        foreach (ColumnCandidate candidate in source.Header.Candidates)
        {
            if (candidate.Score >= NameRules.LastResort && !IsChosenLater(candidate.Field)
                && choice.IsOpen(candidate.Field) && choice.CanTake(candidate))
            {
                choice.Take(candidate);
            }
        }

        PassOverEmptyColumns(choice);
        if (!TimeColumns.FindStart(choice))
        {
            throw NoTime(choice);
        }

        if (needsDay || choice.IsNamed(TripField.Date))
        {
            DayColumns.Settle(choice);
        }

        if (source.Options.ReadCustomers)
        {
            choice.TakeBest(TripField.Customer);
        }

        PlaceColumns.Settle(choice);
        FareColumns.Settle(choice);
        StatusColumns.Settle(choice);
        CountColumns.Settle(choice);
        return choice;
    }

    private bool RefuseMisfits(ColumnChoice choice, Sample sample)
    {
        int before = refused.Count;
        foreach (TripField field in choice.Places.Keys)
        {
            if (sample.Misfit(field) is var (line, cause))
            {
                Refuse(choice, field, line, cause);
            }
        }

        return refused.Count > before;
    }

    // An end follows a start. A single row may be wrong, but where most are, the column holds something else.
    private bool RefuseTimesOutOfOrder(ColumnChoice choice, Sample sample)
    {
        TripField start = choice.Has(TripField.PickupTime) ? TripField.PickupTime : TripField.RequestTime;
        foreach ((TripField earlier, TripField later, TripField doubted) in (ReadOnlySpan<(TripField, TripField, TripField)>)
            [(TripField.RequestTime, TripField.PickupTime, TripField.RequestTime), (start, TripField.DropoffTime, TripField.DropoffTime)])
        {
            if (choice[earlier] is not { } first || choice[later] is not { } second || choice.IsNamed(doubted)
                || FileClocks.AreOnDifferentClocks(source, first, second))
            {
                continue;
            }

            List<double> gaps = sample.Gaps(earlier, later);
            if (gaps.Count >= FewestRowsInOrder && gaps.Count(gap => gap < 0) > 0.8 * gaps.Count)
            {
                string cause = $"In most rows, {choice.Quoted(second)} is before {choice.Quoted(first)}, "
                    + "as if they were exchanged or on different clocks.";
                Refuse(choice, doubted, sample[doubted][0].Line, cause);
                return true;
            }
        }

        return false;
    }

    private void Refuse(ColumnChoice choice, TripField field, long line, string cause)
    {
        int place = choice[field].GetValueOrDefault();
        var why = new BadInputException(
            cause, $"Mend the column, or name another with --column {field.Key()}=NAME.", table.Place(line, place), table.Path);

        // A choice that came back after it was refused has no alternative.
        bool isFinal = choice.CertaintyOf(field) == Certainty.Named || choice.IsRefused(field, place);
        refused.Add(isFinal ? throw why : new Refusal(field, place, why));
    }

    private BadInputException NoTime(ColumnChoice choice)
    {
        if (refused.Find(entry => entry.Field <= TripField.PickupTime) is { } refusal)
        {
            return refusal.Why;
        }

        int[] withTimes =
            [.. Enumerable.Range(0, table.Header.Count).Where(place => choice.Contents(place) is { HoldsWrittenTimes: true })];
        string cause = $"No column holds the time of a trip; the columns are {table.ListColumns()}.";
        string remedy = "Name the column of request or pickup times, as in --column requestTime=NAME.";
        if (withTimes.Length > 0 && withTimes.All(place => choice.Contents(place) is { HoldsDates: true, HoldsDatesWithTimes: false }))
        {
            cause =
                $"Column {choice.Quoted(withTimes[0])} has no time of day, as in {Format.Quoted(choice.Contents(withTimes[0]).First)}.";
        }
        else if (withTimes.Length > 0)
        {
            remedy += " " + choice.Try(TripField.RequestTime, withTimes[0]);
        }

        return new BadInputException(
            cause, source.Header.Candidates.Count == 0 ? $"Check that the file has a header. {remedy}" : remedy, file: table.Path);
    }

    private sealed record Refusal(TripField Field, int Place, BadInputException Why);
}
