using System.Text.Json.Serialization;

namespace Tarry.Planning.Stored;

/// <summary>An amount for a trip of any length.</summary>
internal sealed record Rate([property: JsonRequired] double Base, [property: JsonRequired] double PerDistance)
{
    public double For(double distance) => Base + (PerDistance * distance);
}

/// <summary>An amount for a trip whose minutes are known too.</summary>
internal sealed record Tariff(double Base, double PerDistance, double PerMinute, double Minimum)
{
    public double For(double distance, double minutes) => Math.Max(Minimum, Base + (PerDistance * distance) + (PerMinute * minutes));

    public Tariff Times(double factor) => new(factor * Base, factor * PerDistance, factor * PerMinute, factor * Minimum);
}

/// <summary>A cell's planned terms for trips of any length. They split into their parts as today's fares do.</summary>
internal sealed record Rates
{
    public required Rate Price { get; init; }

    /// <summary>Before floors.</summary>
    public required Rate Wage { get; init; }

    /// <summary>The floors per distance and per minute, at the cell's mean speed.</summary>
    public required Rate WageFloor { get; init; }

    /// <summary>The floor per trip.</summary>
    public required double LeastWage { get; init; }

    /// <summary>Its minimum also holds where only the distance is known.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Tariff? PriceTariff { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Tariff? WageTariff { get; init; }

    /// <summary>The floors as they were set, for a trip whose minutes are known.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Tariff? WageFloorTariff { get; init; }

    public double PriceFor(double distance, double? minutes) => Amount(Price, PriceTariff, distance, minutes);

    public double WageFor(double distance, double? minutes) =>
        Math.Max(Amount(Wage, WageTariff, distance, minutes), WageFloorFor(distance, minutes));

    public double WageFloorFor(double distance, double? minutes) => Math.Max(Amount(WageFloor, WageFloorTariff, distance, minutes), LeastWage);

    private static double Amount(Rate rate, Tariff? tariff, double distance, double? minutes) =>
        tariff is not null && minutes is { } time
            ? tariff.For(distance, time)
            : Math.Max(rate.For(distance), tariff?.Minimum ?? 0);
}
