namespace Tarry.Workforce.Reporting;

/// <summary>What a user should know before posting this price and wage.</summary>
internal static class WorkforceWarnings
{
    public static IEnumerable<string> For(WorkforceSolution solution)
    {
        WorkforceMarket market = solution.Market;
        if (solution.ActiveProviders == 0)
        {
            yield return solution switch
            {
                { HasGivenTerms: true } => "At this price and pay no number of providers earns enough to work.",
                { Market.PayoutRatio: null } => "No price covers its pay here, so the market is best closed.",
                _ => "At this payout ratio no price earns any provider enough to work, so the market is closed.",
            };
        }

        if (solution.ExpectedWait is double.PositiveInfinity)
        {
            yield return "Waiting costs nothing here, so providers are busy all the time and the wait has no bound. "
                + "Set waitingCost above 0.";
        }

        if (solution.Price <= 0)
        {
            yield return "The price is not above 0: the platform pays customers to order.";
        }

        bool isUnbounded = double.IsInfinity(market.ReservationWage.Max) && market.WelfareWeight > 0.5;
        if (!solution.HasGivenTerms && isUnbounded && solution.ActiveProviders >= market.Providers - 1)
        {
            yield return "With a welfare weight above 0.5 and no top reservation wage, the objective grows without bound as all "
                + "providers join. This answer is an artifact of their number.";
        }
    }
}
