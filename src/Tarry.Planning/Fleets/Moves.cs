namespace Tarry.Planning.Fleets;

/// <summary>A number for each cell's price and for its wage: the logarithms of their changes, or a gradient in those.</summary>
internal sealed class Moves(int cells)
{
    public double[] Price { get; } = new double[cells];

    public double[] Wage { get; } = new double[cells];

    public void CopyFrom(Moves other)
    {
        other.Price.CopyTo(Price, 0);
        other.Wage.CopyTo(Wage, 0);
    }

    public Moves Copy()
    {
        var copy = new Moves(cells);
        copy.CopyFrom(this);
        return copy;
    }

    public void Clear()
    {
        Array.Clear(Price);
        Array.Clear(Wage);
    }
}

/// <summary>The three things that a plan trades against each other: changes from today, or the weights to put on those.</summary>
/// <param name="Goal">Profit, with the weight on welfare if there is one, as a share of today's takings.</param>
/// <param name="Trips">Weighted by today's fares, as a share of today's.</param>
/// <param name="Hours">Provider hours, likewise.</param>
internal readonly record struct Tradeoff(double Goal, double Trips, double Hours)
{
    public static Tradeoff operator +(Tradeoff one, Tradeoff other) => new(one.Goal + other.Goal, one.Trips + other.Trips, one.Hours + other.Hours);

    public static Tradeoff operator -(Tradeoff one, Tradeoff other) => one + (-1 * other);

    public static Tradeoff operator *(double factor, Tradeoff one) => new(factor * one.Goal, factor * one.Trips, factor * one.Hours);

    public double Dot(Tradeoff other) => (Goal * other.Goal) + (Trips * other.Trips) + (Hours * other.Hours);
}
