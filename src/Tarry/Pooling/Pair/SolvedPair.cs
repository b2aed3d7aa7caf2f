using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Pooling.Pair.Evidence;
using Tarry.Pooling.Pair.Reporting;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Pooling.Pair;

internal sealed class SolvedPair(Scenario scenario, PairSolution solution, int menuSize, double[] asked) : SolvedScenario(scenario)
{
    // As long as a live quote usually holds. Where the time unit is no clock time, it is until 1% of a valuation has decayed.
    private const double AnswerSeconds = 120;
    private readonly PairMenu menu = solution.Menu(menuSize);

    public PairSolution Solution => solution;

    public override Accuracy Accuracy => solution.Accuracy;

    public override bool Ironed => Market.Valuation.Demand.IsIronedAbove(0);

    public override IReadOnlyList<string> Warnings => solution.Warnings;

    private PairMarket Market => solution.Market;

    private PairQuotes Quotes => field ??= new PairQuotes(solution, menuSize, AnswerSeconds / Units.Seconds ?? 0.01 / Market.DecayRate);

    public override IReadOnlyList<Headline> Headlines()
    {
        PairOutcome optimal = solution.Optimal;
        List<Headline> headlines = [new("Profit", Units.Money(optimal.Profit), "from one pair of customers")];
        headlines.AddRange(Gains());
        if (optimal.Profit > 0)
        {
            headlines.Add(new("Kept by a short menu", Format.Percent(menu.Profit / optimal.Profit, 2),
                $"with {Format.Count(menu.Options.Count, "option")}"));
        }

        headlines.Add(double.IsFinite(solution.First.Threshold)
            ? new("Served at once from", Units.Money(solution.ImmediateThreshold),
                $"the first customer's valuation; she pays {Units.Money(solution.First.Immediate().Price)}")
            : new("Served at once", "Nobody", "the first customer always waits for the second"));
        return headlines;
    }

    public override IReadOnlyList<DisplayTable> Tables() => new PairTables(solution, menu, Units).All(asked);

    public override IReadOnlyList<Figure> Figures(CancellationToken cancellation) => new PairFigures(solution, menu, Units).All();

    public override IReadOnlyList<Situation> Situations() =>
    [
        new("First to ask", "The first of the two customers."),
        new("Second", "The first customer has just taken the fastest option with a wait.") { Earlier = new Request() },
    ];

    public override Mechanism CreateMechanism() => new PairMechanism(Quotes);

    public override ISimulation CreateSimulation(SimulationOptions options)
    {
        PairMarket world = options.Actual is { } actual ? PairModel.ReadMarket(actual.Input) : Market;
        Require.That(
            world.AwaitsSupplier == Market.AwaitsSupplier,
            "supplierRate",
            "The second provider is late in only one of the assumed and the true market.",
            "Give both a number; a large one stands for no delay.");
        return new PairSimulation(Quotes, world, options.Patience);
    }

    public override IReadOnlyDictionary<string, double> PredictedProfits() => new Dictionary<string, double>(
        PairSimulation.Benchmarks(solution).Select(benchmark => KeyValuePair.Create(benchmark.Policy.Name, benchmark.Prices.Profit)))
    {
        [PairSimulation.Optimal] = solution.Optimal.Profit,
        [PairSimulation.Menu] = menu.Profit,
    };

    public override AuditPlan CreateAudit(AuditOptions options) => new PairAudit(Quotes, options.SpoilPrice).Create();

    protected override JsonObject Results() => new()
    {
        ["immediateThreshold"] = solution.ImmediateThreshold,
        ["suppliedThreshold"] = solution.SuppliedThreshold,
        ["optimal"] = solution.Optimal.ToJson(),
        ["individualOnly"] = solution.IndividualOnly?.ToJson(),
        ["sharedOnly"] = solution.SharedOnly?.ToJson(),
        ["hybrid"] = solution.Hybrid?.ToJson(),
        ["menu"] = new JsonObject
        {
            ["profit"] = menu.Profit,
            ["profitKept"] = solution.Optimal.Profit > 0 ? menu.Profit / solution.Optimal.Profit : null,
            ["options"] = JsonText.List(menu.Options, option => option.ToJson()),
        },
        ["at"] = JsonText.List(asked, valuation =>
        {
            PoolingOption? option = solution.Offer(valuation);
            return new JsonObject
            {
                ["valuation"] = valuation,
                ["discountFactor"] = option?.DiscountFactor ?? 0,
                ["expectedPayment"] = option?.ExpectedPayment ?? 0,
                ["price"] = option?.Price,
                ["serviceProbability"] = option?.ServiceProbability ?? 0,
                ["supplierWindow"] = option is { IsImmediate: false } ? solution.First.SupplierWindow(option.Credit) : 0,
                ["serviceTimes"] = JsonText.List(
                    PairTables.Times(Market),
                    time => new JsonObject { ["time"] = time, ["served"] = solution.ServedWithin(valuation, time) }),
            };
        }),
    };

    private IEnumerable<Headline> Gains()
    {
        double optimal = solution.Optimal.Profit;
        if (optimal > 0 && solution is { IndividualOnly: { } alone, Hybrid: { } posted })
        {
            var sharing = new Advantage(PairSimulation.Hybrid, posted.Profit, PairSimulation.IndividualOnly, alone.Profit);
            var menus = new Advantage(PairSimulation.Optimal, optimal, PairSimulation.Hybrid, posted.Profit);
            yield return Headline.Gain(
                "What sharing brings", sharing, Units.Money, $"one price without it earns {Units.Money(alone.Profit)}");
            yield return Headline.Gain("What the menu adds", menus, Units.Money, $"two posted prices earn {Units.Money(posted.Profit)}");
        }
        else if (optimal > 0 && !Market.AwaitsSupplier)
        {
            // The paper has no posted prices for sharing with detours, so no gain is claimed for the menu.
            double unshared = Market.Valuation.Demand.Profit(Market.ServiceCost) + solution.Second.Alone.Profit;
            yield return new Headline("Profit without sharing", Units.Money(unshared), "at one posted price");
        }
    }
}
