using Tarry.Numerics;

namespace Tarry.Stock.Solving;

/// <summary>
/// Marches the optimal mechanism back in time. A unit count depends only on lower ones, so the units are split twice: into a lane for each
/// core,
/// which works a turn of a few steps behind the lane below it, and in a large sale into blocks that fit a core's cache. No number depends
/// on either split.
/// </summary>
internal static class PatientMarch
{
    private const int CellsWorthATurn = 100_000;
    private const int FewestUnitsInLane = 4;
    private const int Lead = 4;
    private const int FewestTurns = 8;
    private const int StepsWorthCaching = 16;
    private const int BytesWorthCaching = 20_000_000;
    private const int CacheBytes = 400_000;
    private const int FewestUnitsInBlock = 3;

    /// <summary>The expected discounted sum of the scores served, from the opening. It fills the table, if there is one.</summary>
    public static double Run(Lattice lattice, ScoreGrid grid, StateTable? table, Execution execution, CancellationToken cancellation)
    {
        int passes = Workload.Passes(lattice, grid.Cells);
        List<double> values = [];
        Curves[]? entering = null;
        foreach ((int first, int size) in Split(1, lattice.Market.Units, passes))
        {
            bool isLast = first + size > lattice.Market.Units;
            Curves[]? leaving = isLast ? null : [.. lattice.Rows.Select(rows => new Curves(rows.Length, grid.Cells))];
            values.AddRange(RunPass(lattice, grid, table, execution, new MarchPass(first, size, entering, leaving), cancellation));
            entering = leaving;
        }

        return values.Sum();
    }

    private static IEnumerable<double> RunPass(
        Lattice lattice, ScoreGrid grid, StateTable? table, Execution execution, MarchPass pass, CancellationToken cancellation)
    {
        int units = pass.Units;
        int steps = lattice.Rows.Length;
        double cellsPerStep = lattice.TotalRows / steps * units * grid.Cells;
        double bytesPerUnit = 3.0 * sizeof(double) * lattice.Widest * grid.Cells;
        int count = execution == Execution.Scalar
            ? 1
            : (int)Math.Clamp(
                Math.Min(units / FewestUnitsInLane, cellsPerStep * steps / (FewestTurns * CellsWorthATurn)), 1, Environment.ProcessorCount);
        bool inBlocks = bytesPerUnit * units > BytesWorthCaching;
        int blockSize = inBlocks ? Math.Max(FewestUnitsInBlock, (int)(CacheBytes / bytesPerUnit)) : units;
        double wantedStride =
            Math.Max(CellsWorthATurn * count / cellsPerStep, inBlocks ? Math.Min(StepsWorthCaching, units / count / 8) : 1);
        int stride = (int)Math.Clamp(wantedStride, 1, Math.Max(1, steps / FewestTurns));
        UnitBlock[][] lanes =
        [
            .. Split(pass.FirstUnit, units, count).Select(lane => Split(lane.First, lane.Size, Math.Max(1, lane.Size / blockSize))
                .Select(block => new UnitBlock(lattice, grid, table, block.First, block.Size, execution)).ToArray()),
        ];

        // A block hands its last unit on for a whole turn, in buffers that take turns at being written and read.
        Curves[][] Handover(int buffers) =>
            [
                .. Enumerable.Range(0, buffers)
                    .Select(_ => Enumerable.Range(0, stride).Select(_ => new Curves(lattice.Widest, grid.Cells)).ToArray()),
            ];
        Curves[][][] withinLane = [.. lanes.Select(blocks => Handover(Math.Min(2, blocks.Length - 1)))];
        Curves[][][] toNextLane = [.. lanes.Skip(1).Select(_ => Handover(Lead))];
        var noUnit = new Curves(1, grid.Cells);
        noUnit[0].Fill(1);
        new Pipeline(count, (steps + stride - 1) / stride, Lead, Advance).Run(cancellation);
        return lanes.SelectMany(blocks => blocks).SelectMany(block => block.Values());

        void Advance(int lane, int turn)
        {
            for (int block = 0; block < lanes[lane].Length; block++)
            {
                Curves[]? fromLane = lane > 0 ? toNextLane[lane - 1][turn % Lead] : null;
                Curves[]? toLane = lane < count - 1 ? toNextLane[lane][turn % Lead] : null;
                Curves[]? below = block > 0 ? withinLane[lane][(block - 1) % 2] : fromLane;
                Curves[]? above = block < lanes[lane].Length - 1 ? withinLane[lane][block % 2] : toLane;
                for (int slot = 0; slot < stride && (turn * stride) + slot < steps; slot++)
                {
                    int step = steps - 1 - (turn * stride) - slot;
                    lanes[lane][block].Advance(step, below?[slot] ?? pass.Entering?[step] ?? noUnit, above?[slot] ?? pass.Leaving?[step]);
                }
            }
        }
    }

    private static IEnumerable<(int First, int Size)> Split(int first, int size, int parts) =>
        Enumerable.Range(0, parts).Select(part => (first + (size * part / parts), (size * (part + 1) / parts) - (size * part / parts)));

    /// <summary>A run of unit counts that is marched through all times before the next starts, so that only it is held in memory.</summary>
    /// <param name="FirstUnit">Its lowest count.</param>
    /// <param name="Units">How many counts it has.</param>
    /// <param name="Entering">By step, the curves of the count below it; null for the first pass.</param>
    /// <param name="Leaving">Where to leave those of its highest count; null for the last.</param>
    private sealed record MarchPass(int FirstUnit, int Units, Curves[]? Entering, Curves[]? Leaving);
}
