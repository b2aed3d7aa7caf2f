using Tarry.Logs.Offers;
using Tarry.Logs.Trips;
using Tarry.Output;

namespace Tarry.Planning.Geography;

/// <summary>A log whose zones are as <c>--zones</c> asks, with their shapes if it gives or makes any.</summary>
internal sealed record ZonedLog(TripLog Log, ZoneMap? Map)
{
    // A few points always fall on bridges and beyond the city's edge.
    private const double NotableShare = 0.02;

    /// <summary>With shapes, the log comes back inspected.</summary>
    /// <exception cref="BadInputException">The shapes cannot be read, or do not fit the log.</exception>
    public static ZonedLog Of(TripLog log, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        TripLogOptions options = log.Options;
        if (log.ZoneSource != ZoneSource.Polygons && (options.ZoneId ?? options.ZoneName) is not null)
        {
            throw new BadInputException(
                "It names a property of a GeoJSON file, and none is given.",
                "Add --zones FILE.geojson.",
                options.ZoneId is null ? "--zone-name" : "--zone-id");
        }

        return (log.ZoneSource, options.ZonesFile) switch
        {
            (ZoneSource.Hexagons, _) => WithHexagons(log, progress, cancellation),
            (ZoneSource.None, _) when options.ZonesWhereNone && LacksZones(log) => WithHexagons(log, progress, cancellation),
            (ZoneSource.Polygons, { } path) => WithPolygons(log, GeoJsonFile.Read(path), progress, cancellation),
            _ => new ZonedLog(log, null),
        };
    }

    /// <summary>Offers with coordinates get the trips' zones, unless they name those already.</summary>
    public OfferLog WithZones(OfferLog offers) =>
        Map is not null && offers.HasPoints && !offers.ZoneNames.Any(name => Map.Find(name) is not null)
            ? offers.Zoned(new CachedLocator(Map))
            : offers;

    public static bool LacksZones(TripLog log) => log is { HasCoordinates: true, HasZoneColumn: false, ZoneSource: ZoneSource.None };

    private static ZonedLog WithHexagons(TripLog log, IProgress<double>? progress, CancellationToken cancellation)
    {
        var pickups = new PointCounts();
        log.Inspect(Part(progress, 0, 3), cancellation);
        log.ReadPickups(pickups.Add, Part(progress, 1, 3), cancellation);
        if (pickups.Total == 0)
        {
            throw new BadInputException("No trip has usable coordinates.", "Check their columns, or leave out --zones auto.", "--zones");
        }

        ZoneMap map = HexagonZones.Make(pickups, HexagonZones.Enough(pickups.Total, log.Inspect(null, cancellation).Coverage.TotalHours));
        TripLog zoned = log.Zoned(new CachedLocator(map));
        zoned.Inspect(Part(progress, 2, 3), cancellation);
        return Described(zoned, map, []);
    }

    private static ZonedLog WithPolygons(TripLog log, GeoJsonFile file, IProgress<double>? progress, CancellationToken cancellation)
    {
        var zones = new FeatureZones(file, log.Options.ZoneId, log.Options.ZoneName);
        if (log.HasZoneColumn)
        {
            IReadOnlyList<Zone> own = log.Inspect(progress, cancellation).Zones;
            if (zones.For(own) is { } matched)
            {
                return Described(log, matched, file.Warnings);
            }

            if (!log.HasCoordinates)
            {
                string example = Format.Quoted(own.MaxBy(zone => zone.Used)?.Key ?? "");
                throw new BadInputException(
                    $"Its zones are not the log's, such as {example}, and the log has no coordinates. "
                        + $"Its properties are {zones.ListProperties()}.",
                    "Check that it belongs to this log, and name the property that holds the log's ids with --zone-id.",
                    file: file.Path);
            }
        }

        ZoneMap map = zones.ForPoints();
        TripLog zoned = log.Zoned(new CachedLocator(map));
        if (zoned.Inspect(progress, cancellation).Zones.All(zone => zone.Used == 0 || map.Find(zone.Key) is null))
        {
            throw NoneInside(log, map, file.Path, cancellation);
        }

        string replaced = $"{file.Path}: Its zones are not those that the log names, so trips get theirs by their coordinates.";
        return Described(zoned, map, log.HasZoneColumn ? [.. file.Warnings, replaced] : file.Warnings);
    }

    private static BadInputException NoneInside(TripLog log, ZoneMap map, string path, CancellationToken cancellation)
    {
        GeoPoint? first = null;
        log.ReadPickups(points => first ??= points.IsEmpty ? null : points[0], null, cancellation);
        static string Show(double latitude, double longitude) =>
            $"latitude {Format.Number(latitude)}, longitude {Format.Number(longitude)}";
        string pickups = first is { } one
            ? $"the log's first is at {Show(one.Latitude, one.Longitude)}"
            : "the log has no usable coordinates";
        return new BadInputException(
            $"No pickup lies in its zones. They are around {Show(map.Bounds.Centre.Y, map.Bounds.Centre.X)}, and {pickups}.",
            "Check that it belongs to this log.",
            file: path);
    }

    private static ZonedLog Described(TripLog log, ZoneMap map, IEnumerable<string> warnings)
    {
        log.Amend(summary => summary with
        {
            Zones =
            [
                .. summary.Zones.Select(
                    zone => map.Find(zone.Key) is { } shape ? zone with { Name = shape.Name, Group = shape.Group } : zone),
            ],
            Warnings = [.. summary.Warnings, .. warnings, .. AboutGaps(summary, map)],
        });
        return new ZonedLog(log, map);
    }

    private static IEnumerable<string> AboutGaps(LogSummary summary, ZoneMap map)
    {
        Zone[] lacking = [.. summary.Zones.Where(zone => zone.Used > 0 && map.Find(zone.Key) is null).OrderByDescending(zone => zone.Used)];
        double share = (double)lacking.Sum(zone => zone.Used) / summary.Used;
        if (share >= NotableShare)
        {
            yield return $"{Format.Percent(share, 0)} of the trips start where no zone has a shape, "
                + $"most of them in {Format.Quoted(lacking[0].Key)}. "
                + "They are planned, but are on no map and cannot be quoted by location.";
        }
    }

    private static PartOfProgress? Part(IProgress<double>? whole, int part, int parts) => whole is null ? null : new(whole, part, parts);

    private sealed class PartOfProgress(IProgress<double> whole, int part, int parts) : IProgress<double>
    {
        public void Report(double value) => whole.Report((part + value) / parts);
    }
}
