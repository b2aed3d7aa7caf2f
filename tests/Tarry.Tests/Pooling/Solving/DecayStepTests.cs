using Tarry.Numerics;
using Tarry.Pooling.Solving;

namespace Tarry.Tests.Pooling.Solving;

public class DecayStepTests
{
    [Theory]
    [InlineData(1e-4)]
    [InlineData(1)]
    [InlineData(1e7)]
    public void Along_AStraightSource_IsExactHoweverStiff(double decayRate)
    {
        // 2u + δx·u′ = 3 + 5x has the solution 3/2 + 5x/(2 + δ).
        double[] places = [.. Grid.Even(0, 1, 9), 1 + 1e-9, 40];
        DecayStep[] steps = DecayStep.Along(places, rate: 2, decayRate);
        double value = 0;
        for (int i = 0; i < places.Length; i++)
        {
            value = (steps[i].Carried * value) + (steps[i].OfLower * (3 + (5 * places[Math.Max(0, i - 1)]))) + (steps[i].OfUpper * (3 + (5 * places[i])));
            Markets.AssertClose(1.5 + (5 * places[i] / (2 + decayRate)), value, 1e-7);
        }
    }
}
