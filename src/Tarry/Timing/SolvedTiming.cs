using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Timing.Evidence;
using Tarry.Timing.Reporting;
using Tarry.Timing.Solving;

namespace Tarry.Timing;

internal sealed class SolvedTiming(Scenario scenario, TimingSolution solution, IReadOnlyList<(double Demand, double Backlog)> states)
    : SolvedScenario(scenario)
{
    private const int MostBacklogsListed = 12;
    private const int MostTransitionsListed = 24;

    public TimingSolution Solution => solution;

    public override Accuracy Accuracy => solution.Accuracy;

    public override bool Ironed => false;

    public override IReadOnlyList<string> Warnings => solution.Warnings;

    private TimingMarket Market => solution.Market;

    public override IReadOnlyList<Headline> Headlines()
    {
        TimingAverages menu = solution.Optimal;
        TimingAverages surge = solution.Surge;
        double RushPrice(double demand, double backlog) =>
            solution.RushPrice(solution.Policy.TimelyProbability(demand, backlog / Market.Capacity));
        IEnumerable<double> prices =
            solution.Backlogs.SelectMany(state => solution.Scaled.Demands.Select(demand => RushPrice(demand, state.Backlog)));
        string Range(double low, double high) =>
            Units.Money(low) == Units.Money(high) ? Units.Money(low) : $"{Units.Money(low)} to {Units.Money(high)}";
        return
        [
            new(
                $"Profit per {Units.TimeUnit}",
                Units.Money(menu.Profit),
                solution.Region is { } region ? $"Region {region} of the paper" : null),
            Headline.Gain(
                "Gain over surge pricing",
                new Advantage("optimal", menu.Profit, "surge", surge.Profit),
                Units.Money,
                $"The best single price in each state earns {Units.Money(surge.Profit)}"),
            new("Rush price", Range(prices.Min(), prices.Max()), "By demand and backlog"),
            new("Wait-and-save price", Units.Money(Market.TimelyValue), $"{Units.Money(Market.LateValue)} if served a period late"),
            new(
                "Customers' surplus",
                Units.Money(menu.ConsumerSurplus),
                $"{Units.Money(surge.ConsumerSurplus)} under surge: {(solution.IsParetoImprovement ? "a" : "no")} Pareto improvement"),
        ];
    }

    public override IReadOnlyList<DisplayTable> Tables() => new TimingTables(solution, Units).All(states);

    public override IReadOnlyList<Figure> Figures(CancellationToken cancellation) => new TimingFigures(solution, Units).All(cancellation);

    public override IReadOnlyList<Situation> Situations()
    {
        var busy = new Request { Demand = Market.DemandLevels.Max(level => level.Demand) };
        var quiet = new Request { Demand = Market.DemandLevels.Min(level => level.Demand) };
        return
        [
            new("Busy period", "The busiest kind of period begins, with no backlog.") { Request = busy },
            new("Quiet period", "The quietest kind of period begins, with no backlog.") { Request = quiet },
        ];
    }

    public override Mechanism CreateMechanism() => new TimingMechanism(solution);

    public override ISimulation CreateSimulation(SimulationOptions options) =>
        new TimingSimulation(
            solution, options.Actual is null ? Market : TimingModel.ReadMarket(options.Actual.Input), options.Patience, Units);

    public override IReadOnlyDictionary<string, double> PredictedProfits() =>
        new Dictionary<string, double> { ["optimal"] = solution.Optimal.Profit, ["surge"] = solution.Surge.Profit };

    public override AuditPlan CreateAudit(AuditOptions options) => new TimingAudit(solution, options.SpoilPrice).Create();

    protected override JsonObject Results() => new()
    {
        ["region"] = solution.Region,
        ["optimal"] = Describe(solution.Optimal),
        ["surge"] = Describe(solution.Surge),
        ["firstBest"] = Describe(solution.FirstBest),
        ["paretoImprovement"] = solution.IsParetoImprovement,
        ["policy"] = new JsonObject
        {
            ["deferralFloor"] = solution.Policy.Floor * Market.Capacity,
            ["deferralCeiling"] = solution.Policy.Ceiling * Market.Capacity,
        },
        ["steadyState"] = DescribeSteadyState(),
        ["at"] = JsonText.List(states, state => Describe(state.Demand, state.Backlog)),
    };

    private static JsonObject Describe(TimingAverages averages) => new()
    {
        ["profit"] = averages.Profit,
        ["consumerSurplus"] = averages.ConsumerSurplus,
        ["totalSurplus"] = averages.TotalSurplus,
        ["served"] = averages.Served,
    };

    private JsonObject Describe(double demand, double backlog)
    {
        TimingMenu menu = solution.At(demand, backlog);
        return new JsonObject
        {
            ["demand"] = demand,
            ["backlog"] = backlog,
            ["deferred"] = menu.Deferred,
            ["timelyProbability"] = menu.TimelyProbability,
            ["rushPrice"] = menu.RushPrice,
            ["value"] = menu.Value,
            ["surgePrice"] = menu.SurgePrice,
        };
    }

    private JsonObject DescribeSteadyState()
    {
        ScaledMarket scaled = solution.Scaled;
        IReadOnlyList<(double Backlog, double Probability)> all = solution.Backlogs;
        (double Backlog, double Probability)[] likeliest = [.. all.OrderByDescending(state => state.Probability)];
        IEnumerable<(double Backlog, double Demand, double Probability)> transitions = likeliest.Take(MostTransitionsListed)
            .SelectMany(state => scaled.Demands.Zip(
                scaled.Probabilities, (demand, share) => (state.Backlog, demand * Market.Capacity, Share: state.Probability * share)))
            .OrderByDescending(transition => transition.Share).Take(MostTransitionsListed).Order();
        return new JsonObject
        {
            ["meanBacklog"] = solution.Steady.Average.Deferred * Market.Capacity,
            ["unlistedProbability"] = likeliest.Skip(MostBacklogsListed).Sum(state => state.Probability),
            ["backlogs"] = JsonText.List(
                likeliest.Take(MostBacklogsListed).Order(),
                state => new JsonObject { ["backlog"] = state.Backlog, ["probability"] = state.Probability }),
            ["transitions"] = JsonText.List(transitions, transition =>
            {
                JsonObject described = Describe(transition.Demand, transition.Backlog);
                described.Remove("value");
                described.Remove("surgePrice");
                described.Insert(2, "probability", transition.Probability);
                return described;
            }),
        };
    }
}
