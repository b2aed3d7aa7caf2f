using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Stock.Evidence;
using Tarry.Stock.Reporting;
using Tarry.Stock.Selling;
using Tarry.Stock.Solving;

namespace Tarry.Stock;

internal sealed class SolvedStock(
    Scenario scenario, StockSolution solution, IReadOnlyList<(StockQuestion Question, StockPrices Prices)> answers)
    : SolvedScenario(scenario)
{
    private const string Optimal = "optimal";
    private const string ShortLived = "shortLived";
    private const string FixedPrice = "fixedPrice";
    private const string Auction = "auction";
    private const string NoLearning = "noLearning";

    // The opening price takes the tables of a running sale, which are not worth a long wait.
    private const double QuickUpdates = 2e9;

    public StockSolution Solution => solution;

    public override Accuracy Accuracy => solution.Accuracy;

    public override bool Ironed => Enumerable.Range(0, Market.Phases).Any(phase => Market.ValuationIn(phase).Demand.IsIronedAbove(0));

    public override IReadOnlyList<string> Warnings => solution.Warnings;

    private StockMarket Market => solution.Market;

    private bool HasStubbornRival => Market is { IsRateUnknown: true, DiscountRate: > 0 } && solution.NoLearningRevenue is not null;

    public override IReadOnlyList<Headline> Headlines()
    {
        List<Headline> headlines = [new("Revenue", Units.Money(solution.Revenue), "expected, and discounted to the opening")];
        if (solution.Welfare is { } welfare)
        {
            headlines.Insert(0, new("Welfare", Units.Money(welfare), "what the units are worth to their buyers"));
        }
        else
        {
            headlines.AddRange(Gains());
        }

        headlines.AddRange(OpeningPrice());
        headlines.Add(new("Reserve", Units.Money(solution.Reserve), "no lower bid is ever accepted"));
        return headlines;
    }

    public override IReadOnlyList<DisplayTable> Tables() => new StockTables(solution, Units).All(answers);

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
        SaleRules rules = solution.Rules;
        PostedSale Post(PriceRule price) => new(Market.Units, Market.Deadline, price);
        List<SalePolicy> sellers =
        [
            new(new(Optimal, "Buy now or bid"), _ => new StockMechanism(rules)),
            new(
                new(ShortLived, "Posted, nobody waits"),
                _ => Post((time, arrivals, left, _) => solution.PostedPrice(time, arrivals, left))),
            new(new(FixedPrice, "One price"), _ => Post((_, _, _, _) => solution.FixedPrice.Price)),
        ];
        if (solution.Auction is { } auction && Market.Deadline is { } deadline)
        {
            sellers.Add(new(new(Auction, "One auction"), _ => new ClosingAuction(Market.Units, deadline, auction.Price)));
        }

        if (HasStubbornRival)
        {
            SaleRules believed = StockSolver.Solve(StubbornSeller.Believed(Market)).Rules;
            sellers.Add(new(new(NoLearning, "No learning"), _ => new StockMechanism(believed)) { BooksVirtualValues = true });
        }

        return new SaleSimulation(world, options.Patience, sellers);
    }

    public override IReadOnlyDictionary<string, double> PredictedProfits()
    {
        Dictionary<string, double?> revenues = new()
        {
            [Optimal] = solution.Revenue,
            [ShortLived] = solution.ShortLivedRevenue,
            [FixedPrice] = solution.FixedPrice.Revenue,
            [Auction] = solution.Auction?.Revenue,
            [NoLearning] = solution.NoLearningRevenue,
        };
        return revenues.Where(one => one.Value is not null).ToDictionary(one => one.Key, one => one.Value ?? 0);
    }

    public override AuditPlan CreateAudit(AuditOptions options)
    {
        // Prices are resolved to a fraction of a cell.
        var audit = new SaleAudit(Market, () => new StockMechanism(solution.Rules, options.SpoilPrice), Units);
        return audit.Create(audit.UsualTimes, precision: 0.25 / solution.Rules.Cells);
    }

    protected override JsonObject Results()
    {
        JsonObject results =
            new() { ["revenue"] = solution.Revenue, ["shortLivedRevenue"] = solution.ShortLivedRevenue, ["reserve"] = solution.Reserve };
        if (solution.Welfare is { } welfare)
        {
            results["welfare"] = welfare;
        }

        results["noLearningRevenue"] = solution.NoLearningRevenue;
        results["fixedPrice"] = new JsonObject { ["price"] = solution.FixedPrice.Price, ["revenue"] = solution.FixedPrice.Revenue };
        results["auction"] = solution.Auction is { } auction
            ? new JsonObject { ["reserve"] = auction.Price, ["revenue"] = auction.Revenue }
            : null;
        results["postedPrices"] = JsonText.List(PostedStates(), state => new JsonObject
        {
            ["time"] = state.Time,
            ["arrivals"] = state.Arrivals,
            ["unitsLeft"] = state.UnitsLeft,
            ["price"] = solution.PostedPrice(state.Time, state.Arrivals, state.UnitsLeft),
        });
        results["at"] = JsonText.List(answers, answer => Describe(answer.Question, answer.Prices));
        return results;
    }

    private IEnumerable<SaleState> PostedStates() => StockTables.PostedRows(Market)
        .SelectMany(row => StockTables.Stocks(Market.Units).Select(left => row with { UnitsLeft = left }))
        .Where(state => state.CanOccur(Market));

    private IEnumerable<Headline> Gains()
    {
        (string Name, string Label, double Revenue)[] rivals =
        [
            (FixedPrice, $"one price of {Units.Money(solution.FixedPrice.Price)} earns", solution.FixedPrice.Revenue),
            (Auction, "one auction at the deadline earns", solution.Auction?.Revenue ?? 0),
            (ShortLived, "posted prices, if no buyer waits for a lower one, earn", solution.ShortLivedRevenue),
        ];
        (string name, string label, double revenue) = rivals.MaxBy(rival => rival.Revenue);
        var overSimple = new Advantage(Optimal, solution.Revenue, name, revenue);
        yield return Headline.Gain("Over the best simple way", overSimple, Units.Money, $"{label} {Units.Money(revenue)}");
        if (HasStubbornRival && solution.NoLearningRevenue is { } stubborn)
        {
            var learning = new Advantage(Optimal, solution.Revenue, NoLearning, stubborn);
            yield return Headline.Gain(
                "What learning adds", learning, Units.Money, $"trusting the expected rate earns {Units.Money(stubborn)}");
        }
    }

    private IEnumerable<Headline> OpeningPrice()
    {
        if (solution.SmallCopy is not null || Market.DiscountRate == 0)
        {
            return [];
        }

        (Lattice lattice, Resolution resolution) = StockSolver.Standard(Market);
        if (Workload.Of(lattice, resolution.Cells).Updates > QuickUpdates)
        {
            return [];
        }

        IReadOnlyList<MenuOption> opening = new MarketDriver(CreateMechanism()).Ask(0, party: 1)[^1].Options ?? [];
        string meantFor = $"meant for buyers who value a unit above {Units.Money(solution.Rules.Cutoff(0, arrivals: 1, Market.Units))}";
        return opening.Take(1).Select(now => new Headline("Opening price to buy now", Units.Money(now.Price), meantFor));
    }

    private JsonObject Describe(StockQuestion question, StockPrices prices)
    {
        JsonObject described = new()
        {
            ["time"] = question.State.Time,
            ["arrivals"] = question.State.Arrivals,
            ["unitsLeft"] = question.State.UnitsLeft,
            ["cutoff"] = prices.Cutoff,
            ["expectedRate"] = prices.ExpectedRate,
            ["buyNowPrice"] = prices.BuyNowPrice,
            ["postedPrice"] = solution.PostedPrice(question.State.Time, question.State.Arrivals, question.State.UnitsLeft),
        };
        if (question.Answer(prices) is { } offer)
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
