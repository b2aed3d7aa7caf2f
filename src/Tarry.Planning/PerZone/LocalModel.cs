using System.Runtime.CompilerServices;

namespace Tarry.Planning.PerZone;

/// <summary>
/// A cell near its current price and wage: a concave quadratic to maximise over a convex polygon of allowed steps,
/// with its trips and provider hours to first order.
/// </summary>
internal sealed class LocalModel
{
    private readonly TermsStep objective, priceRow, wageRow;
    private readonly double determinant;
    private readonly Edge[] edges;

    /// <param name="objective">The gradient of the cell's objective.</param>
    /// <param name="trips">The gradient of its fare-weighted trips.</param>
    /// <param name="hours">The gradient of its provider hours, valued at mean earnings.</param>
    /// <param name="curvature">Minus the second derivatives of its Lagrangian.</param>
    /// <param name="leastCurvature">Keeps the model strictly concave, so that its best step moves continuously with the multipliers.</param>
    /// <param name="corners">The allowed steps, anticlockwise.</param>
    public LocalModel(
        TermsStep objective, TermsStep trips, TermsStep hours, (double Price, double Cross, double Wage) curvature, double leastCurvature, IReadOnlyList<TermsStep> corners)
    {
        (this.objective, Trips, Hours) = (objective, trips, hours);

        // Pay is the one more often on a limit, so it takes the correction and steps in price stay Newton's.
        double price = Math.Max(curvature.Price, leastCurvature);
        double wage = Math.Max(curvature.Wage, (curvature.Cross * curvature.Cross / price) + leastCurvature);
        (priceRow, wageRow) = (new TermsStep(price, curvature.Cross), new TermsStep(curvature.Cross, wage));
        determinant = (price * wage) - (curvature.Cross * curvature.Cross);
        edges = new Edge[corners.Count];
        for (int i = 0; i < edges.Length; i++)
        {
            TermsStep from = corners[i], along = corners[(i + 1) % corners.Count] - from;
            edges[i] = new Edge(from, along, Bend(from, from), Bend(from, along), Bend(along, along));
        }
    }

    public TermsStep Trips { get; }

    public TermsStep Hours { get; }

    /// <summary>The part of a rectangle of steps in which <paramref name="slope"/> · step is at most <paramref name="room"/>.</summary>
    public static IReadOnlyList<TermsStep> Corners(TermsStep low, TermsStep high, TermsStep slope, double room)
    {
        TermsStep[] rectangle = [low, new(high.Price, low.Wage), high, new(low.Price, high.Wage)];
        List<TermsStep> corners = new(5);
        for (int i = 0; i < rectangle.Length; i++)
        {
            TermsStep from = rectangle[i], to = rectangle[(i + 1) % rectangle.Length];
            double spareFrom = room - slope.Dot(from), spareTo = room - slope.Dot(to);
            if (spareFrom >= 0)
            {
                corners.Add(from);
            }

            if ((spareFrom >= 0) != (spareTo >= 0))
            {
                corners.Add(from + (spareFrom / (spareFrom - spareTo) * (to - from)));
            }
        }

        return corners;
    }

    // Called millions of times within the first second, before the runtime would get round to optimising it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TermsStep Best(TotalsWorth multipliers)
    {
        TermsStep gradient = objective + (multipliers.Trips * Trips) + (multipliers.Hours * Hours);
        TermsStep peak = 1 / determinant * new TermsStep(
            (wageRow.Wage * gradient.Price) - (priceRow.Wage * gradient.Wage), (priceRow.Price * gradient.Wage) - (priceRow.Wage * gradient.Price));
        (TermsStep TermsStep, double Gain) best = (default, double.NegativeInfinity);
        bool inside = true, hasArea = false;
        foreach (ref readonly Edge edge in edges.AsSpan())
        {
            double side = (edge.Along.Price * (peak.Wage - edge.From.Wage)) - (edge.Along.Wage * (peak.Price - edge.From.Price));
            inside &= side >= 0;
            hasArea |= side > 0;
            double slope = gradient.Dot(edge.Along) - edge.CrossBend;
            double share = slope <= 0 ? 0 : slope >= edge.AlongBend ? 1 : slope / edge.AlongBend;
            double gain = gradient.Dot(edge.From) - (edge.FromBend / 2) + (share * (slope - (share * edge.AlongBend / 2)));
            if (gain > best.Gain)
            {
                best = (edge.From + (share * edge.Along), gain);
            }
        }

        return inside && hasArea ? peak : best.TermsStep;
    }

    private double Bend(TermsStep first, TermsStep second) => (first.Price * priceRow.Dot(second)) + (first.Wage * wageRow.Dot(second));

    private readonly record struct Edge(TermsStep From, TermsStep Along, double FromBend, double CrossBend, double AlongBend);
}
