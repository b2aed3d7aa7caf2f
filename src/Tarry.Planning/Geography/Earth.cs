using Tarry.Logs.Trips;

namespace Tarry.Planning.Geography;

/// <summary>Lengths on a sphere of the earth's mean radius, which are right to half a percent.</summary>
internal static class Earth
{
    public const double KilometresPerDegree = 111.195;

    public static bool Holds(GeoPoint point) => Math.Abs(point.Latitude) <= 90 && Math.Abs(point.Longitude) <= 180;

    /// <summary>The length of a degree of longitude at this latitude, as a share of one of latitude.</summary>
    public static double Narrowing(double latitude) => double.CosPi(latitude / 180);

    /// <summary>Along the great circle, by the haversine formula.</summary>
    public static double Kilometres(GeoPoint from, GeoPoint to)
    {
        double north = double.SinPi((to.Latitude - from.Latitude) / 360);
        double east = double.SinPi((to.Longitude - from.Longitude) / 360);
        double haversine = (north * north) + (Narrowing(from.Latitude) * Narrowing(to.Latitude) * east * east);
        return KilometresPerDegree * 360 * double.AsinPi(Math.Sqrt(Math.Min(1, haversine)));
    }
}
