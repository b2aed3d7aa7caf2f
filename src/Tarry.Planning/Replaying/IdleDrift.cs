using System.Numerics;
using Tarry.Numerics;

namespace Tarry.Planning.Replaying;

/// <summary>Where providers drive while they have no job.</summary>
internal sealed class IdleDrift(ReplaySetting setting, DemandPull pull, RandomSource random)
{
    // An idle provider who has reached his goal stays for so long, in hours.
    private const double Rest = 1.0 / 6;

    // One who likes none of so many places stays where he is.
    private const int MostLooks = 30;

    /// <summary>
    /// He looks at places where customers ask, and takes one with a chance that falls with the drive. A choice that ignored the length of
    /// the drive would keep providers crossing the city, and better pay in a far zone would then cost more idle time than it brings there.
    /// </summary>
    public IdleProvider Headed(IdleProvider provider)
    {
        int fleet = setting.Zones[provider.Zone].Fleet;
        double hoursPerUnit = setting.HoursPerUnitAt(provider.Since);
        for (int look = 0; look < MostLooks && hoursPerUnit > 0 && pull.Draw(fleet, provider.Since, random) is { } place; look++)
        {
            double drive = hoursPerUnit * Vector2.Distance(place.Nearby, provider.Place);
            if (random.Uniform() < Math.Exp(-drive / setting.UsualIdle))
            {
                return provider with { Goal = place };
            }
        }

        return provider;
    }

    public IdleProvider Drifted(IdleProvider provider, double time)
    {
        if (provider.Goal is not { } goal)
        {
            return time - provider.Since >= Rest ? Headed(provider with { Since = time }) : provider;
        }

        double share = (time - provider.Since) / (setting.HoursPerUnitAt(time) * Vector2.Distance(goal.Nearby, provider.Place));
        return share < 1
            ? provider with { Place = Vector2.Lerp(provider.Place, goal.Nearby, (float)share), Since = time }
            : new IdleProvider(goal.Nearby, goal.Zone, time);
    }
}
