using Tarry.Numerics;

namespace Tarry.Stock.Marching;

/// <summary>
/// Marches the optimal mechanism back in time. A unit count depends only on lower ones, so blocks of them form a pipeline:
/// each core works a few steps behind the one below it. No number depends on how the units are split.
/// </summary>
internal static class PatientMarch
{
    private const int CellsWorthATask = 400_000;
    private const int FewestUnitsInBlock = 4;
    private const int FewestTurns = 8;

    /// <summary>The expected discounted sum of the scores served, from the opening. It fills the table, if there is one.</summary>
    public static double Run(Lattice lattice, ScoreGrid grid, StateTable? table, Execution execution, CancellationToken cancellation)
    {
        int units = lattice.Market.Units, steps = lattice.Rows.Length;
        double cellsPerStep = lattice.TotalRows / steps * units * grid.Cells;
        int count = execution == Execution.Scalar
            ? 1
            : (int)Math.Clamp(Math.Min(units / FewestUnitsInBlock, cellsPerStep * steps / (FewestTurns * CellsWorthATask)), 1, Environment.ProcessorCount);
        int stride = (int)Math.Clamp(CellsWorthATask * count / cellsPerStep, 1, Math.Max(1, steps / FewestTurns));
        UnitBlock[] blocks =
        [
            .. Enumerable.Range(0, count).Select(block => (From: units * block / count, To: units * (block + 1) / count))
                .Select(run => new UnitBlock(lattice, grid, table, run.From + 1, run.To - run.From, execution)),
        ];

        // A block hands its last unit on through a ring that holds two turns: the one being written and the one being read.
        Curves[][] rings = [.. blocks.Skip(1).Select(_ => Enumerable.Range(0, 2 * stride).Select(_ => new Curves(lattice.Widest, grid.Cells)).ToArray())];
        var noUnit = new Curves(1, grid.Cells);
        noUnit[0].Fill(1);
        for (int turn = 0; (turn - count + 1) * stride < steps; turn++)
        {
            cancellation.ThrowIfCancellationRequested();
            _ = count == 1 ? [Advance(0, turn)] : Cores.Map(count, block => Advance(block, turn - block), cancellation);
        }

        return blocks.SelectMany(block => block.Values()).Sum();

        int Advance(int block, int turn)
        {
            for (int done = Math.Max(0, turn * stride); done < Math.Min((turn + 1) * stride, steps); done++)
            {
                int slot = done % (2 * stride);
                blocks[block].Advance(steps - 1 - done, block == 0 ? noUnit : rings[block - 1][slot], block == count - 1 ? null : rings[block][slot]);
            }

            return block;
        }
    }
}
