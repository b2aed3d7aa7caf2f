using Tarry.Numerics;

namespace Tarry.Pooling.Solving;

/// <summary>
/// One cell of rate·u + δΦ·u′ = source, which is what waiting is worth while Φ decays and events come at that rate:
/// u(to) = Carried·u(from) + OfLower·source(from) + OfUpper·source(to). It is exact for a source that is linear in the cell.
/// </summary>
internal readonly record struct DecayStep(double Carried, double OfLower, double OfUpper)
{
    /// <summary>A cell that ends at 0 is the point 0, where nothing decays.</summary>
    public static DecayStep Across(double from, double to, double rate, double decayRate)
    {
        if (to == 0 || from == to)
        {
            return to == 0 ? new DecayStep(0, 0, 1 / rate) : new DecayStep(1, 0, 0);
        }

        double power = rate / decayRate;
        double width = (to - from) / to;
        double logRatio = Elementary.LogOnePlus(-width);
        double reached = -Elementary.ExpMinusOne(power * logRatio);

        // In a very thin cell the closed form cancels, and the two ends weigh alike.
        double upper = width * (power + 1) < 1e-6
            ? reached / 2
            : Math.Clamp(1 + (Elementary.ExpMinusOne((power + 1) * logRatio) / (power + 1) / width), 0, reached);
        return new DecayStep(1 - reached, (reached - upper) / rate, upper / rate);
    }

    /// <summary>The step that ends at each of these rising places, the first of which is 0.</summary>
    public static DecayStep[] Along(double[] places, double rate, double decayRate)
    {
        var steps = new DecayStep[places.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = Across(places[Math.Max(i - 1, 0)], places[i], rate, decayRate);
        }

        return steps;
    }
}
