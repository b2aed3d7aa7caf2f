using System.Runtime.InteropServices;

namespace Tarry.Timing.Solving;

/// <summary>The slope of a concave function falls by <paramref name="Drop"/> at this backlog.</summary>
internal readonly record struct Kink(double At, double Drop);

/// <summary>
/// What a backlog adds to next period's discounted profit: W(x) − W(0), held as its kinks. It is concave and ends level,
/// so it is the sum over the kinks of drop × min(x, at).
/// </summary>
internal sealed class BacklogValue
{
    private readonly double[] places;
    private readonly double[] heights;

    /// <param name="kinks">Above 0, rising.</param>
    public BacklogValue(List<Kink> kinks)
    {
        Kinks = kinks;
        places = new double[kinks.Count + 1];
        heights = new double[kinks.Count + 1];
        double slope = FirstSlope = kinks.Sum(kink => kink.Drop);
        for (int i = 0; i < kinks.Count; i++)
        {
            places[i + 1] = kinks[i].At;
            heights[i + 1] = heights[i] + (slope * (places[i + 1] - places[i]));
            slope -= kinks[i].Drop;
        }
    }

    public List<Kink> Kinks { get; }

    public double FirstSlope { get; }

    public double At(double backlog) => Numerics.Grid.Interpolate(places, heights, backlog);

    /// <summary>The largest backlog that maximises the value less <paramref name="cost"/> for each customer in it.</summary>
    public double BestBacklog(double cost)
    {
        if (cost <= ScaledMarket.Tie)
        {
            return double.PositiveInfinity;
        }

        int passed = 0;
        for (double slope = FirstSlope; passed < Kinks.Count && slope >= cost - ScaledMarket.Tie; passed++)
        {
            slope -= Kinks[passed].Drop;
        }

        return places[passed];
    }

    /// <summary>The range of the difference between two of these. A constant difference changes no decision.</summary>
    public double DistanceTo(BacklogValue other)
    {
        double slope = FirstSlope - other.FirstSlope;
        double place = 0;
        double gap = 0;
        double least = 0;
        double most = 0;
        foreach (Kink kink in Interleave(Kinks, other.Kinks.ConvertAll(kink => kink with { Drop = -kink.Drop })))
        {
            gap += slope * (kink.At - place);
            place = kink.At;
            slope = slope - kink.Drop;
            least = Math.Min(least, gap);
            most = Math.Max(most, gap);
        }

        return most - least;
    }

    /// <summary>The kinks of a sum of functions, rising.</summary>
    public static List<Kink> Sum(ReadOnlySpan<List<Kink>> parts) =>
        parts.Length == 1 ? parts[0] : Interleave(Sum(parts[..(parts.Length / 2)]), Sum(parts[(parts.Length / 2)..]));

    /// <summary>
    /// Joins neighbouring kinks at their centre of mass, which leaves the function as it was on both sides of them,
    /// wherever that moves it by no more than <paramref name="allowance"/> in between.
    /// </summary>
    public static void Thin(List<Kink> kinks, double allowance)
    {
        Span<Kink> all = CollectionsMarshal.AsSpan(kinks);
        int last = 0;
        double spent = 0;
        for (int i = 1; i < all.Length; i++)
        {
            double drop = all[last].Drop + all[i].Drop;
            double shift = (all[i].At - all[last].At) * all[i].Drop / drop;
            spent += shift * all[last].Drop;
            if (spent <= allowance)
            {
                all[last] = new Kink(all[last].At + shift, drop);
            }
            else
            {
                all[++last] = all[i];
                spent = 0;
            }
        }

        CollectionsMarshal.SetCount(kinks, Math.Min(last + 1, all.Length));
    }

    private static List<Kink> Interleave(List<Kink> first, List<Kink> second)
    {
        var both = new List<Kink>(first.Count + second.Count);
        int i = 0;
        int j = 0;
        while (i < first.Count || j < second.Count)
        {
            both.Add(j == second.Count || (i < first.Count && first[i].At <= second[j].At) ? first[i++] : second[j++]);
        }

        return both;
    }
}
