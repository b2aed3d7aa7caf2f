using Tarry.Planning.Fleets;
using Tarry.Planning.Replaying;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Backtesting;

/// <summary>Scales replayed days to an average week, by the fares that the earlier days led one to expect of each.</summary>
internal sealed class PolicyScores
{
    private readonly ReplayLedger[] today;
    private readonly double[] expectedFares;
    private readonly double weeklyFares;
    private readonly double tripsPrice;
    private readonly double hourPrice;

    /// <param name="today">Today's policy, by day.</param>
    /// <param name="expectedFares">By day, of the requests that are replayed.</param>
    /// <param name="fleets">The earlier days' calibration, which says what it costs to put trips and hours back.</param>
    public PolicyScores(ReplayLedger[] today, double[] expectedFares, FleetCalibration fleets)
    {
        this.today = today;
        this.expectedFares = expectedFares;
        weeklyFares = fleets.Cities.Sum(city => city.Takings);
        World world = new Doubt(fleets).Central;
        double hours = fleets.Cities.Sum(city => city.ProviderHours);
        foreach (FleetCity city in fleets.Cities)
        {
            var all = new Moves(city.Cells.Length);
            Array.Fill(all.Price, 1);
            Array.Fill(all.Wage, fleets.Basis.IsPaidByTrip ? 1 : 0);
            Tradeoff shadow = new CityMarket(city, world, welfareWeight: 0).LeversOf(all).ShadowPrices;
            tripsPrice += shadow.Trips * city.Takings / weeklyFares;
            hourPrice += shadow.Hours * city.Takings / hours;
        }
    }

    /// <summary>Profit, with trips and provider hours counted at what it costs to keep them.</summary>
    public double AtEqualTotals(double profit, double fareWeightedTrips, double providerHours) =>
        profit + (tripsPrice * fareWeightedTrips) + (hourPrice * providerHours);

    public PolicyResult Of(ReplayLedger[] days)
    {
        DailyEstimate Weekly(Func<ReplayLedger, double> amount) => DailyEstimate.Ratio([.. days.Select(amount)], expectedFares, weeklyFares);
        DailyEstimate Change(Func<ReplayLedger, double> amount) =>
            DailyEstimate.Ratio([.. days.Zip(today, (own, usual) => amount(own) - amount(usual))], expectedFares, weeklyFares);
        DailyEstimate MinutesPerTrip(Func<ReplayLedger, double> hours) =>
            DailyEstimate.Ratio([.. days.Select(hours)], [.. days.Select(day => day.Trips)], 60);
        return new PolicyResult
        {
            Profit = Weekly(day => day.Profit),
            Trips = Weekly(day => day.Trips),
            Pay = Weekly(day => day.Pay),
            WaitMinutes = MinutesPerTrip(day => day.WaitHours + day.ChosenHours),
            ChosenWaitMinutes = MinutesPerTrip(day => day.ChosenHours).Mean,
            ProfitChange = Change(day => day.Profit),
            TripsChange = Change(day => day.Trips),
            ProviderHoursChange = Change(day => day.ProviderHours),
            ProfitChangeAtEqualTotals = Change(day => AtEqualTotals(day.Profit, day.FareWeightedTrips, day.ProviderHours)),
        };
    }
}
