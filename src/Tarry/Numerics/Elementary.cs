namespace Tarry.Numerics;

/// <summary>Functions that keep their digits near 0, which <c>double.ExpM1</c> and <c>double.LogP1</c> do not. Both use Kahan's correction.</summary>
internal static class Elementary
{
    /// <summary>exp(x) − 1.</summary>
    public static double ExpMinusOne(double exponent)
    {
        double power = Math.Exp(exponent);
        return Math.Abs(exponent) > 0.5 ? power - 1 : power == 1 ? exponent : (power - 1) * exponent / Math.Log(power);
    }

    /// <summary>ln(1 + x).</summary>
    public static double LogOnePlus(double offset)
    {
        double sum = 1 + offset;
        return Math.Abs(offset) > 0.5 ? Math.Log(sum) : sum == 1 ? offset : Math.Log(sum) * offset / (sum - 1);
    }
}
