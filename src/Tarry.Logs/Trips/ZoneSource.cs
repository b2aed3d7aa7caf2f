namespace Tarry.Logs.Trips;

/// <summary>What <c>--zones</c> gives.</summary>
internal enum ZoneSource
{
    None,

    /// <summary>A table of ids and names.</summary>
    Names,

    /// <summary>A GeoJSON file.</summary>
    Polygons,

    /// <summary>Zones that are made from the pickups.</summary>
    Hexagons,
}
