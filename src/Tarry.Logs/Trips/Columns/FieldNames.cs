using Tarry.Input;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Names;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>What a column's name says on its own.</summary>
internal static class FieldNames
{
    private const int LeastKnownScore = 60;

    /// <summary>Whether the text names a field and nothing else, which tells a header from the lines around it.</summary>
    public static bool IsKnown(string column) =>
        column is [not (>= '0' and <= '9'), ..] && NameWords.Of(column) is { Unknown: 0 } name
        && NameRules.Match(name.In(deliveries: true)) is [{ Score: >= LeastKnownScore }, ..];

    /// <summary>The field that a user means by "pickup_time", "pickupTime" or "pickup".</summary>
    public static TripField Parse(string name)
    {
        TripField[] fields = Enum.GetValues<TripField>();
        if (Array.FindIndex(fields, field => ColumnNames.Fold(field.Key()) == ColumnNames.Fold(name)) is >= 0 and int exact)
        {
            return fields[exact];
        }

        return NameWords.Of(name) is { Unknown: 0 } words && NameRules.Match(words.In(deliveries: true)) is [var best, ..]
            ? best.Field
            : throw new BadInputException(
                $"{Format.Quoted(name)} is not a field.", Spelling.Suggest(name, [.. fields.Select(field => field.Key())]), "column");
    }

    /// <summary>The last word of a name, in case it is a unit: "km" of "leg length (km)".</summary>
    public static string LastWord(string column) =>
        ColumnNames.Fold(column.Split([' ', '_', '(', '[', '-', '.'], StringSplitOptions.RemoveEmptyEntries).LastOrDefault() ?? "");

    /// <summary>The last word of a name that is a unit of this field; empty if none is.</summary>
    public static string UnitWord(string column, TripField field) =>
        NameWords.Of(column).Words.Select(word => word.Text).Append(LastWord(column)).LastOrDefault(word => IsUnitOf(field, word)) ?? "";

    public static CellKind Kind(this TripField field) => field switch
    {
        <= TripField.Date or TripField.CancelTime => CellKind.Time,
        TripField.Distance or TripField.Fare or TripField.Pay or TripField.Count => CellKind.Number,
        TripField.DayOfMonth or TripField.Month or TripField.Year => CellKind.Number,
        TripField.Duration or TripField.Wait => CellKind.Duration,
        TripField.Cancelled => CellKind.YesNo,
        TripField.Id => CellKind.Spelled,
        TripField.PickupLatitude or TripField.DropoffLatitude => CellKind.Latitude,
        TripField.PickupLongitude or TripField.DropoffLongitude => CellKind.Longitude,
        _ => CellKind.Text,
    };

    /// <summary>What to ask a table for, to read the field from this place.</summary>
    public static Column ColumnAt(this TripField field, Table table, int place) => new(place, field.Kind())
    {
        IsLocal = field.Kind() == CellKind.Time && NameWords.Of(table.Header[place]).Has(Sense.Local),
        IsDistance = field == TripField.Distance,
        IsMeasure = field is >= TripField.Distance and <= TripField.Fare,
    };

    private static bool IsUnitOf(TripField field, string word) => field switch
    {
        TripField.Distance => UnitWords.DistanceNamed(word) is not null,
        TripField.Duration or TripField.Wait => UnitWords.SecondsIn(word) is not null,
        TripField.Fare or TripField.Pay => UnitWords.IsMinorUnit(word) || UnitWords.CurrencyNamed(word) is not null,
        _ => false,
    };
}
