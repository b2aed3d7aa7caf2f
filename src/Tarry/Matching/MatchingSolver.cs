using Tarry.Input;
using Tarry.Matching.Solving;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Matching;

/// <summary>Finds an intermediary's ask and bid, and a bound on what any other policy could earn.</summary>
public static class MatchingSolver
{
    internal const int UsualSamples = 10_000;
    internal const int MostSamples = 1_000_000;
    private const int FewestSamples = 8;
    private const double HugeArrivals = 4e6;
    private const double MostArrivalsASide = 1e7;
    private const double FewestArrivalsASide = 1e-9;
    private const double UsualArrivalsDrawn = 1e7;
    private const double MostArrivalsDrawn = 1e9;
    private const double ArrivalsPerTask = 20_000;
    private const double ArrivalsWorthATable = 100_000;

    /// <summary>Computes the fluid and the optimized base prices, and their expected profits. Nothing is sampled.</summary>
    /// <exception cref="BadInputException">A side has over ten million arrivals.</exception>
    public static MatchingSolution Solve(MatchingMarket market, CancellationToken cancellation = default)
    {
        RequireSize(market);
        double volume = FluidPrices.Volume(market, cancellation);
        var fluid = PricePair.For(market, volume, volume);
        return new MatchingSolution(market, fluid, OptimizedPrices.Find(market, fluid, cancellation));
    }

    /// <summary>
    /// What an intermediary who knew all arrivals in advance would earn over the horizon, which no policy can beat (Lemma 1).
    /// It uses all cores, and the result depends on the seed alone.
    /// </summary>
    /// <param name="market">The market.</param>
    /// <param name="samples">Paths to draw. Unless given, 10,000, or fewer where that would be over ten million arrivals in all.</param>
    /// <param name="seed">Fixes the random numbers.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="BadInputException">The paths would hold over a billion arrivals in all.</exception>
    public static Estimate ClairvoyantBound(
        MatchingMarket market, int? samples = null, long seed = 1, CancellationToken cancellation = default)
    {
        int paths = Samples(market, samples);
        int pathsPerTask = (int)Math.Clamp(ArrivalsPerTask / Arrivals(market), 1, 1000);
        bool tabulated = Arrivals(market) >= ArrivalsWorthATable;
        var buyers = new ScoreSampler(market.Valuation, market.Valuation.VirtualValue, tabulated);
        var sellers = new ScoreSampler(market.SellerCost, market.SellerCost.VirtualCost, tabulated);
        double[] RunTask(int task)
        {
            var sweep = new ClairvoyantSweep(market.BuyerWaitingCost, market.SellerWaitingCost);
            var random = new RandomSource(seed, task);
            int count = Math.Min(pathsPerTask, paths - (task * pathsPerTask));
            return [.. Enumerable.Range(0, count).Select(_ => OnePath(market, buyers, sellers, sweep, random, cancellation))];
        }

        return Estimate.Of(Cores.Map((paths + pathsPerTask - 1) / pathsPerTask, RunTask, cancellation).SelectMany(task => task));
    }

    internal static double Arrivals(MatchingMarket market) => (market.BuyerRate + market.SellerRate) * market.Horizon;

    /// <summary>The paths to draw, within the limits. By default at least 8, or 4 above four million arrivals a path.</summary>
    internal static int Samples(MatchingMarket market, int? samples)
    {
        RequireSize(market);
        int fewest = Arrivals(market) > HugeArrivals ? FewestSamples / 2 : FewestSamples;
        int usual = (int)Math.Clamp(UsualArrivalsDrawn / Arrivals(market), fewest, UsualSamples);
        int paths = Require.Count(samples ?? usual, 2, MostSamples, nameof(samples));
        Require.That(
            paths * Arrivals(market) <= MostArrivalsDrawn,
            nameof(samples),
            $"{Format.Number(paths)} paths would hold over a billion arrivals.",
            $"Use at most {Format.Number(Math.Floor(MostArrivalsDrawn / Arrivals(market)))}, or leave it out.");
        return paths;
    }

    internal static void RequireSize(MatchingMarket market)
    {
        foreach ((string key, double arrivals)
            in new[] { ("buyerRate", market.BuyerRate * market.Horizon), ("sellerRate", market.SellerRate * market.Horizon) })
        {
            Require.That(
                arrivals is >= FewestArrivalsASide and <= MostArrivalsASide,
                key,
                $"It brings {Format.Number(arrivals)} arrivals over the horizon; from a billionth to ten million can be solved.",
                "Check that the rate and the horizon share one time unit, or change the horizon.");
        }
    }

    private static double OnePath(
        MatchingMarket market,
        ScoreSampler buyers,
        ScoreSampler sellers,
        ClairvoyantSweep sweep,
        RandomSource random,
        CancellationToken cancellation)
    {
        double rate = market.BuyerRate + market.SellerRate;
        double buyerShare = market.BuyerRate / rate;
        double lowestCost = market.SellerCost.Min;
        double highestValue = market.Valuation.Max;
        sweep.Clear();
        for (double time = random.Exponential(rate); time < market.Horizon; time += random.Exponential(rate))
        {
            cancellation.ThrowIfCancellationRequested();

            // Whoever could not gain with the best partner there is stays out of the heaps.
            if (random.Uniform() < buyerShare)
            {
                if (buyers.Draw(random) is var value && value > lowestCost)
                {
                    sweep.AddBuyer(time, value);
                }
            }
            else if (sellers.Draw(random) is var cost && cost < highestValue)
            {
                sweep.AddSeller(time, cost);
            }
        }

        return sweep.Total;
    }
}
