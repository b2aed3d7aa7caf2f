namespace Tarry.Planning.PerZone;

/// <summary>A move, or a gradient, in the logarithms of a cell's price and wage.</summary>
internal readonly record struct TermsStep(double Price, double Wage)
{
    public double Size => Math.Max(Math.Abs(Price), Math.Abs(Wage));

    public static TermsStep operator +(TermsStep first, TermsStep second) => new(first.Price + second.Price, first.Wage + second.Wage);

    public static TermsStep operator -(TermsStep first, TermsStep second) => new(first.Price - second.Price, first.Wage - second.Wage);

    public static TermsStep operator *(double factor, TermsStep step) => new(factor * step.Price, factor * step.Wage);

    public double Dot(TermsStep other) => (Price * other.Price) + (Wage * other.Wage);
}

/// <summary>The shadow prices of the two totals.</summary>
/// <param name="Trips">Profit given up per unit of today's fares kept.</param>
/// <param name="Hours">Profit given up per provider hour kept, as a multiple of today's mean earnings per hour.</param>
internal readonly record struct TotalsWorth(double Trips, double Hours);
