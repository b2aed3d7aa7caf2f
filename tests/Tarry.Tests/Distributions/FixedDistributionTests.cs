using Tarry.Distributions;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Tests.Distributions;

public class FixedDistributionTests
{
    [Theory]
    [InlineData("workforce", "reservationWage", 25)]
    [InlineData("workforce", "valuation", 4)]
    [InlineData("matching", "sellerCost", 8)]
    [InlineData("matching", "valuation", 22)]
    [InlineData("pooling", "valuation", 18)]
    [InlineData("pooling-pair", "valuation", 18)]
    [InlineData("stock", "valuation", 120)]
    [InlineData("learn-then-sell", "valuation", 250)]
    public void OneAmount_EarnsWhatAVeryNarrowRangeDoes(string example, string key, double amount)
    {
        Scenario scenario = Examples.Load(example);
        SolvedScenario single = scenario.With(key, Distribution.Fixed(amount).ToJson()).Solved();
        SolvedScenario narrow = scenario.With(key, Distribution.Uniform(amount, amount * (1 + 1e-5)).ToJson()).Solved();
        Assert.Equal(1, single.PredictedProfits().First().Value / narrow.PredictedProfits().First().Value, 1e-3);
        Assert.NotEmpty(single.Headlines());
        Assert.NotEmpty(single.ToJson());

        SimulationResult simulated = single.Simulate(effort: new SimulationEffort { Precision = 0.5 });
        double predicted = simulated.PredictedProfit ?? 0;
        Assert.Equal(predicted, simulated.Profit.Mean, (4 * simulated.Profit.StandardError) + (1e-3 * predicted));
    }
}
