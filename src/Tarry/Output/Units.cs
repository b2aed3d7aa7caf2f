using System.Globalization;

namespace Tarry.Output;

/// <summary>A scenario's names for money and time.</summary>
internal sealed record Units(string Currency, string TimeUnit)
{
    public static Units Default { get; } = new("USD", "hour");

    /// <summary>For a typed market, which names neither.</summary>
    public static Units Unnamed { get; } = new("", "time unit");

    /// <summary>The length of a time unit such as "minute" or "15 minutes"; null for one that no clock knows, such as "period".</summary>
    public double? Seconds => TimeUnit.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
    {
        [var name] => SecondsIn(name),
        [var count, var name] when double.TryParse(count, CultureInfo.InvariantCulture, out double times) && double.IsFinite(times)
            && times > 0 => times * SecondsIn(name),
        _ => null,
    };

    /// <summary>Small amounts keep more decimals and large ones fewer.</summary>
    public string Money(double amount)
    {
        int decimals = Math.Abs(amount) switch { >= 10_000 => 0, >= 1 or 0 => 2, >= 0.01 => 3, _ => 5 };
        return Format.Money(amount, Currency.Length == 0 ? null : Currency, decimals);
    }

    public string MoneyRate(double amount) => $"{Money(amount)} per {TimeUnit}";

    /// <summary>A span given in time units, in whichever unit reads best.</summary>
    public string Time(double span) => (span * Seconds) switch
    {
        _ when !double.IsFinite(span) => "unbounded",
        null => $"{Format.Number(span, 3)} × {TimeUnit}",
        double seconds and < 90 => $"{Format.Number(Math.Round(seconds, 1), 2)} s",
        double seconds and < 5400 => $"{Format.Number(seconds / 60, 2)} min",
        double seconds and < 172_800 => $"{Format.Number(seconds / 3600, 2)} h",
        double seconds => $"{Format.Number(seconds / 86_400, 3)} days",
    };

    /// <summary>Fills "{money}" and "{time}" in a label.</summary>
    public string Fill(string label) =>
        label.Replace("{money}", Currency, StringComparison.Ordinal).Replace("{time}", TimeUnit, StringComparison.Ordinal);

    private static double? SecondsIn(string name) => name.ToLowerInvariant().TrimEnd('s') switch
    {
        "second" => 1,
        "minute" => 60,
        "hour" => 3600,
        "day" => 86_400,
        "week" => 604_800,
        "month" => 2_629_800,
        "year" => 31_557_600,
        _ => null,
    };
}
