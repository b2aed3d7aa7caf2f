using Tarry.Planning.Pricing;

namespace Tarry.Planning.Fleets;

/// <summary>One city's problem.</summary>
/// <param name="City">Its cells.</param>
/// <param name="Limits">In the city's order.</param>
/// <param name="World">In which the totals and the limits on waits are held.</param>
/// <param name="Bands">In a day.</param>
internal sealed record CityProblem(FleetCity City, IReadOnlyList<CellLimits> Limits, World World, int Bands)
{
    public bool HoldTrips { get; init; }

    public bool HoldHours { get; init; }

    public double WelfareWeight { get; init; }

    /// <summary>See <see cref="Hedge"/>.</summary>
    public IReadOnlyList<World> OtherWorlds { get; init; } = [];

    /// <summary>What is charged for totals that stray in those worlds.</summary>
    public double StrayCharge { get; init; }
}

/// <summary>The best moves for a city.</summary>
/// <param name="Moves">In the city's order.</param>
/// <param name="Multipliers">The shadow prices of the totals, beside 1 for the goal.</param>
/// <param name="WaitMultipliers">Those of the limits on waits.</param>
/// <param name="Accuracy">Its error is how far any price or wage would still move, as a share of it.</param>
internal sealed record CityOptimum(Moves Moves, Tradeoff Multipliers, double[] WaitMultipliers, Accuracy Accuracy);

/// <summary>Finds them by the method of multipliers: the totals and the waits enter the goal at shadow prices, which are mended between climbs.</summary>
internal sealed class CitySearch
{
    private const int MostRounds = 24;
    private const int MostEvaluationsInRound = 150;

    // At these shadow prices a limit has all but the last word, and one that is still broken is out of reach. Waits come before totals.
    private const double HighestTotalPrice = 100;
    private const double HighestWaitPrice = 1000;

    // Aiming this share above today's totals keeps rounding from leaving them a hair below.
    private const double Margin = 1e-8;

    // A gain below this share of takings, about a tenth of a percent of a usual profit, is not worth a change.
    private const double LeastGain = 2.5e-4;
    private readonly CityProblem problem;
    private readonly CityMarket market;
    private readonly AllowedMoves allowed;
    private readonly Caution caution;
    private readonly Hedge? hedge;
    private readonly double[] shares;
    private readonly double[] waitLimits;
    private readonly double[] waits;
    private readonly double[] waitWeights;
    private readonly double[] waitMultipliers;
    private Tradeoff multipliers;
    private Tradeoff change;
    private double totalsStiffness = 10;
    private double waitStiffness = 1;

    private CitySearch(CityProblem problem, CityOptimum? start)
    {
        this.problem = problem;
        FleetCity city = problem.City;
        market = new CityMarket(city, problem.World, problem.WelfareWeight);
        allowed = new AllowedMoves(city.Cells, problem.Limits);
        shares = city.Shares;
        caution = new Caution(city, problem.Bands);
        waitLimits = [.. problem.Limits.Select((limit, i) => AimedWait(limit.LongestWait.Value, city.Cells[i].Wait))];
        waits = new double[shares.Length];
        waitWeights = new double[shares.Length];
        waitMultipliers = [.. start?.WaitMultipliers ?? waitWeights];
        Levers levers = market.LeversOf(allowed.Movable);
        hedge = problem.OtherWorlds.Count > 0 ? new Hedge(city, problem.OtherWorlds, problem.WelfareWeight, levers, allowed.Movable, problem.StrayCharge) : null;
        Tradeoff guess = start?.Multipliers ?? levers.ShadowPrices;
        double Guess(bool holds, double price) => holds ? Math.Clamp(price, 0, HighestTotalPrice) : 0;
        multipliers = new Tradeoff(1, Guess(problem.HoldTrips, guess.Trips), Guess(problem.HoldHours, guess.Hours));
    }

    /// <param name="problem">What to solve.</param>
    /// <param name="start">The answer to a similar problem, if there is one.</param>
    /// <param name="tolerance">The search ends when no price or wage would move by more than this share.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static CityOptimum Solve(CityProblem problem, CityOptimum? start, double tolerance, CancellationToken cancellation) =>
        new CitySearch(problem, start).Run(start?.Moves.Copy() ?? new Moves(problem.City.Cells.Length), tolerance, cancellation);

    // The margin must not make today's own wait too long.
    private static double AimedWait(double limit, double today) => Math.Max(limit * (1 - CellLimits.WaitMargin), Math.Min(limit, today));

    // The augmented Lagrangian's term for spare ≥ 0, and its slope, which is the next multiplier. Beyond the highest price it is linear.
    private static (double Value, double Price) Term(double spare, double multiplier, double stiffness, double highest)
    {
        double price = Math.Clamp(multiplier - (stiffness * spare), 0, highest);
        return ((price * spare) + ((price - multiplier) * (price - multiplier) / (2 * stiffness)), price);
    }

    private CityOptimum Run(Moves moves, double tolerance, CancellationToken cancellation)
    {
        allowed.Confine(moves);
        var ascent = new ProjectedAscent(allowed, shares);
        (double Totals, double Waits) lastMiss = (double.PositiveInfinity, double.PositiveInfinity);
        double distance = 0;
        bool isSettled = false;
        for (int round = 0; round < MostRounds && !isSettled; round++)
        {
            double aim = Math.Max(tolerance, 0.02 / Math.Pow(4, round));
            distance = ascent.Climb(Lagrangian, moves, aim, MostEvaluationsInRound, cancellation);
            (double totals, double waitMiss) = MendMultipliers(moves);
            bool totalsHold = totals <= tolerance / 4;
            bool waitsHold = waitMiss <= Math.Max(tolerance, CellLimits.WaitMargin / 3);
            isSettled = distance <= tolerance && totalsHold && waitsHold;
            totalsStiffness *= !totalsHold && totals > lastMiss.Totals / 2 ? 4 : 1;
            waitStiffness *= !waitsHold && waitMiss > lastMiss.Waits / 2 ? 4 : 1;
            lastMiss = (totals, waitMiss);
        }

        MeetTotals(moves);
        Moves found = IsWorthIt(moves, slack: Math.Max(1e-4, tolerance)) ? moves : new Moves(shares.Length);
        return new CityOptimum(found, multipliers, waitMultipliers, new Accuracy(isSettled, distance, ascent.Evaluations));
    }

    private (double Value, Tradeoff Prices) TotalsTerm()
    {
        (double Value, double Price) trips = problem.HoldTrips ? Term(change.Trips, multipliers.Trips, totalsStiffness, HighestTotalPrice) : default;
        (double Value, double Price) hours = problem.HoldHours ? Term(change.Hours, multipliers.Hours, totalsStiffness, HighestTotalPrice) : default;
        return (trips.Value + hours.Value, new Tradeoff(1, trips.Price, hours.Price));
    }

    private (double Value, double Price) WaitTerm(int cell)
    {
        bool isClear = waitMultipliers[cell] == 0 && waits[cell] <= waitLimits[cell];
        return isClear || waits[cell] == 0 ? default : Term(Math.Log(waitLimits[cell] / waits[cell]), waitMultipliers[cell], waitStiffness, HighestWaitPrice);
    }

    private double Lagrangian(Moves moves, Moves gradient)
    {
        gradient.Clear();
        change = market.Settle(moves);
        market.CopyWaits(waits);
        (double value, Tradeoff weights) = TotalsTerm();
        for (int i = 0; i < waits.Length; i++)
        {
            (double term, double price) = WaitTerm(i);
            value += shares[i] * term;
            waitWeights[i] = -shares[i] * price;
        }

        (double hedged, Tradeoff slopes) = hedge?.At(moves, change, gradient) ?? default;
        market.AddGradient(weights + slopes, waitWeights, gradient);
        return change.Goal + value + hedged - caution.Charge(moves, gradient);
    }

    // Returns how far the totals and the waits are from meeting their limits, leaving out those with room to spare or out of reach.
    private (double Totals, double Waits) MendMultipliers(Moves moves)
    {
        change = market.Settle(moves);
        market.CopyWaits(waits);
        Tradeoff mended = TotalsTerm().Prices;
        Tradeoff step = mended - multipliers;
        multipliers = mended;
        double furthest = 0;
        for (int i = 0; i < waits.Length; i++)
        {
            double price = WaitTerm(i).Price;
            furthest = Math.Max(furthest, Math.Abs(price - waitMultipliers[i]));
            waitMultipliers[i] = price;
        }

        return (Math.Max(Math.Abs(step.Trips), Math.Abs(step.Hours)) / totalsStiffness, furthest / waitStiffness);
    }

    // The last hair of each total is made up by shifting all prices and wages that touch no limit, by Newton's method.
    private void MeetTotals(Moves moves)
    {
        const double Hair = 0.01;
        for (int round = 0; round < 8; round++)
        {
            change = market.Settle(moves);
            double Lack(bool holds, double price, double spare) => holds && (price > 0 || spare < 0) ? Margin - spare : 0;
            double trips = Lack(problem.HoldTrips, multipliers.Trips, change.Trips);
            double hours = Lack(problem.HoldHours, multipliers.Hours, change.Hours);
            Moves free = allowed.Free(moves);
            (double price, double wage) = market.LeversOf(free).ShiftFor(trips, hours);
            if (Math.Abs(trips) + Math.Abs(hours) < Margin / 10 || Math.Abs(price) + Math.Abs(wage) > Hair)
            {
                return;
            }

            for (int i = 0; i < shares.Length; i++)
            {
                moves.Price[i] += price * free.Price[i];
                moves.Wage[i] += wage * free.Wage[i];
            }

            allowed.Confine(moves);
        }
    }

    // A rough search meets the totals only roughly.
    private bool IsWorthIt(Moves moves, double slack)
    {
        change = market.Settle(moves);
        bool holds = (!problem.HoldTrips || change.Trips > -slack) && (!problem.HoldHours || change.Hours > -slack);
        bool isTodayAllowed = problem.City.Cells.Zip(problem.Limits).All(cell => cell.Second.Allow(cell.First.Today));
        return !isTodayAllowed || (holds && change.Goal > LeastGain);
    }
}
