using Tarry.Input;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips;
using Tarry.Logs.Trips.Columns;
using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>Finds the columns of a log of offers by their names.</summary>
internal static class OfferColumns
{
    // In the order of OfferField; best first, and folded.
    private static readonly string[][] Names = Array.ConvertAll<string, string[]>(
        [
            "price offeredprice offerprice quotedprice quoteprice priceoffered pricequoted priceshown bid fare quotedfare offeredfare deliveryfee fee cost amount preis prix precio",
            "accepted accept isaccepted wasaccepted offeraccepted chosen ischosen selected booked converted purchased bought taken choice answer response outcome status "
                + "angenommen akzeptiert accepte aceptado",
            "wait waittime waitingtime expectedwait quotedwait estimatedwait waiting eta pickupeta delay traveltime wartezeit attente espera",
            "quote quoteid quoteno quotenumber menu menuid choiceset choicesetid choiceid situation",
            "option optionid optionname alternative alt tier product mode",
            "customer customerid user userid rider riderid client clientid passengerid respondent respondentid person personid kunde",
            "available isavailable availability avail av",
            "zone pickupzone zoneid zonename pulocationid area region district borough market city gebiet zona",
            "time timestamp datetime quotedat offeredat quotetime offertime requesttime requestedat createdat timeofday hour hourofday zeit uhrzeit heure hora date",
            "distance tripdistance dist tripmiles tripkm miles km entfernung distancia",
        ],
        names => names.Split(' '));

    public static bool IsKnown(string column) => Enum.GetValues<OfferField>().Any(field => Rank(field, column) is not null);

    public static OfferField Parse(string name) =>
        Enum.GetValues<OfferField>().Where(field => Rank(field, name) is not null).Cast<OfferField?>().FirstOrDefault()
        ?? throw new BadInputException(
            $"{Format.Quoted(name)} is not a field of offers.", Spelling.Suggest(name, [.. Enum.GetValues<OfferField>().Select(field => field.Key())]), "column");

    /// <summary>The column that the user named for each field, else the best-named one that is still free.</summary>
    public static SortedDictionary<OfferField, int> Find(Table table, OfferLogOptions options, IReadOnlyList<int> extras)
    {
        var places = new SortedDictionary<OfferField, int>(
            options.Columns.Where(entry => entry.Value.Length > 0).OrderBy(entry => entry.Key).ToDictionary(entry => entry.Key, entry => table.Require(entry.Value)));
        foreach (OfferField field in Enum.GetValues<OfferField>().Where(field => !options.Columns.ContainsKey(field)))
        {
            IEnumerable<string> fitting = table.Header
                .Where((name, place) => Rank(field, name) is not null && !places.ContainsValue(place) && !extras.Contains(place))
                .OrderBy(name => Rank(field, name));
            if (fitting.FirstOrDefault() is { } best)
            {
                places[field] = table.Single(table.PlacesOf(name => ColumnNames.Fold(name) == ColumnNames.Fold(best)));
            }
        }

        foreach ((OfferField field, string what) in new[] { (OfferField.Price, "the price offered"), (OfferField.Accepted, "whether an offer was accepted") })
        {
            if (!places.ContainsKey(field))
            {
                throw new BadInputException(
                    $"No column holds {what}; the columns are {table.ListColumns()}.",
                    $"A log of offers has a header, and declined offers as well as accepted ones. Name the column with --column {field.Key()}=NAME.",
                    file: table.Path);
            }
        }

        return places;
    }

    /// <summary>The word that ends a column's name and may be its unit: "min" of "waitMin" and of "time to door (min)".</summary>
    public static string UnitOf(OfferField field, string column) => Match(field, column)?.Unit ?? FieldNames.LastWord(column);

    private static int? Rank(OfferField field, string column) => Match(field, column)?.Rank;

    private static (int Rank, string Unit)? Match(OfferField field, string column)
    {
        string folded = ColumnNames.Fold(column);
        foreach ((int rank, string name) in Names[(int)field].Index().Where(entry => folded.StartsWith(entry.Item, StringComparison.Ordinal)))
        {
            string unit = folded[name.Length..];
            unit = unit is ['i', 'n', _, ..] and not "inr" ? unit[2..] : unit;
            bool isUnit = field switch
            {
                OfferField.Price => UnitWords.IsCents(unit) || UnitWords.CurrencyNamed(unit) is not null,
                OfferField.Wait => UnitWords.SecondsIn(unit) is not null,
                OfferField.Accepted => unit is "yn" or "yesno" or "01" or "10" or "flag",
                OfferField.Distance => UnitWords.DistanceNamed(unit) is not null,
                OfferField.Time => unit is "utc" or "local",
                _ => false,
            };
            if (isUnit || unit.Length == 0)
            {
                return (rank, unit);
            }
        }

        return null;
    }
}
