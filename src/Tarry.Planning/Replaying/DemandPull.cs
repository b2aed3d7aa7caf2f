using Tarry.Numerics;

namespace Tarry.Planning.Replaying;

/// <summary>Where providers head for: the places where customers ask in each hour, the more so the better a zone pays.</summary>
internal sealed class DemandPull
{
    private const int Hours = 24;

    // By fleet and then by hour.
    private readonly HourOfDemand?[] hours;
    private readonly ReplayedCustomer?[] anyOfFleet;

    public DemandPull(ReplayedCustomer[] customers, ReplaySetting setting, Func<ReplayedCustomer, double> weight)
    {
        anyOfFleet = new ReplayedCustomer?[setting.Fleets];
        hours = new HourOfDemand?[Hours * anyOfFleet.Length];
        foreach (ReplayedCustomer customer in customers)
        {
            if (customer.Headroom >= 0 && customer.Time < Hours)
            {
                int fleet = setting.Zones[customer.Zone].Fleet;
                anyOfFleet[fleet] ??= customer;
                (hours[(Hours * fleet) + (int)customer.Time] ??= new()).Add(customer, weight(customer));
            }
        }
    }

    /// <summary>Null for a fleet with no customer all day.</summary>
    public ReplayedCustomer? Draw(int fleet, double time, RandomSource random) =>
        time < Hours && hours[(Hours * fleet) + (int)time] is { } hour ? hour.Draw(random) : anyOfFleet[fleet];

    private sealed class HourOfDemand
    {
        private readonly List<(ReplayedCustomer Customer, double Weight)> places = [];
        private double heaviest;

        public void Add(ReplayedCustomer customer, double weight)
        {
            places.Add((customer, weight));
            heaviest = Math.Max(heaviest, weight);
        }

        // By rejection: one number picks a place, and what is left of it decides whether the place is taken.
        public ReplayedCustomer Draw(RandomSource random)
        {
            while (true)
            {
                double spot = random.Uniform() * places.Count;
                int place = Math.Min((int)spot, places.Count - 1);
                if (!((spot - place) * heaviest > places[place].Weight))
                {
                    return places[place].Customer;
                }
            }
        }
    }
}
