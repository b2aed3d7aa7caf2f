namespace Tarry.Planning.Experiments.Designing;

/// <summary>
/// The profit that a test gives up. What one arm loses the other mostly gains, so for prices and pay only the curvature costs.
/// </summary>
internal static class CostOfTest
{
    /// <summary>Elasticities of trips to price: the ends of the published range.</summary>
    private const double LeastDemand = -0.25, MostDemand = -2;

    /// <summary>The elasticity of trips to pay is 0 where providers are plenty, and at most 1 where every one is busy.</summary>
    private static readonly double[] TripsToPay = [0, 0.25, 0.5, 0.75, 1];

    public static TestCost Of(DesignRequest request, History history)
    {
        double fares = (history.DailyFares() ?? 0) * request.Days;
        double pay = history.PayoutRatio * fares;
        double profit = fares - pay;
        double Cost(double demand, double tripsToPay, double planGain)
        {
            double Profit(double price, double wage) =>
                ((price * fares) - (wage * pay)) * Math.Pow(price, demand) * Math.Pow(wage, tripsToPay);
            double mean = Arms(request.Price).Average(price => Arms(request.Wage).Average(wage => Profit(price, wage)));

            // A plan is in force for half the time.
            return profit - mean - (planGain * Math.Abs(profit) / 2);
        }

        double assumed = request.Settings.Assumptions.DemandElasticity ?? Settings.AssumptionSettings.UsualDemandElasticity;
        (double gain, double least, double most) = request.Plan?.ProfitChange ?? new(0, 0, 0);
        double[] costs =
        [
            .. from demand in new[] { LeastDemand, assumed, -1, MostDemand }
               from tripsToPay in TripsToPay
               from planGain in new[] { least, gain, most }
               select Cost(demand, tripsToPay, planGain),
        ];
        static double Cents(double amount) => Math.Round(amount, 2) + 0.0;
        return new TestCost(Cents(Cost(assumed, TripsToPay[1], gain)), Cents(costs.Min()), Cents(costs.Max()), Cents(profit));
    }

    private static double[] Arms(double? change) => change is { } share ? [1 - share, 1 + share] : [1];
}
