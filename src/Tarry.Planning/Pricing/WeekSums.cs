using Tarry.Planning.Stored;

namespace Tarry.Planning.Pricing;

/// <summary>Adds cells up to an average week.</summary>
internal static class WeekSums
{
    public static WeekTotals Of(IEnumerable<(CellState State, double TodaysPrice, double HoursPerWeek)> cells)
    {
        double profit = 0, trips = 0, pay = 0, providerHours = 0, fares = 0, waitHours = 0;
        foreach ((CellState state, double todaysPrice, double hours) in cells)
        {
            profit += hours * state.Profit;
            trips += hours * state.Trips;
            pay += hours * state.Pay;
            providerHours += hours * state.Providers;
            fares += hours * state.Trips * todaysPrice;
            waitHours += hours * state.Trips * state.Wait;
        }

        return new WeekTotals
        {
            Profit = profit,
            Trips = trips,
            Pay = pay,
            ProviderHours = providerHours,
            FareWeightedTrips = fares,
            WaitMinutes = trips > 0 ? 60 * waitHours / trips : 0,
        };
    }

    public static WeekTotals Today(IEnumerable<PlannedCell> cells) =>
        Of(cells.Select(cell => (cell.Today, cell.Today.Price, cell.Observed.HoursPerWeek)));

    public static WeekTotals Planned(IEnumerable<PlannedCell> cells) =>
        Of(cells.Select(cell => (cell.Planned, cell.Today.Price, cell.Observed.HoursPerWeek)));
}
