using Tarry.Mechanisms;
using Tarry.Scenarios;

namespace Tarry.Timing.Evidence;

/// <summary>The example, with people drawn from its own distributions.</summary>
internal static class TimingDemonstration
{
    public static Demonstration Create()
    {
        // A sixteenth of the example's size, so that single orders can be followed.
        const double Scale = 1.0 / 16;
        string[] sizes = ["capacity", "highDemand", "lowDemand"];
        Scenario example = sizes.Aggregate(Examples.Load("timing"), (sofar, key) => sofar.With(key, Scale * sofar.Input.Number(key)));
        TimingMarket market = TimingModel.ReadMarket(example.Input);
        double[] chances = [.. market.DemandLevels.Select(level => level.Probability)];

        double RushGain(MenuOption option) => option.ExpectedWait == 0 ? market.RushValue - Visitor.Charge(option) : -1;
        double PatientGain(MenuOption option) => option.ExpectedWait == 0 ? market.TimelyValue - Visitor.Charge(option) : 0;
        var customers = new VisitorStream(
            random => market.DemandLevels[random.Pick(chances)].Demand,
            (random, demand) => new Visitor(new Request { Demand = demand }, random.Uniform() < market.RushShare ? RushGain : PatientGain));
        return new Demonstration("demo-rush-or-save", example, UnitSeconds: 12, [customers]);
    }
}
