using Tarry.Output;

namespace Tarry.Stock.Solving;

/// <summary>What one march would take, known before it starts.</summary>
/// <param name="Updates">Times × beliefs × units × cells. A core does about a billion a second.</param>
/// <param name="Bytes">The memory of its working arrays.</param>
internal readonly record struct Workload(double Updates, double Bytes)
{
    private const double MostUpdates = 3e10;
    private const double MostBytes = 450e6;

    // Finding a curve's cutoff, and linking a row, each cost about as much as this many cells.
    private const int Overhead = 48;

    public bool IsWithinLimits => Updates <= MostUpdates && Bytes <= MostBytes;

    public static Workload Of(Lattice? lattice, int cells) => lattice is null
        ? new Workload(double.PositiveInfinity, double.PositiveInfinity)
        : new Workload(
            lattice.TotalRows * (lattice.Market.Units + 1) * (cells + Overhead),
            (3.0 * sizeof(double) * lattice.Widest * lattice.Market.Units * cells) + (24 * lattice.TotalRows));

    public BadInputException Refusal() => new(
        "This sale is too large to solve: it needs "
        + (double.IsFinite(Updates) ? $"{Format.Number(Updates / 1e9, 2)} billion updates and {Format.Number(Math.Ceiling(Bytes / 1e6))} MB" : "an unbounded grid")
        + $", and the limits are {Format.Number(MostUpdates / 1e9)} billion updates and {Format.Number(MostBytes / 1e6)} MB.",
        "Sell fewer units, shorten the sale, or give the arrivals as a known rate or as a mixture of a few rates that lie well apart.",
        "arrivals");
}
