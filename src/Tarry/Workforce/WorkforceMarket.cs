using Tarry.Distributions;
using Tarry.Input;
using Tarry.Scenarios;

namespace Tarry.Workforce;

/// <summary>How the wait for a provider is computed.</summary>
public enum WaitFormula
{
    /// <summary>The M/M/k queue's own formula.</summary>
    Exact,

    /// <summary>Equation (16) of Bai et al., with its fixed point.</summary>
    Approximate,
}

/// <summary>Customers who mind waiting, and providers who choose whether to work (Bai et al.). All rates share one time unit.</summary>
public sealed record WorkforceMarket
{
    internal const int MostProviders = 1_000_000;

    /// <summary>Customers per time unit who would order at a zero price and no wait (λ̄).</summary>
    public required double DemandRate { get; init => field = Require.Positive(value); }

    /// <summary>Everybody who could work (K), up to 1,000,000.</summary>
    public required int Providers { get; init => field = Require.Count(value, 1, MostProviders); }

    /// <summary>The size of the average job, in the units that are priced, such as kilometres (d).</summary>
    public required double UnitsPerJob { get; init => field = Require.Positive(value); }

    /// <summary>Units that a busy provider does per time unit (μ).</summary>
    public required double Speed { get; init => field = Require.Positive(value); }

    /// <summary>What a time unit of waiting costs one customer, in money (c).</summary>
    public required double WaitingCost { get; init => field = Require.NotNegative(value); }

    /// <summary>What customers would pay per unit (F).</summary>
    public required Distribution Valuation { get; init => field = Require.Given(value); }

    /// <summary>The earnings per time unit for which a provider will work (G).</summary>
    public required Distribution ReservationWage { get; init => field = Require.Given(value); }

    /// <summary>Wage over price (α), strictly between 0 and 1. Null leaves it free.</summary>
    public double? PayoutRatio { get; init => field = value is { } ratio ? Require.Inside(ratio, 0, 1) : null; }

    /// <summary>The weight on customers' and providers' surplus (γ), from 0 to 1. Profit gets the rest.</summary>
    public double WelfareWeight { get; init => field = Require.Between(value, 0, 1); }

    /// <summary>Exact unless set.</summary>
    public WaitFormula WaitFormula { get; init; }

    /// <summary>Lets the number at work be fractional, as an average over many hours is.</summary>
    public bool FractionalProviders { get; init; }

    /// <summary>The providers who would be busy if every customer ordered.</summary>
    internal double FullLoad => DemandRate * UnitsPerJob / Speed;

    /// <summary>The market of a scenario.</summary>
    /// <exception cref="BadInputException">The scenario has another model, or an input is missing or out of range.</exception>
    public static WorkforceMarket From(Scenario scenario) => scenario.Market(WorkforceModel.Key, WorkforceModel.ReadMarket);

    /// <summary>This market as a scenario, to simulate, audit or save.</summary>
    public Scenario ToScenario() => WorkforceModel.Write(this);

    /// <summary>What the last of so many providers must earn per time unit.</summary>
    internal double MarginalWage(double working) => ReservationWage.Quantile(working / Providers);

    /// <summary>What so many must be paid in all per time unit, by equation (6).</summary>
    internal double WageBill(double working) => working == 0 ? 0 : working * MarginalWage(working);

    /// <summary>What they keep of that wage bill, by equation (23).</summary>
    internal double ProviderSurplus(double working) => Providers * ReservationWage.ExpectedShortfall(MarginalWage(working));

    /// <summary>What customers keep per time unit when price and wait together cost this much per unit, by equation (22).</summary>
    internal double ConsumerSurplus(double fullPrice) => DemandRate * UnitsPerJob * Valuation.ExpectedExcess(fullPrice);
}
