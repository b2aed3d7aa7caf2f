namespace Tarry.Distributions;

/// <summary>What a seller can earn from one buyer drawn from a distribution, at each cost of serving her.</summary>
internal sealed class DemandCurve(Distribution valuation, IVirtualValue? closedForm = null)
{
    private readonly IVirtualValue curve = closedForm
        ?? new IronedVirtualValue(valuation.Survival, valuation.Density, valuation.Landmarks().Concat(valuation.Breaks));

    /// <summary>The ranges of valuations that were ironed level, rising. Everybody in one must be treated alike.</summary>
    public IReadOnlyList<IronedRange> Ironed => curve.Ironed;

    /// <summary>Whether ironing touches any virtual value above this.</summary>
    public bool IsIronedAbove(double level) => Ironed.Count > 0 && Ironed[^1].Level > level;

    /// <summary>The ironed φ(v). It may be minus infinity at the lowest valuation, and is v from the highest up.</summary>
    public double VirtualValue(double amount) => amount >= valuation.Max ? amount : curve.At(Math.Max(amount, valuation.Min));

    /// <summary>P(z) = φ⁻¹(z) within the support: the lowest price that maximises (price − cost) × the share who accept.</summary>
    public double BestPrice(double cost) =>
        cost >= valuation.Max ? valuation.Max : Math.Clamp(curve.Inverse(cost), valuation.Min, valuation.Max);

    /// <summary>S(z): the share whose virtual value is at least the cost.</summary>
    public double Share(double cost) => cost > valuation.Max ? 0 : valuation.Survival(BestPrice(cost));

    /// <summary>H(z) = E(φ − z)⁺: the profit at the best price.</summary>
    public double Profit(double cost)
    {
        double price = BestPrice(cost);
        return price > cost && double.IsFinite(price) ? (price - cost) * valuation.Survival(price) : 0;
    }

    /// <summary>I(z) = E(v − P(z))⁺: what the buyer keeps at the best price.</summary>
    public double Surplus(double cost) => valuation.ExpectedExcess(BestPrice(cost));
}
