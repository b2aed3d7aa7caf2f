using Tarry.Numerics;

namespace Tarry.Stock.Solving;

/// <summary>The scores from 0 to the highest cutoff, and how densely each stretch of them needs nodes.</summary>
internal sealed class ScoreAxis
{
    private const int MeshPoints = 48;
    private const int MostTies = 128;
    private const double Negligible = 1e-8;
    private const double ClosestNodes = 1e-9;
    private const int MostTiesResolved = 8;
    private const int MostRestingPlaces = 4;
    private const int MostRestingWeights = 2;

    // Distances of extra nodes, in cells.
    private static readonly double[] BesideTie = [-0.4, -0.1, -0.02, 0.02, 0.1, 0.4];
    private static readonly double[] Creeping = Grid.Geometric(0.004, 4, 18);
    private static readonly double[] Still = [0.01, 0.1];
    private readonly StockMarket market;
    private readonly double[] mesh;
    private readonly double[] progress;
    private readonly double[] landmarks;

    public ScoreAxis(StockMarket market, double highestRate)
    {
        this.market = market;
        Scorings = [.. Enumerable.Range(0, market.Phases).Select(market.ScoringIn)];
        Top = Scorings.Max(scoring => TopOf(scoring, market, highestRate));
        double scale = Math.Min(Scorings[0].Gain(0) / Scorings[0].Share(0), Top);
        double stretch = Math.Log(1 + (Top / scale));
        IEnumerable<double> spread = Grid.Even(0, stretch, MeshPoints).Select(log => scale * Elementary.ExpMinusOne(log));
        Scoring[] outer = [.. new[] { Scorings[0], Scorings[^1] }.Distinct()];
        mesh = Nodes(spread.Concat(outer.SelectMany(Quantiles)), []);

        // Nodes go in equal parts by size, by the gain left above them, and by the root of the share above them, which steadies a count's
        // spread.
        double[][] parts =
        [
            [.. mesh.Select(score => Math.Log(1 + (score / scale)))],
            [.. mesh.Select(score => -outer.Sum(scoring => Math.Cbrt(scoring.Gain(score))))],
            [.. mesh.Select(score => -outer.Sum(scoring => Math.Sqrt(scoring.Share(score))))],
        ];
        progress = [.. mesh.Select((_, i) => parts.Sum(part => part[^1] > part[0] ? (part[i] - part[0]) / (part[^1] - part[0]) : 0))];
        landmarks =
        [
            .. Scorings.SelectMany(scoring => scoring.Ties().Take(MostTies / Scorings.Length)),
            .. Scorings.SelectMany(scoring => new[] { scoring.Of(scoring.Distribution.Min), scoring.Distribution.Max }),
        ];
    }

    /// <summary>By phase.</summary>
    public Scoring[] Scorings { get; }

    public double Top { get; }

    /// <summary>The cells that a grid has beyond those asked for, at most.</summary>
    public int ExtraCells => landmarks.Length;

    /// <summary>About this many cells, with a node at every common tie and at each of <paramref name="extra"/>.</summary>
    public ScoreGrid Cut(int cells, IEnumerable<double>? extra = null)
    {
        IEnumerable<double> even =
            Enumerable.Range(1, cells - 1).Select(node => Grid.Interpolate(progress, mesh, progress[^1] * node / cells));
        return new ScoreGrid(Nodes(even.Concat(extra ?? []), landmarks), Scorings);
    }

    /// <summary>
    /// A grid for prices, which need q itself and not only its integral. It adds thin cells where q is steepest: beside a tie,
    /// and around the last unit's cutoff under each possible rate, where that cutoff comes to rest and leaves a jump.
    /// </summary>
    public ScoreGrid CutForPrices(int cells, IEnumerable<double>? extra = null)
    {
        double Width(double score) =>
            score - Grid.Interpolate(progress, mesh, Grid.Interpolate(mesh, progress, score) - (progress[^1] / cells));
        IEnumerable<double> ties = Scorings.SelectMany(scoring => scoring.Ties().Take(MostTiesResolved / Scorings.Length))
            .SelectMany(tie => BesideTie.Select(share => tie + (share * Top / cells)));
        IReadOnlyList<double> rates = market.Arrivals.Rates;
        int restingRates = market is { DiscountRate: > 0, Deadline: not null } ? MostRestingPlaces : 0;
        double[] weights = [.. market.Arrivals.Curve.Weights.Reverse().Distinct().Take(MostRestingWeights)];
        IEnumerable<(double Rate, int Index)> paces =
            rates.Take(restingRates).SelectMany((rate, index) => weights.Select(weight => (rate * weight, index)));
        IEnumerable<double> resting = paces.SelectMany(pace =>
        {
            // The cutoff creeps to and from its resting place on whichever side has another rate.
            (double rate, int index) = pace;
            double cutoff = Scorings[^1].SteadyCutoff(rate, market.DiscountRate);
            double width = Width(cutoff);
            double[] below = index > 0 ? Creeping : Still;
            double[] above = index < rates.Count - 1 ? Creeping : Still;
            return below.Select(share => cutoff - (share * width)).Append(cutoff).Concat(above.Select(share => cutoff + (share * width)));
        });
        return Cut(cells, [.. ties, .. resting, .. extra ?? []]);
    }

    // Nobody waits above the cutoff for one unit at the highest rate. Without discounting there is none, and the grid ends where buyers do.
    private static double TopOf(Scoring scoring, StockMarket market, double highestRate)
    {
        if (market.DiscountRate > 0)
        {
            return scoring.SteadyCutoff(1.05 * highestRate, market.DiscountRate);
        }

        double left = Negligible * scoring.Gain(0) / Math.Max(1, highestRate * market.Deadline ?? 1);
        return 1.001 * Roots.FindAbove(score => left - scoring.Gain(score), 0, scoring.Distribution.Mean);
    }

    private static IEnumerable<double> Quantiles(Scoring scoring)
    {
        double served = scoring.Share(0);
        return Grid.Even(0, 1, MeshPoints).Skip(1).Select(root => root * root).Concat(Grid.Geometric(1e-8, 2e-4, 8))
            .Select(share => scoring.Of(scoring.Distribution.UpperQuantile(served * share)));
    }

    // Of two nodes a rounding error apart one is dropped, and it is not the one that must stand exactly.
    private double[] Nodes(IEnumerable<double> loose, double[] exact)
    {
        List<double> nodes = [0];
        foreach (double score in loose.Concat(exact).Where(score => score > 0 && score < Top * (1 - ClosestNodes)).Order())
        {
            if (score - nodes[^1] > ClosestNodes * score)
            {
                nodes.Add(score);
            }
            else if (exact.Contains(score))
            {
                nodes[^1] = score;
            }
        }

        return [.. nodes, Top];
    }
}
