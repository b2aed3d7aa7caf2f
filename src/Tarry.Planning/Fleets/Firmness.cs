using Tarry.Numerics;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Measuring;
using Tarry.Planning.Pricing;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Fleets;

/// <summary>
/// Finds which changes survive: those that point the same way in a plan made for each extreme world, and clearly so in a plan made from
/// each half of the log's days. The first rules out that a change hangs on an assumption, and the second that it is noise.
/// </summary>
internal sealed class Firmness(FleetProblem problem, CityOptimum[] optima, IReadOnlyList<PlannedCell> cells)
{
    private static readonly LogDays[] Halves = [LogDays.EvenHalf, LogDays.OddHalf];

    public Survival[] Of(Func<LogDays, CellEvidence> evidenceOf, CancellationToken cancellation)
    {
        IReadOnlyList<World> worlds = problem.Doubt.Extremes;
        Dictionary<int, (int Price, int Wage)>[] others = Cores.Map(
            Halves.Length + worlds.Count,
            i => i < Halves.Length ? FromHalf(evidenceOf(Halves[i]), cancellation) : ForWorld(worlds[i - Halves.Length], cancellation),
            cancellation);
        bool? Survives(PlannedCell cell, double change, Func<(int Price, int Wage), int> part)
        {
            int direction = StoredCell.Direction(change);
            return direction == 0 ? null : others.All(plan => part(plan.GetValueOrDefault(cell.Observed.Index)) == direction);
        }

        return [.. cells.Select(cell => new Survival(Survives(cell, cell.PriceChange, way => way.Price), Survives(cell, cell.WageChange, way => way.Wage)))];
    }

    // By each cell's number in the grid.
    private static Dictionary<int, (int Price, int Wage)> Directions(FleetProblem solved, CityOptimum[] found, Func<double, int> direction)
    {
        Dictionary<int, (int Price, int Wage)> directions = [];
        foreach ((FleetCity city, CityOptimum optimum) in solved.Calibration.Cities.Zip(found))
        {
            foreach ((int i, FleetCell cell) in city.Cells.Index())
            {
                directions[cell.Observed.Index] = (direction(optimum.Moves.Price[i]), direction(optimum.Moves.Wage[i]));
            }
        }

        return directions;
    }

    private Dictionary<int, (int Price, int Wage)> ForWorld(World world, CancellationToken cancellation) =>
        Directions(problem, problem.Solve(city => problem.In(city, world), optima, FleetProblem.RoughTolerance, cancellation), Math.Sign);

    private Dictionary<int, (int Price, int Wage)> FromHalf(CellEvidence evidence, CancellationToken cancellation)
    {
        PlanBasis whole = problem.Calibration.Basis;
        if (!PlanBasis.CanPlan(evidence, whole.Options))
        {
            return [];
        }

        var half = new FleetProblem(new PlanBasis(evidence, whole.Options, whole.Measured));
        return Directions(half, half.Solve(city => half.In(city, half.Doubt.Central), null, FleetProblem.RoughTolerance, cancellation), StoredCell.Direction);
    }
}
