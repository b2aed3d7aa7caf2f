using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Planning.Fitting.Instruments;

/// <summary>An elasticity from instruments, with what shows how far to trust it.</summary>
/// <param name="Estimate">Null where the instruments are too weak.</param>
/// <param name="Instruments">Empty for plain least squares, which has neither of the next two.</param>
/// <param name="Strength">The first stage's robust F.</param>
/// <param name="AndersonRubin">At 95%.</param>
internal sealed record ElasticityFit(Interval? Estimate, IReadOnlyList<string> Instruments, double? Strength, SlopeSet? AndersonRubin)
{
    // Only above this F does an interval of 1.96 standard errors hold 95% of the time (Lee, McCrary, Moreira and Porter).
    private const double AmpleStrength = 104.7;

    public string? Warning => (Strength, AndersonRubin) switch
    {
        ( < FirstStage.LeastStrength and double weak, { } set) => Confounding.Weakness(Instruments, weak, set),
        ( < AmpleStrength and double fair, { } set) =>
            $"With a first-stage F of {Format.Number(fair, 3)}, the elasticity's usual interval is too narrow. "
                + $"The Anderson–Rubin set is {set}.",
        _ => null,
    };

    public static ElasticityFit Of(Interval? estimate, IReadOnlyList<string> instruments, FirstStage stage, SlopeSet set) =>
        new(stage.Strength < FirstStage.LeastStrength ? null : estimate, instruments, stage.Strength, set);

    public JsonObject ToJson() => new()
    {
        ["estimate"] = Estimate?.Value,
        ["low"] = Estimate?.Low,
        ["high"] = Estimate?.High,
        ["standardError"] = Estimate?.StandardError,
        ["instruments"] = JsonText.List(Instruments),
        ["firstStageF"] = Strength,
        ["andersonRubin"] = AndersonRubin?.ToJson(),
    };
}
