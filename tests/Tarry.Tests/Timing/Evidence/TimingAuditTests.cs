using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Tests.Timing.Evidence;

public class TimingAuditTests
{
    [Theory]
    [InlineData("timing")]
    [InlineData("timing-levels")]
    public void Run_TheMenu_Passes(string example) => Assert.True(Examples.Load(example).Solved().Audit().Passed);

    [Theory]
    [InlineData(1.05, "a rush customer")]
    [InlineData(0.6, "a patient customer")]
    public void Run_SpoiledRushPrice_FindsWhoGains(double spoil, string who)
    {
        AuditResult result = Examples.Load("timing").Solved().Audit(new AuditOptions { SpoilPrice = spoil });

        Assert.False(result.Passed);
        Assert.StartsWith(who, result.Largest.Deviation.Description, StringComparison.Ordinal);
    }
}
