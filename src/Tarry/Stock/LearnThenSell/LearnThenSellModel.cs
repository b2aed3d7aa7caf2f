using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Input;
using Tarry.Scenarios;

[assembly: RegisterModel(typeof(Tarry.Stock.LearnThenSell.LearnThenSellModel), place: 7)]

namespace Tarry.Stock.LearnThenSell;

internal sealed class LearnThenSellModel : IModel
{
    public const string Key = "learn-then-sell";

    public string Name => Key;

    public string Question => "How long should I test demand at one price before I set my prices?";

    public string Source => StockFields.Source;

    public ModelFamily Family => StockFields.Family;

    public IReadOnlyList<Field> Fields { get; } =
    [
        StockFields.Units with { Maximum = LearnThenSellMarket.MostUnits },
        StockFields.DiscountRate,
        StockFields.Valuation,
        StockFields.Arrivals(StockFields.Mixture, StockFields.Poisson),
        Field.Number(
            "learningPrice",
            "Price while learning",
            "The lowest price of any schedule unless given, so that nobody gains by waiting.",
            "{money}")
            with { Optional = true, Minimum = 0 },
    ];

    public static LearnThenSellMarket ReadMarket(InputObject input) => new()
    {
        Units = input.WholeNumber("units"),
        DiscountRate = input.Number("discountRate"),
        Valuation = input.Distribution("valuation"),
        Arrivals = StockFields.ReadArrivals(input),
        LearningPrice = input.OptionalNumber("learningPrice"),
    };

    public static Scenario Write(LearnThenSellMarket market) => Scenario.Of(Key, new JsonObject
    {
        ["units"] = market.Units,
        ["discountRate"] = market.DiscountRate,
        ["valuation"] = market.Valuation.ToJson(),
        ["arrivals"] = market.Arrivals.ToJson(),
        ["learningPrice"] = market.LearningPrice,
    });

    public SolvedScenario Solve(Scenario scenario, CancellationToken cancellation) =>
        new SolvedLearnThenSell(scenario, LearnThenSellSolver.Solve(ReadMarket(scenario.Input), cancellation));
}
