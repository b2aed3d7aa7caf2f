namespace Tarry.Numerics;

/// <summary>
/// Functions that keep their digits near 0, which <c>double.ExpM1</c> and <c>double.LogP1</c> do not. Both use Kahan's correction.
/// </summary>
internal static class Elementary
{
    /// <summary>exp(x) − 1.</summary>
    public static double ExpMinusOne(double exponent)
    {
        double power = Math.Exp(exponent);
        if (Math.Abs(exponent) > 0.5)
        {
            return power - 1;
        }

        if (power == 1)
        {
            return exponent;
        }

        return (power - 1) * exponent / Math.Log(power);
    }

    /// <summary>ln(1 + x).</summary>
    public static double LogOnePlus(double offset)
    {
        double sum = 1 + offset;
        if (Math.Abs(offset) > 0.5)
        {
            return Math.Log(sum);
        }

        if (sum == 1)
        {
            return offset;
        }

        return Math.Log(sum) * offset / (sum - 1);
    }
}
