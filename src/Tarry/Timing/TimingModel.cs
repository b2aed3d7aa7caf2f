using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Timing.Evidence;

[assembly: RegisterModel(typeof(Tarry.Timing.TimingModel), place: 4)]

namespace Tarry.Timing;

internal sealed class TimingModel : IModel
{
    public const string Key = "timing";

    private const string Customers = "customers per {time}";
    private static readonly string[] TwoLevelKeys = ["highDemand", "lowDemand", "highProbability"];

    public string Name => Key;

    public string Question => "What should a rush tier and a wait-and-save tier cost?";

    public string Source => "Abhishek, Dogan and Jacquillat, Strategic Timing and Pricing in On-demand Platforms";

    public ModelFamily Family { get; } = new("timing", "Rush or wait", "Should I offer wait-and-save?");

    public IReadOnlyList<Field> Fields { get; } =
    [
        Share("rushShare", "Rush customers", "The share of customers who need service in the period they ask. A period is one time unit."),
        Amount("rushValue", "Value to a rush customer", "What service is worth to a rush customer.", "{money}").WithDefault(1),
        Amount(
            "timelyValue",
            "Value of timely service",
            "What service in her own period is worth to a patient customer; at most rushValue.",
            "{money}"),
        Amount(
            "lateValue",
            "Value of late service",
            "What service in the next period is worth to a patient customer; at most timelyValue.",
            "{money}"),
        Amount("capacity", "Capacity", "Customers who can be served in a period.", Customers).WithDefault(1),
        Amount("highDemand", "High demand", "New customers in a busy period. Not needed with demandLevels.", Customers)
            with { Optional = true },
        Amount("lowDemand", "Low demand", "New customers in a quiet period. Not needed with demandLevels.", Customers)
            with { Optional = true },
        Share("highProbability", "Busy periods", "The share of periods that are busy. Not needed with demandLevels.")
            with { Optional = true },
        new(
            "demandLevels",
            FieldKind.Groups,
            "Demand levels",
            "Up to 200 levels with their probabilities, in place of high and low demand.")
        {
            Optional = true,
            Fields =
            [
                Amount("demand", "Demand", "New customers in such a period.", Customers),
                Field.Number("probability", "Probability", "The share of periods with this demand, or their count.") with { Minimum = 0 },
            ],
        },
        Share("discountFactor", "Discount factor", "What a unit of next period's profit is worth now; below 1."),
        Field.States(
            Amount(
                "demand", "Demand", "\"high\" or \"low\" for the highest or lowest level, or any number of new customers.", Customers) with
            {
                Choices = ["high", "low"],
            },
            Amount("backlog", "Backlog", "Customers deferred from the last period.", "customers")),
    ];

    public Demonstration Demonstrate() => TimingDemonstration.Create();

    public static Scenario Write(TimingMarket market) => Scenario.Of(Key, new JsonObject
    {
        ["rushShare"] = market.RushShare,
        ["rushValue"] = market.RushValue,
        ["timelyValue"] = market.TimelyValue,
        ["lateValue"] = market.LateValue,
        ["capacity"] = market.Capacity,
        ["discountFactor"] = market.DiscountFactor,
        ["demandLevels"] = JsonText.List(
            market.DemandLevels, level => new JsonObject { ["demand"] = level.Demand, ["probability"] = level.Probability }),
    });

    public SolvedScenario Solve(Scenario scenario, CancellationToken cancellation)
    {
        TimingMarket market = ReadMarket(scenario.Input);
        (double, double)[] states = scenario.Input.Groups("at", state => ReadState(state, market));
        return new SolvedTiming(scenario, TimingSolver.Solve(market, cancellation), states);
    }

    public static TimingMarket ReadMarket(InputObject input) => new()
    {
        RushShare = input.Number("rushShare"),
        RushValue = input.Number("rushValue"),
        TimelyValue = input.Number("timelyValue"),
        LateValue = input.Number("lateValue"),
        Capacity = input.Number("capacity"),
        DemandLevels = input.Has("demandLevels") ? ReadList(input) : ReadHighAndLow(input),
        DiscountFactor = input.Number("discountFactor"),
    };

    private static DemandLevel[] ReadList(InputObject input)
    {
        foreach (string key in TwoLevelKeys)
        {
            Require.That(
                !input.Has(key),
                key,
                "It cannot stand beside demandLevels.",
                "Give either demandLevels, or highDemand, lowDemand and highProbability.");
        }

        return input.Groups(
            "demandLevels", level => new DemandLevel { Demand = level.Number("demand"), Probability = level.Number("probability") });
    }

    private static DemandLevel[] ReadHighAndLow(InputObject input)
    {
        double high = Require.Positive(input.Number("highDemand"), "highDemand");
        double low = Require.NotNegative(input.Number("lowDemand"), "lowDemand");
        double busy = Require.Between(input.Number("highProbability"), 0, 1, "highProbability");
        Require.That(low <= high, "lowDemand", $"{Format.Exact(low)} is above highDemand, {Format.Exact(high)}.", "Swap the two.");
        Require.That(low > 0 || busy > 0, "highProbability", "With no low demand either, no customer ever comes.", "Use a number above 0.");
        return [new() { Demand = high, Probability = busy }, new() { Demand = low, Probability = 1 - busy }];
    }

    private static (double Demand, double Backlog) ReadState(InputObject state, TimingMarket market)
    {
        IEnumerable<double> demands = market.DemandLevels.Select(level => level.Demand);
        double Named() => state.Text("demand") == "high" ? demands.Max() : demands.Min();
        double demand = state.HasText("demand") ? Named() : state.Number("demand");
        return (Require.NotNegative(demand, "demand"), Require.NotNegative(state.Number("backlog"), "backlog"));
    }

    private static Field Amount(string name, string label, string description, string unit) =>
        Field.Number(name, label, description, unit) with { Minimum = 0 };

    private static Field Share(string name, string label, string description) =>
        Field.Number(name, label, description) with { Minimum = 0, Maximum = 1 };
}
