using System.Runtime.CompilerServices;
using Tarry.Distributions;

namespace Tarry.Planning.Fitting.Valuations;

/// <summary>
/// The chance of one answer, with its derivatives in the logarithm of the full price (place 0) and in the shapes (places 1 and 2).
/// </summary>
internal struct Chance
{
    public const int Size = 3;

    public double Value;

    /// <summary>1 − <see cref="Value"/>, with its own digits.</summary>
    public double Rest;
    public Slopes First;
    public Bends Second;

    public static Chance Certain => new() { Value = 1 };

    [InlineArray(Size)]
    internal struct Slopes
    {
        private double element;
    }

    /// <summary>Row by row.</summary>
    [InlineArray(Size * Size)]
    internal struct Bends
    {
        private double element;
    }
}

/// <summary>A family's distribution at a scale of 1, as the likelihood needs it.</summary>
internal abstract class Curve
{
    public abstract Chance Of(double fullPrice, bool accepted);
}

/// <summary>Differentiates the very distribution that scenarios use, by central differences on whichever tail is the smaller.</summary>
internal sealed class SmoothCurve : Curve
{
    private const double Step = 1e-4;
    private readonly Distribution center;
    private readonly (Distribution Up, Distribution Down)[] moved;
    private readonly (Distribution Up, Distribution Down)? bothMoved;
    private readonly double middle, priceStep;

    public SmoothCurve(Family family, double[] shapes)
    {
        (Distribution, Distribution) Moved(Func<int, bool> moves) => (Shifted(moves, Step), Shifted(moves, -Step));
        Distribution Shifted(Func<int, bool> moves, double by) =>
            family.Make(1, [.. shapes.Select((shape, place) => shape + (moves(place) ? by : 0))]);
        center = family.Make(1, shapes);
        moved = [.. Enumerable.Range(0, shapes.Length).Select(shape => Moved(place => place == shape))];
        bothMoved = shapes.Length == 2 ? Moved(_ => true) : null;
        middle = center.Quantile(0.5);
        priceStep = 1e-7 / Math.Max(1, middle * center.Density(middle));
    }

    public override Chance Of(double fullPrice, bool accepted)
    {
        bool isUpper = fullPrice > middle;
        double Tail(Distribution distribution) => isUpper ? distribution.Survival(fullPrice) : distribution.Cdf(fullPrice);
        double tail = Tail(center), tailSign = isUpper == accepted ? 1 : -1, priceSign = accepted ? -1 : 1;
        double density = fullPrice * center.Density(fullPrice), higher = fullPrice * (1 + priceStep);
        Chance chance = tailSign > 0 ? new() { Value = tail, Rest = 1 - tail } : new() { Value = 1 - tail, Rest = tail };
        chance.First[0] = priceSign * density;
        chance.Second[0] = priceSign * ((higher * center.Density(higher)) - density) / priceStep;
        for (int place = 1; place <= moved.Length; place++)
        {
            (Distribution up, Distribution down) = moved[place - 1];
            double above = Tail(up), below = Tail(down);
            chance.First[place] = tailSign * (above - below) / (2 * Step);
            chance.Second[(Chance.Size + 1) * place] = tailSign * (above - (2 * tail) + below) / (Step * Step);
            chance.Second[place] =
                chance.Second[Chance.Size * place] = priceSign * fullPrice * (up.Density(fullPrice) - down.Density(fullPrice)) / (2 * Step);
        }

        if (bothMoved is var (bothUp, bothDown))
        {
            double diagonal = tailSign * (Tail(bothUp) - (2 * tail) + Tail(bothDown)) / (Step * Step);
            chance.Second[5] = chance.Second[7] = (diagonal - chance.Second[4] - chance.Second[8]) / 2;
        }

        return chance;
    }
}

/// <summary>
/// The uniform distribution, with the corner at which an answer becomes certain rounded over a width that the search narrows towards 0.
/// </summary>
internal sealed class UniformCurve(double lowest, double rounding) : Curve
{
    public override Chance Of(double fullPrice, bool accepted)
    {
        // The line before it is capped at 1, and then 1 − (gap + √(gap² + rounding²)) / 2 in place of the cap.
        double perWidth = 1 / (1 - lowest), sign = accepted ? 1 : -1, above = (1 - fullPrice) * perWidth;
        double gap = accepted ? 1 - above : above, root = Math.Sqrt((gap * gap) + (rounding * rounding)), rest = (gap + root) / 2;
        double slope = root == 0 ? 0.5 : rest / root, bend = root == 0 ? 0 : -rounding * rounding / (2 * root * root * root);
        double byPrice = -sign * fullPrice * perWidth, byShape = sign * above * perWidth;
        var chance = new Chance { Value = 1 - rest, Rest = rest };
        chance.First[0] = slope * byPrice;
        chance.First[1] = slope * byShape;
        chance.Second[0] = (slope * byPrice) + (bend * byPrice * byPrice);
        chance.Second[1] = chance.Second[3] = (slope * byPrice * perWidth) + (bend * byPrice * byShape);
        chance.Second[4] = (2 * slope * byShape * perWidth) + (bend * byShape * byShape);
        return chance;
    }
}
