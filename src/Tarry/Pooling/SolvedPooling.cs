using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Pooling.Evidence;
using Tarry.Pooling.Reporting;
using Tarry.Pooling.Selling;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Pooling;

internal sealed class SolvedPooling(
    Scenario scenario, PoolingSolution solution, (PoolingState State, double? Valuation)[] asked, Estimate? costOfLongestWait)
    : SolvedScenario(scenario)
{
    private const int Listed = PoolingSolver.UsualSuppliers;

    public PoolingSolution Solution => solution;

    public override Accuracy Accuracy => solution.Accuracy;

    public override bool Ironed => Market.Valuation.Demand.IsIronedAbove(0);

    public override IReadOnlyList<string> Warnings => [.. FindWarnings()];

    private PoolingMarket Market => solution.Market;

    private double Gain => (solution.Profit() / solution.PostedPriceProfit) - 1;

    public override IReadOnlyList<Headline> Headlines()
    {
        if (!solution.Serves)
        {
            return [new("Profit", Units.Money(0), "no trip covers its cost")];
        }

        MenuAverages averages = solution.Averages;
        string Rate(double discounted) => Units.Money(discounted * Market.DiscountRate);
        string perTime = $"per {Units.TimeUnit}", posted = $"{Units.Money(solution.PostedPrice)} without sharing earns {Rate(solution.PostedPriceProfit)}";
        List<Headline> headlines =
        [
            new("Profit", Rate(solution.Profit()), $"{perTime}, or {Units.Money(solution.Profit())} discounted"),
            solution.PostedPriceProfit > 0
                ? new("Gain over a posted price", Format.Change(Gain), $"{posted} {perTime}")
                : new("Profit at a posted price", Units.Money(0), "no single rider covers a trip's cost"),
            new("Kept by a short menu", Format.Percent(solution.MenuProfit / solution.Profit(), 2),
                $"with up to {Format.Number(Market.MenuSize + 1)} options"),
            new("Riders a trip", Format.Number(averages.Riders / averages.Trips, 3),
                $"who pay {Units.Money(averages.Takings / averages.Riders)} each on average"),
            new("Average wait", Units.Time(averages.MeanWait), Market.LongestWait is null ? null : "without the longest wait"),
        ];
        if (costOfLongestWait is { } cost)
        {
            headlines.Add(new("Cost of the longest wait", Rate(cost.Mean), $"± {Rate(cost.StandardError)} {perTime}, by simulation"));
        }

        return headlines;
    }

    public override IReadOnlyList<Figure> Figures(CancellationToken cancellation) => new StreamFigures(solution, Units).All(cancellation);

    public override IReadOnlyList<Situation> Situations()
    {
        Situation first = new("First to ask", "A supplier is free, and nobody waits.");
        Situation second = new("Second", "A supplier is free, and one customer has just taken the fastest option with a wait.")
        {
            Earlier = new Request(),
        };
        Situation unsupplied = new("No supplier", "No supplier is free, and nobody waits.") { Providers = 0 };
        return Market.HasUnlimitedSupply ? [first, second] : [first, second, unsupplied];
    }

    public override Mechanism CreateMechanism()
    {
        // The first quote should not be the one that builds the tables.
        solution.Menu(default);
        return new PoolingMechanism(solution);
    }

    public override ISimulation CreateSimulation(SimulationOptions options)
    {
        PoolingMarket world = options.Actual is { } actual ? PoolingModel.ReadMarket(actual.Input) : Market;
        Input.Require.That(
            world.HasUnlimitedSupply == Market.HasUnlimitedSupply,
            "supplierRate",
            "Supply is unlimited in only one of the assumed and the true market.",
            "Give both a number; a large one stands for unlimited supply.");
        return new StreamSimulation(solution, world, options.Patience, Units);
    }

    public override IReadOnlyDictionary<string, double> PredictedProfits() => new Dictionary<string, double>
    {
        [StreamSimulation.Optimal] = solution.Profit(),
        [StreamSimulation.Menu] = solution.MenuProfit,
        [StreamSimulation.Posted] = solution.PostedPriceProfit,
    };

    public override AuditPlan CreateAudit(AuditOptions options) => new StreamAudit(solution, options.SpoilPrice).Create();

    protected override JsonObject Results()
    {
        MenuAverages averages = solution.Averages;
        JsonObject results = new()
        {
            ["thresholds"] = Thresholds(waiting: 1),
            ["profits"] = JsonText.List(Enumerable.Range(0, Listed + 1).Select(solution.Profit)),
            ["profitRate"] = solution.ProfitRate,
            ["postedPrice"] = new JsonObject
            {
                ["price"] = solution.PostedPrice,
                ["profit"] = solution.PostedPriceProfit,
                ["gain"] = solution.PostedPriceProfit > 0 ? Gain : null,
            },
            ["menu"] = new JsonObject
            {
                ["profit"] = solution.MenuProfit,
                ["profitKept"] = solution.Serves ? solution.MenuProfit / solution.Profit() : null,
                ["riderRate"] = averages.Riders,
                ["tripRate"] = averages.Trips,
                ["averageCharge"] = averages.Riders > 0 ? averages.Takings / averages.Riders : null,
                ["averageWait"] = averages.Riders > 0 ? averages.MeanWait : null,
                ["options"] = JsonText.List(solution.Menu(new PoolingState { Suppliers = 1 }), option => option.ToJson()),
            },
        };
        if (solution.Policy.Seats is { } seats)
        {
            results["byRiders"] =
                JsonText.List(Enumerable.Range(1, seats), waiting => new JsonObject { ["waiting"] = waiting, ["thresholds"] = Thresholds(waiting) });
        }

        if (costOfLongestWait is { } cost)
        {
            results["longestWait"] =
                new JsonObject { ["cost"] = cost.Mean, ["standardError"] = cost.StandardError, ["profit"] = solution.MenuProfit - cost.Mean };
        }

        results["at"] = JsonText.List(asked, Answer);
        return results;
    }

    private JsonArray Thresholds(int waiting) => JsonText.List(Enumerable.Range(1, Listed).Select(suppliers => solution.Threshold(suppliers, waiting)));

    private JsonObject Answer((PoolingState State, double? Valuation) one)
    {
        JsonObject answer = new() { ["suppliers"] = one.State.Suppliers, ["collectiveValue"] = one.State.CollectiveValue };
        if (one.Valuation is { } valuation)
        {
            PoolingOption? option = solution.Offer(one.State, valuation);
            answer["valuation"] = valuation;
            answer["discountFactor"] = option?.DiscountFactor ?? 0;
            answer["expectedPayment"] = option?.ExpectedPayment ?? 0;
            answer["price"] = option?.Price;
            answer["expectedWait"] = option?.ExpectedWait;
        }

        if (one.Valuation is null || Scenario.Input.Has("menuSize"))
        {
            answer["menu"] = JsonText.List(solution.Menu(one.State), option => option.ToJson());
        }

        return answer;
    }

    private IEnumerable<string> FindWarnings()
    {
        if (!solution.Serves)
        {
            yield return "No trip can be made to cover its cost, so nobody is offered anything.";
            yield break;
        }

        if (Accuracy.EstimatedError > 10 * PoolingSolver.DefaultTolerance)
        {
            yield return $"The solver reached its limit of work with an estimated error of {Format.Percent(Accuracy.EstimatedError, 2)}.";
        }

        if (costOfLongestWait is { } cost && solution.MenuProfit - cost.Mean < solution.PostedPriceProfit)
        {
            yield return "With this longest wait, pooling earns less than a posted price without sharing. Allow a longer wait, or post that price.";
        }
    }
}
