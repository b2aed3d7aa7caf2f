using Tarry.Logs.Tables;

namespace Tarry.Logs.Trips.Columns;

/// <summary>The words for units, as they end a column's name or follow a number.</summary>
internal static class UnitWords
{
    private static readonly string[] CurrencyCodes =
    [
        "usd", "eur", "gbp", "chf", "cad", "aud", "nzd", "inr", "jpy", "cny", "brl", "mxn", "sek", "nok", "dkk", "pln", "czk", "zar", "sgd", "aed",
        "ngn", "kes", "idr", "php",
    ];

    private static readonly (string Sign, string Code)[] CurrencySigns =
    [
        ("R$", "BRL"), ("CA$", "CAD"), ("C$", "CAD"), ("A$", "AUD"), ("NZ$", "NZD"), ("MX$", "MXN"), ("$", "USD"), ("€", "EUR"), ("£", "GBP"),
        ("₹", "INR"), ("zł", "PLN"),
    ];

    public static DistanceUnit? DistanceNamed(string word) => word switch
    {
        "mi" or "mile" or "miles" => DistanceUnit.Mile,
        "km" or "kms" or "kilometre" or "kilometres" or "kilometer" or "kilometers" => DistanceUnit.Kilometre,
        "m" or "metre" or "metres" or "meter" or "meters" => DistanceUnit.Metre,
        _ => null,
    };

    public static double? SecondsIn(string word) => word switch
    {
        "ms" or "millis" or "milliseconds" => 0.001,
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "m" or "min" or "mins" or "minute" or "minutes" or "minuten" => 60,
        "h" or "hr" or "hrs" or "hour" or "hours" => 3600,
        _ => null,
    };

    public static bool IsCents(string word) => word is "cents" or "cent" or "pence";

    public static string? CurrencyNamed(string word) => word switch
    {
        "dollars" => "USD",
        "euro" or "euros" => "EUR",
        _ => CurrencyCodes.Contains(word) ? word.ToUpperInvariant() : null,
    };

    /// <summary>The currency of a cell such as "12,50 €" or "USD 4".</summary>
    public static string? CurrencyIn(string text) => CurrencyNamed(LettersOf(text)) ?? CurrencySignIn(text);

    public static string? CurrencySignIn(string text) => Array.Find(CurrencySigns, currency => text.Contains(currency.Sign, StringComparison.Ordinal)).Code;

    public static string LettersOf(string cell) => ColumnNames.Fold(string.Concat(cell.Where(char.IsLetter)));

    public static double Kilometres(this DistanceUnit unit) => unit switch { DistanceUnit.Mile => 1.609344, DistanceUnit.Metre => 0.001, _ => 1 };

    public static string Name(this DistanceUnit unit) => unit switch { DistanceUnit.Mile => "mile", DistanceUnit.Metre => "m", _ => "km" };
}
