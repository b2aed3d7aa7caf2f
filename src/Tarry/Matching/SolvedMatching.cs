using System.Text.Json.Nodes;
using Tarry.Matching.Evidence;
using Tarry.Matching.Reporting;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Matching;

internal sealed class SolvedMatching(
    Scenario scenario,
    MatchingSolution solution,
    SampledBound bound,
    double minimumAsk,
    IReadOnlyList<MatchingState> states)
    : SolvedScenario(scenario)
{
    public MatchingSolution Solution => solution;

    public override Accuracy Accuracy => solution.Accuracy;

    public override bool Ironed => solution.IsIroned;

    public override IReadOnlyList<string> Warnings => field ??= [.. new MatchingWarnings(solution, Units).All(minimumAsk)];

    private MatchingMarket Market => solution.Market;

    private double Gain => solution.Optimized.ExpectedProfit - solution.Fluid.ExpectedProfit;

    /// <summary>The prices in force beside their rival: posted ones, or for those the best that repay waiting.</summary>
    private Advantage OverRival => solution.IsPosted
        ? new(MatchingSimulation.BestPosted, solution.ExpectedProfit, MatchingSimulation.Adjusted, solution.Optimized.ExpectedProfit)
        : new(MatchingSimulation.Adjusted, solution.ExpectedProfit, MatchingSimulation.BestPosted, solution.Posted.ExpectedProfit);

    public override IReadOnlyList<Headline> Headlines()
    {
        PricePair prices = solution.Prices;
        string Price(double amount) => prices.Trades ? Units.Money(amount) : "No trade";
        string share = bound.Profit.Mean > 0 && solution.ExpectedProfit > 0
            ? $"; these prices earn {Format.Percent(solution.ExpectedProfit / bound.Profit.Mean, 0)} of it"
            : "";
        string matches = $"From {Format.Number(prices.Matches, 3)} matches in {Units.Time(Market.Horizon)}";
        return
        [
            new("Ask", Price(prices.Ask), solution.IsPosted ? "Whatever the wait" : "Less a discount where the buyer must wait"),
            new("Bid", Price(prices.Bid), solution.IsPosted ? "Whatever the wait" : "Plus a premium for the seller's wait"),
            new("Expected profit", Units.Money(solution.ExpectedProfit), matches),
            Headline.Gain(
                solution.IsPosted ? "Against repaying waits" : "Against posted prices",
                OverRival,
                Units.Money,
                $"The best such prices earn {Units.Money(OverRival.RivalProfit)}"),
            new("Clairvoyant bound", Units.Money(bound.Profit.Mean), $"± {Units.Money(bound.Profit.StandardError)}{share}"),
        ];
    }

    public override IReadOnlyList<DisplayTable> Tables() => new MatchingTables(solution, Units).All(states);

    public override IReadOnlyList<Figure> Figures(CancellationToken cancellation) =>
        new MatchingFigures(solution, bound, Units).All(cancellation);

    public override IReadOnlyList<Situation> Situations() =>
    [
        new("Buyer", "The first buyer, as the market opens."),
        new("Seller", "The first seller, as the market opens.") { Request = new() { Side = Side.Seller } },
    ];

    public override Mechanism CreateMechanism() => new MatchingMechanism(solution) { MinimumAsk = minimumAsk };

    public override ISimulation CreateSimulation(SimulationOptions options) => new MatchingSimulation(solution, minimumAsk, options, Units);

    public override IReadOnlyDictionary<string, double> PredictedProfits() => new Dictionary<string, double>
    {
        [MatchingSimulation.Adjusted] = solution.IsPosted ? solution.Optimized.ExpectedProfit : solution.ExpectedProfit,
        [MatchingSimulation.FluidPosted] = solution.FluidPosted.Prices.ExpectedProfit,
        [MatchingSimulation.BestPosted] = solution.Posted.ExpectedProfit,
    };

    public override AuditPlan CreateAudit(AuditOptions options) => solution.IsPosted
        ? new PostedPriceAudit(solution, options.SpoilPrice).Create()
        : new MatchingAudit(solution, minimumAsk, options.SpoilPrice).Create();

    protected override JsonObject Results()
    {
        JsonObject optimized = Describe(solution.Optimized);
        optimized["gain"] = Gain;
        return new JsonObject
        {
            ["ask"] = solution.Prices.Ask,
            ["bid"] = solution.Prices.Bid,
            ["volume"] = solution.Fluid.Buyers,
            ["fluidProfit"] = solution.FluidProfit,
            ["expectedProfit"] = solution.ExpectedProfit,
            ["guarantee"] = solution.Guarantee,
            ["clairvoyant"] = new JsonObject
            {
                ["profit"] = bound.Profit.Mean,
                ["standardError"] = bound.Profit.StandardError,
                ["samples"] = bound.Samples,
            },
            ["fluid"] = Describe(solution.Fluid),
            ["optimized"] = optimized,
            ["posted"] = Describe(solution.FluidPosted.Prices),
            ["bestPosted"] = Describe(solution.Posted),
            ["at"] = JsonText.List(states, Describe),
        };
    }

    private static JsonObject Describe(PricePair prices) => new()
    {
        ["ask"] = prices.Ask,
        ["bid"] = prices.Bid,
        ["buyers"] = prices.Buyers,
        ["sellers"] = prices.Sellers,
        ["matches"] = prices.Matches,
        ["compensation"] = prices.Compensation,
        ["expectedProfit"] = prices.ExpectedProfit,
    };

    private JsonObject Describe(MatchingState state)
    {
        JsonObject described = new()
        {
            ["time"] = state.Time,
            ["waitingSellers"] = state.WaitingSellers,
            ["ask"] = solution.Ask(state.Time, state.WaitingSellers, state.WaitingBuyers),
            ["bid"] = solution.Bid(state.Time),
        };
        if (Market.AskRule == AskRule.TrueQueue)
        {
            described.Insert(2, "waitingBuyers", state.WaitingBuyers);
        }

        return described;
    }
}
