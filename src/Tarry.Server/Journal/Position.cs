namespace Tarry.Server.Journal;

/// <summary>A point that a caller named, in degrees. Only its zone is journalled.</summary>
[GenerateSerializer, Immutable, Alias("tarry.position")]
internal sealed record Position(double Latitude, double Longitude);
