using System.Globalization;
using Tarry.Distributions;
using Tarry.Numerics;

namespace Tarry.Planning.Fitting;

/// <summary>
/// Writes a made-up price experiment, whose truth is known: four weeks of ride offers in three zones, at prices drawn at random.
/// </summary>
internal static class SyntheticOffers
{
    public const string Description = "A synthetic log of 5,000 ride offers, accepted and declined, for tarry fit.";

    /// <summary>Dollars per minute.</summary>
    public const double ValueOfTime = 0.32;

    /// <summary>Before a zone's scale.</summary>
    public static Distribution Valuation { get; } = Distribution.Lognormal(median: 18, sigma: 0.4);

    /// <summary>The scales multiply values, and their geometric mean over offers is 1.</summary>
    public static IReadOnlyList<(string Name, double Share, double Scale)> Zones { get; } =
        [("Midtown", 0.5, 1), ("Harbour", 0.25, 1.25), ("Northside", 0.25, 0.8)];

    public static void Write(TextWriter writer, long seed = 1, int offers = 5_000)
    {
        const int Days = 28;
        var random = new RandomSource(seed);
        var start = new DateTime(2025, 3, 31);
        double[] shares = [.. Zones.Select(zone => zone.Share)];
        writer.Write("time,zone,price_usd,wait_minutes,accepted\n");
        for (int offer = 0; offer < offers; offer++)
        {
            DateTime time = start.AddSeconds(Math.Floor((offer + random.Uniform()) * Days * 86_400 / offers));
            (string zone, _, double scale) = Zones[random.Pick(shares)];
            double price = 8 + (0.5 * random.Below(45)), wait = Math.Round(1 + (2.5 * random.Gamma(2)), 1);
            bool accepted = (scale * Valuation.Sample(random)) - (ValueOfTime * wait) >= price;
            writer.Write(string.Create(
                CultureInfo.InvariantCulture, $"{time:yyyy-MM-dd HH:mm:ss},{zone},{price:F2},{wait:F1},{(accepted ? "yes" : "no")}\n"));
        }
    }
}
