using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Names;

namespace Tarry.Logs.Trips.Columns;

/// <summary>Finds the columns that show a row not to be one trip: an id that may repeat, and a count.</summary>
internal static class CountColumns
{
    private const int FewestRows = 20;

    public static void Settle(ColumnChoice choice)
    {
        // A city publishes each trip once, and its logs are too large to search for repeats in vain.
        if (choice.Header.City is not null)
        {
            return;
        }

        // Where seats are sold, the id of a ride is shared by all its customers.
        bool sellsSeats = choice.Source.Table.Header.Select(ColumnNames.Fold).Any(name => name.Contains("seat", StringComparison.Ordinal)
            || name.Contains("ticket", StringComparison.Ordinal));
        bool IsOfVehicleRun(int place) => sellsSeats && choice.Name(place).Has(Sense.Trip) && !choice.Name(place).HasWord("ticket");
        if (choice.IsOpen(TripField.Id) && choice.Free(TripField.Id).FirstOrDefault(id => !IsOfVehicleRun(id.Place)) is { } found)
        {
            choice.Take(found);
        }

        if (choice.IsOpen(TripField.Count)
            && choice.Free(TripField.Count).FirstOrDefault(count => CountsTrips(choice, count.Place)) is { } best)
        {
            choice.Take(best);
        }

        if (choice.IsOpen(TripField.Count)
            && choice.Unread.FirstOrDefault(place => MayCountTrips(choice, place), -1) is >= 0 and int unread)
        {
            choice.Warnings.Add($"Each row counts as one trip, but the times are those of totals, "
                + $"and column {choice.Quoted(unread)} may count them. "
                + choice.Try(TripField.Count, unread));
        }

        // The end of a period of totals is no drop-off.
        if (choice.Has(TripField.Count) && !choice.IsNamed(TripField.DropoffTime) && HasOnePeriod(choice) && HasCoarseTimes(choice))
        {
            choice.Drop(TripField.DropoffTime);
        }
    }

    // Several tickets are several trips, but several pizzas are one delivery; and beside an exact time, "rides" are someone's past ones.
    private static bool CountsTrips(ColumnChoice choice, int place)
    {
        bool idsRepeat = choice[TripField.Id] is { } id && choice.Contents(id).Values.Count < 0.98 * choice.Contents(id).Filled;
        if (choice.Name(place).Has(Sense.Quantity))
        {
            bool listsGoods = choice.Header.Names.Any(name => name.HasWord("item", "items", "product", "food", "menu"));
            return choice.Name(place).HasWord("tickets") || !(choice.Header.IsOfDeliveries || listsGoods || idsRepeat);
        }

        return HasCoarseTimes(choice) && HasOnePeriod(choice);
    }

    private static bool MayCountTrips(ColumnChoice choice, int place) =>
        choice.Name(place).Has(Sense.Trips | Sense.Count) && !choice.Name(place).Has(Sense.Id) && !choice.Has(TripField.Id)
        && choice.Contents(place) is { Filled: >= FewestRows } cells && cells.HoldsWholeNumbers(0, Limits.TripsInRow)
        && HasCoarseTimes(choice) && HasOnePeriod(choice);

    private static Moment[] Starts(ColumnChoice choice) =>
        choice.Contents(choice[TripField.PickupTime] ?? choice[TripField.RequestTime].GetValueOrDefault()).Times;

    private static bool HasCoarseTimes(ColumnChoice choice) =>
        Starts(choice).All(time => time.Milliseconds % RowGrain.ShortestPeriod == 0);

    private static bool HasOnePeriod(ColumnChoice choice) => choice[TripField.DropoffTime] is not { } end || Starts(choice)
        .Zip(choice.Contents(end).Times, (first, last) => (last.Milliseconds - first.Milliseconds + Moment.Day) % Moment.Day)
        .Distinct().Count() == 1;
}
