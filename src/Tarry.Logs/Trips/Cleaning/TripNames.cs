using Tarry.Logs.Tables;
using Tarry.Logs.Tables.Cells;
using Tarry.Logs.Trips.Columns;
using Tarry.Logs.Trips.Window;
using Tarry.Output;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>Turns one file's zones, drivers and status words into the numbers that they have throughout the log.</summary>
internal sealed class TripNames
{
    public const int UnknownStatus = -1, Unfinished = -2;
    private readonly LogFile file;
    private readonly NameRegistry zoneIds;
    private readonly TextMap zones, destinations, drivers, statuses, customers;
    private readonly bool readsCustomers;

    public TripNames(LogFile file, TripLogOptions options, LogNames names)
    {
        this.file = file;
        zoneIds = names.Zones;
        readsCustomers = options.ReadCustomers;
        customers = new TextMap(id => id is null ? Trip.None : names.CustomerOf(id));
        zones = new TextMap(key => ZoneId(key ?? Zone.UnknownKey, TripField.Zone));
        destinations = new TextMap(key => key is null ? Trip.None : ZoneId(key, TripField.Destination));
        drivers = new TextMap(key => key is null ? Trip.None : names.Drivers.IdOf(key));
        statuses = new TextMap(word => word is null
            ? (int)TripStatus.Completed
            : (int?)StatusWords.Meaning(word, options.Statuses) ?? (StatusWords.IsUnfinished(word) ? Unfinished : UnknownStatus));
    }

    public void Fill(TripCells cells, TripBlock rows, bool withZones)
    {
        if (withZones)
        {
            CellColumn? zoneCells = cells[TripField.Zone];
            zones.Fill(zoneCells, rows.Zone.AsSpan(0, rows.Count), zoneCells is null ? zoneIds.IdOf(Zone.AllKey) : Trip.None);
            destinations.Fill(cells[TripField.Destination], rows.Destination.AsSpan(0, rows.Count), Trip.None);
        }

        if (readsCustomers)
        {
            customers.Fill(cells[TripField.Customer], rows.Customer.AsSpan(0, rows.Count), Trip.None);
        }

        drivers.Fill(cells[TripField.Driver], rows.Driver.AsSpan(0, rows.Count), Trip.None);
        statuses.Fill(cells[TripField.Status], rows.Status.AsSpan(0, rows.Count), (int)TripStatus.Completed);
        if (cells[TripField.Cancelled]?.Numbers is { } flags)
        {
            for (int row = 0; row < rows.Count; row++)
            {
                rows.Status[row] = flags[row] switch { 1 => (int)TripStatus.Cancelled, CellColumn.Unreadable => UnknownStatus, _ => rows.Status[row] };
            }
        }

        Moment[]? cancelTimes = cells[TripField.CancelTime]?.Times;
        for (int row = 0; cancelTimes is not null && row < rows.Count; row++)
        {
            rows.Status[row] = TimeWindow.CanHold(cancelTimes[row]) ? (int)TripStatus.Cancelled : rows.Status[row];
        }
    }

    private int ZoneId(string key, TripField field) => zoneIds.IdOf(key) is < Limits.Zones and int id ? id : throw new BadInputException(
        $"There are more than {Format.Number(Limits.Zones)} zones, which is the limit.",
        $"Choose a coarser column with --column {field.Key()}=NAME, or none with --column {field.Key()}=.",
        $"column {Format.Quoted(file.Table.Header[file.Places[field]])}",
        file.Table.Path);
}
