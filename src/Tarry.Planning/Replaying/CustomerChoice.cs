using Tarry.Mechanisms;
using Tarry.Planning.Running;
using Tarry.Planning.Settings;
using Tarry.Pooling;

namespace Tarry.Planning.Replaying;

/// <summary>What a customer takes from a quote.</summary>
internal static class CustomerChoice
{
    /// <summary>Null where she takes nothing.</summary>
    /// <param name="options">As quoted.</param>
    /// <param name="customer">Who.</param>
    /// <param name="worth">The most that she would pay to be served in her turn.</param>
    /// <param name="ordinary">What that costs without any menu.</param>
    /// <param name="waitingCost">Hers, per hour.</param>
    /// <param name="tastes">Of all customers.</param>
    public static MenuOption? Of(
        IReadOnlyList<MenuOption> options, ReplayedCustomer customer, double worth, double ordinary, double waitingCost, MenuSettings tastes)
    {
        (MenuOption? Option, double Gain) best = (null, -double.Epsilon);
        foreach (MenuOption option in options)
        {
            bool isShared = option.Id.StartsWith(Tier.SharedPrefix, StringComparison.Ordinal);
            double gain = option switch
            {
                { Id: ZoneMechanism.Standard or Timing.TimingMechanism.Rush } => worth - option.Price,
                _ when customer.IsRush => double.NegativeInfinity,
                _ when isShared => BySharing(option, worth, ordinary, 2 * tastes.DetourCost * customer.Aversion),
                _ => ByWaiting(option, worth, ordinary, waitingCost, tastes.Patience / 60),
            };
            if (gain > best.Gain)
            {
                best = (option, gain);
            }
        }

        return best.Option;
    }

    // A shared ride is worth the price of the ordinary one, which she can always have, less what sharing costs her.
    private static double BySharing(MenuOption option, double worth, double ordinary, double dislike)
    {
        double saving = (ordinary * (1 - dislike)) - option.Price;
        double discount = Quoted.DiscountFactor(option with { Terms = TierTerms.In(option).Own });
        return saving < 0 ? double.NegativeInfinity : worth - ordinary + (discount * saving);
    }

    // If the tier lets her go, she has waited to the end, and is back at the ordinary price.
    private static double ByWaiting(MenuOption option, double worth, double ordinary, double waitingCost, double longestWait)
    {
        double served = worth - (option.ExpectedCharge ?? option.Price) - (waitingCost * (option.ExpectedWait ?? 0));
        return double.Lerp(Math.Max(0, worth - ordinary) - (waitingCost * longestWait), served, option.ServiceProbability ?? 1);
    }
}
