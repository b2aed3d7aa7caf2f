using System.Globalization;

namespace Tarry.Planning.Experiments;

/// <summary>Days as messages and pages write them.</summary>
internal static class Dates
{
    public static string Day(DateOnly day) => day.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>Both ends are included.</summary>
    public static string Span(DateTime first, DateTime last) => Span(DateOnly.FromDateTime(first), DateOnly.FromDateTime(last));

    public static string Span(DateOnly first, DateOnly last) => first == last ? Day(first) : $"{Day(first)} to {Day(last)}";

    /// <summary>"2 hours", "2.3 days".</summary>
    public static string Length(double hours)
    {
        if (hours < 1)
        {
            return "under an hour";
        }

        (double amount, string unit) = hours < 24 ? (hours, "hour") : (hours / 24, "day");
        return $"{Output.Format.Number(amount, 2)} {unit}{(amount == 1 ? "" : "s")}";
    }
}
