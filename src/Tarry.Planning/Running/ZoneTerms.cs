using Tarry.Mechanisms;

namespace Tarry.Planning.Running;

/// <summary>What the ordinary ride's option carries back on acceptance. Journals hold it as numbers in this order, after a 0.</summary>
/// <param name="Pay">For the provider.</param>
/// <param name="Hour">The local hour that priced it.</param>
/// <param name="IsWeekend">Whether that was at the weekend.</param>
/// <param name="Distance">Null for the average trip.</param>
/// <param name="IsLiveWait">Whether the wait follows the zone's state. Its number is left out where it does not.</param>
internal readonly record struct OrdinaryTerms(double Pay, int Hour, bool IsWeekend, double? Distance, bool IsLiveWait = false)
{
    // The stored distance 0 has always meant the average trip.
    private const double AverageTrip = 0, NoDistance = -1;

    public static OrdinaryTerms? In(MenuOption option) => option.Terms is [0, var pay, var hour, var weekend, var distance, ..]
        ? new OrdinaryTerms(pay, (int)hour, weekend > 0, distance == AverageTrip ? null : Math.Max(distance, 0), option.Terms is [_, _, _, _, _, 1, ..])
        : null;

    public double[] ToNumbers()
    {
        double distance = Distance == 0 ? NoDistance : Distance ?? AverageTrip;
        double weekend = IsWeekend ? 1 : 0;
        return IsLiveWait ? [0, Pay, Hour, weekend, distance, 1] : [0, Pay, Hour, weekend, distance];
    }
}

/// <summary>What a menu's option carries back on acceptance. Journals hold it as numbers in this order.</summary>
/// <param name="TierKey">See <see cref="Tier.Key"/>.</param>
/// <param name="Pay">For the provider, unless the trip is shared.</param>
/// <param name="Own">The terms of the menu's own mechanism.</param>
internal readonly record struct TierTerms(double TierKey, double Pay, double[] Own)
{
    public static TierTerms In(MenuOption option) => option.Terms is [var key, var pay, .. var own] ? new(key, pay, own) : new(0, 0, []);

    public double[] ToNumbers() => [TierKey, Pay, .. Own];
}
