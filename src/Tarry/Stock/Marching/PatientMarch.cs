using Tarry.Numerics;

namespace Tarry.Stock.Marching;

/// <summary>
/// Marches the optimal mechanism back in time. A unit count depends only on lower ones, so the units are split into blocks that fit a core's cache,
/// and time into turns of a few steps. Each core takes a turn up through the blocks, behind the core with the turn before. No number depends on either split.
/// </summary>
internal static class PatientMarch
{
    private const int CellsWorthATurn = 300_000;
    private const int FewestTurns = 8;
    private const int StepsWorthCaching = 16;
    private const int CacheBytes = 400_000;
    private const int FewestUnitsInBlock = 3;
    private const int FewestBlocksForCore = 3;

    /// <summary>The expected discounted sum of the scores served, from the opening. It fills the table, if there is one.</summary>
    public static double Run(Lattice lattice, ScoreGrid grid, StateTable? table, Execution execution, CancellationToken cancellation)
    {
        int units = lattice.Market.Units, steps = lattice.Rows.Length;
        double cellsPerStep = lattice.TotalRows / steps * units * grid.Cells;
        int mostBlocks = Math.Max(1, units / FewestUnitsInBlock);
        int cores = execution == Execution.Scalar
            ? 1
            : (int)Math.Clamp(Math.Min(mostBlocks, cellsPerStep * steps / (FewestTurns * CellsWorthATurn)), 1, Environment.ProcessorCount);
        int stride = (int)Math.Clamp(Math.Max(CellsWorthATurn / cellsPerStep, Math.Min(StepsWorthCaching, units / cores / 2)), 1, Math.Max(1, steps / FewestTurns));
        double cached = 3.0 * sizeof(double) * lattice.Widest * grid.Cells * units / CacheBytes;
        UnitBlock[] blocks =
        [
            .. Split(units, (int)Math.Clamp(Math.Max(cached, cores > 1 ? FewestBlocksForCore * cores : 1), 1, mostBlocks))
                .Select(block => new UnitBlock(lattice, grid, table, block.First, block.Size, execution)),
        ];
        var noUnit = new Curves(1, grid.Cells);
        noUnit[0].Fill(1);
        Wavefront.Run((steps + stride - 1) / stride, blocks.Length, cores, Worker, cancellation);
        return blocks.SelectMany(block => block.Values()).Sum();

        // A block hands its last unit on for a whole turn, in two buffers: one being written and one being read.
        Action<int, int> Worker()
        {
            Curves[] handover = [.. Enumerable.Range(0, Math.Min(2, blocks.Length - 1) * stride).Select(_ => new Curves(lattice.Widest, grid.Cells))];
            return (turn, block) =>
            {
                for (int slot = 0; slot < stride && (turn * stride) + slot < steps; slot++)
                {
                    Curves below = block > 0 ? handover[((block - 1) % 2 * stride) + slot] : noUnit;
                    blocks[block].Advance(steps - 1 - (turn * stride) - slot, below, block < blocks.Length - 1 ? handover[(block % 2 * stride) + slot] : null);
                }
            };
        }
    }

    private static IEnumerable<(int First, int Size)> Split(int size, int parts) =>
        Enumerable.Range(0, parts).Select(part => (1 + (size * part / parts), (size * (part + 1) / parts) - (size * part / parts)));
}
