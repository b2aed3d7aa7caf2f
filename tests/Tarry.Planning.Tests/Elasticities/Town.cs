using Tarry.Logs.Offers;
using Tarry.Planning.Tests.Fitting;

namespace Tarry.Planning.Tests.Elasticities;

/// <summary>
/// Offers in a cheap zone and a dear one, with known elasticities. Busy spells lengthen waits and make customers keener,
/// and an order lengthens the next few waits.
/// </summary>
internal sealed record Town
{
    /// <summary>Money a minute.</summary>
    public const double WaitingCost = 0.4;

    public static DateTime Start { get; } = new(2025, 3, 3);

    public double CheapElasticity { get; init; } = -0.8;

    public double DearElasticity { get; init; } = -0.8;

    /// <summary>The most by which a quote's multiplier differs from 1.</summary>
    public double Jitter { get; init; } = 0.2;

    /// <summary>By how much the busiest spells raise prices.</summary>
    public double Surge { get; init; }

    /// <summary>Replaces the jitter.</summary>
    public Func<DateTime, double>? Schedule { get; init; }

    public int Offers { get; init; } = 60_000;

    public static OfferLog Read(string text, params string[] instruments)
    {
        using var folder = new TemporaryFolder();
        return OfferLog.Read([folder.Write("offers.csv", text)], new OfferLogOptions { Instruments = [.. instruments] });
    }

    public string Write(long seed = 1)
    {
        double busy = 0;
        double[] backlog = [0, 0];
        return Simulated.Log("time,zone,distance_km,price,wait_minutes,accepted,multiplier,surge,coin", Offers, seed, (random, index) =>
        {
            DateTime time = Start.AddSeconds(20 * index);
            busy = index % 270 == 0 ? random.Uniform() : busy;
            int zone = random.Below(2);
            double distance = zone == 0 ? random.Between(2, 6) : random.Between(10, 20);
            double surge = 1 + (Surge * busy);
            double usual = (3 + (2 * distance)) * surge;
            double multiplier = Schedule?.Invoke(time) ?? random.Between(1 - Jitter, 1 + Jitter);
            double wait =
                Math.Round((4 * busy) + backlog[zone] + random.Between(0, 6) + (Schedule is null ? 0 : 2 - (10 * Math.Log(multiplier))), 1);
            double elasticity = zone == 0 ? CheapElasticity : DearElasticity;
            double chance = (0.45 + (0.2 * busy)) * (1 + (elasticity * (Math.Log(multiplier) + (WaitingCost * (wait - 6) / usual))));
            bool accepted = random.Uniform() < chance;
            backlog[zone] = (0.7 * backlog[zone]) + (accepted ? 0.5 : 0);
            string name = zone == 0 ? "Cheap" : "Dear";
            return $"{time:s},{name},{distance},{usual * multiplier:F2},{wait},{accepted},{multiplier},{surge:F3},{random.Below(2)}";
        });
    }
}
