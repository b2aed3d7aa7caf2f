using Tarry.Distributions;
using Tarry.Numerics;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.PerZone;

/// <summary>
/// The workforce model of Bai et al. for one cell, in average trips and hours, with fractional providers.
/// Demand and supply both pass through today's point.
/// </summary>
internal sealed class CellMarket
{
    private const double TripTolerance = 1e-13;
    private const int SecantSteps = 8;
    private const int ScanSteps = 60;
    private const double ScanFactor = 0.85;

    /// <param name="today">Today's price, wage, trips and providers. Its wait is ignored: the queue sets it.</param>
    /// <param name="duration">Of the average trip, in hours.</param>
    /// <param name="waitingCost">Money per hour.</param>
    /// <param name="supplyElasticity">Of providers in their earnings per hour.</param>
    /// <param name="valuationAt">Willingness to pay for the average trip, given today's price plus cost of waiting.</param>
    public CellMarket(CellState today, double duration, double waitingCost, double supplyElasticity, Func<double, Distribution> valuationAt)
    {
        Duration = duration;
        WaitingCost = waitingCost;
        SupplyElasticity = supplyElasticity;
        Today = today with { Wait = CellQueue.Wait(today.Providers, today.Trips, duration) };
        Valuation = valuationAt(FullPrice(Today));
        DemandRate = today.Trips / Valuation.Survival(FullPrice(Today));
    }

    public CellState Today { get; }

    public double Duration { get; }

    public double WaitingCost { get; }

    public double SupplyElasticity { get; }

    public Distribution Valuation { get; }

    /// <summary>Customers per hour who would order at no price and no wait.</summary>
    public double DemandRate { get; }

    /// <summary>The change in trips per share added to today's price, with the wait held. Below 0.</summary>
    public double DemandElasticity => -Today.Price * Valuation.Density(FullPrice(Today)) / Valuation.Survival(FullPrice(Today));

    /// <summary>The price plus the cost of waiting: the valuation of the last customer to order.</summary>
    public double FullPrice(in CellState state) => state.Price + (WaitingCost * state.Wait);

    /// <summary>With k = A·eᵑ and earnings e = pay / k, providers go as pay to the power η / (1 + η).</summary>
    public double ProvidersFor(double payPerHour) => Today.Providers * Math.Pow(payPerHour / Today.Pay, SupplyElasticity / (1 + SupplyElasticity));

    /// <summary>The paper's (24), per hour.</summary>
    public double Objective(in CellState state, double welfareWeight)
    {
        if (welfareWeight == 0 || state.IsClosed)
        {
            return state.Profit;
        }

        double surplus = (DemandRate * Valuation.ExpectedExcess(FullPrice(state))) + (state.Pay / (1 + SupplyElasticity));
        return ((1 - welfareWeight) * state.Profit) + (welfareWeight * surplus);
    }

    /// <summary>The busiest equilibrium. More trips draw more providers, so a thin market also has an unstable one below it, and an empty one.</summary>
    public CellState At(double price, double wage)
    {
        (double At, double Value) above = (DemandRate * Valuation.Survival(price), 0);
        above.Value = above.At > 0 ? Excess(price, wage, above.At) : double.NegativeInfinity;
        for (int step = 0; step < ScanSteps && above.At > 0; step++)
        {
            if (above.Value >= 0)
            {
                return State(price, wage, above.At);
            }

            (double At, double Value) below = (ScanFactor * above.At, Excess(price, wage, ScanFactor * above.At));
            if (below.Value >= 0)
            {
                return State(price, wage, Roots.Find(trips => Excess(price, wage, trips), below, above));
            }

            above = below;
        }

        return new CellState(price, wage, 0, 0, 0);
    }

    /// <summary>The same equilibrium by the secant method, from a good guess of the trips.</summary>
    public CellState Near(double price, double wage, double guess)
    {
        CellState state = State(price, wage, guess);
        double excess = Excess(state), step = Math.Clamp(excess / 2, -0.01 * guess, 0.01 * guess);
        for (int i = 0; i < SecantSteps && state.Trips + step > 0; i++)
        {
            if (Math.Abs(step) <= TripTolerance * state.Trips)
            {
                return state;
            }

            CellState next = State(price, wage, state.Trips + step);
            double nextExcess = Excess(next), slope = (nextExcess - excess) / (next.Trips - state.Trips);
            if (!(slope < 0) || !double.IsFinite(next.Wait))
            {
                break;
            }

            (state, excess, step) = (next, nextExcess, -nextExcess / slope);
        }

        return At(price, wage);
    }

    private CellState State(double price, double wage, double trips)
    {
        double providers = ProvidersFor(wage * trips);
        return new CellState(price, wage, trips, providers, CellQueue.Wait(providers, trips, Duration));
    }

    private double Excess(double price, double wage, double trips) => Excess(State(price, wage, trips));

    private double Excess(in CellState state) => (DemandRate * Valuation.Survival(FullPrice(state))) - state.Trips;
}
