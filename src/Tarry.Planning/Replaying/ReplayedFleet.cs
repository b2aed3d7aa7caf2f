using System.Numerics;

namespace Tarry.Planning.Replaying;

/// <summary>A provider without a job.</summary>
/// <param name="Place">On the map.</param>
/// <param name="Zone">The zone that counts him.</param>
/// <param name="Since">When he was last there, or came to rest there.</param>
internal readonly record struct IdleProvider(Vector2 Place, int Zone, double Since)
{
    /// <summary>Whose neighbourhood he is driving to; null while he rests.</summary>
    public ReplayedCustomer? Goal { get; init; }
}

/// <summary>One fleet's providers, one by one: where the idle ones are, and how many are at work.</summary>
/// <param name="idleByZone">Counts that all fleets keep up together.</param>
internal sealed class ReplayedFleet(int[] idleByZone)
{
    private readonly List<IdleProvider> idle = [];
    private int atWork;
    private double planned;
    private double wanted;
    private double worked;
    private double clock;

    // Provider hours that were wanted and not worked. Paying them back keeps the hours exact, though providers are whole.
    private double owed;

    /// <summary>Whether the next provider to finish a trip should go home.</summary>
    public bool HasTooMany => atWork > Math.Round(wanted);

    /// <summary>How many more should start.</summary>
    public int Lacking => (int)Math.Round(wanted) - atWork;

    public int IdleCount => idle.Count;

    /// <summary>The provider hours worked between the last such call and the last change of staff.</summary>
    public double TakeHours()
    {
        double hours = worked;
        worked = 0;
        return hours;
    }

    /// <summary>Sets how many should work for the next while, and sends home idle ones of any too many.</summary>
    public void Staff(double time, double providers, double hours)
    {
        Count(time);
        planned = providers;
        wanted = Math.Max(0, providers + Math.Clamp(owed / hours, -1 - (providers / 4), 1 + (providers / 4)));
        while (HasTooMany && idle.Count > 0)
        {
            Take(Enumerable.Range(0, idle.Count).MinBy(place => idle[place].Since));
            atWork--;
        }
    }

    /// <summary>Somebody starts work, or with −1 stops.</summary>
    public void Change(double time, int providers)
    {
        Count(time);
        atWork += providers;
    }

    public void Rest(IdleProvider provider)
    {
        idle.Add(provider);
        idleByZone[provider.Zone]++;
    }

    /// <summary>The place in the list of the nearest idle provider, or −1, and how far off he is.</summary>
    public (int Place, float Distance) Nearest(Vector2 point)
    {
        (int Place, float Squared) nearest = (-1, float.PositiveInfinity);
        ReadOnlySpan<IdleProvider> all = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(idle);
        for (int place = 0; place < all.Length && nearest.Squared > 0; place++)
        {
            float squared = Vector2.DistanceSquared(all[place].Place, point);
            if (squared < nearest.Squared)
            {
                nearest = (place, squared);
            }
        }

        return (nearest.Place, MathF.Sqrt(nearest.Squared));
    }

    public IdleProvider Take(int place)
    {
        IdleProvider provider = idle[place];
        idle[place] = idle[^1];
        idle.RemoveAt(idle.Count - 1);
        idleByZone[provider.Zone]--;
        return provider;
    }

    public void Drift(Func<IdleProvider, IdleProvider> move)
    {
        for (int place = 0; place < idle.Count; place++)
        {
            idleByZone[idle[place].Zone]--;
            idle[place] = move(idle[place]);
            idleByZone[idle[place].Zone]++;
        }
    }

    private void Count(double time)
    {
        worked += atWork * (time - clock);
        owed += (planned - atWork) * (time - clock);
        clock = time;
    }
}
