using Tarry.Output;

namespace Tarry.Stock.Solving;

/// <summary>What one march would take, known before it starts.</summary>
/// <param name="Updates">Times × beliefs × units × cells. A core does about a billion a second.</param>
/// <param name="Bytes">The memory of its working arrays.</param>
internal readonly record struct Workload(double Updates, double Bytes)
{
    private const double MostUpdates = 3e10;
    private const double MostBytes = 450e6;
    private const double BytesPerPass = 100e6;

    // Finding a curve's cutoff, and linking a row, each cost about as much as this many cells.
    private const int Overhead = 48;

    public bool IsWithinLimits => Updates <= MostUpdates && Bytes <= MostBytes;

    public static Workload Of(Lattice? lattice, int cells) => lattice is null
        ? new Workload(double.PositiveInfinity, double.PositiveInfinity)
        : new Workload(
            lattice.TotalRows * (lattice.Market.Units + 1) * (cells + Overhead),
            WorkingBytes(lattice, cells) + (24 * lattice.TotalRows));

    /// <summary>Into how many passes the units are split. That saves memory where few beliefs stay open for long.</summary>
    public static int Passes(Lattice lattice, int cells) =>
        WholeBytes(lattice, cells) > 4 * HandoverBytes(lattice, cells) ? (int)Math.Ceiling(WholeBytes(lattice, cells) / BytesPerPass) : 1;

    public BadInputException Refusal() => new(
        "This sale is too large to price state by state: it needs "
        + (double.IsFinite(Updates)
            ? $"{Format.Number(Updates / 1e9, 2)} billion updates and {Format.Number(Math.Ceiling(Bytes / 1e6))} MB"
            : "an unbounded grid")
        + $", and the limits are {Format.Number(MostUpdates / 1e9)} billion updates and {Format.Number(MostBytes / 1e6)} MB.",
        "Sell fewer units, shorten the sale, or give the arrivals as a known rate or as a mixture of a few rates that lie well apart.",
        "arrivals");

    private static double WholeBytes(Lattice lattice, int cells) => 3.0 * sizeof(double) * lattice.Widest * lattice.Market.Units * cells;

    private static double HandoverBytes(Lattice lattice, int cells) => 2.0 * sizeof(double) * lattice.TotalRows * cells;

    private static double WorkingBytes(Lattice lattice, int cells) => Passes(lattice, cells) is > 1 and int passes
        ? (WholeBytes(lattice, cells) / passes) + HandoverBytes(lattice, cells)
        : WholeBytes(lattice, cells);
}
