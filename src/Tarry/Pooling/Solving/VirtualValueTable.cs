using System.Runtime.CompilerServices;
using Tarry.Distributions;
using Tarry.Numerics;

namespace Tarry.Pooling.Solving;

/// <summary>The customers whose virtual value is at least some level z.</summary>
/// <param name="Valuation">P(z): the lowest valuation among them.</param>
/// <param name="Share">S(z): their share of all customers.</param>
/// <param name="Excess">H(z) = E(φ − z)⁺.</param>
internal readonly record struct Tail(double Valuation, double Share, double Excess);

/// <summary>
/// A demand curve from level 0 up, in quadratic pieces good to about six digits. A look-up costs nanoseconds,
/// where the curve itself needs a root search. Ironed levels, at which P and S jump, are edges.
/// </summary>
internal sealed class VirtualValueTable
{
    /// <summary>The relative error of what is computed from a table.</summary>
    public const double Error = 1e-6;

    private const double Tolerance = 1e-5;
    private const double NegligibleExcess = 1e-13;
    private const int Deepest = 26;
    private static readonly ConditionalWeakTable<Distribution, VirtualValueTable> Known = [];
    private readonly DemandCurve demand;
    private readonly double[] edges;
    private readonly DemandPiece[] pieces;

    private VirtualValueTable(Distribution valuation)
    {
        demand = valuation.Demand;
        Valuation = valuation;
        double admitted = demand.Share(0);
        Scale = demand.Profit(0) / admitted;
        Lowest = Math.Max(0, demand.VirtualValue(valuation.Min));
        List<double> breaks = [0, Math.Min(Scale / 4, valuation.Max)];
        while (breaks[^1] < valuation.Max && demand.Profit(breaks[^1]) > NegligibleExcess * Scale * admitted)
        {
            breaks.Add(Math.Min(2 * breaks[^1], valuation.Max));
        }

        Top = breaks[^1];
        breaks = [.. breaks.Append(Lowest).Concat(demand.Ironed.Select(range => range.Level))
            .Where(level => level >= 0 && level <= Top).Distinct().Order()];
        List<DemandPiece> found = [];
        foreach ((double from, double to) in breaks.Zip(breaks.Skip(1)))
        {
            DemandSample first = Look(Math.BitIncrement(from)) with { Level = from };
            DemandSample last = Look(Math.BitDecrement(to)) with { Level = to };
            Refine(first, Look((from + to) / 2), last, 0, admitted, found);
        }

        pieces = [.. found];
        edges = [.. found.Select(piece => piece.From), Top];
        Accumulate();
        Admitted = At(0);
    }

    public Distribution Valuation { get; }

    /// <summary>The mean of the positive virtual values: the natural unit of money.</summary>
    public double Scale { get; }

    /// <summary>The lowest virtual value that is not negative.</summary>
    public double Lowest { get; }

    /// <summary>The highest virtual value, or one beyond which nothing counts.</summary>
    public double Top { get; }

    /// <summary>Everybody whose virtual value is not negative.</summary>
    public Tail Admitted { get; }

    public static VirtualValueTable Of(Distribution valuation) => Known.GetValue(valuation, static key => new VirtualValueTable(key));

    /// <summary>What a stated valuation adds to the collective value. It is capped, so that no statement can make sums overflow.</summary>
    public double Credit(double valuation) =>
        Math.Clamp(demand.VirtualValue(Math.Min(valuation, Valuation.Max)), 0, Math.Max(Top, 1e12 * Scale));

    /// <summary>A level below 0 counts as 0.</summary>
    public Tail At(double level)
    {
        if (level > Top)
        {
            return new Tail(double.IsFinite(Valuation.Max) || double.IsInfinity(level) ? Valuation.Max : level + Markup, 0, 0);
        }

        ref readonly DemandPiece piece = ref pieces[Find(level)];
        double offset = Math.Max(0, level - piece.From);
        return new Tail(
            piece.Price.At(offset), Math.Clamp(piece.Share.At(offset), 0, 1), Math.Max(0, piece.Excess - piece.Share.Integral(offset)));
    }

    /// <summary>The piece that holds a level, to start <see cref="ValuationIntegral"/> from.</summary>
    public int Find(double level) => Math.Clamp(Grid.Floor(edges, Math.BitDecrement(level)), 0, pieces.Length - 1);

    /// <summary>∫ P from 0 to the level, for levels that rise from call to call.</summary>
    public double ValuationIntegral(double level, ref int index)
    {
        while (index < pieces.Length - 1 && edges[index + 1] < level)
        {
            index++;
        }

        ref readonly DemandPiece piece = ref pieces[index];
        double within = piece.PriceIntegral + piece.Price.Integral(Math.Min(level, Top) - piece.From);
        return level <= Top ? within : within + ((level - Top) * At((level + Top) / 2).Valuation);
    }

    private double Markup => pieces[^1].Price.At(Top - pieces[^1].From) - Top;

    private DemandSample Look(double level)
    {
        double price = demand.BestPrice(level);
        return new DemandSample(level, price, Valuation.Survival(price));
    }

    private void Refine(DemandSample first, DemandSample middle, DemandSample last, int depth, double admitted, List<DemandPiece> found)
    {
        DemandSample left = Look((first.Level + middle.Level) / 2);
        DemandSample right = Look((middle.Level + last.Level) / 2);
        DemandPiece whole = DemandPiece.Through(first, middle, last);

        // Errors are relative, but count for less among customers too rare to matter.
        double allowed = Tolerance * (first.Share + (1e-6 * admitted));
        bool Fits(DemandSample sample) =>
            Math.Abs(whole.Share.At(sample.Level - whole.From) - sample.Share) <= allowed
            && Math.Abs(whole.Price.At(sample.Level - whole.From) - sample.Price) * first.Share <= allowed * sample.Price;
        if (depth == Deepest || last.Level - first.Level < 1e-11 * Scale || (Fits(left) && Fits(right)))
        {
            found.AddRange(DemandPiece.Through(first, left, middle), DemandPiece.Through(middle, right, last));
            return;
        }

        Refine(first, left, middle, depth + 1, admitted, found);
        Refine(middle, right, last, depth + 1, admitted, found);
    }

    // H is the integral of the table's own S, so the table is a distribution in its own right and second differences of H are sound.
    private void Accumulate()
    {
        double excess = 0;
        double integral = 0;
        for (int up = 0, down = pieces.Length - 1; down >= 0; up++, down--)
        {
            pieces[down].Excess = excess += pieces[down].Share.Integral(edges[down + 1] - edges[down]);
            pieces[up].PriceIntegral = integral;
            integral += pieces[up].Price.Integral(edges[up + 1] - edges[up]);
        }
    }

    private readonly record struct DemandSample(double Level, double Price, double Share);

    private record struct DemandPiece(double From, Parabola Price, Parabola Share)
    {
        public double Excess { get; set; }

        public double PriceIntegral { get; set; }

        public static DemandPiece Through(DemandSample first, DemandSample middle, DemandSample last) => new(
            first.Level,
            Parabola.Through(first.Price, middle.Price, last.Price, last.Level - first.Level),
            Parabola.Through(first.Share, middle.Share, last.Share, last.Level - first.Level));
    }

    private readonly record struct Parabola(double Start, double Slope, double Bend)
    {
        public static Parabola Through(double first, double middle, double last, double width) => width > 0
            ? new(first, ((4 * (middle - first)) - (last - first)) / width, 2 * (last - middle - (middle - first)) / width / width)
            : new(first, 0, 0);

        public double At(double offset) => Start + (offset * (Slope + (offset * Bend)));

        public double Integral(double offset) => offset * (Start + (offset * ((Slope * 0.5) + (offset * Bend * (1.0 / 3)))));
    }
}
