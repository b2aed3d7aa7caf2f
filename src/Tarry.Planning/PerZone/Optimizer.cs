using Tarry.Planning.Pricing;
using Tarry.Planning.Stored;

namespace Tarry.Planning.PerZone;

/// <summary>What the optimiser maximises and which totals it holds at today's level or above.</summary>
internal sealed record Aim(bool HoldTrips, bool HoldHours, double WelfareWeight);

/// <summary>A price and wage for each cell, in the order of the problems.</summary>
/// <param name="States">Exact equilibria.</param>
/// <param name="Totals">Their sums.</param>
/// <param name="Multipliers">The shadow prices of the totals.</param>
/// <param name="Accuracy">Its error is the last move of any cell, as a share of its price or pay.</param>
internal sealed record Optimum(CellState[] States, WeekTotals Totals, TotalsWorth Multipliers, Accuracy Accuracy);

/// <summary>
/// Sequential quadratic programming over all cells. Only the two totals join them, so for given multipliers each cell's step is a
/// small problem of its own.
/// </summary>
internal static class Optimizer
{
    private const int MostRounds = 200;

    // Aiming this share above today's totals keeps rounding from leaving them a hair below.
    private const double Margin = 1e-8;

    public static WeekTotals Sum(IReadOnlyList<CellProblem> cells, Func<int, CellState> state) =>
        WeekSums.Of(cells.Select((cell, i) => (state(i), cell.Market.Today.Price, cell.Hours)));

    /// <param name="cells">The cells.</param>
    /// <param name="aim">The goal.</param>
    /// <param name="start">The answer to a similar problem, if there is one.</param>
    /// <param name="tolerance">The search ends when no price or wage moves by more than this share.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static Optimum Solve(
        IReadOnlyList<CellProblem> cells, Aim aim, Optimum? start = null, double tolerance = 1e-5, CancellationToken cancellation = default)
    {
        WeekTotals today = Sum(cells, i => cells[i].Market.Today);
        double earnings = today.Pay / today.ProviderHours;
        CellSearch[] searches = [.. cells.Select((cell, i) => new CellSearch(cell, start?.States[i]))];
        TotalsWorth multipliers = start?.Multipliers ?? new(1, 1);
        multipliers = new(aim.HoldTrips ? multipliers.Trips : 0, aim.HoldHours ? multipliers.Hours : 0);
        WeekTotals totals = Sum(cells, i => searches[i].State);
        int rounds = 0;
        double moved;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            LocalModel?[] models = [.. searches.Select(search => search.Model(multipliers, earnings, aim.WelfareWeight))];
            multipliers = new MultiplierSearch(
                [.. models.OfType<LocalModel>()],
                aim.HoldTrips ? (today.FareWeightedTrips * (1 + Margin)) - totals.FareWeightedTrips : double.NegativeInfinity,
                aim.HoldHours ? earnings * ((today.ProviderHours * (1 + Margin)) - totals.ProviderHours) : double.NegativeInfinity,
                Margin / 10 * Math.Min(today.FareWeightedTrips, today.Pay)).From(multipliers);
            moved = searches.Select((search, i) => search.Move(models[i]?.Best(multipliers) ?? default)).Max();
            totals = Sum(cells, i => searches[i].State);
        }
        while (++rounds < MostRounds && (moved > tolerance || (moved > tolerance / 1000 && !Holds(aim, totals, today, tolerance))));

        var found = new Optimum([.. searches.Select(search => search.State)], totals, multipliers, new Accuracy(moved <= tolerance, moved, rounds));
        return TodayIsBetter(cells, aim, found, today, tolerance)
            ? found with { States = [.. cells.Select(cell => cell.Market.Today)], Totals = today }
            : found;
    }

    // A rough search, which only prices a guardrail or a doubt, may miss a total by about its last move squared.
    private static bool Holds(Aim aim, WeekTotals totals, WeekTotals today, double tolerance)
    {
        double share = 1 - Math.Max(0, (tolerance * tolerance) - Margin);
        return (!aim.HoldTrips || totals.FareWeightedTrips >= share * today.FareWeightedTrips)
            && (!aim.HoldHours || totals.ProviderHours >= share * today.ProviderHours);
    }

    // With one cell, or no room to move, today's terms are the answer, and the margin would only spoil them.
    private static bool TodayIsBetter(IReadOnlyList<CellProblem> cells, Aim aim, Optimum found, WeekTotals today, double tolerance)
    {
        double gain = cells.Select((cell, i) =>
            cell.Hours * (cell.Market.Objective(found.States[i], aim.WelfareWeight) - cell.Market.Objective(cell.Market.Today, aim.WelfareWeight))).Sum();
        return (gain <= 0 || !Holds(aim, found.Totals, today, tolerance)) && cells.All(cell => cell.Limits.Allow(cell.Market.Today));
    }
}
