using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Stock.Evidence;
using Tarry.Stock.LearnThenSell.Solving;
using Tarry.Stock.Selling;

namespace Tarry.Stock.LearnThenSell;

internal sealed class SolvedLearnThenSell(Scenario scenario, LearnThenSellSolution solution) : SolvedScenario(scenario)
{
    private const string TwoPhases = "learnThenSell";
    private const string NoLearning = "noLearning";
    private const string KnownRate = "knownRate";
    private const int MostRows = 14;

    public override Accuracy Accuracy => solution.Accuracy;

    public override bool Ironed => Market.Valuation.Demand.IsIronedAbove(0);

    public override IReadOnlyList<string> Warnings => solution.Warnings;

    private LearnThenSellMarket Market => solution.Market;

    public override IReadOnlyList<Headline> Headlines() =>
    [
        solution.LearningTime > 0
            ? new("Learn for", Units.Time(solution.LearningTime), $"at a price of {Units.Money(solution.LearningPrice)}")
            : new("Learn for", "no time", "a learning phase does not pay here"),
        new(
            "Revenue",
            Units.Money(solution.Revenue),
            $"{Format.Percent(solution.Revenue / solution.KnownRateRevenue)} of that with the rate known"),
        Headline.Gain(
            "Against no learning",
            new Advantage(TwoPhases, solution.Revenue, NoLearning, solution.NoLearningRevenue),
            Units.Money,
            $"the best single schedule earns {Units.Money(solution.NoLearningRevenue)}"),
        new("With the rate known", Units.Money(solution.KnownRateRevenue), "no mechanism earns more"),
    ];

    public override IReadOnlyList<DisplayTable> Tables()
    {
        (int From, int To)[] rule = [.. Rule()];
        string Heading((int From, int To) sold)
        {
            string range = sold.From == sold.To ? Format.Number(sold.To) : $"{Format.Number(sold.From)} to {Format.Number(sold.To)}";
            return solution.LearningTime > 0 ? $"If {range} sold while learning" : "Price";
        }

        string[] Row(int left) =>
            [
                Format.Number(left),
                .. rule.Select(sold => left <= Market.Units - sold.From ? Units.Money(solution.Price(sold.From, left)) : "–"),
            ];
        IEnumerable<int> stocks =
            Grid.Whole(Market.Units, 1, MostRows).Union(rule.Select(sold => Market.Units - sold.From)).OrderDescending();
        string title = solution.LearningTime > 0 ? "The price of the next unit, once learning ends" : "The price of the next unit";
        return [DisplayTable.Of(title, ["Units left", .. rule.Select(Heading)], stocks.Select(Row))];
    }

    public override IReadOnlyList<Figure> Figures(CancellationToken cancellation)
    {
        double end = solution.LearningTime > 0 ? 3 * solution.LearningTime : SaleScale.Of(Market.AsStock).Duration / 4;
        double[] times = Grid.Even(0, end, 241);
        double[] ends = [0, end];
        double[] stock = [.. Enumerable.Range(1, Market.Units).Select(left => (double)left)];
        SeriesStyle style = Market.Units > 1 ? SeriesStyle.Line : SeriesStyle.Points;
        string money = $"({Units.Currency})";
        return
        [
            new(
                "Revenue against learning time",
                $"Learning time ({Units.TimeUnit})",
                $"Revenue {money}",
                [
                    Series.Of("Learn, then sell", times, solution.RevenueAt),
                    Series.Of("Rate known", ends, _ => solution.KnownRateRevenue, SeriesStyle.Dashed),
                    Series.Of("No learning", ends, _ => solution.NoLearningRevenue, SeriesStyle.Dashed),
                    Series.Of("Best", [solution.LearningTime], solution.RevenueAt, SeriesStyle.Points),
                ])
            {
                Caption = "Learning longer picks the right schedule more often, but sells more units cheaply. "
                    + "Each kink is a change in the number of sales that shows high demand.",
            },
            new(
                "Price schedules",
                "Units left",
                $"Price {money}",
                [
                    .. Market.Arrivals.Rates.Zip(solution.Schedules.Prices, (rate, prices) =>
                        new Series($"{Format.Number(Shown(rate), 3)} per {Units.TimeUnit}", stock, prices) { Style = style }),
                    Series.Of("While learning", [1, Market.Units], _ => solution.LearningPrice, SeriesStyle.Dashed),
                ])
            {
                Caption = "The best price for each size of stock under each arrival rate. "
                    + "The sales while learning decide which schedule is used.",
            },
        ];
    }

    public override Mechanism CreateMechanism() => Open(spoilPrice: 1);

    public override ISimulation CreateSimulation(SimulationOptions options)
    {
        StockMarket world = options.Actual is { } actual
            ? SaleSimulation.World(Market.AsStock, LearnThenSellModel.ReadMarket(actual.Input).AsStock)
            : Market.AsStock;
        ConcurrentDictionary<double, double[]> byRate = [];
        PostedSale Follow(double[] prices) => new(Market.Units, deadline: null, (_, _, unitsLeft, _) => prices[unitsLeft - 1]);
        return new SaleSimulation(
            world,
            options.Patience,
            [
                new SalePolicy(new Policy(TwoPhases, "Learn, then sell"), _ => Open(spoilPrice: 1)),
                new SalePolicy(
                    new Policy(NoLearning, "No learning"), _ => Follow(solution.Schedules.Prices[solution.ScheduleWithoutLearning])),
                new SalePolicy(
                    new Policy(KnownRate, "Rate known"),
                    rate => Follow(byRate.GetOrAdd(rate, known => Schedules.PricesFor(Market, known)))),
            ]);
    }

    public override IReadOnlyDictionary<string, double> PredictedProfits() =>
        new Dictionary<string, double>
        {
            [TwoPhases] = solution.Revenue,
            [NoLearning] = solution.NoLearningRevenue,
            [KnownRate] = solution.KnownRateRevenue,
        };

    public override AuditPlan CreateAudit(AuditOptions options)
    {
        var audit = new SaleAudit(Market.AsStock, () => Open(options.SpoilPrice), Units);
        return audit.Create([.. audit.UsualTimes, 0.9 * solution.LearningTime], precision: 1e-9, turningPoint: solution.LearningTime);
    }

    protected override JsonObject Results() => new()
    {
        ["revenue"] = solution.Revenue,
        ["knownRateRevenue"] = solution.KnownRateRevenue,
        ["noLearningRevenue"] = solution.NoLearningRevenue,
        ["learningTime"] = solution.LearningTime,
        ["learningPrice"] = solution.LearningPrice,
        ["share"] = solution.Revenue / solution.KnownRateRevenue,
        ["noLearningShare"] = solution.NoLearningRevenue / solution.KnownRateRevenue,
        ["rule"] = JsonText.List(Rule(), range => new JsonObject
        {
            ["soldFrom"] = range.From,
            ["soldTo"] = range.To,
            ["rate"] = Shown(Market.Arrivals.Rates[solution.Choices[range.From]]),
        }),
        ["schedules"] = JsonText.List(Market.Arrivals.Rates.Zip(solution.Schedules.Prices), schedule => new JsonObject
        {
            ["rate"] = Shown(schedule.First),
            ["prices"] = JsonText.List(schedule.Second),
        }),
    };

    private double Shown(double rate) => Market.Mixture.AsGiven(rate);

    // The spoiled price is that of the learning phase.
    private PostedSale Open(double spoilPrice) => new(
        Market.Units,
        deadline: null,
        (time, _, unitsLeft, sold) => time < solution.LearningTime ? spoilPrice * solution.LearningPrice : solution.Price(sold, unitsLeft),
        solution.LearningTime);

    // The runs of sales while learning that lead to one schedule. Without a learning phase nothing is sold in it.
    private IEnumerable<(int From, int To)> Rule()
    {
        int last = solution.LearningTime > 0 ? Market.Units - 1 : 0;
        for (int from = 0, to = 0; to <= last; to++)
        {
            if (to == last || solution.Choices[to + 1] != solution.Choices[from])
            {
                yield return (from, to);
                from = to + 1;
            }
        }
    }
}
