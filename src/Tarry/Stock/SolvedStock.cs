using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Stock.Evidence;
using Tarry.Stock.Reporting;
using Tarry.Stock.Selling;

namespace Tarry.Stock;

internal sealed class SolvedStock(Scenario scenario, StockSolution solution, IReadOnlyList<(StockQuestion Question, StockPrices Prices)> answers)
    : SolvedScenario(scenario)
{
    private const string Optimal = "optimal";
    private const string ShortLived = "shortLived";

    public StockSolution Solution => solution;

    public override Accuracy Accuracy => solution.Accuracy;

    public override bool Ironed => Enumerable.Range(0, Market.Phases).Any(phase => Market.ValuationIn(phase).Demand.IsIronedAbove(0));

    public override IReadOnlyList<string> Warnings => Market.DiscountRate == 0
        ? ["Without discounting it is best to sell nothing before the deadline, so there is no cutoff until the closing auction."]
        : [];

    private StockMarket Market => solution.Market;

    public override IReadOnlyList<Headline> Headlines()
    {
        List<Headline> headlines = solution.Welfare is { } welfare ? [new("Welfare", Units.Money(welfare), "what the units are worth to their buyers")] : [];
        string change = Format.Change((solution.Revenue / solution.ShortLivedRevenue) - 1);
        IReadOnlyList<MenuOption> opening = new MarketDriver(CreateMechanism()).Ask(0, party: 1)[^1].Options ?? [];
        double cutoff = solution.Rules.Cutoff(0, arrivals: 1, Market.Units);
        return
        [
            .. headlines,
            new("Revenue", Units.Money(solution.Revenue), "expected, and discounted to the opening"),
            new("Against posted prices", change, $"the best of which earn {Units.Money(solution.ShortLivedRevenue)} from buyers who cannot wait"),
            .. opening.Take(1).Select(now => new Headline(
                "Opening price to buy now", Units.Money(now.Price), double.IsFinite(cutoff) ? $"meant for buyers who value a unit above {Units.Money(cutoff)}" : null)),
            new("Reserve", Units.Money(solution.Reserve), "no lower bid is ever accepted"),
        ];
    }

    public override IReadOnlyList<Figure> Figures(CancellationToken cancellation) => StockFigures.For(solution, Units, cancellation);

    public override IReadOnlyList<Situation> Situations()
    {
        if (Market.Deadline is not { } deadline)
        {
            return base.Situations();
        }

        return
        [
            new("At the opening", "The first buyer, as the sale opens."),
            new("Slow start", "The first buyer comes only when a tenth of the time has gone.") { Time = deadline / 10 },
        ];
    }

    public override Mechanism CreateMechanism() => new StockMechanism(solution.Rules);

    public override ISimulation CreateSimulation(SimulationOptions options)
    {
        StockMarket world = options.Actual is { } actual ? SaleSimulation.World(Market, StockModel.ReadMarket(actual.Input)) : Market;
        return new SaleSimulation(
            world,
            options.Patience,
            [
                new SalePolicy(new Policy(Optimal, "Buy now or bid"), _ => new StockMechanism(solution.Rules)),
                new SalePolicy(
                    new Policy(ShortLived, "Posted prices, nobody waits"),
                    _ => new PostedSale(Market.Units, Market.Deadline, (time, arrivals, unitsLeft, _) => solution.Rules.PostedPrice(time, arrivals, unitsLeft))),
            ]);
    }

    public override IReadOnlyDictionary<string, double> PredictedProfits() =>
        new Dictionary<string, double> { [Optimal] = solution.Revenue, [ShortLived] = solution.ShortLivedRevenue };

    public override AuditPlan CreateAudit(AuditOptions options)
    {
        // Prices are resolved to a fraction of a cell.
        var audit = new SaleAudit(Market, () => new StockMechanism(solution.Rules, options.SpoilPrice), Units);
        return audit.Create(audit.UsualTimes, precision: 0.25 / solution.Rules.Cells);
    }

    protected override JsonObject Results()
    {
        JsonObject results = new() { ["revenue"] = solution.Revenue, ["shortLivedRevenue"] = solution.ShortLivedRevenue, ["reserve"] = solution.Reserve };
        if (solution.Welfare is { } welfare)
        {
            results["welfare"] = welfare;
        }

        results["at"] = JsonText.List(answers, answer => Describe(answer.Question, answer.Prices));
        return results;
    }

    private static JsonObject Describe(StockQuestion question, StockPrices prices)
    {
        JsonObject described = new()
        {
            ["time"] = question.State.Time,
            ["arrivals"] = question.State.Arrivals,
            ["unitsLeft"] = question.State.UnitsLeft,
            ["cutoff"] = prices.Cutoff,
            ["expectedRate"] = prices.ExpectedRate,
            ["buyNowPrice"] = prices.BuyNowPrice,
        };
        if ((question.Bid is { } bid ? prices.ForBid(bid) : question.Valuation is { } valuation ? prices.ForValuation(valuation) : null) is { } offer)
        {
            described["valuation"] = question.Valuation ?? offer.Valuation;
            described["bid"] = question.Bid ?? offer.Payment;
            described["answer"] = offer.Answer.ToString().ToLowerInvariant();
            described["payment"] = offer.Payment;
            described["discountFactor"] = offer.DiscountFactor;
        }

        return described;
    }
}
