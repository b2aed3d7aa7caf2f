using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Columns;
using Tarry.Output;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>Words a row's fault, for the reasons that point to a file being misread rather than to a bad trip.</summary>
internal static class DropExample
{
    public static BadInputException? Of(LogFile file, TripField[] fields, TableBatch batch, int row, DropReason reason)
    {
        BadInputException Fault(string cause, string remedy, int? place = null) =>
            new(cause, remedy, file.Table.Place(batch.Line(row), place is { } at ? file.Places[fields[at]] : null), file.Table.Path);
        int? Unreadable(bool isTime) => Enumerable.Range(0, fields.Length)
            .Where(place => fields[place] < TripField.PickupLatitude && (fields[place].Kind() == CellKind.Time) == isTime)
            .Where(place => batch.IsUnreadable(place, row))
            .Select(place => (int?)place)
            .FirstOrDefault();
        string Written(int? place) => place is { } at && batch.Written(at, row) is not "" and var text ? Format.Quoted(text) : "The value";

        int count = Array.IndexOf(fields, TripField.Count);
        return reason switch
        {
            DropReason.CutOff => Fault("The file ends in the middle of this row.", "If rows are missing, copy or export it again."),
            DropReason.ExtraCells => Fault(
                "It has more cells than the header.", "Put quotes around cells that hold the delimiter, such as numbers with a decimal comma."),
            DropReason.MissingCells => Fault("It has fewer cells than the header.", "Give it a cell for each column, if only an empty one."),
            DropReason.UnreadableTime when Unreadable(true) is null && file.Dates is { } dates => Fault(
                dates.AreMadeUp ? "Its weekday is not known." : "Its day is not one of that month.", "Mend the cell, or check --month."),
            DropReason.UnreadableNumber when Unreadable(false) is null && count >= 0 => Fault(
                $"{Written(count)} is not a whole number of trips up to {Format.Number(Limits.TripsInRow)}.",
                "Mend the cell, or ignore the column with --column count=.",
                count),
            DropReason.UnreadableTime => Fault(
                $"{Written(Unreadable(true))} is not a date and time.", "Write times as in 2024-03-31 08:15:00.", Unreadable(true)),
            DropReason.UnreadableNumber => Fault($"{Written(Unreadable(false))} is not a number.", "Mend the cell, or leave it empty.", Unreadable(false)),
            DropReason.UnknownStatus when Array.IndexOf(fields, TripField.Status) is >= 0 and int place => Fault(
                $"{Format.Quoted(batch.Text(place, row) ?? "")} is not a known status.",
                "Say what it means with --status WORD=completed, cancelled or unserved, or ignore the column with --column status=.",
                place),
            _ => null,
        };
    }
}
