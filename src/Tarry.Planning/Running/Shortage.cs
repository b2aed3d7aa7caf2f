using Tarry.Planning.Stored;

namespace Tarry.Planning.Running;

/// <summary>How waits, prices and pay follow the providers who are idle now, by the plan's own model.</summary>
internal sealed class Shortage(PlanDocument plan)
{
    // For a plan that stores none: the nearest of providers spread over a plane, and the default guardrail.
    private const double UsualWaitExponent = 0.5;
    private const double UsualRoom = 0.15;
    private const double UsualUtilization = 0.6;
    private const double UsualMinutes = 15;

    private readonly double exponent = plan.Fleet?.WaitExponent ?? UsualWaitExponent;
    private readonly bool movesPay = plan.Fleet?.PaidByTrip ?? true;
    private readonly double waitingCost = plan.Assumptions.GetValueOrDefault("waitingCost")?.Value is double cost and >= 0 and < 1e15 ? cost : 0;

    public static double PlannedIdle(StoredCell cell) =>
        cell.Fleet?.IdleProviders ?? Math.Max(cell.Planned.Providers, 1) * (1 - Utilization(cell));

    /// <summary>The wait, in hours, for a customer who orders now. It is the planned one where as many are idle as planned.</summary>
    /// <param name="cell">Where and when.</param>
    /// <param name="idle">Providers who are idle in the zone.</param>
    /// <param name="waiting">Trips that already wait for one there.</param>
    public double WaitHours(StoredCell cell, double idle, double waiting)
    {
        double providers = Math.Max(cell.Planned.Providers, 1);
        double plannedIdle = PlannedIdle(cell);

        // With nobody idle in the zone, somebody still comes from the next: one is added to both counts.
        double pickup = (cell.Planned.WaitMinutes ?? 0) / 60 * Math.Pow((plannedIdle + 1) / (idle + 1), exponent);
        double hoursPerTrip = (cell.Measured.DurationMinutes ?? UsualMinutes) / 60;
        double ahead = Math.Max(0, waiting - idle);
        return pickup + (ahead * hoursPerTrip / providers);
    }

    /// <summary>
    /// The same wait, with a higher price and a flat bonus where it is longer than planned. A trip lengthens the waits of others by
    /// exponent × busy / idle times its own, and under linear demand half of that cost goes into the price. Both rises level off
    /// smoothly at the guardrails. Pay that rose in proportion would make providers choose trips by their length
    /// (Garg and Nazerzadeh, "Driver Surge Pricing").
    /// </summary>
    public TermsChange Respond(StoredCell cell, double idle, double waiting)
    {
        double wait = WaitHours(cell, idle, waiting);
        double longer = Math.Max(0, wait - ((cell.Planned.WaitMinutes ?? 0) / 60));
        double busyPerIdle = Utilization(cell) / (1 - Utilization(cell));
        double wanted = exponent * busyPerIdle * waitingCost * longer / 2;
        CellCeiling highest = cell.Highest ?? new CellCeiling(cell.Today.Price * (1 + UsualRoom), cell.Today.Wage * (1 + UsualRoom));
        double rise = LevelOff(wanted, highest.Price - cell.Planned.Price);
        double bonus = movesPay ? LevelOff(rise * Math.Min(cell.Planned.PayoutRatio, 1), highest.Wage - cell.Planned.Wage) : 0;
        return new TermsChange(Price: rise > 0 ? rise / cell.Planned.Price : 0, Bonus: bonus, WaitHours: wait);
    }

    private static double Utilization(StoredCell cell) => Math.Clamp(cell.Planned.Utilization ?? UsualUtilization, 0.05, 0.95);

    private static double LevelOff(double amount, double room) => room > 0 && double.IsFinite(room) ? room * Math.Tanh(amount / room) : 0;
}
