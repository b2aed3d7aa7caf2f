using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Input;
using Tarry.Scenarios;

[assembly: RegisterModel(typeof(Tarry.Pooling.Pair.PairModel), place: 3)]

namespace Tarry.Pooling.Pair;

internal sealed class PairModel : IModel
{
    public const string Key = "pooling-pair";

    public string Name => Key;

    public string Question => "Should I hold one customer for a second to share with, and at what prices?";

    public string Source => PoolingFields.Source;

    public ModelFamily Family => PoolingFields.Family;

    public IReadOnlyList<Field> Fields { get; } =
    [
        Field.Number(
            "arrivalRate",
            "Second customer",
            "The rate at which the second customer comes; \"infinity\" if both come together.",
            "per {time}")
            with { Minimum = 0, Choices = ["infinity"] },
        PoolingFields.DiscountRate,
        PoolingFields.DecayRate,
        PoolingFields.ServiceCost,
        PoolingFields.Valuation,
        Field.Number(
            "supplierRate",
            "Second provider",
            "The rate at which a second provider comes; both are there from the start unless given.",
            "per {time}")
            with { Optional = true, Minimum = 0, Choices = ["infinity"] },
        Field.Number("sharingUtility", "Value left when sharing", "The share of each valuation that is left in a shared service.")
            .WithDefault(1) with { Minimum = 0, Maximum = 1 },
        Field.Number("sharingExtraCost", "Extra cost of sharing", "What a shared service costs beyond a single one, as a share of it.")
            .WithDefault(0) with { Minimum = 0, Maximum = 1 },
        new Field("menuSize", FieldKind.WholeNumber, "Options with a wait", "The first customer's options, beside service at once.")
            .WithDefault(PoolingMarket.UsualMenuSize) with { Minimum = PairMenu.SmallestSize, Maximum = Quoted.LargestMenu },
        Field.States(PoolingFields.CustomerValuation with { Description = "The first customer's valuation." }),
    ];

    public static PairMarket ReadMarket(InputObject input) => new()
    {
        ArrivalRate = input.Number("arrivalRate"),
        DiscountRate = input.Number("discountRate"),
        DecayRate = input.Number("decayRate"),
        ServiceCost = input.Number("serviceCost"),
        Valuation = input.Distribution("valuation"),
        SupplierRate = input.OptionalNumber("supplierRate") ?? double.PositiveInfinity,
        SharingUtility = input.Number("sharingUtility"),
        SharingExtraCost = input.Number("sharingExtraCost"),
    };

    public static Scenario Write(PairMarket market) => Scenario.Of(Key, new JsonObject
    {
        ["arrivalRate"] = market.ArrivalRate,
        ["discountRate"] = market.DiscountRate,
        ["decayRate"] = market.DecayRate,
        ["serviceCost"] = market.ServiceCost,
        ["valuation"] = market.Valuation.ToJson(),
        ["supplierRate"] = market.SupplierRate,
        ["sharingUtility"] = market.SharingUtility,
        ["sharingExtraCost"] = market.SharingExtraCost,
    });

    public SolvedScenario Solve(Scenario scenario, CancellationToken cancellation)
    {
        InputObject input = scenario.Input;
        PairMarket market = ReadMarket(input);
        int menuSize =
            Require.Count(input.WholeNumber("menuSize"), PairMenu.SmallestSize, Quoted.LargestMenu, "menuSize");
        double[] asked = PoolingFields.States(input, state => Require.NotNegative(state.Number("valuation"), "valuation"));
        return new SolvedPair(scenario, PairSolver.Solve(market, cancellation), menuSize, asked);
    }
}
