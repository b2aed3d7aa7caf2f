using System.Globalization;
using Tarry.Output;

namespace Tarry.Planning.Wording;

/// <summary>Small pieces of English. A null currency gives bare amounts.</summary>
internal static class Words
{
    /// <summary>"1 cell", "1,200 cells".</summary>
    public static string Count(long count, string noun) => $"{Format.Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"a, b and c".</summary>
    public static string List(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";

    /// <summary>"07–10"; hours with gaps between them are listed as stretches.</summary>
    public static string Hours(IReadOnlyList<int> hours)
    {
        IEnumerable<int> firsts = hours.Where((hour, i) => i == 0 || hours[i - 1] != (hour + 23) % 24);
        IEnumerable<int> lasts = hours.Where((hour, i) => i == hours.Count - 1 || hours[i + 1] != (hour + 1) % 24);
        return string.Join(", ", firsts.Zip(lasts, (first, last) => $"{first:00}–{last + 1:00}"));
    }

    /// <summary>"40 s", "3.5 min".</summary>
    public static string Minutes(double minutes) =>
        minutes < 1 ? $"{Format.Number(Math.Round(60 * minutes))} s" : $"{Format.Number(Math.Round(minutes, 1), 3)} min";

    /// <summary>"−0.55", "4".</summary>
    public static string Elasticity(double elasticity) => Format.Number(elasticity, 2).Replace('-', '−');

    /// <summary>The price of one trip: with cents, unless it is large.</summary>
    public static string Price(double amount, string? currency) => Money(amount, currency, Math.Abs(amount) < 1000 ? 2 : 0);

    /// <summary>A total: without cents, unless it is small.</summary>
    public static string Sum(double amount, string? currency) => Money(amount, currency, DecimalsOfSum(amount));

    public static string SignedSum(double amount, string? currency) => (amount >= 0.005 ? "+" : "") + Sum(amount, currency);

    /// <summary>"$120 ± 15".</summary>
    public static string Range(double amount, double margin, string? currency) =>
        $"{Sum(amount, currency)} ± {Money(margin, null, DecimalsOfSum(amount))}";

    /// <summary>To two significant digits.</summary>
    public static double Roughly(double amount) => double.Parse(amount.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The change as a share of the size of what it was; a dash where that was nothing.</summary>
    public static string Change(double from, double to) => Math.Abs(from) > 1e-6 * Math.Abs(to) ? Format.Change((to - from) / Math.Abs(from)) : "–";

    private static int DecimalsOfSum(double amount) => Math.Abs(amount) is >= 0.005 and < 10 ? 2 : 0;

    private static string Money(double amount, string? currency, int decimals) => currency is null
        ? (Math.Round(amount, decimals) + 0.0).ToString("N" + Format.Exact(decimals), CultureInfo.InvariantCulture).Replace('-', '−')
        : Format.Money(amount, currency, decimals);
}
