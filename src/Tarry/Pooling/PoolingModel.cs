using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Input;
using Tarry.Pooling.Evidence;
using Tarry.Scenarios;

[assembly: RegisterModel(typeof(Tarry.Pooling.PoolingModel), place: 2)]

namespace Tarry.Pooling;

internal sealed class PoolingModel : IModel
{
    public const string Key = "pooling";

    private const int MostSuppliers = 2000;

    public string Name => Key;

    public string Question => "When should a shared trip leave, and what should each rider pay?";

    public string Source => PoolingFields.Source;

    public ModelFamily Family => PoolingFields.Family;

    public IReadOnlyList<Field> Fields { get; } =
    [
        Field.Number("arrivalRate", "Customers", "Customers per time unit who ask for a price, whether or not they take it.", "per {time}")
            with { Minimum = 0 },
        Field.Number(
            "supplierRate",
            "Providers",
            "Providers per time unit, each good for one trip; \"infinity\" if one is always at hand.",
            "per {time}")
            with { Minimum = 0, Choices = ["infinity"] },
        PoolingFields.DiscountRate,
        PoolingFields.DecayRate,
        PoolingFields.ServiceCost,
        PoolingFields.Valuation,
        new("seats", FieldKind.WholeNumber, "Seats", "How many can share one trip; no limit unless given.")
            { Optional = true, Minimum = 1, Maximum = PoolingMarket.MostSeats },
        new Field("menuSize", FieldKind.WholeNumber, "Options with a wait", "The most options on a menu, beside service at once.")
            .WithDefault(PoolingMarket.UsualMenuSize) with { Minimum = 1, Maximum = PoolingMarket.LargestMenu },
        Field.Number(
            "longestWait",
            "Longest wait",
            "By then a customer is served, or released uncharged if there is no provider; no limit unless given.",
            "{time}")
            with { Optional = true, Minimum = 0 },
        Field.States(
            new Field("suppliers", FieldKind.WholeNumber, "Providers", "Providers at hand just before a customer arrives.")
                { Minimum = 0, Maximum = MostSuppliers },
            Field.Number("collectiveValue", "Collective value", "The decayed virtual values of those who wait, added up.", "{money}")
                with { Minimum = 0 },
            new Field("waiting", FieldKind.WholeNumber, "Waiting", "How many wait; unless given, 1 if there is a collective value.")
                { Optional = true, Minimum = 0 },
            Field.Number("waited", "Waited", "How long the first of them has waited, which matters with a longest wait.", "{time}")
                .WithDefault(0) with { Minimum = 0 },
            PoolingFields.CustomerValuation with { Optional = true }),
    ];

    public static PoolingMarket ReadMarket(InputObject input) => new()
    {
        ArrivalRate = input.Number("arrivalRate"),
        SupplierRate = input.Number("supplierRate"),
        DiscountRate = input.Number("discountRate"),
        DecayRate = input.Number("decayRate"),
        ServiceCost = input.Number("serviceCost"),
        Valuation = input.Distribution("valuation"),
        Seats = input.OptionalWholeNumber("seats"),
        MenuSize = input.WholeNumber("menuSize"),
        LongestWait = input.OptionalNumber("longestWait"),
    };

    public Demonstration Demonstrate() => PoolingDemonstration.Create();

    public static Scenario Write(PoolingMarket market) => Scenario.Of(Key, new JsonObject
    {
        ["arrivalRate"] = market.ArrivalRate,
        ["supplierRate"] = market.SupplierRate,
        ["discountRate"] = market.DiscountRate,
        ["decayRate"] = market.DecayRate,
        ["serviceCost"] = market.ServiceCost,
        ["valuation"] = market.Valuation.ToJson(),
        ["seats"] = market.Seats,
        ["menuSize"] = market.MenuSize,
        ["longestWait"] = market.LongestWait,
    });

    public SolvedScenario Solve(Scenario scenario, CancellationToken cancellation)
    {
        PoolingMarket market = ReadMarket(scenario.Input);
        (PoolingState State, double? Valuation)[] asked = PoolingFields.States(scenario.Input, state => ReadState(state, market));
        int suppliers = asked.Select(one => market.HasUnlimitedSupply ? 0 : one.State.Suppliers).Append(PoolingSolver.UsualSuppliers).Max();
        PoolingSolution solution = PoolingSolver.Solve(market, PoolingSolver.DefaultTolerance, suppliers, cancellation);
        return new SolvedPooling(scenario, solution.Tuned(cancellation), asked);
    }

    private static (PoolingState, double?) ReadState(InputObject input, PoolingMarket market)
    {
        double value = input.Number("collectiveValue");
        int suppliers = market.HasUnlimitedSupply
            ? input.OptionalWholeNumber("suppliers") ?? 0
            : Require.Count(input.WholeNumber("suppliers"), 0, MostSuppliers, "suppliers");
        var state = new PoolingState
        {
            Suppliers = suppliers,
            CollectiveValue = value,
            Waiting = input.OptionalWholeNumber("waiting") ?? (value > 0 ? 1 : 0),
            Waited = input.Number("waited"),
        };
        Require.That(
            state.Waiting > 0 || value == 0,
            "waiting",
            "Nobody waits, yet there is a collective value.",
            "Set waiting to at least 1, or collectiveValue to 0.");
        Require.That(!(state.Waiting > market.Seats), "waiting", "More wait than there are seats.", "Set waiting to at most seats.");
        return (state, input.OptionalNumber("valuation") is { } valuation ? Require.NotNegative(valuation, "valuation") : null);
    }
}
