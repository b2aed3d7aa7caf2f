using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Pooling.Evidence;
using Tarry.Pooling.Reporting;
using Tarry.Pooling.Selling;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Pooling;

internal sealed class SolvedPooling(Scenario scenario, PoolingSolution solution, (PoolingState State, double? Valuation)[] asked)
    : SolvedScenario(scenario)
{
    private const int Listed = PoolingSolver.UsualSuppliers;
    private const int MostMenusShown = 12;

    public PoolingSolution Solution => solution;

    public override Accuracy Accuracy => solution.Accuracy;

    public override bool Ironed => Market.Valuation.Demand.IsIronedAbove(0);

    public override IReadOnlyList<string> Warnings => [.. PoolingWarnings.For(solution, Units)];

    private PoolingMarket Market => solution.Market;

    private string OwnPolicy => Market.LongestWait is null ? StreamSimulation.Optimal : StreamSimulation.Limited;

    private Advantage OverShared => Compare(OwnPolicy, solution.ProfitRate, StreamSimulation.Shared, solution.SharedPostedPrice.ProfitRate);

    public override IReadOnlyList<Headline> Headlines()
    {
        if (!solution.Serves)
        {
            return [new("Profit", Units.Money(0), "no trip covers its cost")];
        }

        SharedPostedPrice shared = solution.SharedPostedPrice;
        LimitedOutcome? limited = solution.Limited;
        MenuAverages averages = solution.Averages;
        string perTime = $"per {Units.TimeUnit}";
        string Rate(double simulated) => Units.Money(simulated / Market.AsSimulated(1));

        string alone = solution.PostedPriceRate > 1e-6 * solution.IdealRate
            ? $"{Units.Money(solution.PostedPrice)} a ride alone earns {Units.MoneyRate(solution.PostedPriceRate)}"
            : "no rider alone covers a trip's cost";
        string together = shared.ProfitRate > 0
            ? $"{Units.Money(shared.Price)} for all, leaving with {Format.Number(shared.Riders)}, "
                + $"earns {Units.MoneyRate(shared.ProfitRate)}"
            : "no single price covers a trip's cost";
        string gainError = limited is null ? "" : $"± {Units.Money(limited.GainError)}; ";
        Advantage sharing = Compare(StreamSimulation.Shared, shared.ProfitRate, StreamSimulation.Posted, solution.PostedPriceRate);
        return
        [
            new(
                "Profit",
                Units.Money(solution.ProfitRate),
                limited is null ? perTime : $"± {Units.Money(limited.ProfitRate.StandardError)} {perTime}"),
            Headline.Gain("What sharing brings", sharing, Rate, alone),
            Headline.Gain("What the menu adds", OverShared, Rate, gainError + together),
            limited is null
                ? new("Kept by a short menu", Format.Percent(averages.Profit / solution.IdealRate, 2), "of the exact mechanism's profit")
                : new("Without the longest wait", Units.Money(averages.Profit), perTime),
            new("Riders a trip", Format.Number(limited?.RidersPerTrip ?? (averages.Riders / averages.Trips), 3)),
            new("Average wait", Units.Time(limited?.MeanWait ?? averages.MeanWait)),
        ];
    }

    public override IReadOnlyList<DisplayTable> Tables()
    {
        if (!solution.Serves)
        {
            return [];
        }

        IEnumerable<PoolingState> states = asked.Select(one => one.State).Prepend(new PoolingState { Suppliers = 1 }).Distinct();
        DisplayTable MenuIn(PoolingState state) =>
            PoolingTables.Menu($"The menu with {PoolingTables.Describe(state, Market, Units)}", solution.Menu(state), Units);
        return [PoolingTables.Leaving(solution, Units), .. states.Take(MostMenusShown).Select(MenuIn), .. OffersAsked()];
    }

    public override IReadOnlyList<Figure> Figures(CancellationToken cancellation) => new StreamFigures(solution, Units).All(cancellation);

    public override IReadOnlyList<Situation> Situations()
    {
        Situation first = new("First to ask", "A provider is free, and nobody waits.");
        Situation second = new("Second", "A provider is free, and one customer has just taken the fastest option with a wait.")
        {
            Earlier = new Request(),
        };
        Situation unsupplied = new("No provider", "No provider is free, and nobody waits.") { Providers = 0 };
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
        Input.Require.That(
            (world.DiscountRate > 0) == (Market.DiscountRate > 0),
            "discountRate",
            "It is 0 in only one of the assumed and the true market.",
            "Give both a rate above 0, or neither.");
        return new StreamSimulation(solution, solution.SharedPostedPrice, world, options.Patience, Units);
    }

    public override IReadOnlyDictionary<string, double> PredictedProfits() => new Dictionary<string, double>
    {
        [StreamSimulation.Optimal] = Market.AsSimulated(solution.IdealRate),
        [StreamSimulation.Menu] = Market.AsSimulated(solution.Averages.Profit),
        [StreamSimulation.Shared] = Market.AsSimulated(solution.SharedPostedPrice.ProfitRate),
        [StreamSimulation.Posted] = Market.AsSimulated(solution.PostedPriceRate),
        [StreamSimulation.Limited] = Market.AsSimulated(solution.ProfitRate),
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
                ["profitRate"] = solution.PostedPriceRate,
                ["gain"] = Compare(OwnPolicy, solution.ProfitRate, StreamSimulation.Posted, solution.PostedPriceRate).Share,
            },
            ["sharedPostedPrice"] = new JsonObject
            {
                ["price"] = solution.SharedPostedPrice.Price,
                ["riders"] = solution.SharedPostedPrice.Riders,
                ["profitRate"] = solution.SharedPostedPrice.ProfitRate,
                ["gain"] = OverShared.Share,
            },
            ["menu"] = new JsonObject
            {
                ["profit"] = solution.MenuProfit,
                ["profitKept"] = solution.Serves ? averages.Profit / solution.IdealRate : null,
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
                JsonText.List(
                    Enumerable.Range(1, seats), waiting => new JsonObject { ["waiting"] = waiting, ["thresholds"] = Thresholds(waiting) });
        }

        if (solution.Limited is { } limited)
        {
            results["longestWait"] = new JsonObject
            {
                ["cost"] = Market.PresentValue(averages.Profit - limited.ProfitRate.Mean),
                ["standardError"] = Market.PresentValue(limited.ProfitRate.StandardError),
                ["profit"] = Market.PresentValue(limited.ProfitRate.Mean),
                ["profitRateWithout"] = averages.Profit,
                ["profitRateError"] = limited.ProfitRate.StandardError,
                ["ridersPerTrip"] = limited.RidersPerTrip,
                ["averageWait"] = limited.MeanWait,
            };
        }

        results["at"] = JsonText.List(asked, Answer);
        return results;
    }

    private JsonArray Thresholds(int waiting) =>
        JsonText.List(Enumerable.Range(1, Listed).Select(suppliers => solution.Threshold(suppliers, waiting)));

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

    private Advantage Compare(string policy, double rate, string rival, double rivalRate)
    {
        // Against an exact figure the error is that of a simulated rate, and between two simulated ones that of their difference.
        double levelError = rival == StreamSimulation.Shared ? 0 : solution.Limited?.ProfitRate.StandardError ?? 0;
        double error = double.Hypot(solution.Limited?.GainError ?? 0, levelError);
        return new Advantage(
            policy, Market.AsSimulated(rate), rival, Market.AsSimulated(rivalRate))
        {
            StandardError = Market.AsSimulated(error),
        };
    }

    private IEnumerable<DisplayTable> OffersAsked()
    {
        List<string[]> rows = [];
        foreach ((PoolingState state, double? stated) in asked.Where(one => one.Valuation is not null).Take(MostMenusShown))
        {
            PoolingOption? option = solution.Offer(state, stated ?? 0);
            string[] terms = option is null ? ["not served", "–"] : [Units.Money(option.Price), Units.Time(option.ExpectedWait)];
            rows.Add([PoolingTables.Describe(state, Market, Units), Units.Money(stated ?? 0), .. terms]);
        }

        return rows.Count == 0
            ? []
            : [DisplayTable.Of("For a stated valuation", ["She finds", "Valuation", "Pays at most", "Mean wait"], rows)];
    }
}
