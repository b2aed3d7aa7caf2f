using NetTopologySuite.Geometries;
using Tarry.Input;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips;
using Tarry.Output;

namespace Tarry.Planning.Geography;

/// <summary>Makes zones of a file's features: which property is the id, which the name, and which features belong together.</summary>
internal sealed class FeatureZones
{
    private const int LongestId = 200;

    // Folded, best first.
    private static readonly string[] IdNames =
        "zoneid locationid areaid areanumber areanumbe id geoid code zonecode zone key objectid fid gid".Split(' ');

    private static readonly string[] NameNames =
        "zonename name areaname zone label community neighborhood neighbourhood ntaname nom nombre nome title district".Split(' ');

    private static readonly string[] GroupNames = "borough boroname region district group city".Split(' ');
    private readonly GeoJsonFile file;
    private readonly string? givenId, givenName;

    // Those that most features have, in order of appearance.
    private readonly string[] properties;

    public FeatureZones(GeoJsonFile file, string? idProperty, string? nameProperty)
    {
        this.file = file;
        KeyValuePair<string, int>[] counts = [.. file.Features.SelectMany(feature => feature.Properties.Keys).CountBy(name => name, Alike)];
        properties = [.. counts.Where(entry => 2 * entry.Value > file.Features.Count).Select(entry => entry.Key)];
        string[] all = [.. counts.Select(entry => entry.Key)];
        givenId = Given(idProperty, "--zone-id", all);
        givenName = Given(nameProperty, "--zone-name", all);
    }

    private static StringComparer Alike => StringComparer.OrdinalIgnoreCase;

    /// <summary>Zones for points to fall in.</summary>
    /// <exception cref="BadInputException">Several properties could be the id.</exception>
    public ZoneMap ForPoints() => Build(givenId ?? LikeliestId(), key => key);

    /// <summary>
    /// Shapes for a log's own zones, under its spelling, by the property that matches most trips. Null if none matches half.
    /// </summary>
    public ZoneMap? For(IReadOnlyList<Zone> zones)
    {
        Dictionary<string, Zone> byKey = zones.Where(zone => zone.IsPlace).DistinctBy(zone => ZoneNames.Loose(zone.Key))
            .ToDictionary(zone => ZoneNames.Loose(zone.Key));
        Zone? ZoneFor(string value) => byKey.GetValueOrDefault(ZoneNames.Loose(value));
        long Matched(string property) => ValuesOf(property).Select(ZoneFor).Distinct().Sum(zone => zone?.Used ?? 0);

        // Row numbers match a log's ids as well as the real ids do, so a name counts for more than the last few trips.
        const double NearlyAll = 0.98;
        (string Property, long Trips)[] matches =
            [.. (givenId is null ? properties : [givenId]).Select(property => (property, Matched(property)))];
        long most = matches.Select(match => match.Trips).DefaultIfEmpty().Max();
        if (2 * most <= byKey.Values.Sum(zone => zone.Used))
        {
            return null;
        }

        string[] best = [.. matches.Where(match => match.Trips >= NearlyAll * most).Select(match => match.Property).OrderBy(RankAsId)];
        string id = best.FirstOrDefault(other => IsUnique(other) && MostlyAgree(other, best[0])) ?? best[0];
        return Build(id, key => ZoneFor(key)?.Key ?? key);
    }

    /// <summary>"OBJECTID" (1), "zone" (Newark Airport).</summary>
    public string ListProperties() => properties.Length == 0
        ? "none"
        : string.Join(", ", properties.Take(12).Select(property => $"{Format.Quoted(property)} (such as "
            + $"{Format.Quoted(ValuesOf(property).First())})"));

    private static int Rank(string[] names, string property) =>
        Array.IndexOf(names, ColumnNames.Fold(property)) is >= 0 and int rank ? rank : names.Length;

    private static int RankAsId(string property)
    {
        int rank = Rank(IdNames, property);
        string folded = ColumnNames.Fold(property);
        bool endsAsId = folded.EndsWith("id", StringComparison.Ordinal) || folded.EndsWith("code", StringComparison.Ordinal);
        return rank < IdNames.Length || endsAsId ? rank : IdNames.Length + 1 + Rank(NameNames, property);
    }

    private string? Given(string? name, string flag, string[] all)
    {
        return name is null || all.Contains(name, Alike) ? name : throw new BadInputException(
            $"No feature has the property {Format.Quoted(name)}.",
            all.Length == 0 ? $"Leave out {flag}." : Spelling.Suggest(name, all),
            flag,
            file.Path);
    }

    private IEnumerable<string> ValuesOf(string property) =>
        file.Features.Select(feature => feature.Properties.GetValueOrDefault(property)).OfType<string>();

    private bool IsUnique(string property) => ValuesOf(property).Distinct(Alike).Count() == file.Features.Count;

    private bool MostlyAgree(string first, string second)
    {
        bool Agrees(AreaFeature feature) => feature.Properties.GetValueOrDefault(first) == feature.Properties.GetValueOrDefault(second);
        return 2 * file.Features.Count(Agrees) > file.Features.Count;
    }

    /// <summary>Null where features have nothing to tell them apart, and are numbered.</summary>
    private string? LikeliestId()
    {
        int unknown = IdNames.Length + 1 + NameNames.Length;
        string[] complete = [.. properties.Where(property => ValuesOf(property).Count() == file.Features.Count).OrderBy(RankAsId)];
        string[] known = [.. complete.Where(property => RankAsId(property) < unknown)];
        if ((known.FirstOrDefault(IsUnique) ?? known.FirstOrDefault()) is { } named)
        {
            return named;
        }

        string[] unique = [.. complete.Where(IsUnique)];
        return unique.Length < 2 ? unique.FirstOrDefault() : throw new BadInputException(
            "Several properties could be the zones' id.", $"Choose one with --zone-id: {ListProperties()}.", file: file.Path);
    }

    private string? Best(string[] names, string? other) => properties
        .Where(property => !Alike.Equals(property, other) && Rank(names, property) < names.Length)
        .MinBy(property => Rank(names, property));

    private ZoneMap Build(string? id, Func<string, string> spell)
    {
        string? name = givenName ?? Best(NameNames, id)
            ?? properties.FirstOrDefault(
                property => !Alike.Equals(property, id) && property.Contains("name", StringComparison.OrdinalIgnoreCase));
        string? group = Best(GroupNames, name);
        string KeyOf(AreaFeature feature, int index)
        {
            string? key = id is null ? Format.Exact(index + 1) : feature.Properties.GetValueOrDefault(id);
            return key is { Length: <= LongestId } && !key.Any(char.IsControl) ? spell(key) : throw new BadInputException(
                $"Its {Format.Quoted(id ?? "")} is missing, too long or not printable.",
                "Give every zone an id, or choose another property with --zone-id.",
                $"polygon {Format.Number(index + 1)}",
                file.Path);
        }

        ZoneShape Shape(string key, AreaFeature[] parts)
        {
            MultiPolygon outline = ZoneShape.Union([.. parts.Select(part => part.Outline)]);
            string? Text(string? property) => property is null ? null : parts[0].Properties.GetValueOrDefault(property);
            return new ZoneShape(key, Text(name), outline) { Group = Text(group) };
        }

        return new ZoneMap(
        [
            .. file.Features.Select((feature, index) => (Key: KeyOf(feature, index), Feature: feature))
                .GroupBy(entry => entry.Key, entry => entry.Feature, Alike)
                .Select(zone => Shape(zone.Key, [.. zone])),
        ]);
    }
}
