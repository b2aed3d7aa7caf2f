using Tarry.Logs.Trips;
using Tarry.Logs.Trips.Columns;
using Tarry.Logs.Trips.Names;

namespace Tarry.Logs.Tests.Trips.Columns;

public sealed class FieldNamesTests
{
    // Version 0.1.0 took each of these after --column, so scripts may use them.
    [Theory]
    [InlineData(
        "requestTime",
        "requesttime requestdatetime requesttimestamp requestedat requested request requestts ordertime orderdatetime "
            + "ordertimestamp orderedat ordered orderplacedat orderplaced placedat timeordered bookingtime bookedat booked createdat "
            + "created createdtime creationtime createtime calltime timestamp datetime dateandtime time timeofday when ts zeitpunkt "
            + "uhrzeit zeit heure hora hour")]
    [InlineData(
        "pickupTime",
        "pickuptime pickupdatetime pickuptimestamp pickupat pickedupat pickedup pickupts putime starttimestamp starttime "
            + "startdatetime startedat startat started begintriptime departuretime pickup start collectedat collectiontime")]
    [InlineData(
        "dropoffTime",
        "dropofftime dropoffdatetime dropofftimestamp dropoffat droppedoffat dropoffts droptimestamp droptime dropdatetime "
            + "endtimestamp endtime enddatetime endedat endat ended completedat completiontime deliveredat deliveredtime finishedat "
            + "finishtime stoptime deliverytime dropoff end enddate dropoffdate")]
    [InlineData(
        "date",
        "date requestdate pickupdate startdate createddate day datum fecha data")]
    [InlineData(
        "zone",
        "zone pickupzone pulocationid pickuplocationid pickupzoneid zoneid originzone startzone fromzone pickupcommunityarea "
            + "pickuparea pickuppoint origin originid zonename area areaid startarea pickuplocation startlocation startstationname "
            + "startstationid pickupneighborhood neighborhood neighbourhood pickupdistrict district pickupborough borough "
            + "pickupcensustract region from location market city gebiet zona")]
    [InlineData(
        "destination",
        "destination dropoffzone dolocationid dropofflocationid dropoffzoneid destinationzone destinationid endzone tozone "
            + "dropzone dropoffcommunityarea dropoffarea dropoffpoint droppoint dest destzone endarea dropofflocation droplocation "
            + "endlocation endstationname endstationid dropoffneighborhood dropoffdistrict dropoffborough dropoffcensustract to")]
    [InlineData(
        "distance",
        "distance dist miles mileage km kms kilometres kilometers metres meters distancetravelled distancetraveled entfernung "
            + "strecke distancia")]
    [InlineData(
        "duration",
        "duration triptime ridetime traveltime servicetime seconds secs minutes mins timetaken dauer duree duracion")]
    [InlineData(
        "wait",
        "wait waittime waitingtime waiting pickupwait wartezeit")]
    [InlineData(
        "fare",
        "fare basepassengerfare fareamount fareamt passengerfare customerfare price customerprice pricepaid deliveryfee charge "
            + "charged amountcharged basefare amount amountpaid revenue fee cost total totalamount bookingvalue preis fahrpreis betrag "
            + "prix precio tarifa")]
    [InlineData(
        "pay",
        "pay driverpay courierpay providerpay payout driverpayout courierpayout driverearnings courierearnings earnings wage "
            + "driverwage lohn riderearnings riderpayout courierfee riderpay riderfee driverfee")]
    [InlineData(
        "status",
        "status requeststatus outcome orderstate tripstate ridestate result statut estado")]
    [InlineData(
        "cancelled",
        "cancelled canceled iscancelled iscanceled")]
    [InlineData(
        "driver",
        "driver driverid courier courierid provider providerid drivername couriername hacklicense taxiid vehicleid medallion "
            + "fahrer chauffeur conductor")]
    public void Parse_NameWithoutSpaces_IsTakenApartAndKeepsItsField(string field, string names) =>
        Assert.DoesNotContain(names.Split(' '), name =>
            Record.Exception(() => FieldNames.Parse(name)) is not null || FieldNames.Parse(name).Key() != field);

    [Theory]
    [InlineData("Begin Trip Local Timestamp", "pickupTime")]
    [InlineData("fecha_hora_fin", "dropoffTime")]
    [InlineData("Abholzeit", "pickupTime")]
    [InlineData("Ankunftszeitpunkt", "dropoffTime")]
    [InlineData("Heure de départ", "pickupTime")]
    [InlineData("valor_corrida", "fare")]
    [InlineData("Время подачи", "pickupTime")]
    [InlineData("上车经度", "pickupLongitude")]
    [InlineData("PUlocationID", "zone")]
    [InlineData("pickup.location.lat", "pickupLatitude")]
    [InlineData("Brand Distance (mi)", "distance")]
    [InlineData("pickup_time_zone", null)]
    [InlineData("price_per_km", null)]
    [InlineData("tip_amount", null)]
    [InlineData("payment_status", null)]
    [InlineData("driver_rating", null)]
    [InlineData("estimated_arrival_time", null)]
    [InlineData("passenger_count", null)]
    public void Match_Name_IsJudgedByAllItsWords(string name, string? field) =>
        Assert.Equal(field, NameRules.Match(NameWords.Of(name).In(deliveries: false)).FirstOrDefault()?.Field.Key());
}
