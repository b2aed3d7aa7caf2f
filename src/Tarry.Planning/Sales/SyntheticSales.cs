using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Planning.Sales;

/// <summary>
/// Made-up shows with a known truth. The seller opens dearer where she expects a hit, and moves the price with the sales.
/// </summary>
internal static class SyntheticSales
{
    public const string Description = "A synthetic log of ticket sales at forty shows, for tarry fit.";

    public const int Seats = 100;
    public const int Days = 30;
    public const double Shape = 6;

    /// <summary>Demand falls by a factor of e with each so many dollars.</summary>
    public const double PriceScale = 40;

    /// <summary>Buyers a day at an average show who would pay 60 dollars, before the curve.</summary>
    public const double RateAtSixty = 3;

    public static double Weight(double day) => day switch { < 3 => 2, < 24 => 0.5, _ => 2.25 };

    /// <summary>A row for each show and day or, if <paramref name="bySale"/>, for each ticket.</summary>
    public static void Write(TextWriter writer, int shows = 40, long seed = 1, bool bySale = false)
    {
        var random = new RandomSource(seed);
        Csv.WriteRow(writer, bySale ? ["event", "day", "price", "capacity"] : ["event", "day", "price", "sold", "capacity"]);
        for (int show = 1; show <= shows; show++)
        {
            double popularity = random.Gamma(Shape) / Shape;
            double opening = 60 + (15 * (popularity - 1)) + (5 * random.Normal());
            string name = $"show-{Format.Exact(show)}";
            double price = 0;
            for (int day = 0, left = Seats; day < Days && left > 0; day++)
            {
                double ahead = ((double)(Seats - left) / Seats) - ((double)day / Days);
                price = day % 5 == 0
                    ? Math.Round(Math.Max(20, opening * Math.Exp((0.5 * ahead) + (day > 0 ? 0.2 * random.Normal() : 0))))
                    : price;
                double rate = popularity * RateAtSixty * Weight(day) * Math.Exp((60 - price) / PriceScale);
                int before = left;
                for (double time = random.Exponential(rate); time < 1 && left > 0; time += random.Exponential(rate))
                {
                    left--;
                    if (bySale)
                    {
                        Csv.WriteRow(writer, name, Math.Round(day + time, 4), price, Seats);
                    }
                }

                if (!bySale)
                {
                    Csv.WriteRow(writer, name, day, price, before - left, Seats);
                }
            }
        }
    }
}
