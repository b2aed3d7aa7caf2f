using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;

namespace Tarry.Distributions;

internal sealed class UniformDistribution(double min, double max) : Distribution
{
    public override double Min { get; } = Require.NotNegative(min);

    public override double Max { get; } = RequireAbove(min, max);

    public override double Mean => (Min + Max) / 2;

    private double Width => Max - Min;

    internal override double Sample(RandomSource random) => UpperInverse(random.Uniform());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void Fill(Span<double> amounts, RandomSource random)
    {
        random.FillUniform(amounts);
        Vector<double> top = new(Max);
        Vector<double> width = new(Width);
        foreach (ref Vector<double> some in MemoryMarshal.Cast<double, Vector<double>>(amounts))
        {
            some = top - (some * width);
        }

        foreach (ref double amount in amounts[^(amounts.Length % Vector<double>.Count)..])
        {
            amount = UpperInverse(amount);
        }
    }

    public override JsonObject ToJson() => new() { ["kind"] = "uniform", ["min"] = Min, ["max"] = Max };

    private protected override DemandCurve CreateDemand() => new(this, new LinearVirtualValue(2, -Max));

    private protected override double ShareUpTo(double amount) => (amount - Min) / Width;

    private protected override double ShareFrom(double amount) => (Max - amount) / Width;

    private protected override double DensityAt(double amount) => 1 / Width;

    private protected override double ExcessAt(double amount) => (Max - amount) * ShareFrom(amount) / 2;

    private protected override double LowerInverse(double share) => Min + (share * Width);

    private protected override double UpperInverse(double share) => Max - (share * Width);
}
