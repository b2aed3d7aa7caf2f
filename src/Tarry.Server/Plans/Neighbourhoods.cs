using Tarry.Planning.Running;
using Tarry.Planning.Stored;

namespace Tarry.Server.Plans;

/// <summary>A place from which a provider may come, and the zone under which that place's providers are filed.</summary>
internal readonly record struct Source(string Zone, string Place);

/// <summary>
/// From where a trip may take its provider, the nearest first. Whoever is posted or orders under a pool's own name
/// could be anywhere in it, and so is taken to be near all of it. For one market's writer alone.
/// </summary>
internal sealed class Neighbourhoods(ServedPlan plan)
{
    private readonly Dictionary<(string Place, string Zone), Source[]> ofPlaces = [];
    private readonly Dictionary<string, Source[]> ofZones = [];

    /// <summary>For an order in a place that was pooled into a zone, whether or not the plan still has either.</summary>
    public Source[] OfPlace(string place, string zone)
    {
        if (!ofPlaces.TryGetValue((place, zone), out Source[]? sources))
        {
            ofPlaces[(place, zone)] = sources = [.. At(place, zone), new Source(zone, zone), .. NeighboursOf(place)];
        }

        return sources;
    }

    /// <summary>For an order that names only its zone, which covers or once covered these places.</summary>
    public Source[] OfZone(string zone, IReadOnlyList<string> ground)
    {
        if (!ofZones.TryGetValue(zone, out Source[]? sources))
        {
            IEnumerable<Source> inside = ground.SelectMany(place => At(place, zone));
            IEnumerable<Source> around = ground is [var only] ? NeighboursOf(only) : [];
            ofZones[zone] = sources = [.. inside.Prepend(new Source(zone, zone)).Concat(around).Distinct()];
        }

        return sources;
    }

    private Source[] At(string place, string formerZone)
    {
        string zone = plan.FindZone(place)?.Key ?? formerZone;
        return [new Source(zone, place), new Source(zone, zone)];
    }

    private IEnumerable<Source> NeighboursOf(string place)
    {
        ZoneMember? member = plan.FindMember(place);
        foreach (string neighbour in member?.Neighbours ?? [])
        {
            if (plan.FindZone(neighbour) is { } zone)
            {
                yield return new Source(zone.Key, neighbour);
            }
        }
    }
}
