namespace Tarry.Logs.Trips;

/// <summary>A place on the earth, in degrees (WGS 84).</summary>
/// <param name="Latitude">North of the equator.</param>
/// <param name="Longitude">East of Greenwich.</param>
public readonly record struct GeoPoint(double Latitude, double Longitude);
