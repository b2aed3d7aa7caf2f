using System.Text.Json.Nodes;

namespace Tarry.Planning.Fitting;

/// <summary>A fitted number with its 95% confidence interval.</summary>
internal sealed record Interval(double Value, double Low, double High, double StandardError)
{
    /// <summary>The standard errors on each side of a 95% interval.</summary>
    public const double Reach = 1.959963984540054;

    public static Interval Around(double value, double error, double least = double.NegativeInfinity) =>
        new(value, Math.Max(least, value - (Reach * error)), value + (Reach * error), error);

    /// <summary>Even on the scale of logarithms, which suits an amount that must be above 0.</summary>
    public static Interval AroundPositive(double value, double error) =>
        value > 0
            ? new(value, value * Math.Exp(-Reach * error / value), value * Math.Exp(Reach * error / value), error)
            : Around(value, error, least: 0);

    public Interval Plus(double amount) => new(Value + amount, Low + amount, High + amount, StandardError);

    public Interval Times(double factor) => new(factor * Value, factor * Low, factor * High, factor * StandardError);

    public JsonObject ToJson() => new() { ["estimate"] = Value, ["low"] = Low, ["high"] = High, ["standardError"] = StandardError };
}
