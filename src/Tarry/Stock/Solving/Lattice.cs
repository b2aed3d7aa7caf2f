namespace Tarry.Stock.Solving;

/// <summary>
/// One belief at one time, with the rows that it is computed from. By the second-order backward difference, the time derivative
/// of a value is Later × its value one step later − Latest × that two steps later − Inertia × itself.
/// </summary>
/// <param name="Rate">The expected arrival rate.</param>
/// <param name="Next">The row after one more arrival, at the same time: an earlier row, or this one if the belief stays.</param>
/// <param name="LaterRow">The row of the same count one step later.</param>
/// <param name="LatestRow">The row of the same count two steps later.</param>
/// <param name="IsSteady">Whether time is taken to change nothing, which closes a lattice without a deadline.</param>
internal readonly record struct BeliefRow(double Rate, int Next, int LaterRow, int LatestRow, bool IsSteady);

/// <summary>The weights of <see cref="BeliefRow"/>'s backward difference. All are 0 in a steady row.</summary>
internal readonly record struct Difference(double Inertia, double Later, double Latest);

/// <summary>
/// The beliefs that the solver keeps at each time. First comes a row for each rate of a mixture, as if it were known;
/// then, by falling count, the band of counts that are likely and leave the rate in doubt.
/// </summary>
internal sealed class Lattice
{
    private const int StepsOfMargin = 3;
    private const int CountsOfMargin = 3;
    private const double LargestCount = 1e9;

    // Without a deadline a gamma prior is followed for this many arrivals per unit of fineness. Its mean is then taken as the rate.
    private const int CountsFollowed = 300;
    private readonly double depth;
    private readonly (int Low, int High)[] bands;
    private readonly double[] changes;

    private Lattice(StockMarket market, double[] times, Resolution resolution)
    {
        Market = market;
        Times = times;
        depth = resolution.Depth;
        changes = market.Changes;
        double lastStart = market.LastChange;
        LastCount = (int)(market.Deadline is null && Known == 0
            ? Math.Min(
                LargestCount,
                (CountsFollowed * resolution.Fineness) + market.Arrivals.OpenCounts(lastStart, lastStart, lastStart, depth).High)
            : LargestCount);
        bands = [.. times.Select((_, step) => BandAt(step, resolution.Headroom))];
        Widest = Enumerable.Range(0, times.Length).Max(RowsAt);
        TotalRows = Enumerable.Range(0, times.Length).Sum(step => (double)RowsAt(step));
    }

    public StockMarket Market { get; }

    public double[] Times { get; }

    /// <summary>The number of rows with a known rate.</summary>
    public int Known => Market.Arrivals.Rates.Count;

    /// <summary>No band goes beyond this count.</summary>
    public int LastCount { get; }

    public int Widest { get; }

    public double TotalRows { get; }

    public double HighestRate => Known > 0
        ? Market.Arrivals.Rates[^1] * Market.Arrivals.Curve.Weights.Max()
        : Enumerable.Range(0, Times.Length).Max(step => Market.Arrivals.ExpectedRate(Times[step], bands[step].High));

    /// <summary>By step and row.</summary>
    public BeliefRow[][] Rows =>
        field ??= [.. Times.Select((_, step) => Enumerable.Range(0, RowsAt(step)).Select(row => Link(step, row)).ToArray())];

    /// <summary>Null if it would have too many times or counts even to measure.</summary>
    public static Lattice? Of(StockMarket market, Resolution resolution) =>
        TimeGrid.Of(market, resolution.Fineness) is { } times && new Lattice(market, times, resolution) is var lattice
        && lattice.bands.All(band => band.High < LargestCount)
            ? lattice
            : null;

    public (int Low, int High) Band(int step) => bands[step];

    public int RowsAt(int step) => Known + Math.Max(0, bands[step].High - bands[step].Low + 1);

    /// <summary>The row that stands for a count: its own, that of the rate which it shows, or else the nearest.</summary>
    public int RowOf(int step, int count)
    {
        (int low, int high) = bands[step];
        if (count < low || count > high)
        {
            (int likeliest, double lead) = Market.Arrivals.Likeliest(Times[step], count);
            if (low > high || lead >= depth)
            {
                return likeliest;
            }
        }

        return Known + high - Math.Clamp(count, low, high);
    }

    public int CountOf(int step, int row) => bands[step].High - (row - Known);

    /// <summary>Whether valuations or the booking curve change at this time.</summary>
    public bool ChangesAt(int step) => Array.BinarySearch(changes, Times[step]) >= 0;

    public Difference DifferenceAt(int step)
    {
        if (step == Times.Length - 1)
        {
            // Waiting is worth nothing at the deadline. A vast inertia says so, and still yields the cutoffs of the last instant.
            return new Difference(1e12 * (HighestRate + Market.DiscountRate), 0, 0);
        }

        double span = Times[step + 1] - Times[step];
        if (step == Times.Length - 2 || ChangesAt(step + 1))
        {
            return new Difference(1 / span, 1 / span, 0);
        }

        double ratio = span / (Times[step + 2] - Times[step + 1]);
        double later = (1 + ratio) / span;
        double latest = ratio * ratio / (1 + ratio) / span;
        return new Difference(later - latest, later, latest);
    }

    private (int Low, int High) BandAt(int step, int headroom)
    {
        double earliest = Times[Math.Max(step - StepsOfMargin, 0)];
        double latest = Times[Math.Min(step + StepsOfMargin, Times.Length - 1)];
        (double low, double high) = Market.Arrivals.OpenCounts(earliest, Times[step], latest, depth);
        return low > high
            ? (0, -1)
            : ((int)Math.Clamp(low, 0, LastCount), (int)Math.Min(Math.Max(high + CountsOfMargin, headroom), LastCount));
    }

    private BeliefRow Link(int step, int row)
    {
        int last = Times.Length - 1;
        bool mayBeSteady = Market.Deadline is null && !(changes is [.., var lastChange] && Times[step] < lastChange);
        if (row < Known)
        {
            return new BeliefRow(Market.Arrivals.Rates[row] * Market.Arrivals.Curve.WeightAt(Times[step]), row, row, row, mayBeSteady);
        }

        int count = CountOf(step, row);
        int next = mayBeSteady && step == last ? row : RowOf(step, count + 1);
        return new BeliefRow(
            Market.Arrivals.ExpectedRate(Times[step], count),
            next,
            RowOf(Math.Min(step + 1, last), count),
            RowOf(Math.Min(step + 2, last), count),
            mayBeSteady && next == row);
    }
}
