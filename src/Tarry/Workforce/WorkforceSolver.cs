using Tarry.Input;
using Tarry.Numerics;
using Tarry.Workforce.Solving;

namespace Tarry.Workforce;

/// <summary>Price and wage with self-scheduling providers, after Bai, So, Tang, Chen and Wang.</summary>
public static class WorkforceSolver
{
    /// <summary>The best price and wage. Where nothing has a positive objective, the market closes.</summary>
    public static WorkforceSolution Solve(WorkforceMarket market, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(market);
        IPayRule rule = RuleFor(market);
        WorkforceSolution solution = market.WaitFormula == WaitFormula.Exact
            ? Operate(market, rule, rule.BestFleet(new FleetSearch(market, market.FractionalProviders, cancellation), null))
            : Approximate(market, rule, cancellation);
        return solution with { Accuracy = solution.Accuracy with { Iterations = rule.Steps } };
    }

    /// <summary>
    /// What follows from a given price and wage per unit. Providers draw customers and customers providers,
    /// so there may be several steady states; this is the one with the most providers.
    /// </summary>
    public static WorkforceSolution Respond(WorkforceMarket market, double price, double wage, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(market);
        Require.Finite(price, nameof(price));
        Require.NotNegative(wage, nameof(wage));
        double volume = market.DemandRate * market.UnitsPerJob;
        int steps = 0;
        double working = new FleetSearch(market, market.FractionalProviders, cancellation).LargestPaid(count =>
        {
            steps++;
            return wage * volume * OrderingShare(market, ServiceQueue.Of(market, count), price);
        });
        var queue = ServiceQueue.Of(market, working);
        WorkforceSolution solution = working > 0 && OrderingShare(market, queue, price) is > 0 and var share
            ? WorkforceSolution.Of(market, queue, share, price * volume * share, wage * volume * share)
            : new WorkforceSolution(market);
        return solution with { Price = price, Wage = wage, HasGivenTerms = true, Accuracy = solution.Accuracy with { Iterations = steps } };
    }

    /// <summary>The setting of the paper's Assumption 1: a fractional number of providers, and equation (16) with a fixed n.</summary>
    internal static WorkforceSolution SolveWithFixedExponent(WorkforceMarket market, double approximation)
    {
        IPayRule rule = RuleFor(market);
        return Operate(
            market, rule, rule.BestFleet(new FleetSearch(market, fractional: true, CancellationToken.None), approximation), approximation);
    }

    internal static IPayRule RuleFor(WorkforceMarket market) =>
        market.PayoutRatio is { } ratio ? new FixedRatio(market, ratio) : new FreeRatio(market);

    private static WorkforceSolution Operate(WorkforceMarket market, IPayRule rule, double working, double? approximation = null) =>
        working > 0 && rule.Operate(working, approximation) is { Objective: > 0 } open ? open : new WorkforceSolution(market);

    // Equations (2) and (3): orders lengthen the wait, which puts customers off, so there is one root.
    private static double OrderingShare(WorkforceMarket market, ServiceQueue queue, double price)
    {
        double most = Math.Min(market.Valuation.Survival(price), queue.Servers / market.FullLoad);
        double Excess(double share)
        {
            double wait = share == 0 ? 0 : queue.Length(share * market.FullLoad).Value / (share * market.DemandRate);
            return share - market.Valuation.Survival(price + (market.WaitingCost * wait / market.UnitsPerJob));
        }

        return market.WaitingCost == 0 || most == 0 ? most : Roots.Find(Excess, 0, most);
    }

    // Sections 4.1 and 5.1: find n* with k fractional, then round down under a fixed ratio and up under a free one.
    private static WorkforceSolution Approximate(WorkforceMarket market, IPayRule rule, CancellationToken cancellation)
    {
        var search = new FleetSearch(market, fractional: true, cancellation);
        var whole = new FleetSearch(market, fractional: false, cancellation);
        bool profitAtFixedRatio = market is { PayoutRatio: not null, WelfareWeight: 0 };
        double fixedPoint = profitAtFixedRatio ? rule.BestFleet(search, null) : LargestFixedPoint(rule, search);
        double working = market switch
        {
            { FractionalProviders: true } => fixedPoint,
            _ when profitAtFixedRatio => rule.BestFleet(whole, null),
            { PayoutRatio: null } => Math.Min(Math.Ceiling(fixedPoint * (1 - 1e-9)), whole.Most),
            _ => Math.Floor(fixedPoint),
        };
        return Operate(market, rule, working) with { Continuous = Operate(market, rule, fixedPoint) };
    }

    // The paper's iteration starts from n = 0, where it can stay although a larger fixed point exists. This comes down from K.
    private static double LargestFixedPoint(IPayRule rule, FleetSearch search)
    {
        double Gap(double count) => rule.BestFleet(search, count) - count;
        (double At, double Value) above = (search.Most, Gap(search.Most));
        if (above.Value >= 0)
        {
            return above.At;
        }

        while (above.At > 1e-4 && above.At + above.Value > 0)
        {
            double next = Math.Clamp(above.At + above.Value, above.At / 2, above.At * 0.99);
            (double At, double Value) below = (next, Gap(next));
            if (below.Value >= 0)
            {
                double root = Roots.Find(Gap, below, above, 1e-9 * next);
                Require.That(
                    Math.Abs(Gap(root)) < 1e-3 * root,
                    "waitFormula",
                    "The approximation has no fixed point here: the best number of providers jumps past it.",
                    "Use the exact formula.");
                return root;
            }

            above = below;
        }

        return 0;
    }
}
