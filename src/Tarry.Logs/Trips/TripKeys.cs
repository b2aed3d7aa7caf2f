namespace Tarry.Logs.Trips;

/// <summary>What the numbers in one pass's trips stand for. A number is known from the first trip that has it.</summary>
/// <param name="Zone">The key of a <see cref="Trip.Zone"/>.</param>
/// <param name="Customer">The id of a <see cref="Trip.Customer"/>.</param>
internal sealed record TripKeys(Func<int, string> Zone, Func<int, string> Customer);
