using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Measuring;

/// <summary>The trips with the lowest tickets: a fair sample of a log whose length is not known, whatever the order of its rows.</summary>
internal sealed class TripSample(int size = 10_000)
{
    private readonly List<Drawn> drawn = [];
    private ulong highest = ulong.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Trip trip, ulong ticket)
    {
        if (ticket <= highest)
        {
            Keep(trip, ticket);
        }
    }

    /// <summary>In the order of their tickets.</summary>
    public IEnumerable<Trip> Trips()
    {
        Trim();
        return drawn.Select(one => one.Trip);
    }

    private void Keep(in Trip trip, ulong ticket)
    {
        drawn.Add(new Drawn(ticket, trip));
        if (drawn.Count == 2 * size)
        {
            Trim();
        }
    }

    private void Trim()
    {
        drawn.Sort((one, other) => one.Ticket.CompareTo(other.Ticket));
        if (drawn.Count > size)
        {
            drawn.RemoveRange(size, drawn.Count - size);
            highest = drawn[^1].Ticket - 1;
        }
    }

    private sealed record Drawn(ulong Ticket, Trip Trip);
}
