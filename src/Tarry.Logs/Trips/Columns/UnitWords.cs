using Tarry.Logs.Tables;

namespace Tarry.Logs.Trips.Columns;

/// <summary>The words for units, as they end a column's name or follow a number.</summary>
internal static class UnitWords
{
    private static readonly string[] CurrencyCodes =
    [
        "usd", "eur", "gbp", "chf", "cad", "aud", "nzd", "inr", "jpy", "cny", "brl", "mxn", "sek", "nok", "dkk", "pln", "czk", "zar",
        "sgd", "aed", "ngn", "kes", "idr", "php", "ars", "clp", "huf", "ron", "rub", "uah", "krw", "thb", "vnd", "myr", "hkd", "twd",
        "pkr", "bdt", "egp", "sar", "ils", "kwd", "qar", "ghs",
    ];

    private static readonly (string Sign, string Code)[] CurrencySigns =
    [
        ("R$", "BRL"), ("CA$", "CAD"), ("C$", "CAD"), ("A$", "AUD"), ("NZ$", "NZD"), ("MX$", "MXN"), ("$", "USD"), ("€", "EUR"), ("£", "GBP"),
        ("₹", "INR"), ("₩", "KRW"), ("₽", "RUB"), ("₦", "NGN"), ("₺", "TRY"), ("₱", "PHP"), ("₫", "VND"), ("฿", "THB"), ("zł", "PLN"),
    ];

    public static DistanceUnit? DistanceNamed(string word) => word switch
    {
        "mi" or "mile" or "miles" => DistanceUnit.Mile,
        "km" or "kms" or "kilometre" or "kilometres" or "kilometer" or "kilometers" or "kilometros" or "км" or "公里" =>
            DistanceUnit.Kilometre,
        "m" or "metre" or "metres" or "meter" or "meters" or "metros" => DistanceUnit.Metre,
        _ => null,
    };

    public static double? SecondsIn(string word) => word switch
    {
        "ms" or "millis" or "milliseconds" => 0.001,
        "s" or "sec" or "secs" or "second" or "seconds" or "segundos" or "secondes" or "sekunden" or "secondi" or "秒" or "초" => 1,
        "m" or "min" or "mins" or "minute" or "minutes" or "minuten" or "minutos" or "minuti" or "мин" or "分钟" or "分" or "분" => 60,
        "h" or "hr" or "hrs" or "hour" or "hours" => 3600,
        _ => null,
    };

    public static bool IsCents(string word) =>
        word is "cents" or "cent" or "pence" or "pennies" or "centavos" or "centimes" or "paise" or "kobo";

    public static bool IsMinorUnit(string word) => IsCents(word) || word is "minor" or "subunit" or "subunits" or "micros";

    /// <summary>What 1 of a minor unit is in whole money. Where the word does not say, ISO 4217 does.</summary>
    public static double WorthOf(string minorUnit, string? currency) => (minorUnit, currency) switch
    {
        ("micros", _) => 1e-6,
        _ when IsCents(minorUnit) => 0.01,
        (_, "JPY" or "KRW" or "VND" or "CLP" or "ISK" or "PYG" or "UGX" or "RWF" or "XOF" or "XAF") => 1,
        (_, "KWD" or "BHD" or "OMR" or "JOD" or "TND" or "IQD" or "LYD") => 0.001,
        _ => 0.01,
    };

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
