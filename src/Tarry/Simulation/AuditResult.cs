using System.Text.Json;
using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Simulation;

/// <summary>What a search found for a customer who gains by lying or stalling.</summary>
public sealed class AuditResult
{
    private readonly string model;
    private readonly long seed;

    internal AuditResult(string model, long seed, int tried, double tolerance, IReadOnlyList<AuditFinding> findings)
    {
        this.model = model;
        this.seed = seed;
        Tried = tried;
        Tolerance = tolerance;
        Findings = findings;
    }

    /// <summary>Whether no deviation gains more than chance and the solver's own error explain.</summary>
    public bool Passed => !Findings.Any(finding => finding.Significant);

    /// <summary>In money: the largest gain that fails the audit or, if none does, the largest of all.</summary>
    public Estimate LargestGain => Largest?.Gain ?? default;

    /// <summary>Who makes that gain and how, as a phrase; null where nobody is ever offered anything.</summary>
    public string? Deviation => Largest?.Deviation.Description;

    internal int Tried { get; }

    internal double Tolerance { get; }

    /// <summary>The finalists, by falling gain.</summary>
    internal IReadOnlyList<AuditFinding> Findings { get; }

    internal AuditFinding? Largest => Findings.OrderByDescending(finding => finding.Significant).FirstOrDefault();

    /// <summary>The object that <c>tarry audit --json</c> prints.</summary>
    public JsonObject ToJson() => JsonText.Clean(new JsonObject
    {
        ["model"] = model,
        ["passed"] = Passed,
        ["largestGain"] = LargestGain.Mean,
        ["standardError"] = LargestGain.StandardError,
        ["deviation"] = Deviation,
        ["deviationsTried"] = Tried,
        ["tolerance"] = Tolerance,
        ["seed"] = seed,
        ["findings"] = JsonText.List(Findings, finding => new JsonObject
        {
            ["kind"] = JsonNamingPolicy.CamelCase.ConvertName(finding.Deviation.Kind.ToString()),
            ["deviation"] = finding.Deviation.Description,
            ["gain"] = finding.Gain.Mean,
            ["standardError"] = finding.Gain.StandardError,
            ["significant"] = finding.Significant,
        }),
    });
}
