namespace Tarry.Logs.Trips;

/// <summary>A place on the earth, in degrees (WGS 84).</summary>
/// <param name="Latitude">North of the equator.</param>
/// <param name="Longitude">East of Greenwich.</param>
public readonly record struct GeoPoint(double Latitude, double Longitude)
{
    internal static GeoPoint Missing => new(double.NaN, double.NaN);

    internal bool IsOnEarth => Math.Abs(Latitude) <= 90 && Math.Abs(Longitude) <= 180;

    internal GeoPoint Swapped() => new(Longitude, Latitude);
}
