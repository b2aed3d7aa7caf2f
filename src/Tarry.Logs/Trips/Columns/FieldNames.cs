using Tarry.Input;
using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>A way to read a column's name. A lower rank is a better one; the unit is the word that ends the name, if any.</summary>
internal sealed record NameMatch(TripField Field, int Rank, string Unit);

/// <summary>The names under which logs hold each field, best first, and folded as by <see cref="ColumnNames.Fold"/>.</summary>
internal static class FieldNames
{
    private const int LongestName = 64;
    private static readonly string[] Prefixes = ["", "trip", "ride", "order", "booking", "job", "delivery", "tpep", "lpep", "total", "actual", "local"];
    private static readonly string[] OfDeliveries = ["riderpay", "riderfee", "driverfee", "collectedat", "collectiontime"];

    private static readonly (TripField Field, string Names)[] Lists =
    [
        (TripField.RequestTime,
            "requesttime requestdatetime requesttimestamp requestedat requested request requestts ordertime orderdatetime ordertimestamp "
            + "orderedat ordered orderplacedat orderplaced placedat timeordered bookingtime bookedat booked createdat created createdtime "
            + "creationtime createtime calltime timestamp datetime dateandtime time timeofday when ts zeitpunkt uhrzeit zeit heure hora hour"),
        (TripField.PickupTime,
            "pickuptime pickupdatetime pickuptimestamp pickupat pickedupat pickedup pickupts putime starttimestamp starttime startdatetime "
            + "startedat startat started begintriptime departuretime pickup start collectedat collectiontime"),
        (TripField.DropoffTime,
            "dropofftime dropoffdatetime dropofftimestamp dropoffat droppedoffat dropoffts droptimestamp droptime dropdatetime endtimestamp "
            + "endtime enddatetime endedat endat ended completedat completiontime deliveredat deliveredtime finishedat finishtime stoptime "
            + "deliverytime dropoff end enddate dropoffdate"),
        (TripField.Date, "date requestdate pickupdate startdate createddate day datum fecha data"),
        (TripField.Zone,
            "zone pickupzone pulocationid pickuplocationid pickupzoneid zoneid originzone startzone fromzone pickupcommunityarea pickuparea "
            + "pickuppoint origin originid zonename area areaid startarea pickuplocation startlocation startstationname startstationid "
            + "pickupneighborhood neighborhood neighbourhood pickupdistrict district pickupborough borough pickupcensustract region pickup from "
            + "start location market city gebiet zona"),
        (TripField.Destination,
            "destination dropoffzone dolocationid dropofflocationid dropoffzoneid destinationzone destinationid endzone tozone dropzone "
            + "dropoffcommunityarea dropoffarea dropoffpoint droppoint dest destzone endarea dropofflocation droplocation endlocation "
            + "endstationname endstationid dropoffneighborhood dropoffdistrict dropoffborough dropoffcensustract dropoff to end"),
        (TripField.Distance,
            "distance dist miles mileage km kms kilometres kilometers metres meters distancetravelled distancetraveled entfernung strecke "
            + "distancia"),
        (TripField.Duration,
            "duration triptime ridetime traveltime servicetime seconds secs minutes mins timetaken deliverytime dauer duree duracion"),
        (TripField.Wait, "wait waittime waitingtime waiting pickupwait wartezeit"),
        (TripField.Fare,
            "fare basepassengerfare fareamount fareamt passengerfare customerfare price customerprice pricepaid deliveryfee charge charged "
            + "amountcharged basefare amount amountpaid revenue fee cost total totalamount bookingvalue preis fahrpreis betrag prix precio "
            + "tarifa"),
        (TripField.Pay,
            "pay driverpay courierpay providerpay payout driverpayout courierpayout driverearnings courierearnings earnings wage driverwage "
            + "lohn riderearnings riderpayout courierfee riderpay riderfee driverfee"),
        (TripField.Status, "status requeststatus outcome orderstate tripstate ridestate result statut estado"),
        (TripField.Cancelled, "cancelled canceled iscancelled iscanceled"),
        (TripField.Driver,
            "driver driverid courier courierid provider providerid drivername couriername hacklicense taxiid vehicleid medallion fahrer "
            + "chauffeur conductor"),
    ];

    private static readonly ILookup<string, (TripField Field, int Rank)> Known = Lists
        .SelectMany(list => list.Names.Split(' ').Select((name, rank) => (name, list.Field, rank)))
        .ToLookup(entry => entry.name, entry => (entry.Field, entry.rank));

    public static bool IsKnown(string column) => Match(column).Count > 0;

    /// <summary>Outside deliveries a rider is the customer, a driver's fee may be one that he pays, and what is collected is money.</summary>
    public static bool IsAmbiguous(string column, IEnumerable<string> header) =>
        OfDeliveries.Any(ColumnNames.Fold(column).Contains)
        && !header.Select(ColumnNames.Fold).Any(name => name.Contains("deliver", StringComparison.Ordinal) || name.Contains("courier", StringComparison.Ordinal));

    /// <summary>The field that a user means by "pickup_time", "pickupTime" or "pickup".</summary>
    public static TripField Parse(string name) => Known[ColumnNames.Fold(name)].Select(entry => (TripField?)entry.Field).FirstOrDefault()
        ?? throw new BadInputException(
            $"{Format.Quoted(name)} is not a field.", Spelling.Suggest(name, [.. Lists.Select(list => list.Field.Key())]), "column");

    /// <summary>Every field that the name may stand for: a known name, perhaps after "trip" or the like, and perhaps before a unit.</summary>
    public static List<NameMatch> Match(string column)
    {
        List<NameMatch> matches = [];
        string folded = column.Length > LongestName ? "" : ColumnNames.Fold(column);
        foreach (string prefix in Prefixes.Where(prefix => folded.StartsWith(prefix, StringComparison.Ordinal)))
        {
            // A name known whole is not taken apart: trip_time is a duration, not a time.
            for (int end = folded.Length; end > prefix.Length && (prefix.Length == 0 || matches.Count == 0); end--)
            {
                string stem = folded[prefix.Length..end], unit = folded[end..];
                unit = unit is ['i', 'n', _, ..] and not "inr" ? unit[2..] : unit;
                foreach ((TripField field, int rank) in Known[stem].Where(entry => unit.Length == 0 || IsUnitOf(entry.Field, unit)))
                {
                    // Local time is wanted where a log has both.
                    matches.Add(new NameMatch(field, (4 * rank) + (prefix.Length > 0 ? 2 : 0) + (unit == "utc" ? 1 : 0), unit.Length > 0 ? unit : stem));
                }
            }
        }

        return matches;
    }

    /// <summary>The last word of a name that is not a known one, in case it is a unit: "km" of "leg length (km)".</summary>
    public static string LastWord(string column) =>
        ColumnNames.Fold(column.Split([' ', '_', '(', '[', '-', '.'], StringSplitOptions.RemoveEmptyEntries).LastOrDefault() ?? "");

    public static CellKind Kind(this TripField field) => field switch
    {
        <= TripField.Date => CellKind.Time,
        TripField.Distance or TripField.Fare or TripField.Pay => CellKind.Number,
        TripField.Duration or TripField.Wait => CellKind.Duration,
        TripField.Cancelled => CellKind.YesNo,
        _ => CellKind.Text,
    };

    private static bool IsUnitOf(TripField field, string word) => field switch
    {
        <= TripField.Date => word is "utc" or "local" or "epoch" or "unix" or "ms",
        TripField.Distance => UnitWords.DistanceNamed(word) is not null,
        TripField.Duration or TripField.Wait => UnitWords.SecondsIn(word) is not null,
        TripField.Fare or TripField.Pay => UnitWords.IsCents(word) || UnitWords.CurrencyNamed(word) is not null,
        _ => false,
    };
}
