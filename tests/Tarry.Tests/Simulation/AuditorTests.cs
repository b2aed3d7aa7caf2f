using Tarry.Simulation;

namespace Tarry.Tests.Simulation;

public class AuditorTests
{
    private static readonly Deviation[] Noise = [.. Enumerable.Range(0, 300).Select(i => new Deviation(DeviationKind.Misreport, $"noise {i}", random => random.Normal()))];

    [Fact]
    public void Run_HundredsOfFairGambles_RaiseNoAlarm() => Assert.All(Enumerable.Range(1, 10), seed => Assert.True(Auditor.Run("test", new AuditPlan(Noise, 0), seed).Passed));

    [Theory]
    [InlineData(0.25, 1)]
    [InlineData(0.001, 0.001)]
    public void Run_OneRealGainAmongThem_IsFoundAndMeasuredWithoutBias(double gain, double spread)
    {
        AuditResult result = Auditor.Run("test", new AuditPlan([.. Noise, new(DeviationKind.ArriveLate, "real", random => gain + (spread * random.Normal()))], 0));
        Assert.Equal((false, "real"), (result.Passed, result.Largest.Deviation.Description));
        Assert.Equal(gain, result.Largest.Gain.Mean, 4 * result.Largest.Gain.StandardError);
    }

    [Fact]
    public void Run_OverpaymentOnFewPaths_FailsAlthoughItsMeanIsNegative() =>
        Assert.False(Auditor.Run("test", new AuditPlan([new(DeviationKind.Overpay, "rare", random => random.Uniform() < 0.05 ? 1 : -1)], 0)).Passed);
}
