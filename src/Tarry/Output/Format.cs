using System.Globalization;
using System.Text;

namespace Tarry.Output;

/// <summary>Numbers and names as people read them, the same on every machine.</summary>
internal static class Format
{
    private const int LongestQuoted = 60;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Rounded to significant digits, with grouped thousands. Whole digits are never dropped.</summary>
    public static string Number(double value, int digits = 4)
    {
        double size = Math.Abs(value);
        if (size == 0 || !double.IsFinite(value))
        {
            return size == 0 ? "0" : "unbounded";
        }

        if (size < 1e-4 || size >= 1e15)
        {
            return value.ToString("0.##e+0", CultureInfo.InvariantCulture);
        }

        int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        return value.ToString("#,0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }

    /// <summary>An amount with its currency's sign, or its code where it has none. Null is no currency at all.</summary>
    public static string Money(double value, string? currency, int decimals = 2)
    {
        if (currency is null || !double.IsFinite(value))
        {
            return Number(value);
        }

        double rounded = Math.Round(value, decimals, MidpointRounding.AwayFromZero);
        string amount = Math.Abs(rounded).ToString("N" + Exact(decimals), CultureInfo.InvariantCulture);
        string sign = rounded < 0 ? "−" : "";
        return currency switch
        {
            "USD" => $"{sign}${amount}",
            "EUR" => $"{sign}€{amount}",
            "GBP" => $"{sign}£{amount}",
            _ => $"{sign}{amount} {currency}",
        };
    }

    /// <summary>0.123 is "12.3%".</summary>
    public static string Percent(double share, int decimals = 1) =>
        (Math.Round(100 * share, decimals) + 0.0).ToString("N" + Exact(decimals), CultureInfo.InvariantCulture).Replace('-', '−') + "%";

    /// <summary>0.123 is "+12.3%".</summary>
    public static string Change(double share, int decimals = 1) =>
        (Math.Round(100 * share, decimals) > 0 ? "+" : "") + Percent(share, decimals);

    /// <summary>"1 rider" or "1,200 riders".</summary>
    public static string Count(double count, string thing) => $"{Number(count)} {thing}{(count == 1 ? "" : "s")}";

    /// <summary>"expectedWait" is "Expected wait".</summary>
    public static string Label(string key)
    {
        var label = new StringBuilder();
        foreach (char letter in key)
        {
            bool first = label.Length == 0;
            label.Append(!first && char.IsUpper(letter) ? " " : "")
                .Append(first ? char.ToUpperInvariant(letter) : char.ToLowerInvariant(letter));
        }

        return label.ToString();
    }

    /// <summary>A user's text for a message: in quotes, and cut short where it is long.</summary>
    public static string Quoted(string text) => $"\"{Printable(text.Length > LongestQuoted ? text[..LongestQuoted] + "…" : text)}\"";

    /// <summary>A user's text without the control characters that a terminal would obey.</summary>
    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)) : text;
}
