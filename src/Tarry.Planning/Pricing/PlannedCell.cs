using Tarry.Planning.Calibrating;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Pricing;

/// <summary>One cell with its planned price and wage, by whichever method.</summary>
internal sealed record PlannedCell
{
    public required ObservedCell Observed { get; init; }

    /// <summary>As calibrated.</summary>
    public required CellState Today { get; init; }

    /// <summary>The equilibrium at the planned terms.</summary>
    public required CellState Planned { get; init; }

    public required CellLimits Limits { get; init; }

    /// <summary>Whether it keeps today's terms because the log has too few trips.</summary>
    public required bool IsHeld { get; init; }

    /// <summary>Below 0, at today's price and a constant wait.</summary>
    public required double DemandElasticity { get; init; }

    /// <summary>The profit that the plan would give up to keep one of its trips.</summary>
    public required double TripValue { get; init; }

    /// <summary>Of the average trip as the method takes it, in hours.</summary>
    public required double Duration { get; init; }

    /// <summary>Hours of driving to each customer.</summary>
    public double Pickup { get; init; }

    /// <summary>Idle providers in the neighbouring zones, who would come if this one ran short.</summary>
    public double NearbyProviders { get; init; }

    public CellFleet? Fleet { get; init; }

    public string? Why { get; init; }

    public double PriceChange => (Planned.Price / Today.Price) - 1;

    public double WageChange => Today.Wage > 0 ? (Planned.Wage / Today.Wage) - 1 : 0;

    public IReadOnlyList<Guardrail> LimitedBy => IsHeld ? [] : Limits.Touched(Planned);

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

        if (Planned.Wage > Limits.HighestPayout.Value * Planned.Price * (1 + 1e-9))
        {
            yield return Guardrail.PayoutRatio;
        }
    }
}
