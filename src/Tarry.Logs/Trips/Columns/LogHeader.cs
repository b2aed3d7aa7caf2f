using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Names;

namespace Tarry.Logs.Trips.Columns;

/// <summary>A column that may hold a field.</summary>
internal sealed record ColumnCandidate(int Place, TripField Field, int Score, bool IsClear);

/// <summary>What a header's names say: the kind of business, and which columns may hold which fields.</summary>
internal sealed class LogHeader
{
    public LogHeader(Table table)
    {
        City = CityLayout.Of(table);
        NameWords[] words = [.. table.Header.Select(NameWords.Of)];
        IsOfDeliveries = City is null && words.Any(SpeaksOfDeliveries);
        IsOfRentals = City is null && !IsOfDeliveries && words.Any(name => name.Has(Sense.Rental) || name.HasWord("kiosk", "dock"));
        Names = Array.ConvertAll(words, name => name.In(IsOfDeliveries));
        List<ColumnCandidate> candidates = [];
        for (int place = 0; place < words.Length; place++)
        {
            foreach (NameMatch match in NameRules.Match(Names[place]).Where(match => !IsRuledOut(match.Field, Names[place])))
            {
                bool isGoods = match.Field == TripField.Fare && IsValueOfGoods(place);
                candidates.Add(new ColumnCandidate(place, match.Field, match.Score - (isGoods ? 20 : 0), match.IsClear));
            }
        }

        Candidates = [.. candidates.OrderByDescending(candidate => candidate.Score)];
    }

    /// <summary>A published layout, whose names need no checking.</summary>
    public CityLayout? City { get; }

    public bool IsOfDeliveries { get; }

    public bool IsOfRentals { get; }

    public IReadOnlyList<NameWords> Names { get; }

    /// <summary>Best first; of equals, the earlier column.</summary>
    public IReadOnlyList<ColumnCandidate> Candidates { get; }

    /// <summary>The fields that some column is named for, at best. Any time or date of a start counts as the request time.</summary>
    public HashSet<TripField> NamedFields =>
    [
        .. Candidates.Where(candidate => Names[candidate.Place].Unknown == 0).DistinctBy(candidate => candidate.Place)
            .Select(candidate => candidate.Field is TripField.PickupTime or TripField.Date ? TripField.RequestTime : candidate.Field),
    ];

    /// <summary>In a log of deliveries, an amount that is not named as the delivery's is likely that of the food or the parcel.</summary>
    public bool IsValueOfGoods(int place) => IsOfDeliveries && !Names[place].Has(Sense.Delivery | Sense.Fee | Sense.Fare | Sense.Trip);

    private static bool SpeaksOfDeliveries(NameWords name) =>
        name.Has(Sense.Delivery)
            || name.HasWord("courier", "delivered", "deliveries", "deliveryperson", "restaurant", "dasher", "repartidor", "entregador")
        || (name.Has(Sense.Venue) && name.Has(Sense.Latitude));

    private bool IsRuledOut(TripField field, NameWords name) => field switch
    {
        // Outside deliveries, a driver's fee may be one that the driver pays.
        TripField.Pay => name.Has(Sense.Fee) && !IsOfDeliveries,

        TripField.Fare => IsOfDeliveries && name.HasWord("subtotal"),

        // These say whether or when, never where.
        TripField.Zone or TripField.Destination => !name.Has(Sense.Zone | Sense.Station | Sense.Location | Sense.District | Sense.Region)
            && name.HasWord(
                "started", "completed", "complete", "completion", "delivered", "finished", "returned", "ended", "arrived", "is"),

        // On its own, a minute is part of a time of day.
        TripField.Duration => name.Words is [{ Text: "minute" or "second" or "min" or "sec" }],

        TripField.Id when name.HasWord("details") => true,

        // A bare "number" or "code" may be anyone's, and a bike's id is no trip's.
        TripField.Id =>
            !name.Has(Sense.Trip | Sense.Order | Sense.Delivery | Sense.Request | Sense.Purchase) && !name.HasWord("rental", "hire")
            && name.Words is not [{ Text: "id" or "uuid" }],
        TripField.Count => name.Has(Sense.Id) && !name.Has(Sense.Trips | Sense.Quantity),
        _ => false,
    };
}
