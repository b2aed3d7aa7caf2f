namespace Tarry.Logs.Trips.Names;

// Inside the namespace, so that a sense such as Zone is found before the type of that name.
using static Sense;

/// <summary>
/// A field that a name may stand for, with a score of up to 100. A name that is not clear counts only if the column's contents fit.
/// </summary>
internal sealed record NameMatch(TripField Field, int Score, bool IsClear);

/// <summary>
/// Which words make which field. A rule needs a word for each of its senses, and every other known word must be one that it allows:
/// "pickup time" is a time, but "pickup time zone" is nothing.
/// </summary>
internal static class NameRules
{
    /// <summary>From this score, a name without unknown words is clear.</summary>
    public const int Clear = 70;

    /// <summary>Below this score, a time is taken only if the log has no other.</summary>
    public const int LastResort = 40;

    private const int PerUnknownWord = 12;
    private const Sense Subject = Trip | Order | Delivery | Rental;
    private const Sense Clock = Time | Stamp;
    private const Sense OfTime = Clock | Date | Day | Utc | Local | Final;
    private const Sense OfPlace = Zone | Station | Location | District | Region | Endpoint | Id | Name | Trip | Order | Rental;
    private const Sense OfPoint = OfPlace | Position | Request | Final;
    private const Sense OfLength = Subject | Total | Final | Mean;
    private const Sense OfTimeLength = OfLength | Time | TimeUnit | Hour | Duration;
    private const Sense OfMoney = Subject | Amount | Paid | Total | Final | Part | Listed | Mean | MoneyUnit | Local | Currency;
    private const Sense OfFare = OfMoney | Fare | Price | Fee | Customer | Purchase | Vehicle | Distance | Time | Wait;

    private static readonly Rule[] Rules =
    [
        new(TripField.RequestTime, 96, [Request, Clock], OfTime | Subject | Customer),
        new(TripField.RequestTime, 93, [Order, Clock], OfTime | Trip | Customer),
        new(TripField.RequestTime, 90, [Purchase, Clock], OfTime | Subject),
        new(TripField.RequestTime, 84, [Stamp], OfTime | Trip),
        new(TripField.RequestTime, 84, [Date, Time], OfTime | Trip),
        new(TripField.RequestTime, 78, [Time], OfTime),
        new(TripField.RequestTime, 68, [Request], OfTime | Subject),
        new(TripField.RequestTime, 66, [Order, Date], OfTime),
        new(TripField.RequestTime, 65, [Purchase], OfTime | Subject),
        new(TripField.RequestTime, 38, [Date], OfTime | Subject),
        new(TripField.RequestTime, 36, [Clock], OfTime | Subject),
        new(TripField.RequestTime, 34, [Hour], OfTime | Subject | Request | Purchase | Start),
        new(TripField.PickupTime, 97, [Start, Clock], OfTime | Subject | Provider),
        new(TripField.PickupTime, 68, [Start], OfTime | Subject),
        new(TripField.PickupTime, 62, [Rental, Clock | Date], OfTime),
        new(TripField.PickupTime, 55, [Start, Clock], OfTime | Subject | Fee | Fare | Customer | Venue | Vehicle | Location | Station),
        new(TripField.PickupTime, 45, [Start, Clock], OfTime | Subject | Listed | Request),
        new(TripField.DropoffTime, 97, [End, Clock], OfTime | Subject),
        new(TripField.DropoffTime, 86, [Delivery, Clock], OfTime | Order),
        new(TripField.DropoffTime, 68, [End], OfTime | Subject),
        new(TripField.DropoffTime, 62, [End, Clock], OfTime | Subject | Fee | Fare | Customer | Vehicle | Location | Station),
        new(TripField.DropoffTime, 60, [Delivery, Date], OfTime | Order),
        new(TripField.Date, 80, [Date], OfTime | Subject | Request | Purchase | Start),
        new(TripField.Date, 69, [Day], OfTime | Subject | Request | Purchase | Start),
        new(TripField.DayOfMonth, 60, [Day | Date], Month | Subject | Request | Purchase | Start),
        new(TripField.Month, 55, [Month], Subject | Request | Purchase | Start),
        new(TripField.Year, 55, [Year], Subject | Request | Purchase | Start),
        new(TripField.Weekday, 65, [Weekday], Name | Id | Subject | Request | Purchase | Start),
        new(TripField.Weekday, 50, [Day], Name | Subject | Request | Purchase | Start),
        new(TripField.CancelTime, 60, [Cancel, Clock | Date], OfTime | Subject),

        .. PlaceRules(TripField.Zone, Start),
        new(TripField.Zone, 91, [Zone, Id], Trip | Order),
        new(TripField.Zone, 90, [Zone], Name | Trip | Order | Request),
        new(TripField.Zone, 77, [Venue, Zone | District], Id | Name),
        new(TripField.Zone, 73, [Zone | District, Delivery | Customer], Id | Name),
        new(TripField.Zone, 69, [District], Id | Name | Trip | Order),
        new(TripField.Zone, 65, [Station], Id | Name | Rental),
        new(TripField.Zone, 63, [Location], Id | Name | Subject),
        new(TripField.Zone, 61, [Region], Id | Name | Subject),
        new(TripField.Zone, 58, [Venue, Location | Region], Id | Name),
        .. PlaceRules(TripField.Destination, End),
        new(TripField.Destination, 69, [Zone | District, Delivery], Id | Name | Customer),
        new(TripField.Destination, 57, [Location, Delivery], Id | Name | Customer),

        .. PointRules(TripField.PickupLatitude, TripField.DropoffLatitude, Latitude, Y),
        .. PointRules(TripField.PickupLongitude, TripField.DropoffLongitude, Longitude, X),

        new(TripField.Distance, 90, [Distance], OfLength | DistanceUnit),
        new(TripField.Distance, 82, [DistanceUnit], OfLength),
        new(TripField.Distance, 58, [Distance | DistanceUnit, Listed | End | Customer], OfLength | Start | Venue),
        new(TripField.Duration, 92, [Duration], OfTimeLength),
        new(TripField.Duration, 85, [Trip | Rental, Time | TimeUnit], OfTimeLength),
        new(TripField.Duration, 82, [Time, TimeUnit], OfTimeLength),
        new(TripField.Duration, 80, [Delivery | Total, Time | TimeUnit], OfTimeLength),
        new(TripField.Duration, 72, [TimeUnit], OfLength),
        new(TripField.Duration, 55, [Listed, Duration], OfTimeLength),
        new(TripField.Wait, 90, [Wait], OfTimeLength | Start | Customer),

        new(TripField.Fare, 90, [Delivery, Fee | Fare], OfFare),
        new(TripField.Fare, 88, [Fare], OfFare),
        new(TripField.Fare, 82, [Price], OfFare),
        new(TripField.Fare, 76, [Customer, Pay], OfMoney),
        new(TripField.Fare, 74, [Amount], OfFare),
        new(TripField.Fare, 72, [Fee], OfFare),
        new(TripField.Fare, 70, [Total], OfFare & ~(Distance | Time | Wait)),
        new(TripField.Fare, 60, [Paid | MoneyUnit], OfFare & ~(Distance | Time | Wait)),
        new(TripField.Pay, 90, [Provider, Pay], OfMoney),
        new(TripField.Pay, 86, [Pay], OfMoney),
        new(TripField.Pay, 78, [Provider, Fee | Fare | Amount | Paid], OfMoney),
        new(TripField.Currency, 69, [Currency], OfFare | Id | Name | Pay),

        new(TripField.Status, 90, [Status], Subject | Request | Final | Name | End),
        new(TripField.Status, 80, [State, Subject | Request], Final | Name),
        new(TripField.Status, 60, [Status | State], Subject | Request | Final | Name | Id | Cancel | Purchase | End),
        new(TripField.Status, 45, [Cancel], Subject),
        new(TripField.Cancelled, 80, [Cancel], Subject),
        new(TripField.Cancelled, 60, [Cancel], Subject | Vehicle | Status),
        new(TripField.Driver, 92, [Provider, Id], Delivery | Vehicle),
        new(TripField.Driver, 90, [Provider], Delivery | Name),
        new(TripField.Driver, 72, [Vehicle, Id], None),
        new(TripField.Customer, 90, [Customer, Id], None),
        new(TripField.Customer, 69, [Customer], Name),
        new(TripField.Id, 69, [Subject | Request | Purchase, Id], None),
        new(TripField.Id, 62, [Id], None),
        new(TripField.Count, 69, [Trips], Count | Total | Start | End),
        new(TripField.Count, 68, [Count], Subject | Request | Total | Start),
        new(TripField.Count, 64, [Quantity], Count | Total | Subject | Purchase),
    ];

    /// <summary>The best score for each field that the name may stand for, highest first.</summary>
    public static List<NameMatch> Match(NameWords name)
    {
        List<NameMatch> matches = [];
        foreach (Rule rule in Rules)
        {
            if (name.Unknown <= MostUnknownWords(rule.Field) && rule.Fits(name) && !matches.Exists(match => match.Field == rule.Field))
            {
                int score = rule.Score + Leaning(rule.Field, name) - (PerUnknownWord * name.Unknown);
                matches.Add(new NameMatch(rule.Field, score, rule.Score >= Clear && name.Unknown == 0));
            }
        }

        matches.Sort((first, second) => first.Score == second.Score ? first.Field - second.Field : second.Score - first.Score);
        return matches;
    }

    /// <summary>Whether an amount is only one part of a fare, as a base fare, a time charge or a fee for something else is.</summary>
    public static bool IsPartOfFare(NameWords name) => name.Has(Part | Distance | Time | Wait)
        || (name.Has(Fee) && !name.Has(Delivery | Trip | Rental | Total | Final) && (name.Has(Order) || name.Unknown > 0));

    // An id or a count that is wrongly taken changes how many trips there are, and no contents can show that it is wrong.
    private static int MostUnknownWords(TripField field) => field switch
    {
        TripField.Id or TripField.Count or TripField.Driver or TripField.Customer => 0,
        _ => 2,
    };

    private static int Leaning(TripField field, NameWords name)
    {
        int Points(Sense senses, int points) => name.Has(senses) ? points : 0;
        return field switch
        {
            TripField.Fare or TripField.Pay => Points(Final, 6) + Points(Total, 1) + Points(Listed, -12) + (IsPartOfFare(name) ? -30 : 0),
            <= TripField.Date => Points(Local, 2) + Points(Utc, -1) + Points(Final, 1),
            TripField.Distance or TripField.Duration => Points(Total, -1),
            _ => 0,
        };
    }

    private static Rule[] PlaceRules(TripField field, Sense stage) =>
    [
        new(field, 96, [stage, Zone, Id], OfPlace | Delivery),
        new(field, 95, [stage, Zone], OfPlace | Delivery),
        new(field, 93, [stage, Location, Id], OfPlace & ~District),
        new(field, 87, [stage, Station, Name], OfPlace),
        new(field, 82, [stage, Station, Id], OfPlace),
        new(field, 86, [stage, Station], OfPlace),
        new(field, 78, [stage, District], OfPlace),
        new(field, 75, [stage, Region], OfPlace),
        new(field, 80, [stage, Location], OfPlace),
        new(field, 85, [stage, Endpoint], OfPlace),
        new(field, 66, [stage], Id | Name | Trip | Rental),
    ];

    // All of these are below the score of a clear name, since coordinates are always checked by their contents.
    private static Rule[] PointRules(TripField pickup, TripField dropoff, Sense axis, Sense letter) =>
    [
        new(pickup, 69, [Start | Venue, axis | letter], OfPoint | Delivery),
        new(dropoff, 69, [End | Delivery, axis | letter], OfPoint | Customer),
        new(pickup, 62, [axis], OfPoint),
        new(pickup, 55, [Customer, axis], OfPoint),
        new(dropoff, 54, [Customer, axis], OfPoint),
        new(pickup, 50, [letter], OfPoint),
        new(pickup, 48, [Start | Venue], OfPoint),
        new(dropoff, 48, [End | Delivery], OfPoint | Customer),
        new(pickup, 44, [Position | Location | Station], OfPoint),
    ];

    // Of a field's rules, the first that fits a name counts.
    private sealed record Rule(TripField Field, int Score, Sense[] Senses, Sense Allowed)
    {
        public bool Fits(NameWords name)
        {
            Sense allowed = Allowed | Plain;
            foreach (Sense needed in Senses)
            {
                if (!name.Has(needed))
                {
                    return false;
                }

                allowed |= needed;
            }

            return name.Words.All(word => (word.Sense & allowed) != 0);
        }
    }
}
