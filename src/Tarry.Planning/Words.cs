using Tarry.Output;

namespace Tarry.Planning;

/// <summary>Small pieces of English.</summary>
internal static class Words
{
    /// <summary>"1 cell", "1,200 cells".</summary>
    public static string Count(long count, string noun) => $"{Format.Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"a, b and c".</summary>
    public static string List(IReadOnlyList<string> items) => items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";

    /// <summary>A total: without cents, unless it is small.</summary>
    public static string Sum(double amount, string? currency) =>
        Math.Abs(amount) < 100 ? Price(Math.Round(amount, 2) + 0.0, currency).Replace('-', '−') : Format.Money(Math.Round(amount), currency, 0).Replace('-', '−');

    /// <summary>The price of one trip: two decimals, also without a currency.</summary>
    public static string Price(double amount, string? currency) => Math.Abs(amount) >= 1000 ? Sum(amount, currency)
        : currency is null ? amount.ToString("0.00", System.Globalization.CultureInfo.InvariantCulture) : Format.Money(amount, currency);

    public static string SignedSum(double amount, string? currency) => (amount >= 0.005 ? "+" : "") + Sum(amount, currency);

    /// <summary>The change as a share of the size of what it was; a dash where that was nothing.</summary>
    public static string Change(double from, double to) => Math.Abs(from) > 1e-9 * Math.Abs(to) ? Format.Change((to - from) / Math.Abs(from)) : "–";
}
