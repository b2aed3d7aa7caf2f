using Tarry.Numerics;

namespace Tarry.Stock.Marching;

/// <summary>
/// Marches the optimal mechanism back in time. A unit count depends only on lower ones, so the units are split twice: into a lane for each core,
/// which works one turn of a few steps behind the lane below it, and into blocks that fit a core's cache. No number depends on either split.
/// </summary>
internal static class PatientMarch
{
    private const int CellsWorthATask = 300_000;
    private const int FewestUnitsInLane = 4;
    private const int FewestTurns = 8;
    private const int StepsWorthCaching = 16;
    private const int CacheBytes = 400_000;
    private const int FewestUnitsInBlock = 3;

    /// <summary>The expected discounted sum of the scores served, from the opening. It fills the table, if there is one.</summary>
    public static double Run(Lattice lattice, ScoreGrid grid, StateTable? table, Execution execution, CancellationToken cancellation)
    {
        int units = lattice.Market.Units, steps = lattice.Rows.Length;
        double cellsPerStep = lattice.TotalRows / steps * units * grid.Cells;
        int count = execution == Execution.Scalar
            ? 1
            : (int)Math.Clamp(Math.Min(units / FewestUnitsInLane, cellsPerStep * steps / (FewestTurns * CellsWorthATask)), 1, Environment.ProcessorCount);
        double wantedStride = Math.Max(CellsWorthATask * count / cellsPerStep, Math.Min(StepsWorthCaching, units / count / 2));
        int stride = (int)Math.Clamp(wantedStride, 1, Math.Max(1, steps / FewestTurns));
        int blockSize = Math.Max(FewestUnitsInBlock, (int)(CacheBytes / (3.0 * sizeof(double) * lattice.Widest * grid.Cells)));
        UnitBlock[][] lanes =
        [
            .. Split(1, units, count).Select(lane => Split(lane.First, lane.Size, Math.Max(1, lane.Size / blockSize))
                .Select(block => new UnitBlock(lattice, grid, table, block.First, block.Size, execution)).ToArray()),
        ];

        // A block hands its last unit on for a whole turn. Each handover has two buffers: one being written and one being read.
        Curves[][] Handover(bool needed) => needed
            ? [.. Enumerable.Range(0, 2).Select(_ => Enumerable.Range(0, stride).Select(_ => new Curves(lattice.Widest, grid.Cells)).ToArray())]
            : [];
        Curves[][][] withinLane = [.. lanes.Select(blocks => Handover(blocks.Length > 1))], toNextLane = [.. lanes.Select((_, lane) => Handover(lane < count - 1))];
        var noUnit = new Curves(1, grid.Cells);
        noUnit[0].Fill(1);
        for (int turn = 0; (turn - count + 1) * stride < steps; turn++)
        {
            cancellation.ThrowIfCancellationRequested();
            _ = count == 1 ? [Advance(0, turn)] : Cores.Map(count, lane => turn < lane ? lane : Advance(lane, turn - lane), cancellation);
        }

        return lanes.SelectMany(blocks => blocks).SelectMany(block => block.Values()).Sum();

        int Advance(int lane, int turn)
        {
            for (int block = 0; block < lanes[lane].Length; block++)
            {
                Curves[]? below = block > 0 ? withinLane[lane][(block - 1) % 2] : lane > 0 ? toNextLane[lane - 1][turn % 2] : null;
                Curves[]? above = block < lanes[lane].Length - 1 ? withinLane[lane][block % 2] : lane < count - 1 ? toNextLane[lane][turn % 2] : null;
                for (int slot = 0; slot < stride && (turn * stride) + slot < steps; slot++)
                {
                    lanes[lane][block].Advance(steps - 1 - (turn * stride) - slot, below?[slot] ?? noUnit, above?[slot]);
                }
            }

            return lane;
        }
    }

    private static IEnumerable<(int First, int Size)> Split(int first, int size, int parts) =>
        Enumerable.Range(0, parts).Select(part => (first + (size * part / parts), (size * (part + 1) / parts) - (size * part / parts)));
}
