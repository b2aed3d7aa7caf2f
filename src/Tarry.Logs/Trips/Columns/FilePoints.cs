using Tarry.Logs.Trips.Names;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>How a file's coordinates become degrees, as its first rows show.</summary>
internal sealed record FilePoints
{
    // No service runs nearer to the poles, so such a latitude is a longitude.
    private const double FurthestSouth = -60, FurthestNorth = 72;

    private static readonly (TripField Latitude, TripField Longitude)[] Ends =
        [(TripField.PickupLatitude, TripField.PickupLongitude), (TripField.DropoffLatitude, TripField.DropoffLongitude)];

    private GeoPoint[] written = [];

    public bool Exist { get; private init; }

    /// <summary>Why the file's coordinates cannot be used, where it has some.</summary>
    public BadInputException? Fault { get; private init; }

    /// <summary>What a written 1 is in degrees.</summary>
    public double Scale { get; private init; } = 1;

    public bool AreSwapped { get; private init; }

    /// <summary>The first rows' pickups and drop-offs in degrees, without the zeros.</summary>
    public IEnumerable<GeoPoint> First =>
        written.Select(point => InDegrees(point.Latitude, point.Longitude)).Where(point => point.IsOnEarth);

    /// <summary>Leaves the coordinates unread if they are not degrees.</summary>
    public static FilePoints Of(ColumnChoice choice, Sample sample)
    {
        if (choice[TripField.PickupLatitude] is not { } place)
        {
            return new FilePoints();
        }

        GeoPoint[] written =
        [
            .. Ends.SelectMany(end =>
                sample[end.Latitude].Zip(sample[end.Longitude], (north, east) => new GeoPoint(north.Number ?? 0, east.Number ?? 0)))
                .Where(point => point.Latitude != 0 && point.Longitude != 0),
        ];
        double[] scales = [ScaleNamed(choice.Name(place)), .. IsBeyondAnyProjection(written) ? (double[])[1e-7] : []];
        foreach (double scale in scales)
        {
            var asWritten = new FilePoints { Exist = true, Scale = scale, written = written };
            foreach (FilePoints reading in (ReadOnlySpan<FilePoints>)[asWritten, asWritten with { AreSwapped = true }])
            {
                if (2 * reading.First.Count(point => point.Latitude is > FurthestSouth and < FurthestNorth) >= written.Length)
                {
                    return reading;
                }
            }
        }

        return Projected(choice, place, written[written.Length / 2]);
    }

    public GeoPoint InDegrees(double latitude, double longitude) =>
        AreSwapped ? new GeoPoint(longitude * Scale, latitude * Scale) : new GeoPoint(latitude * Scale, longitude * Scale);

    /// <summary>With the axes the other way round, if only so do the points lie in the zones.</summary>
    public FilePoints Facing(IZoneLocator locator)
    {
        FilePoints turned = this with { AreSwapped = !AreSwapped };
        int Inside(FilePoints reading) => reading.First.Count(point => locator.ZoneOf(point) >= 0);
        return Exist && 20 * Inside(this) < written.Length && 2 * Inside(turned) > written.Length ? turned : this;
    }

    private static double ScaleNamed(NameWords name) => name.Words.Select(word => word.Text).LastOrDefault() switch
    {
        "e6" => 1e-6,
        "e7" => 1e-7,
        _ => 1,
    };

    // Too large for metres, for feet and for millionths of a degree, which leaves the ten-millionths that phones report.
    private static bool IsBeyondAnyProjection(GeoPoint[] written) =>
        2 * written.Count(point => Math.Max(Math.Abs(point.Latitude), Math.Abs(point.Longitude)) > 180e6) > written.Length;

    private static FilePoints Projected(ColumnChoice choice, int place, GeoPoint example)
    {
        var fault = new BadInputException(
            $"Coordinates such as {Format.Number(example.Latitude, 7)} and {Format.Number(example.Longitude, 7)} are not degrees, "
                + "but seem to be projected into metres or feet.",
            "Convert them to latitude and longitude (WGS 84, EPSG:4326).",
            $"column {choice.Quoted(place)}",
            choice.Source.Table.Path);
        if (!choice.Has(TripField.Zone))
        {
            choice.Source.Table.Warn($"Column {choice.Quoted(place)} is not read. {fault.Cause} {fault.Remedy}");
        }

        foreach ((TripField latitude, TripField longitude) in Ends)
        {
            choice.Drop(latitude);
            choice.Drop(longitude);
        }

        return new FilePoints { Fault = fault };
    }
}
