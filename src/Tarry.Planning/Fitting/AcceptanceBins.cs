using System.Text.Json.Nodes;
using MathNet.Numerics;

namespace Tarry.Planning.Fitting;

/// <summary>Offers of about one full price: the share that was accepted, and the share that the fit expects.</summary>
internal sealed record AcceptanceBin(double FullPrice, long Offers, double Observed, double Fitted)
{
    /// <summary>The standard deviation of the observed share, if the fit is right.</summary>
    public double Noise => Math.Sqrt(Fitted * (1 - Fitted) / Offers);

    public JsonObject ToJson() => new() { ["fullPrice"] = FullPrice, ["offers"] = Offers, ["observed"] = Observed, ["fitted"] = Fitted };
}

/// <summary>Compares observed with fitted acceptance.</summary>
internal static class AcceptanceBins
{
    private const int MostBins = 12;
    private const int LeastPerBin = 20;

    /// <summary>A bin for each price where there are few, and else bins of about equal size. Equal prices stay together.</summary>
    public static AcceptanceBin[] Bin(
        IReadOnlyList<(double FullPrice, bool Accepted, double Chance)> offers, Func<int, long>? countOf = null)
    {
        const int Sampled = 10_007;
        int count = Math.Min(offers.Count, Sampled);
        int bins = countOf is null ? Math.Clamp(offers.Count / LeastPerBin, 2, MostBins) : MostBins;
        double[] sample =
            [.. Enumerable.Range(0, count).Select(index => offers[(int)((long)index * offers.Count / count)].FullPrice).Order()];
        double[] distinct = [.. sample.Distinct()];
        double[] tops = distinct.Length <= MostBins
            ? distinct
            : [.. Enumerable.Range(1, bins).Select(bin => sample[Math.Max(0, (bin * count / bins) - 1)]).Distinct()];
        var sums = new (long Count, double Price, double Accepted, double Chance)[tops.Length];
        foreach ((int place, (double price, bool accepted, double chance)) in offers.Index())
        {
            long weight = countOf?.Invoke(place) ?? 1;
            int found = Array.BinarySearch(tops, price);
            ref var sum = ref sums[Math.Min(found >= 0 ? found : ~found, tops.Length - 1)];
            sum.Count += weight;
            sum.Price += weight * price;
            sum.Accepted += accepted ? weight : 0;
            sum.Chance += weight * chance;
        }

        return
        [
            .. sums.Select(sum => new AcceptanceBin(
                sum.Price / sum.Count, sum.Count, sum.Accepted / sum.Count, Math.Min(1, sum.Chance / sum.Count))),
        ];
    }

    /// <summary>The worst bin, if the misfit is both beyond chance (Pearson's test at 0.1%) and large enough to matter.</summary>
    public static AcceptanceBin? Misfit(IReadOnlyList<AcceptanceBin> bins)
    {
        const double Significance = 0.001, LeastGap = 0.03, LeastExpected = 5;
        AcceptanceBin[] full = [.. bins.Where(bin => bin.Offers * Math.Min(bin.Fitted, 1 - bin.Fitted) >= LeastExpected)];
        double pearson = full.Sum(bin => Math.Pow((bin.Observed - bin.Fitted) / bin.Noise, 2));
        return full.Length > 0 && SpecialFunctions.GammaUpperRegularized(full.Length / 2.0, pearson / 2) < Significance
            ? full.Where(bin => Math.Abs(bin.Observed - bin.Fitted) > LeastGap).MaxBy(bin => Math.Abs(bin.Observed - bin.Fitted))
            : null;
    }
}
