using Tarry.Numerics;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.PerZone;

/// <summary>One cell as the optimiser sees it.</summary>
/// <param name="Market">How it responds.</param>
/// <param name="Limits">What it is allowed.</param>
/// <param name="Hours">Its hours in a week.</param>
internal sealed record CellProblem(CellMarket Market, CellLimits Limits, double Hours);

/// <summary>One cell's walk to its best price and wage. Every state on the way is an exact equilibrium within the cell's limits.</summary>
internal sealed class CellSearch
{
    private const double Probe = 1e-4;
    private const double LongestStep = 0.4;
    private const double LeastCurvature = 0.01;
    private readonly CellMarket market;
    private readonly CellLimits limits;
    private readonly double hours;
    private readonly bool isFixed;
    private double reach = LongestStep;
    private TermsStep lastStep, tripsSlope;
    private CellState[]? probes;

    public CellSearch(CellProblem problem, CellState? start)
    {
        (market, limits, hours) = problem;
        State = start is { } given && limits.Allow(given) ? given : limits.Allow(market.Today) ? market.Today : NearestAllowed();
        isFixed = !limits.AllowWait(State)
            || (limits.LowestPrice.Value == limits.HighestPrice.Value && limits.LowestWage.Value == limits.HighestWage.Value);
    }

    public CellState State { get; private set; }

    /// <summary>The model around the current state; null for a cell that cannot move.</summary>
    public LocalModel? Model(TotalsWorth multipliers, double meanEarnings, double welfareWeight)
    {
        if (isFixed || Array.Exists(probes ??= TakeProbes(), probe => probe.IsClosed))
        {
            return null;
        }

        var objective = Differentiate(probes, state => hours * market.Objective(state, welfareWeight));
        var trips = Differentiate(probes, state => hours * market.Today.Price * state.Trips);
        var providers = Differentiate(probes, state => hours * meanEarnings * state.Providers);
        TermsStep bend = objective.Bend + (multipliers.Trips * trips.Bend) + (multipliers.Hours * providers.Bend);
        double cross = objective.Cross + (multipliers.Trips * trips.Cross) + (multipliers.Hours * providers.Cross);
        TermsStep low = new(Toward(limits.LowestPrice, State.Price), Toward(limits.LowestWage, State.Wage));
        TermsStep high = new(Toward(limits.HighestPrice, State.Price), Toward(limits.HighestWage, State.Wage));
        IReadOnlyList<TermsStep> corners = LocalModel.Corners(
            low, high, Differentiate(probes, state => state.Wait).Slope, Math.Max(0, limits.LongestWait.Value - State.Wait));
        double least = LeastCurvature * hours * State.Trips * Math.Max(State.Price, State.Wage);
        return new LocalModel(objective.Slope, trips.Slope, providers.Slope, (-bend.Price, -cross, -bend.Wage), least, corners);
    }

    /// <summary>Takes the step, or as much of it as the limits allow, and returns the size of the move.</summary>
    public double Move(TermsStep step)
    {
        if (step.Size < 1e-12)
        {
            return 0;
        }

        // A step that turns back shows that the model overshoots: later ones are kept shorter.
        reach = step.Dot(lastStep) < 0 ? Math.Min(reach, Math.Max(step.Size, lastStep.Size)) / 2
            : step.Size > 0.99 * reach ? Math.Min(1.5 * reach, LongestStep) : reach;
        CellState next = After(step);
        for (; next.IsClosed && step.Size > Probe; next = After(step))
        {
            step = 0.5 * step;
            reach = step.Size;
        }

        next = next.IsClosed ? State : limits.AllowWait(next) ? next : WithinWait(next);
        lastStep = new TermsStep(Math.Log(next.Price / State.Price), Math.Log(next.Wage / State.Wage));
        (State, probes) = (next, null);
        return lastStep.Size;
    }

    private double Toward(Bound bound, double amount) => Math.Clamp(Math.Log(bound.Value / amount), -reach, reach);

    private CellState After(TermsStep step) => market.Near(
        Snap(State.Price * Math.Exp(step.Price), limits.LowestPrice, limits.HighestPrice),
        Snap(State.Wage * Math.Exp(step.Wage), limits.LowestWage, limits.HighestWage),
        State.Trips * Math.Exp(Math.Clamp(tripsSlope.Dot(step), -1, 1)));

    // The way through logarithms leaves an amount that is on a limit a few bits off it.
    private static double Snap(double amount, Bound low, Bound high) =>
        amount < low.Value * (1 + 1e-13) ? low.Value : amount > high.Value * (1 - 1e-13) ? high.Value : amount;

    // Higher pay always shortens the wait. Where even the highest is not enough, the price goes back toward the last allowed one.
    private CellState WithinWait(CellState tooSlow)
    {
        double highest = limits.HighestWage.Value;
        double Spare(CellState state) => state.IsClosed ? double.NegativeInfinity : (limits.LongestWait.Value * (1 - 1e-9)) - state.Wait;
        CellState Search(Func<double, CellState> state, double from, double to) => state(Roots.Find(at => Spare(state(at)), from, to, 1e-13 * to));

        CellState found = Spare(market.Near(tooSlow.Price, highest, tooSlow.Trips)) >= 0
            ? Search(wage => market.Near(tooSlow.Price, wage, tooSlow.Trips), tooSlow.Wage, highest)
            : Search(price => market.Near(price, highest, tooSlow.Trips), tooSlow.Price, State.Price);
        return limits.AllowWait(found) ? found : State;
    }

    // Today's terms within the caps and floors; failing that, the shortest wait that those allow, which may still be too long.
    private CellState NearestAllowed()
    {
        CellState nearest = market.At(limits.ClampPrice(market.Today.Price), limits.ClampWage(market.Today.Wage));
        if (limits.AllowWait(nearest))
        {
            return nearest;
        }

        double wage = limits.HighestWage.Value;
        double Quickness(double price) => market.At(price, wage) is { IsClosed: false } state ? -state.Wait : double.NegativeInfinity;
        IReadOnlyList<double> prices = Grid.Geometric(limits.LowestPrice.Value, limits.HighestPrice.Value, 9);
        CellState quickest = market.At(limits.ClampPrice(Peaks.Scan(Quickness, prices, 1e-4).At), wage);
        if (!limits.AllowWait(quickest))
        {
            return quickest.IsClosed ? nearest : quickest;
        }

        // Stop halfway to it, again and again, so as to start near today's terms and not in a far corner.
        CellState allowed = quickest;
        for (int i = 0; i < 6; i++)
        {
            CellState between = market.At(
                limits.ClampPrice(Math.Sqrt(nearest.Price * allowed.Price)), limits.ClampWage(Math.Sqrt(nearest.Wage * allowed.Wage)));
            (allowed, nearest) = limits.AllowWait(between) ? (between, nearest) : (allowed, between);
        }

        return allowed;
    }

    // Price up and down, wage up and down, and both up. Each guess of the trips uses the probes before it.
    private CellState[] TakeProbes()
    {
        double up = Math.Exp(Probe), trips = State.Trips;
        CellState dearer = market.Near(State.Price * up, State.Wage, trips * (1 + (Probe * tripsSlope.Price)));
        CellState better = market.Near(State.Price, State.Wage * up, trips * (1 + (Probe * tripsSlope.Wage)));
        if (dearer.IsClosed || better.IsClosed)
        {
            return [dearer, better];
        }

        tripsSlope = 1 / Probe * new TermsStep((dearer.Trips / trips) - 1, (better.Trips / trips) - 1);
        return
        [
            dearer, market.Near(State.Price / up, State.Wage, trips * trips / dearer.Trips),
            better, market.Near(State.Price, State.Wage / up, trips * trips / better.Trips),
            market.Near(State.Price * up, State.Wage * up, dearer.Trips * better.Trips / trips),
        ];
    }

    private (TermsStep Slope, TermsStep Bend, double Cross) Differentiate(CellState[] around, Func<CellState, double> measure)
    {
        double here = measure(State);
        TermsStep up = new(measure(around[0]) - here, measure(around[2]) - here), down = new(measure(around[1]) - here, measure(around[3]) - here);
        return (1 / (2 * Probe) * (up - down), 1 / (Probe * Probe) * (up + down), (measure(around[4]) - here - up.Price - up.Wage) / (Probe * Probe));
    }
}
