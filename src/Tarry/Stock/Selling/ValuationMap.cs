using Tarry.Numerics;
using Tarry.Stock.Solving;

namespace Tarry.Stock.Selling;

/// <summary>Valuations against scores in one phase: linear within each cell, with a jump at each node where a range was ironed.</summary>
internal sealed class ValuationMap
{
    private readonly double[] lowest;
    private readonly double[] highest;

    public ValuationMap(ScoreGrid grid, int phase)
    {
        Scoring scoring = grid.Scorings[phase];
        HashSet<double> ties = [.. scoring.Ties()];
        Nodes = grid.Nodes;
        Reserve = scoring.Reserve;
        lowest = new double[grid.Cells];
        highest = new double[grid.Cells];
        for (int cell = 0; cell < grid.Cells; cell++)
        {
            lowest[cell] = ties.Contains(Nodes[cell])
                ? Math.Max(AtNode(cell), scoring.Valuation(Math.BitIncrement(Nodes[cell])))
                : AtNode(cell);
            highest[cell] = Math.Max(lowest[cell], scoring.Valuation(Nodes[cell + 1]));
        }
    }

    public double[] Nodes { get; }

    public double Reserve { get; }

    /// <summary>The lowest valuation whose score reaches a node.</summary>
    public double AtNode(int node) => node == 0 ? Reserve : highest[node - 1];

    /// <summary>The valuation at a score within a cell. At the cell's start it is the one just above the node.</summary>
    public double Within(int cell, double score) =>
        lowest[cell] + ((highest[cell] - lowest[cell]) * (score - Nodes[cell]) / (Nodes[cell + 1] - Nodes[cell]));

    /// <summary>Negative below the reserve.</summary>
    public double Score(double valuation)
    {
        int cell = Grid.Floor(lowest, valuation);
        return cell < 0 ? (valuation < Reserve ? -1 : 0)
            : valuation >= highest[cell] ? Nodes[cell + 1]
            : Nodes[cell] + ((Nodes[cell + 1] - Nodes[cell]) * (valuation - lowest[cell]) / (highest[cell] - lowest[cell]));
    }
}
