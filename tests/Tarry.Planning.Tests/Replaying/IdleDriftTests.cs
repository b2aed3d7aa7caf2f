using System.Numerics;
using Tarry.Numerics;
using Tarry.Planning.Replaying;

namespace Tarry.Planning.Tests.Replaying;

public class IdleDriftTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 1)]
    [InlineData(3, 2)]
    public void Headed_TakesAFarPlace_AsOftenAsItsPullLessTheDriveSays(double farPull, float farHours)
    {
        var setting = new ReplaySetting
        {
            Zones = [("near", 0), ("far", 0)],
            Tastes = Plans.Settings().Options.Menus,
            WaitingCost = 19,
            Patience = 1,
            HoursPerUnit = 1,
            UsualIdle = 1,
        };
        var near = new ReplayedCustomer { Time = 0.5, Zone = 0, Cell = null, Duration = 1 };
        ReplayedCustomer far = near with { Zone = 1, Nearby = new Vector2(farHours, 0) };
        var pull = new DemandPull([near, far], setting, customer => customer.Zone == 1 ? farPull : 1);
        var drift = new IdleDrift(setting, pull, new RandomSource(1));

        double share = Enumerable.Range(0, 40_000).Average(_ => drift.Headed(new IdleProvider(Vector2.Zero, 0, 0.5)).Goal?.Zone ?? 0);

        double odds = farPull * Math.Exp(-farHours);
        Assert.Equal(odds / (1 + odds), share, 0.01);
    }
}
