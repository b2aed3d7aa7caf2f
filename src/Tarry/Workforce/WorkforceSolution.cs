using Tarry.Input;
using Tarry.Workforce.Reporting;
using Tarry.Workforce.Solving;

namespace Tarry.Workforce;

/// <summary>A price, a wage and the market's steady state under them. Totals are per time unit.</summary>
public sealed record WorkforceSolution
{
    /// <summary>A market in which nobody works.</summary>
    internal WorkforceSolution(WorkforceMarket market) => Market = market;

    /// <summary>The market that this answers.</summary>
    public WorkforceMarket Market { get; }

    /// <summary>Providers at work (k); 0 where the market is closed.</summary>
    public double ActiveProviders { get; private init; }

    /// <summary>Orders per time unit (λ).</summary>
    public double RequestRate { get; private init; }

    /// <summary>Charged per unit; null where it is best to close.</summary>
    public double? Price { get; internal init; }

    /// <summary>Paid per unit; null where it is best to close.</summary>
    public double? Wage { get; internal init; }

    /// <summary>Wage over price; null without a positive price.</summary>
    public double? PayoutRatio => Price > 0 ? Wage / Price : null;

    /// <summary>Takings less pay.</summary>
    public double Profit { get; private init; }

    /// <summary>Time in the queue: infinite at full utilization, and null where nobody orders.</summary>
    public double? ExpectedWait { get; private init; }

    /// <summary>The share of their time that providers are busy (ρ); null where nobody works.</summary>
    public double? Utilization { get; private init; }

    /// <summary>Customers' value less price and waiting.</summary>
    public double ConsumerSurplus { get; private init; }

    /// <summary>Providers' pay less their reservation wages.</summary>
    public double ProviderSurplus { get; private init; }

    /// <summary>Profit and surplus, weighted as in equation (24).</summary>
    public double Objective => ((1 - Market.WelfareWeight) * Profit) + (Market.WelfareWeight * (ConsumerSurplus + ProviderSurplus));

    /// <summary>
    /// With the approximate wait: the solution before the number of providers is rounded. That number is the fixed point n*.
    /// </summary>
    public WorkforceSolution? Continuous { get; internal init; }

    /// <summary>
    /// The error is the gap between the orders and what customers would choose at this price and wait. A step is one fleet tried.
    /// </summary>
    public Accuracy Accuracy { get; internal init; } = new(converged: true, 0, 0);

    /// <summary>Sentences on anything to know before acting on the result.</summary>
    public IReadOnlyList<string> Warnings => new ValueList<string>(WorkforceWarnings.For(this));

    /// <summary>Whether the price and wage are the user's own, and not the best.</summary>
    internal bool HasGivenTerms { get; init; }

    /// <summary>The steady state in which this share of customers order from this queue, and bring these takings and this pay.</summary>
    internal static WorkforceSolution Of(WorkforceMarket market, ServiceQueue queue, double share, double takings, double pay)
    {
        double rate = share * market.DemandRate;
        double volume = rate * market.UnitsPerJob;
        double utilization = share >= queue.Servers / market.FullLoad ? 1 : share * market.FullLoad / queue.Servers;
        double wait = utilization == 1 ? double.PositiveInfinity : queue.Length(share * market.FullLoad).Value / rate;
        double price = takings / volume;
        double fullPrice = price + (market.WaitingCost == 0 ? 0 : market.WaitingCost * wait / market.UnitsPerJob);

        // With free waiting a full queue turns customers away at random, so each who orders keeps the average of all who would.
        double willing = market.Valuation.Survival(fullPrice - (1e-12 * Math.Abs(fullPrice)));
        double keen = market.Valuation.Survival(fullPrice + (1e-12 * Math.Abs(fullPrice)));
        bool rationed = utilization == 1 && share < keen;
        double error = rationed ? 0 : Math.Abs(share - Math.Clamp(share, Math.Min(keen, willing), willing)) / share;
        return new WorkforceSolution(market)
        {
            ActiveProviders = queue.Servers,
            RequestRate = rate,
            Price = price,
            Wage = pay / volume,
            Profit = takings - pay,
            ExpectedWait = wait,
            Utilization = utilization,
            ConsumerSurplus = market.ConsumerSurplus(fullPrice) * (rationed ? share / keen : 1),
            ProviderSurplus = market.ProviderSurplus(queue.Servers) + pay - market.WageBill(queue.Servers),
            Accuracy = new Accuracy(error < 1e-6, error, 0),
        };
    }
}
