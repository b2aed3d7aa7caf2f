using System.Text.Json.Nodes;

namespace Tarry.Planning.Markets;

/// <summary>Sums over the cells for an average week.</summary>
/// <param name="Profit">Takings less pay.</param>
/// <param name="Trips">Trips served.</param>
/// <param name="Pay">Paid to providers.</param>
/// <param name="ProviderHours">Hours at work, busy or not.</param>
/// <param name="FareWeightedTrips">Each trip counted at today's price of its cell.</param>
/// <param name="WaitHours">Hours that customers wait for a free provider.</param>
internal readonly record struct Totals(double Profit, double Trips, double Pay, double ProviderHours, double FareWeightedTrips, double WaitHours)
{
    public double Takings => Profit + Pay;

    public double MeanWaitMinutes => Trips > 0 ? 60 * WaitHours / Trips : 0;

    public Totals Plus(in CellState state, double todaysPrice, double hours) => new(
        Profit + (hours * state.Profit),
        Trips + (hours * state.Trips),
        Pay + (hours * state.Pay),
        ProviderHours + (hours * state.Providers),
        FareWeightedTrips + (hours * state.Trips * todaysPrice),
        WaitHours + (hours * state.Trips * state.Wait));

    public JsonObject ToJson() => new()
    {
        ["profit"] = Profit,
        ["trips"] = Trips,
        ["pay"] = Pay,
        ["providerHours"] = ProviderHours,
        ["takings"] = Takings,
        ["fareWeightedTrips"] = FareWeightedTrips,
        ["waitMinutes"] = MeanWaitMinutes,
    };
}
