using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Input;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Workforce.Evidence;
using Tarry.Workforce.Solving;

[assembly: RegisterModel(typeof(Tarry.Workforce.WorkforceModel), place: 1)]

namespace Tarry.Workforce;

internal sealed class WorkforceModel : IModel
{
    public const string Key = "workforce";

    private static readonly Field DemandRate =
        Field.Number(
            "demandRate",
            "Potential customers",
            "Customers per time unit who would order at a zero price and no wait.",
            "per {time}") with
        {
            Minimum = 0,
        };

    private static readonly Field Providers =
        new(
            "providers",
            FieldKind.WholeNumber,
            "Registered providers",
            "Everybody who could work.")
        {
            Minimum = 1,
            Maximum = WorkforceMarket.MostProviders,
        };

    private static readonly Field UnitsPerJob =
        Field.Number("unitsPerJob", "Size of a job", "The average job in the units that are priced, such as kilometres.", "units")
            with
        { Minimum = 0 };

    private static readonly Field Speed =
        Field.Number("speed", "Speed", "Units that a busy provider does per time unit.", "units per {time}") with { Minimum = 0 };

    private static readonly Field WaitingCost =
        Field.Number("waitingCost", "Cost of waiting", "What a time unit of waiting costs one customer.", "{money} per {time}")
            with
        { Minimum = 0 };

    public string Name => Key;

    public string Question => "What should I charge and pay?";

    public string Source =>
        "Bai, So, Tang, Chen and Wang, “Coordinating Supply and Demand on an On-Demand Service Platform with Impatient Customers”";

    public ModelFamily Family { get; } = new("workforce", "Price and pay", "What should I charge and pay?");

    public bool ReadsJobSize => true;

    public IReadOnlyList<Field> Fields { get; } =
    [
        DemandRate,
        Providers,
        UnitsPerJob,
        Speed,
        WaitingCost,
        Field.Distribution("valuation", "What customers would pay", "Customers' valuations per unit.", "{money} per unit"),
        Field.Distribution(
            "reservationWage",
            "What providers must earn",
            "The earnings per time unit for which a provider will work.",
            "{money} per {time}"),
        Field.Number("payoutRatio", "Fixed payout ratio", "Pay over price; free unless given.")
            with { Optional = true, Minimum = 0, Maximum = 1 },
        Field.Number("welfareWeight", "Weight on welfare", "The weight on customers' and providers' surplus against profit.").WithDefault(0)
            with { Minimum = 0, Maximum = 1 },
        new Field("waitFormula", FieldKind.Text, "Wait formula", "The exact M/M/k wait, or the paper's approximation.").WithDefault("exact")
            with { Choices = ["exact", "approximate"] },
        new Field(
            "fractionalProviders", FieldKind.Flag, "Fractional providers", "Lets the number at work be an average, not a whole number.")
            .WithDefault(false),
        Field.Number(
            "price",
            "Your own price",
            "With wage or payoutRatio: shows what follows from this price instead of finding the best.",
            "{money} per unit") with
        {
            Optional = true,
        },
        Field.Number("wage", "Your own pay", "The pay that goes with price.", "{money} per unit") with { Optional = true, Minimum = 0 },
        new(
            "periods",
            FieldKind.Groups,
            "Periods",
            "Parts of a day, each changing some inputs, to show what one payout ratio for all of them costs.")
        {
            Optional = true,
            Fields =
            [
                new("name", FieldKind.Text, "Name", "Its name in tables and charts."),
                Field.Number("length", "Length", "How long it lasts.", "{time}").WithDefault(1) with { Minimum = 0 },
                .. new[] { DemandRate, Providers, UnitsPerJob, Speed, WaitingCost }.Select(input => input with { Optional = true }),
            ],
        },
    ];

    public static WorkforceMarket ReadMarket(InputObject input) => new()
    {
        DemandRate = input.Number("demandRate"),
        Providers = input.WholeNumber("providers"),
        UnitsPerJob = input.Number("unitsPerJob"),
        Speed = input.Number("speed"),
        WaitingCost = input.Number("waitingCost"),
        Valuation = input.Distribution("valuation"),
        ReservationWage = input.Distribution("reservationWage"),
        PayoutRatio = input.OptionalNumber("payoutRatio"),
        WelfareWeight = input.Number("welfareWeight"),
        WaitFormula = input.Text("waitFormula") == "approximate" ? WaitFormula.Approximate : WaitFormula.Exact,
        FractionalProviders = input.Flag("fractionalProviders"),
    };

    public Demonstration Demonstrate() => WorkforceDemonstration.Create();

    public static Scenario Write(WorkforceMarket market) => Scenario.Of(Key, new JsonObject
    {
        ["demandRate"] = market.DemandRate,
        ["providers"] = market.Providers,
        ["unitsPerJob"] = market.UnitsPerJob,
        ["speed"] = market.Speed,
        ["waitingCost"] = market.WaitingCost,
        ["valuation"] = market.Valuation.ToJson(),
        ["reservationWage"] = market.ReservationWage.ToJson(),
        ["payoutRatio"] = market.PayoutRatio,
        ["welfareWeight"] = market.WelfareWeight,
        ["waitFormula"] = market.WaitFormula == WaitFormula.Approximate ? "approximate" : "exact",
        ["fractionalProviders"] = market.FractionalProviders,
    });

    public SolvedScenario Solve(Scenario scenario, CancellationToken cancellation)
    {
        InputObject input = scenario.Input;
        WorkforceMarket market = ReadMarket(input);
        DayPeriod[] periods = input.Groups("periods", period => ReadPeriod(period, market));
        Require.That(
            periods.Length <= WorkforceDay.MostPeriods,
            "periods",
            $"There are {Format.Number(periods.Length)} periods.",
            $"Give at most {WorkforceDay.MostPeriods}.");
        WorkforceSolution? own = ReadOwnTerms(input, market) is var (price, wage)
            ? WorkforceSolver.Respond(market, price, wage, cancellation)
            : null;
        WorkforceDay? day = periods.Length > 0 ? new WorkforceDay(periods, market.PayoutRatio, cancellation) : null;
        return new SolvedWorkforce(scenario, WorkforceSolver.Solve(market, cancellation), own, day);
    }

    private static (double Price, double Wage)? ReadOwnTerms(InputObject input, WorkforceMarket market)
    {
        double? price = input.OptionalNumber("price");
        double? wage = input.OptionalNumber("wage");
        Require.That(wage is null || market.PayoutRatio is null, "wage", "Both wage and payoutRatio are given.", "Keep one of them.");
        Require.That(
            wage is null || price is not null, "price", "There is a wage but no price.", "Give both, or neither to find the best.");
        if (price is not { } given)
        {
            return null;
        }

        wage ??= given * market.PayoutRatio;
        Require.That(
            wage is not null, "wage", "There is a price but no wage.", "Add wage or payoutRatio, or remove price to find the best.");
        return (given, wage ?? 0);
    }

    private static DayPeriod ReadPeriod(InputObject input, WorkforceMarket usual) => new(
        input.Text("name"),
        Require.Positive(input.Number("length"), "length"),
        usual with
        {
            DemandRate = input.OptionalNumber("demandRate") ?? usual.DemandRate,
            Providers = input.OptionalWholeNumber("providers") ?? usual.Providers,
            UnitsPerJob = input.OptionalNumber("unitsPerJob") ?? usual.UnitsPerJob,
            Speed = input.OptionalNumber("speed") ?? usual.Speed,
            WaitingCost = input.OptionalNumber("waitingCost") ?? usual.WaitingCost,
        });
}
