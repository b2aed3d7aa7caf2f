using System.Text.Json.Nodes;
using Tarry.Planning.Pricing;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Files;

/// <summary>An amount for a trip of any length.</summary>
internal readonly record struct Rate(double Base, double PerDistance)
{
    public double For(double distance) => Base + (PerDistance * distance);

    public JsonObject ToJson() => new() { ["base"] = Base, ["perDistance"] = PerDistance };
}

/// <summary>A cell's planned terms for trips of any length. They split into base and distance as today's fares do.</summary>
/// <param name="Price">What the customer pays.</param>
/// <param name="Wage">What the provider gets, before floors.</param>
/// <param name="WageFloor">The floors per distance and per minute, at the cell's mean speed.</param>
/// <param name="LeastWage">The floor per trip.</param>
internal sealed record Rates(Rate Price, Rate Wage, Rate WageFloor, double LeastWage)
{
    public static Rates For(PlannedCell cell, GuardrailSettings rails)
    {
        double? distance = cell.Observed.Distance;
        Rate Split(double amount, double baseShare) =>
            distance is { } length ? new(baseShare * amount, (1 - baseShare) * amount / length) : new(amount, 0);
        double floor = (rails.PayFloorPerDistance * (distance ?? 0)) + (rails.PayFloorPerMinute * 60 * cell.Observed.Duration);
        return new Rates(
            Split(cell.Planned.Price, cell.Observed.BaseShare), Split(cell.Planned.Wage, cell.Observed.BaseShare), Split(floor, 0), rails.PayFloorPerTrip);
    }

    public double WageFor(double distance) => Math.Max(Wage.For(distance), Math.Max(WageFloor.For(distance), LeastWage));

    public JsonObject ToJson() =>
        new() { ["price"] = Price.ToJson(), ["wage"] = Wage.ToJson(), ["wageFloor"] = WageFloor.ToJson(), ["leastWage"] = LeastWage };
}
