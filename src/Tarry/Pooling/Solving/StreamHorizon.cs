namespace Tarry.Pooling.Solving;

/// <summary>A finite run that stands for the endless stream. What comes after it is taken to earn at the rate of its second half.</summary>
internal sealed class StreamHorizon(double discountRate, double longest)
{
    private const double DiscountedAway = 9;

    public double Length { get; } = Math.Min(DiscountedAway / discountRate, longest);

    /// <summary>The share of the discounted total that comes after the run.</summary>
    public double Beyond => Math.Exp(-discountRate * Length);

    /// <summary>What money at this time adds to the discounted total or, without discounting, to the average per time unit.</summary>
    public double Weight(double time)
    {
        double perTime = 2 * time < Length ? 0 : 2 / Length;
        return discountRate == 0 ? perTime : Math.Exp(-discountRate * time) + (perTime * Beyond / discountRate);
    }
}
