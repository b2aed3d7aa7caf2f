using System.Numerics;
using Tarry.Numerics;

namespace Tarry.Planning.Replaying;

/// <summary>Where providers drive while they have no job.</summary>
internal sealed class IdleDrift(ReplaySetting setting, DemandPull pull, RandomSource random)
{
    // An idle provider who has reached his goal stays for so long, in hours.
    private const double Rest = 1.0 / 6;

    /// <summary>He makes for the nearer of two places where customers ask.</summary>
    public IdleProvider Headed(IdleProvider provider)
    {
        int fleet = setting.Zones[provider.Zone].Fleet;
        if (setting.HoursPerUnit == 0 || pull.Draw(fleet, provider.Since, random) is not { } one || pull.Draw(fleet, provider.Since, random) is not { } other)
        {
            return provider;
        }

        return provider with { Goal = Vector2.Distance(one.Nearby, provider.Place) < Vector2.Distance(other.Nearby, provider.Place) ? one : other };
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
