using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Planning.Fitting.Instruments;

/// <summary>A confidence set of none, one or two ranges, whose ends may be infinite.</summary>
internal sealed record SlopeSet(IReadOnlyList<(double Low, double High)> Ranges)
{
    public static SlopeSet Everything { get; } = new([(double.NegativeInfinity, double.PositiveInfinity)]);

    public bool IsBounded => Ranges.All(range => double.IsFinite(range.Low) && double.IsFinite(range.High));

    /// <summary>Where square × b² + linear × b + constant is at most 0.</summary>
    public static SlopeSet WhereNotPositive(double square, double linear, double constant)
    {
        double discriminant = (linear * linear) - (4 * square * constant);
        if (square == 0 || discriminant < 0)
        {
            return square > 0 ? new([]) : Everything;
        }

        double middle = -linear / (2 * square);
        double reach = Math.Sqrt(discriminant) / (2 * Math.Abs(square));
        return square > 0
            ? new([(middle - reach, middle + reach)])
            : new([(double.NegativeInfinity, middle - reach), (middle + reach, double.PositiveInfinity)]);
    }

    public JsonObject ToJson() => new()
    {
        ["bounded"] = IsBounded,
        ["ranges"] = JsonText.List(Ranges, range => new JsonObject
        {
            ["low"] = double.IsFinite(range.Low) ? range.Low : null,
            ["high"] = double.IsFinite(range.High) ? range.High : null,
        }),
    };

    public override string ToString() => Ranges switch
    {
        [] => "empty",
        [var only] when IsBounded => $"{Format.Number(only.Low, 3)} to {Format.Number(only.High, 3)}",
        [var below, var above] => $"unbounded: anything below {Format.Number(below.High, 3)} or above {Format.Number(above.Low, 3)}",
        _ => "unbounded: any elasticity fits",
    };
}
