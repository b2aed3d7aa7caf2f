using Tarry.Planning.Calibrating;
using Tarry.Planning.Markets;
using Tarry.Planning.Optimizing;

namespace Tarry.Planning.Pricing;

/// <summary>One cell with its planned price and wage.</summary>
/// <param name="Observed">What the log shows.</param>
/// <param name="Market">How it responds.</param>
/// <param name="Limits">Its guardrails.</param>
/// <param name="Planned">The equilibrium at the planned terms.</param>
/// <param name="IsHeld">Whether it keeps today's terms because the log has too few of its trips.</param>
internal sealed record PlannedCell(ObservedCell Observed, CellMarket Market, CellLimits Limits, CellState Planned, bool IsHeld)
{
    /// <summary>A smaller change counts as none.</summary>
    public const double Noticeable = 0.005;

    public CellState Today => Market.Today;

    public double PriceChange => (Planned.Price / Today.Price) - 1;

    public double WageChange => (Planned.Wage / Today.Wage) - 1;

    public IReadOnlyList<Guardrail> LimitedBy => IsHeld ? [] : Limits.Touched(Planned);

    /// <summary>−1, 0 or 1.</summary>
    public static int Direction(double change) => Math.Abs(change) < Noticeable ? 0 : Math.Sign(change);

    /// <summary>The guardrails that gave way to others here.</summary>
    public IEnumerable<Guardrail> Broken(double largestChange)
    {
        if (Math.Abs(PriceChange) > largestChange + 1e-9)
        {
            yield return Guardrail.PriceChange;
        }

        if (Math.Abs(WageChange) > largestChange + 1e-9)
        {
            yield return Guardrail.PayChange;
        }

        if (Planned.Wait > Limits.LongestWait.Value && Limits.LongestWait.Source is { } wait)
        {
            yield return wait;
        }
    }
}
