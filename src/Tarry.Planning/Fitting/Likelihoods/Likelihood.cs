using Tarry.Numerics;

namespace Tarry.Planning.Fitting.Likelihoods;

/// <summary>A log likelihood over many observations. Its parameters are scaled so that 1 is a large change.</summary>
internal abstract class Likelihood(CancellationToken cancellation)
{
    private const int LeastPerPart = 4096;
    private const int MostParts = 16;

    /// <summary>Each parameter's least and greatest value. Equal ends hold it fixed.</summary>
    public abstract IReadOnlyList<(double Low, double High)> Bounds { get; }

    /// <summary>A parameter in which the slope jumps here and there, so that it need not vanish at the maximum.</summary>
    public virtual int? KinkedPlace => null;

    protected abstract int Count { get; }

    /// <summary>How far one step may move a parameter from here.</summary>
    public virtual double LongestStep(double[] parameters) => 2;

    /// <summary>
    /// The value is minus infinity where some observation has no chance. Parts do not depend on the number of cores, so neither does the
    /// sum.
    /// </summary>
    public LikelihoodSum At(double[] parameters, bool keepsScores = false)
    {
        int parts = Math.Clamp(Count / LeastPerPart, 1, MostParts);
        LikelihoodSum Part(int part)
        {
            var sum = new LikelihoodSum(parameters.Length, keepsScores);
            AddUp(parameters, StartOf(part, parts), StartOf(part + 1, parts), sum);
            return sum;
        }

        var total = new LikelihoodSum(parameters.Length, keepsScores: false);
        Array.ForEach(Cores.Map(parts, Part, cancellation), total.Add);
        total.Value = double.IsFinite(total.Value) && total.Gradient.All(double.IsFinite) ? total.Value : double.NegativeInfinity;
        return total;
    }

    protected abstract void AddUp(double[] parameters, int from, int to, LikelihoodSum sum);

    /// <summary>The customer whose other observations stand next to this one, or −1.</summary>
    protected abstract int CustomerOf(int observation);

    private int StartOf(int part, int parts)
    {
        int start = (int)((long)Count * part / parts);
        while (start > 0 && start < Count && CustomerOf(start) >= 0 && CustomerOf(start) == CustomerOf(start - 1))
        {
            start++;
        }

        return start;
    }
}
