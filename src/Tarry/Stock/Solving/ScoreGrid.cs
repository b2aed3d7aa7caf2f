namespace Tarry.Stock.Solving;

/// <summary>
/// Cells of scores. A cell's share of higher buyers is its exact average, taken from H, so ties and gaps need no special care.
/// </summary>
internal sealed class ScoreGrid
{
    public ScoreGrid(double[] nodes, Scoring[] scorings)
        : this(nodes, scorings, [.. scorings.Select(scoring => nodes.Select(scoring.Gain).ToArray())])
    {
    }

    private ScoreGrid(double[] nodes, Scoring[] scorings, double[][] gains)
    {
        Nodes = nodes;
        Scorings = scorings;
        Gains = gains;
        Widths = [.. nodes.Skip(1).Select((node, cell) => node - nodes[cell])];
        Shares =
            [.. gains.Select(gain => Widths.Select((width, cell) => Math.Clamp((gain[cell] - gain[cell + 1]) / width, 0, 1)).ToArray())];
    }

    public double[] Nodes { get; }

    public double[] Widths { get; }

    public int Cells => Widths.Length;

    public double Top => Nodes[^1];

    /// <summary>By phase.</summary>
    public Scoring[] Scorings { get; }

    /// <summary>H by phase and node.</summary>
    public double[][] Gains { get; }

    /// <summary>By phase and cell.</summary>
    public double[][] Shares { get; }

    /// <summary>The grid of a market in which only this share of the buyers want a unit. The others still come and are counted.</summary>
    public ScoreGrid Thinned(double share) =>
        new(Nodes, Scorings, [.. Gains.Select(gains => gains.Select(gain => share * gain).ToArray())]);
}
