namespace Tarry.Distributions;

/// <summary>A virtual value that never falls, and its inverse.</summary>
internal interface IVirtualValue
{
    /// <summary>The ranges that were ironed level, rising.</summary>
    IReadOnlyList<IronedRange> Ironed { get; }

    /// <summary>Asked only within the support.</summary>
    double At(double amount);

    /// <summary>The lowest amount whose virtual value reaches this level. It may lie outside the support.</summary>
    double Inverse(double level);
}

/// <summary>Amounts from <paramref name="From"/> to <paramref name="To"/> share one virtual value.</summary>
internal readonly record struct IronedRange(double From, double To, double Level);

/// <summary>The closed form of uniform and exponential valuations.</summary>
internal sealed class LinearVirtualValue(double slope, double intercept) : IVirtualValue
{
    /// <summary>Where everybody has one amount, nobody has anything to hide.</summary>
    public static LinearVirtualValue Identity { get; } = new(1, 0);

    public IReadOnlyList<IronedRange> Ironed => [];

    public double At(double amount) => (slope * amount) + intercept;

    public double Inverse(double level) => (level - intercept) / slope;
}
