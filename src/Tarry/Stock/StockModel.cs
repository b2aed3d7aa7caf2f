using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Input;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Stock.Evidence;
using Tarry.Stock.Solving;

[assembly: RegisterModel(typeof(Tarry.Stock.StockModel), place: 6)]

namespace Tarry.Stock;

/// <summary>A state that a scenario asks about, with the newcomer's valuation or bid if it gives one.</summary>
internal sealed record StockQuestion(StockState State, double? Valuation, double? Bid)
{
    /// <summary>Null where it gives neither.</summary>
    public StockOffer? Answer(StockPrices prices) => this switch
    {
        { Bid: { } bid } => prices.ForBid(bid),
        { Valuation: { } valuation } => prices.ForValuation(valuation),
        _ => null,
    };
}

internal sealed class StockModel : IModel
{
    public const string Key = "stock";

    private const int MostStates = 1000;
    private const double MostUpdatesForStates = 6e10;

    public string Name => Key;

    public string Question => "How should I sell a fixed stock to buyers who can wait?";

    public string Source => StockFields.Source;

    public ModelFamily Family => StockFields.Family;

    public IReadOnlyList<Field> Fields { get; } =
    [
        StockFields.Units,
        StockFields.DiscountRate,
        StockFields.Valuation,
        StockFields.Arrivals([.. new[] { StockFields.Poisson, StockFields.Mixture, StockFields.Gamma }.Select(StockFields.WithCurve)]),
        Field.Number("deadline", "Deadline", "When the sale closes with an auction; never unless given.", "{time}")
            with { Optional = true, Minimum = 0 },
        new Field("goal", FieldKind.Text, "Goal", "What to maximise.").WithDefault("revenue") with { Choices = ["revenue", "welfare"] },
        new("laterValuations", FieldKind.Groups, "Later buyers", "Times from which newcomers value a unit more, in the hazard-rate order.")
        {
            Optional = true,
            Fields = [Field.Number("from", "From", "When they start to come.", "{time}") with { Minimum = 0 }, StockFields.Valuation],
        },
        Field.States(
            Field.Number("time", "Time", "Since the sale opened.", "{time}") with { Minimum = 0 },
            new("arrivals", FieldKind.WholeNumber, "Buyers so far", "Every buyer so far, this one too.") { Minimum = 0 },
            new("unitsLeft", FieldKind.WholeNumber, "Units left", "The units not yet sold.") { Minimum = 1 },
            Field.Number(
                "valuation",
                "Her valuation",
                "Gives the payment of a newcomer with this valuation, which is the bid she should name.",
                "{money}")
                with { Optional = true },
            Field.Number("bid", "Her bid", "Gives the seller's answer to this named price.", "{money}") with { Optional = true },
            new(
                "waiting",
                FieldKind.Numbers,
                "Waiting buyers",
                "The valuations of the earlier buyers who still wait; none unless given.")
            {
                Optional = true,
                Unit = "{money}",
            },
            new("waitingSince", FieldKind.Numbers, "Waiting since", "When each of those came, which matters only with laterValuations.")
            {
                Optional = true,
                Unit = "{time}",
            }),
    ];

    public static StockMarket ReadMarket(InputObject input) => new()
    {
        Units = input.WholeNumber("units"),
        DiscountRate = input.Number("discountRate"),
        Valuation = input.Distribution("valuation"),
        Arrivals = StockFields.ReadArrivals(input),
        Deadline = input.OptionalNumber("deadline"),
        Goal = input.Text("goal") == "welfare" ? StockGoal.Welfare : StockGoal.Revenue,
        LaterValuations = input.Groups(
            "laterValuations", later => new LaterValuation { From = later.Number("from"), Valuation = later.Distribution("valuation") }),
    };

    public Demonstration Demonstrate() => StockDemonstration.Create();

    public static Scenario Write(StockMarket market) => Scenario.Of(Key, new JsonObject
    {
        ["units"] = market.Units,
        ["discountRate"] = market.DiscountRate,
        ["valuation"] = market.Valuation.ToJson(),
        ["arrivals"] = market.Arrivals.ToJson(),
        ["deadline"] = market.Deadline,
        ["goal"] = market.Goal == StockGoal.Welfare ? "welfare" : "revenue",
        ["laterValuations"] = market.LaterValuations.Count == 0
            ? null
            : JsonText.List(
                market.LaterValuations, later => new JsonObject { ["from"] = later.From, ["valuation"] = later.Valuation.ToJson() }),
    });

    public SolvedScenario Solve(Scenario scenario, CancellationToken cancellation)
    {
        StockMarket market = ReadMarket(scenario.Input);
        market.Check();
        StockQuestion[] questions = scenario.Input.Groups("at", state => ReadQuestion(state, market));
        if (questions.Length > 0)
        {
            (Lattice lattice, Resolution resolution) = StockSolver.Standard(market);
            int most = (int)Math.Clamp(MostUpdatesForStates / Workload.Of(lattice, resolution.Cells).Updates, 1, MostStates);
            Require.That(
                questions.Length <= most,
                "at",
                $"There are {Format.Number(questions.Length)} states.",
                $"For a sale of this size give at most {Format.Number(most)}.");
        }

        StockSolution solution = StockSolver.Solve(market, cancellation);
        return new SolvedStock(
            scenario, solution, [.. questions.Select(question => (question, solution.At(question.State, cancellation)))]);
    }

    private static StockQuestion ReadQuestion(InputObject input, StockMarket market)
    {
        var state = new StockState
        {
            Time = input.Number("time"),
            Arrivals = input.WholeNumber("arrivals"),
            UnitsLeft = input.WholeNumber("unitsLeft"),
            Waiting = input.Has("waiting") ? input.Numbers("waiting") : [],
            WaitingSince = input.Has("waitingSince") ? input.Numbers("waitingSince") : [],
        };
        state.Check(market);
        Require.That(
            !(input.Has("valuation") && input.Has("bid")),
            "bid",
            "Both a valuation and a bid are given.",
            "Ask about each in a state of its own.");
        double? Amount(string name) => input.OptionalNumber(name) is { } amount ? Require.NotNegative(amount, name) : null;
        return new StockQuestion(state, Amount("valuation"), Amount("bid"));
    }
}
