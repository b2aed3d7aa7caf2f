using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Simulation;

namespace Tarry.Timing.Evidence;

/// <summary>
/// Puts one customer among a period's crowd, in the likeliest states, and lets her try the other tier, lie, come later or stay away.
/// </summary>
internal sealed class TimingAudit(TimingSolution solution, double spoilPrice)
{
    private const double CustomersPerPeriod = 40;
    private const int MostLevels = 5;
    private const int MostBacklogs = 4;
    private const long Her = 1;
    private readonly TimingMarket market = solution.Market;

    private enum Play
    {
        Straight,
        OtherTier,
        StateOtherValue,
        AskLast,
        AskNextPeriod,
        WaitThenRush,
    }

    public AuditPlan Create()
    {
        IEnumerable<double> likeliest =
            solution.Backlogs.OrderByDescending(state => state.Probability).Take(MostBacklogs).Select(state => state.Backlog);
        double[] backlogs = [.. likeliest.Union([0]).Select(backlog => backlog / market.Capacity)];
        IEnumerable<Deviation> deviations =
            from demand in solution.Scaled.SomeDemands(MostLevels)
            where demand > 0
            from backlog in backlogs
            from inRush in (bool[])[true, false]
            from deviation in Deviations(new AuditedPeriod(demand, backlog, inRush))
            select deviation;
        return new AuditPlan([.. deviations], Tolerance: 1e-6 * market.RushValue) { Samples = 60 };
    }

    private IEnumerable<Deviation> Deviations(AuditedPeriod situation)
    {
        string who = $"a {(situation.InRush ? "rush" : "patient")} customer, at demand {Format.Number(situation.Demand * market.Capacity)} "
            + $"and backlog {Format.Number(situation.Backlog * market.Capacity)},";
        Deviation Try(DeviationKind kind, Play play, string what) =>
            new(kind, $"{who} {what}", random => Utility(situation, play, random.Copy()) - Utility(situation, Play.Straight, random));
        yield return Try(DeviationKind.OtherOption, Play.OtherTier, situation.InRush ? "orders wait-and-save" : "orders rush service");
        yield return Try(DeviationKind.Misreport, Play.StateOtherValue, "states the other kind's value");
        yield return Try(DeviationKind.ArriveLate, Play.AskLast, "asks last in the period");
        yield return situation.InRush
            ? Try(
                DeviationKind.OtherOption,
                Play.WaitThenRush,
                "orders wait-and-save, and switches to rush service if still unserved just before the close")
            : Try(DeviationKind.ArriveLate, Play.AskNextPeriod, "asks in the next period");
        yield return new Deviation(DeviationKind.StayAway, $"{who} stays away", random => -Utility(situation, Play.Straight, random));
        yield return new Deviation(
            DeviationKind.Overpay,
            $"{who} pays more than the service is worth",
            random => -Utility(situation, Play.Straight, random));
    }

    // Period 0 builds the backlog, she comes in period 1, and the market runs on for as long as she has an order in it.
    private double Utility(AuditedPeriod situation, Play play, RandomSource random)
    {
        double capacity = Math.Ceiling(CustomersPerPeriod / Math.Max(situation.Demand, 1));
        var driver = new MarketDriver(new TimingMechanism(solution, random.Uniform()) { Capacity = capacity, SpoilPrice = spoilPrice });
        var her = new AuditedCustomer(driver, market, new TimingCustomer(1, situation.InRush));
        long party = Her;
        for (int i = 0; i < Math.Round(Math.Min(situation.Backlog, 1) * capacity); i++)
        {
            driver.Accept(0, ++party, TimingMechanism.LateOnly(market.LateValue));
        }

        double place = random.Uniform();
        double phase = random.Uniform();
        int herPeriod = play == Play.AskNextPeriod ? 2 : 1;
        for (int period = 1; period <= herPeriod || her.IsWaiting; period++)
        {
            double demand =
                capacity * (period == 1 ? situation.Demand : solution.Scaled.Demands[random.Pick(solution.Scaled.Probabilities)]);

            // A longer crowd than this would only be turned away.
            int count = (int)Math.Clamp(Math.Round(demand), 1, 10 * CustomersPerPeriod);
            int herPlace = play == Play.AskLast ? count - 1 : (int)(place * count);
            for (int i = 0; i < count; i++)
            {
                // The kinds are evenly spread, so that their shares are the model's even in so small a crowd.
                var other =
                    new TimingCustomer(period + ((i + 0.5) / count), InRush: (phase + (i * market.RushShare)) % 1 < market.RushShare);
                if (period == herPeriod && i == herPlace)
                {
                    her.Order(other.Arrival, demand, Plan(situation.InRush, play));
                }
                else
                {
                    Decision offer = driver.Ask(other.Arrival, ++party, new Request { Demand = demand })[^1];
                    if (other.Choose(market, offer.Options ?? []) is { } option)
                    {
                        driver.Accept(other.Arrival, party, option);
                    }
                }
            }

            if (play == Play.WaitThenRush && her.IsWaiting)
            {
                her.Cancel(Math.BitDecrement(period + 1.0));
                her.Order(Math.BitDecrement(period + 1.0), demand, (TimingMechanism.Rush, null));
            }

            her.Watch(driver.AdvanceTo(period + 1));
            if (her.IsWaiting && (situation.InRush || period > 1))
            {
                her.Cancel(period + 1);
            }
        }

        return her.Utility;
    }

    private (string? Tier, double? Stated) Plan(bool inRush, Play play) => play switch
    {
        Play.StateOtherValue => (null, inRush ? market.TimelyValue : market.RushValue),
        Play.OtherTier or Play.WaitThenRush => (inRush ? TimingMechanism.Wait : TimingMechanism.Rush, null),
        _ => (null, inRush ? market.RushValue : market.TimelyValue),
    };

    private sealed record AuditedPeriod(double Demand, double Backlog, bool InRush);

    private sealed class AuditedCustomer(MarketDriver driver, TimingMarket market, TimingCustomer customer)
    {
        public bool IsWaiting { get; private set; }

        public double Utility { get; private set; }

        /// <summary>Takes the named tier from the plain menu, or the one option offered for a stated value.</summary>
        public void Order(double time, double demand, (string? Tier, double? Stated) plan)
        {
            IReadOnlyList<MenuOption> options =
                driver.Ask(time, Her, new Request { Demand = demand, Valuation = plan.Stated })[^1].Options ?? [];
            if (options.FirstOrDefault(option => plan.Stated is not null || option.Id == plan.Tier) is { } chosen)
            {
                IsWaiting = true;
                Watch(driver.Accept(time, Her, chosen));
            }
        }

        public void Cancel(double time) => Watch(driver.Cancel(time, Her));

        public void Watch(ReadOnlySpan<Decision> decisions)
        {
            foreach (ref readonly Decision decision in decisions)
            {
                if (decision.Party == Her)
                {
                    IsWaiting = false;
                    Utility += decision.Kind == DecisionKind.Charge ? customer.Value(market, decision.Time) - decision.Amount : 0;
                }
            }
        }
    }
}
