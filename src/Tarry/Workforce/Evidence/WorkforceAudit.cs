using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Simulation;

namespace Tarry.Workforce.Evidence;

/// <summary>
/// A customer who cannot see the queue meets it in its steady state. Those above the marginal valuation are meant to order
/// at once and the rest to stay away; each tries the other choice, other stated valuations, and coming later.
/// </summary>
internal sealed class WorkforceAudit(WorkforceSolution solution, double spoil)
{
    private const long Tested = 1;
    private const long Provider = 2;
    private const int MostFollowed = 2000;
    private static readonly double[] CustomerRanks = [0.1, 0.5, 0.9, 1];
    private static readonly double[] DeclinerRanks = [0.02, 0.2, 0.6];
    private static readonly double[] DelaysInOrders = [0.1, 1, 10];
    private readonly WorkforceMarket market = solution.Market;

    // A fractional fleet has no queue of its own: this one has the same chance of waiting and the same pace.
    private readonly double jobEndRate = solution.ActiveProviders * solution.Market.Speed / solution.Market.UnitsPerJob;
    private readonly double chanceOfWaiting =
        Erlang.Waiting(solution.ActiveProviders, solution.RequestRate * solution.Market.UnitsPerJob / solution.Market.Speed);

    public AuditPlan Create()
    {
        double tolerance = 1e-6 * market.Valuation.Mean * market.UnitsPerJob;
        if (solution.RequestRate == 0)
        {
            return new AuditPlan([], tolerance);
        }

        double served = solution.RequestRate / market.DemandRate;
        List<Deviation> deviations = [];
        foreach (double valuation in CustomerRanks.Select(rank => market.Valuation.UpperQuantile(rank * served)).Distinct())
        {
            string who = $"a customer who values a unit at {Format.Number(valuation)}";
            deviations.Add(new(DeviationKind.StayAway, $"{who} does not order", random => -Order(valuation, random)));
            foreach (double factor in new[] { 0.5, 2 })
            {
                deviations.Add(new(
                    DeviationKind.Misreport,
                    $"{who} states {Format.Number(factor * valuation)}",
                    random => Order(valuation, random.Copy(), stated: factor * valuation) - Order(valuation, random)));
            }

            foreach (double delay in DelaysInOrders.Select(orders => orders / solution.RequestRate))
            {
                // Blind to the queue, she meets the same steady state later, having borne the delay.
                deviations.Add(new(
                    DeviationKind.ArriveLate,
                    $"{who} orders {Format.Number(delay, 2)} later",
                    random => Order(valuation, random.Copy(), delay) - Order(valuation, random)));
            }
        }

        foreach (double valuation in DeclinerRanks.Where(_ => served < 1 && solution.Utilization < 1)
            .Select(rank => market.Valuation.UpperQuantile(double.Lerp(served, 1, rank))))
        {
            deviations.Add(
                new(
                    DeviationKind.OtherOption,
                    $"a customer who values a unit at only {Format.Number(valuation)} orders anyway",
                    random => Order(valuation, random)));
        }

        return new AuditPlan(deviations, tolerance);
    }

    private double Order(double valuation, RandomSource random, double delay = 0, double? stated = null)
    {
        var driver = new MarketDriver(
            new WorkforceMechanism(solution.Price * spoil, solution.Wage ?? 0, market.UnitsPerJob, solution.ExpectedWait));
        MenuOption option = (driver.Ask(delay, Tested, new Request { Valuation = stated ?? valuation })[^1].Options ?? [])[0];

        // Given a wait, the number ahead is geometric. Of a very long queue only the last are followed one by one.
        bool waits = market.WaitingCost > 0 && random.Uniform() < chanceOfWaiting;
        double ahead = waits ? Math.Floor(Math.Log(random.Uniform()) / Math.Log(solution.Utilization ?? 0)) : 0;
        double now = delay + (ahead > MostFollowed ? random.Gamma(ahead - MostFollowed) / jobEndRate : 0);
        for (int other = 0; other < Math.Min(ahead, MostFollowed); other++)
        {
            driver.Accept(delay, Provider + 1 + other, option);
        }

        driver.Accept(delay, Tested, option);
        while (true)
        {
            now += waits ? random.Exponential(jobEndRate) : 0;
            foreach (Decision decision in driver.ProviderArrives(now, Provider))
            {
                if (decision is { Kind: DecisionKind.Charge, Party: Tested })
                {
                    return (valuation * market.UnitsPerJob) - decision.Amount - (market.WaitingCost * now);
                }
            }
        }
    }
}
