using Tarry.Distributions;
using Tarry.Output;

namespace Tarry.Stock.Solving;

/// <summary>
/// Assumption 2 of Gershkov et al.: the hazard rate f / (1 − F) never rises over time.
/// It matters only at valuations that a latecomer could be served with.
/// </summary>
internal static class HazardOrder
{
    private const double Rounding = 1e-7;
    private const double NobodyLeft = 1e-6;

    public static void Check(Distribution earlier, Distribution later, string place)
    {
        if (FirstBreach(earlier, later) is { } valuation)
        {
            throw new BadInputException(
                $"These valuations are not above the earlier ones in the hazard-rate order: it fails near {Format.Number(valuation)}. "
                + "A buyer could then gain by arriving late, and the mechanism would not be the best one.",
                "Let later buyers be at least as likely to accept a further price rise at every price above the reserve, "
                    + "for example by raising only the scale or the median.",
                place);
        }
    }

    // The order holds exactly when the ratio of the shares who accept never falls, a form that also covers gaps and ties.
    private static double? FirstBreach(Distribution earlier, Distribution later)
    {
        bool ironed = earlier.Demand.IsIronedAbove(0) || later.Demand.IsIronedAbove(0);
        double reserve = later.Demand.BestPrice(0);
        IEnumerable<double> landmarks = new[] { earlier, later }.SelectMany(one => one.Landmarks().Concat(one.Breaks));
        double highestRatio = 0;
        foreach (double valuation in landmarks.Where(landmark => landmark > reserve).Append(reserve).Append(reserve * (1 + 1e-4)).Order())
        {
            if (earlier.Survival(valuation) is > NobodyLeft and var accepting)
            {
                double ratio = later.Survival(valuation) / accepting;
                if (ratio < highestRatio * (1 - Rounding) || (ironed && ScoresHigher(earlier, later, valuation)))
                {
                    return valuation;
                }

                highestRatio = Math.Max(highestRatio, ratio);
            }
        }

        return null;
    }

    // The order is needed so that a virtual value never rises with the time of arrival, and ironing can undo that.
    private static bool ScoresHigher(Distribution earlier, Distribution later, double valuation) =>
        valuation >= later.Min && later.VirtualValue(valuation) > Math.Max(0, earlier.VirtualValue(valuation)) + (Rounding * valuation);
}
