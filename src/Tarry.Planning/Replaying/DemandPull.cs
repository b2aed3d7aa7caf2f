using Tarry.Numerics;

namespace Tarry.Planning.Replaying;

/// <summary>Where providers head for: the places where customers ask in each hour, the more so the better a zone pays.</summary>
internal sealed class DemandPull
{
    private readonly Dictionary<(int Fleet, int Hour), (List<ReplayedCustomer> Customers, List<double> UpTo)> hours = [];
    private readonly Dictionary<int, ReplayedCustomer> anyOfFleet = [];

    public DemandPull(IEnumerable<ReplayedCustomer> customers, ReplaySetting setting, Func<ReplayedCustomer, double> weight)
    {
        foreach (ReplayedCustomer customer in customers.Where(customer => customer.Headroom >= 0))
        {
            int fleet = setting.Zones[customer.Zone].Fleet;
            anyOfFleet.TryAdd(fleet, customer);
            if (!hours.TryGetValue((fleet, (int)customer.Time), out var hour))
            {
                hours[(fleet, (int)customer.Time)] = hour = ([], []);
            }

            hour.UpTo.Add(weight(customer) + (hour.UpTo.Count > 0 ? hour.UpTo[^1] : 0));
            hour.Customers.Add(customer);
        }
    }

    /// <summary>Null for a fleet with no customer all day.</summary>
    public ReplayedCustomer? Draw(int fleet, double time, RandomSource random)
    {
        if (!hours.TryGetValue((fleet, (int)time), out var hour))
        {
            return anyOfFleet.GetValueOrDefault(fleet);
        }

        int place = hour.UpTo.BinarySearch(random.Uniform() * hour.UpTo[^1]);
        return hour.Customers[Math.Min(place < 0 ? ~place : place, hour.Customers.Count - 1)];
    }
}
