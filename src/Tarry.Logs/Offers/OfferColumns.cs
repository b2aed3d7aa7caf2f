using Tarry.Input;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips;
using Tarry.Logs.Trips.Columns;
using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>Finds the columns of a log of offers by their names. Each list is folded, with the best name first.</summary>
internal static class OfferColumns
{
    private static readonly Dictionary<OfferField, string[]> Usual = new()
    {
        [OfferField.Price] = List(
            "price offeredprice offerprice quotedprice quoteprice priceoffered pricequoted priceshown bid fare quotedfare offeredfare",
            "deliveryfee fee cost amount preis prix precio preco unitprice pricepoint"),
        [OfferField.Accepted] = List(
            "accepted accept isaccepted wasaccepted offeraccepted chosen ischosen selected booked converted purchased bought taken choice",
            "answer response outcome status angenommen akzeptiert accepte aceptado aceito"),
        [OfferField.Wait] = List(
            "wait waittime waitingtime expectedwait quotedwait estimatedwait waiting eta pickupeta delay traveltime",
            "wartezeit attente espera"),
        [OfferField.Quote] = List("quote quoteid quoteno quotenumber menu menuid choiceset choicesetid choiceid situation"),
        [OfferField.Option] = List("option optionid optionname alternative alt tier product mode"),
        [OfferField.Customer] = List(
            "customer customerid user userid rider riderid client clientid passengerid respondent respondentid person personid kunde"),
        [OfferField.Available] = List("available isavailable availability avail av"),
        [OfferField.Zone] = List("zone pickupzone zoneid zonename pulocationid area region district borough market city gebiet zona"),
        [OfferField.Time] = List(
            "time timestamp datetime quotedat offeredat quotetime offertime requesttime requestedat createdat timeofday hour hourofday",
            "zeit uhrzeit heure hora date"),
        [OfferField.Distance] = List("distance tripdistance dist tripmiles tripkm miles km entfernung distancia"),
        [OfferField.Count] = List("offers offercount count frequency freq angebote ofertas offres"),
        [OfferField.Declined] = [],
        [OfferField.Currency] = List(
            "currency currencycode ccy curr pricecurrency farecurrency paycurrency isocurrency currencyiso wahrung waehrung devise moneda "
                + "moeda valuta"),
        [OfferField.Latitude] = AtPickup("latitude lat"),
        [OfferField.Longitude] = AtPickup("longitude lng lon long"),
    };

    private static readonly string[] Pay = List(
        "pay offeredpay payoffered payoffer driverpay courierpay providerpay workerpay basepay totalpay payout offeredpayout driverpayout",
        "wage offeredwage wageoffer wageoffered hourlywage earnings driverearnings estimatedearnings compensation reward",
        "lohn salaire pago");

    private static readonly string[] Providers = List("provider providerid driver driverid courier courierid worker workerid fahrer");

    // These hold counts only where the numbers bear that out, since "n" or "total" may be anything.
    private static readonly string[] OfferCounts = List(
        "offers offered shown impressions views quotes sessions visitors visits trials asked respondents count n total",
        "angebote ofertas offres");

    private static readonly string[] YesCounts = List(
        "accepted acceptances accepts yes orders bookings booked purchases conversions converted sales sold buyers successes taken",
        "acceptancerate acceptrate conversionrate takerate shareaccepted acceptance conversion angenommen aceptadas acceptees");

    private static readonly string[] NoCounts =
        List("declined declines rejected rejections rejects refused refusals no failures abgelehnt");
    private static readonly string[] CountWords = List("numberof number num no n total count made sent");

    public static bool IsKnown(string column) =>
        Usual.Any(entry => Match(entry.Key, entry.Value, column) is not null) || Match(OfferField.Price, Pay, column) is not null;

    public static bool Names(OfferField field, string column) => Match(field, Usual[field], column) is not null;

    public static OfferField Parse(string name)
    {
        OfferField[] fields = Enum.GetValues<OfferField>();
        OfferField[] named = [.. fields.Where(field => field.Key() == ColumnNames.Fold(name) || Names(field, name))];
        return named.Length > 0 ? named[0] : throw new BadInputException(
            $"{Format.Quoted(name)} is not a field of offers.", Spelling.Suggest(name, [.. fields.Select(field => field.Key())]), "column");
    }

    /// <summary>Offers are to providers where the amount's column is named as pay.</summary>
    public static OfferSide SideOf(Table table, OfferLogOptions options)
    {
        bool Has(OfferField field, string[] names) => table.Header.Any(column => Match(field, names, column) is not null);
        if (options.Columns.TryGetValue(OfferField.Price, out string? named))
        {
            return Match(OfferField.Price, Pay, named) is null ? OfferSide.Customer : OfferSide.Provider;
        }

        // "Pay" beside a price is as likely the answer, or a cost.
        return Has(OfferField.Price, Pay) && !Has(OfferField.Price, Usual[OfferField.Price]) ? OfferSide.Provider : OfferSide.Customer;
    }

    /// <summary>The column that the user named for each of these fields, else the best-named one that is not taken.</summary>
    public static SortedDictionary<OfferField, int> Find(
        Table table, OfferLogOptions options, OfferSide side, IEnumerable<OfferField> fields, IReadOnlyCollection<int> taken)
    {
        var places = new SortedDictionary<OfferField, int>();
        OfferField[] wanted = [.. fields];
        foreach (OfferField field in wanted.Where(field => options.Columns.GetValueOrDefault(field) is { Length: > 0 }))
        {
            places[field] = table.Require(options.Columns[field]);
        }

        foreach (OfferField field in wanted.Where(field => !options.Columns.ContainsKey(field)))
        {
            string[] names = (side, field) switch
            {
                (OfferSide.Provider, OfferField.Price) => [.. Pay, .. Usual[field]],
                (OfferSide.Provider, OfferField.Customer) => Providers,
                _ => Usual[field],
            };
            if (Best(table, column => Match(field, names, column)?.Rank, [.. taken, .. places.Values]) is { } place)
            {
                places[field] = place;
            }
        }

        return places;
    }

    /// <summary>The columns that would hold counts of offers, of acceptances and of refusals, if the file had such.</summary>
    public static Dictionary<OfferField, int> FindCounts(Table table, OfferLogOptions options, IReadOnlyCollection<int> taken)
    {
        Dictionary<OfferField, int> places = [];
        foreach ((OfferField field, string[] names) in new[]
        {
            (OfferField.Accepted, YesCounts), (OfferField.Count, OfferCounts), (OfferField.Declined, NoCounts),
        })
        {
            int? place = options.Columns.GetValueOrDefault(field) switch
            {
                null => Best(table, column => CountRank(names, column), [.. taken, .. places.Values]),
                "" => null,
                string name => table.Require(name),
            };
            if (place is not null)
            {
                places[field] = place.Value;
            }
        }

        return places;
    }

    public static BadInputException Missing(Table table, OfferField field) => new(
        $"No column holds {(field == OfferField.Price ? "the price offered" : "whether an offer was accepted")}; the columns are "
            + $"{table.ListColumns()}.",
        $"A log of offers has a header, and declined offers as well as accepted ones. Name the column with --column {field.Key()}=NAME.",
        file: table.Path);

    /// <summary>The word that ends a column's name and may be its unit: "min" of "waitMin" and of "time to door (min)".</summary>
    public static string UnitOf(OfferField field, string column) => Match(field, Usual[field], column)?.Unit ?? FieldNames.LastWord(column);

    /// <summary>Nothing at all passes too.</summary>
    public static bool IsUnitOf(OfferField field, string word) => word.Length == 0 || field switch
    {
        OfferField.Price => UnitWords.IsMinorUnit(word) || UnitWords.CurrencyNamed(word) is not null,
        OfferField.Wait => UnitWords.SecondsIn(word) is not null,
        OfferField.Accepted => word is "yn" or "yesno" or "01" or "10" or "flag",
        OfferField.Distance => UnitWords.DistanceNamed(word) is not null,
        OfferField.Time => word is "utc" or "local",
        _ => false,
    };

    private static string[] List(params string[] lines) => string.Join(' ', lines).Split(' ');

    private static string[] AtPickup(string axes) =>
        [.. from place in (string[])["pickup", "origin", "start", "from", "request", ""] from axis in List(axes) select place + axis];

    private static int? Best(Table table, Func<string, int?> rankOf, int[] taken)
    {
        string? best = table.Header.Where((name, place) => rankOf(name) is not null && !taken.Contains(place)).MinBy(rankOf);
        return best is null ? null : table.Single(table.PlacesOf(name => ColumnNames.Fold(name) == ColumnNames.Fold(best)));
    }

    // "n_offers", "offers_made" and "offers accepted" all count.
    private static int? CountRank(string[] names, string column)
    {
        string folded = ColumnNames.Fold(column);
        string[] affixes = ["", "offers", "pct", "percent", .. CountWords];
        int rank = Array.FindIndex(names, name => affixes.Any(affix => folded == affix + name || folded == name + affix));
        return rank < 0 ? null : rank;
    }

    private static (int Rank, string Unit)? Match(OfferField field, string[] names, string column)
    {
        string folded = ColumnNames.Fold(column);
        foreach ((int rank, string name) in names.Index().Where(entry => folded.StartsWith(entry.Item, StringComparison.Ordinal)))
        {
            string unit = folded[name.Length..];
            unit = unit is ['i', 'n', _, ..] and not "inr" ? unit[2..] : unit;
            if (IsUnitOf(field, unit))
            {
                return (rank, unit);
            }
        }

        return null;
    }
}
