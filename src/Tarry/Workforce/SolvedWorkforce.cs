using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Workforce.Evidence;
using Tarry.Workforce.Reporting;
using Tarry.Workforce.Solving;

namespace Tarry.Workforce;

/// <summary>The best price and wage or, where the scenario has its own, what follows from those beside the best.</summary>
internal sealed class SolvedWorkforce(Scenario scenario, WorkforceSolution best, WorkforceSolution? own, WorkforceDay? day)
    : SolvedScenario(scenario)
{
    public WorkforceSolution Solution { get; } = own ?? best;

    public override Accuracy Accuracy => Solution.Accuracy;

    // The search is global over prices and fleets, so it never leans on a virtual value.
    public override bool Ironed => false;

    public override IReadOnlyList<string> Warnings => [.. WorkforceWarnings.For(Solution)];

    private WorkforceMarket Market => Solution.Market;

    public override IReadOnlyList<Headline> Headlines() => day is null ? MarketHeadlines() : DayHeadlines(day);

    public override IReadOnlyList<DisplayTable> Tables() => WorkforceTables.For(Solution, own is null ? null : best, day, Units);

    public override IReadOnlyList<Figure> Figures(CancellationToken cancellation) =>
        [.. day is null ? [] : WorkforceFigures.ForDay(day, Units), .. WorkforceFigures.ForMarket(Solution, Units, cancellation)];

    public override IReadOnlyList<Situation> Situations() =>
    [
        new("Average job", "A job of the average size."),
        new("Long job", "A job of twice the average size.") { Request = new() { Units = 2 * Market.UnitsPerJob } },
    ];

    public override Mechanism CreateMechanism() => WorkforceMechanism.For(Solution);

    public override ISimulation CreateSimulation(SimulationOptions options) =>
        new WorkforceSimulation(
            Solution, options.Actual is { } actual ? WorkforceModel.ReadMarket(actual.Input) : Market, options.Patience, Units);

    public override IReadOnlyDictionary<string, double> PredictedProfits() =>
        new Dictionary<string, double> { [WorkforceSimulation.PolicyName] = Solution.Profit };

    public override AuditPlan CreateAudit(AuditOptions options) => new WorkforceAudit(Solution, options.SpoilPrice).Create();

    protected override JsonObject Results()
    {
        JsonObject results = Describe(Solution);
        if (Solution.Continuous is { } continuous)
        {
            results["fixedPoint"] = continuous.ActiveProviders;
            results["continuous"] = Describe(continuous);
        }

        if (own is not null)
        {
            results["optimal"] = Describe(best);
        }

        if (day is not null)
        {
            results["day"] = day.ToJson();
        }

        return results;
    }

    private static JsonObject Describe(WorkforceSolution solution) => new()
    {
        ["activeProviders"] = solution.ActiveProviders,
        ["requestRate"] = solution.RequestRate,
        ["price"] = solution.Price,
        ["wage"] = solution.Wage,
        ["payoutRatio"] = solution.PayoutRatio,
        ["profit"] = solution.Profit,
        ["expectedWait"] = solution.ExpectedWait,
        ["utilization"] = solution.Utilization,
        ["consumerSurplus"] = solution.ConsumerSurplus,
        ["providerSurplus"] = solution.ProviderSurplus,
        ["objective"] = solution.Objective,
    };

    private List<Headline> MarketHeadlines()
    {
        string perTime = $"per {Units.TimeUnit}";
        List<Headline> headlines = Solution is { Price: { } price, Wage: { } wage, ExpectedWait: { } wait, Utilization: { } utilization }
            ?
            [
                new("Price of a job", Units.Money(price * Market.UnitsPerJob), $"{Units.Money(price)} per unit"),
                new(
                    "Pay for a job",
                    Units.Money(wage * Market.UnitsPerJob),
                    Solution.PayoutRatio is { } ratio ? $"{Format.Percent(ratio)} of the price" : null),
                new("Profit", Units.Money(Solution.Profit), $"{perTime}, from {Format.Number(Solution.RequestRate)} orders"),
                new("Providers at work", Format.Number(Solution.ActiveProviders), $"busy {Format.Percent(utilization, 0)} of the time"),
                new("Average wait", Units.Time(wait), "until a provider is free"),
            ]
            : [new("Profit", Units.Money(0), "nobody works and nobody is served")];
        if (own is not null)
        {
            headlines.Add(new("Profit at the best terms", Units.Money(best.Profit), perTime));
        }
        else if (Market.PayoutRatio is not null && Market.WelfareWeight < 1)
        {
            headlines.Add(
                new("Profit with a free ratio", Units.Money(WorkforceSolver.Solve(Market with { PayoutRatio = null }).Profit), perTime));
        }

        return headlines;
    }

    private List<Headline> DayHeadlines(WorkforceDay periods)
    {
        string? Loss(double profit) => periods.FreeProfit > 0 ? $"{Format.Percent(1 - (profit / periods.FreeProfit))} less" : null;
        return
        [
            new("A ratio for each period", Units.Money(periods.FreeProfit), "profit over all periods"),
            new(
                $"The best single ratio, {Format.Percent(periods.BestRatio, 0)}",
                Units.Money(periods.BestRatioProfit),
                Loss(periods.BestRatioProfit)),
            .. Market.PayoutRatio is { } ratio
                ? [new($"Your ratio, {Format.Percent(ratio, 0)}", Units.Money(periods.FixedProfit), Loss(periods.FixedProfit))]
                : Array.Empty<Headline>(),
        ];
    }
}
