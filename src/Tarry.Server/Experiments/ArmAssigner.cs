using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Running;
using Tarry.Server.Journal;

namespace Tarry.Server.Experiments;

/// <summary>
/// Gives quotes their arms. An arm depends only on the experiment, the market's time and the request, so every node finds the same one.
/// The time that a request asks to be priced for plays no part: the quoting key could otherwise read the schedule ahead.
/// </summary>
internal sealed class ArmAssigner(Experiment experiment, string? timeZone)
{
    /// <summary>A longer block is tallied in parts of this many hours, or a guardrail could not be judged for weeks.</summary>
    private const int LongestTallied = 6;
    private readonly Schedule schedule = experiment.ToSchedule();
    private readonly WallClock clock = new(timeZone);

    public Experiment Experiment => experiment;

    public bool HasBegun(DateTime now) => clock.Local(now) >= schedule.Start;

    public bool IsOver(DateTime now) => clock.Local(now) >= schedule.End;

    /// <summary>Null outside the schedule, and where customers are the only unit and the request names none.</summary>
    /// <param name="request">For its customer, and its zone as the log spells it.</param>
    /// <param name="zone">The plan's zone.</param>
    /// <param name="plan">What the market serves.</param>
    /// <param name="now">In UTC.</param>
    public (string Name, ArmTerms Terms)? Assign(QuoteRequest request, string zone, ServedPlan plan, DateTime now)
    {
        DateTime local = clock.Local(now);
        if (local < schedule.Start || local >= schedule.End)
        {
            return null;
        }

        ArmMultipliers terms = ArmMultipliers.None;
        string? name = null;
        Span<int> tallies = stackalloc int[schedule.Factors.Count];
        int count = 0;
        for (int place = 0; place < schedule.Factors.Count; place++)
        {
            FactorSchedule factor = schedule.Factors[place];
            if (PlotOf(factor, request, zone, plan, local) is not { } plot)
            {
                continue;
            }

            terms = terms.Times(factor.Factor.Kind == FactorKind.Plan
                ? AgainstPlan(plot.Treated, plan.FindZone(zone), plan.Clock.Local(request.Time ?? now))
                : Schedule.Of(factor.Factor, plot.Treated, planWeek: null, local));
            name = name is null ? factor.Factor.ArmKey(plot.Treated) : $"{name} {factor.Factor.ArmKey(plot.Treated)}";
            int arm = (2 * place) + (plot.Treated ? 1 : 0);
            tallies[count++] = (arm * ArmTally.Groups) + (GroupOf(factor, plot, local) % ArmTally.Groups);
        }

        return name is null ? null : (name, new ArmTerms(terms.Price, terms.Wage, tallies[..count].ToArray()));
    }

    private static Plot? PlotOf(FactorSchedule factor, QuoteRequest request, string zone, ServedPlan plan, DateTime local)
    {
        if (!factor.ByCustomer)
        {
            return factor.At(
                factor.Factor.Unit == AssignmentUnit.Zone ? factor.RowOf(plan.FindMember(request.Zone)?.Key ?? zone) : 0, local);
        }

        return request.Customer is { } customer ? factor.OfCustomer(customer) : null;
    }

    // The market serves the plan, so it is today's terms that depart from it.
    private static ArmMultipliers AgainstPlan(bool treated, ServedZone? zone, DateTime local) => !treated && zone?.CellAt(local) is { } cell
        ? new ArmMultipliers(cell.Today.Price / cell.Planned.Price, cell.Today.Wage / cell.Planned.Wage)
        : ArmMultipliers.None;

    private int GroupOf(FactorSchedule factor, Plot plot, DateTime local)
    {
        if (factor.ByCustomer)
        {
            return plot.Coin;
        }

        return factor.Factor.BlockHours[0] > LongestTallied ? (int)(local - schedule.Start).TotalHours / LongestTallied : plot.Index;
    }
}
