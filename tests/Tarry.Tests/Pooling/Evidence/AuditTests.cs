using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Tests.Pooling.Evidence;

public class AuditTests
{
    [Theory]
    [InlineData("stream-uniform", null)]
    [InlineData("stream-ride-dollars-minutes", "seats=4")]
    [InlineData("stream-exponential-unlimited-small-discount", "longestWait=3")]
    [InlineData("pair-ride-dollars-minutes", null)]
    [InlineData("pair-supply-uniform", null)]
    [InlineData("pair-detour-uniform", null)]
    public void Run_TheCorrectMechanism_PassesAndNobodyOverpaysOnAnyPath(string name, string? change)
    {
        AuditResult result = Run(SimulationTests.Solve(name, change), spoil: 1);
        Assert.True(result.Passed, result.Largest.ToString());
        Assert.InRange(result.Findings.Single(finding => finding.Deviation.Kind == DeviationKind.Overpay).Gain.Mean, double.MinValue, 1e-12);
    }

    [Theory]
    [InlineData("stream-uniform", null, 1.1)]
    [InlineData("stream-ride-dollars-minutes", "seats=4", 0.9)]
    [InlineData("pair-uniform-slow-cheap", null, 1.1)]
    [InlineData("pair-uniform-nobody-at-once", null, 0.9)]
    public void Run_ASpoiledPrice_IsCaught(string name, string? change, double spoil)
    {
        AuditResult result = Run(SimulationTests.Solve(name, change), spoil);
        Assert.Contains(
            result.Findings, finding => finding is { Significant: true, Deviation.Kind: DeviationKind.OtherOption or DeviationKind.Misreport });
    }

    private static AuditResult Run(SolvedScenario solved, double spoil)
    {
        AuditPlan audit = solved.CreateAudit(new AuditOptions { SpoilPrice = spoil });
        return Auditor.Run(solved.Scenario.Model.Name, audit with { Samples = audit.Samples / 4 });
    }
}
