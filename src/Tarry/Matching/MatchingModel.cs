using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Input;
using Tarry.Matching.Evidence;
using Tarry.Scenarios;

[assembly: RegisterModel(typeof(Tarry.Matching.MatchingModel), place: 5)]

namespace Tarry.Matching;

internal sealed class MatchingModel : IModel
{
    public const string Key = "matching";

    private const string TrueQueue = "trueQueue";
    private const string Optimized = "optimized";
    private const string Posted = "posted";

    public string Name => Key;

    public string Question => "What should buyers be asked and sellers be bid, when both mind waiting?";

    public string Source => "Chen and Hu, Pricing and Matching with Forward-Looking Buyers and Sellers";

    public ModelFamily Family { get; } = new("matching", "Two-sided market", "How do I price buyers and sellers?");

    public bool QuotesSellers => true;

    public IReadOnlyList<Field> Fields { get; } =
    [
        Field.Number("buyerRate", "Buyers", "Buyers who arrive, whether or not they accept the ask.", "per {time}") with { Minimum = 0 },
        Field.Number("sellerRate", "Sellers", "Sellers who arrive, whether or not they accept the bid.", "per {time}") with { Minimum = 0 },
        Field.Number("horizon", "Horizon", "How long the market runs before the unmatched are released.", "{time}") with { Minimum = 0 },
        Field.Distribution("valuation", "Buyers' valuations", "What a match is worth to buyers."),
        Field.Distribution("sellerCost", "Sellers' costs", "What a match costs sellers."),
        Field.Number("buyerWaitingCost", "Buyers' waiting cost", "What waiting costs a buyer.", "{money} per {time}") with { Minimum = 0 },
        Field.Number("sellerWaitingCost", "Sellers' waiting cost", "What waiting costs a seller.", "{money} per {time}")
            with { Minimum = 0 },
        new Field(
            "askRule", FieldKind.Text, "Ask rule", "Whether a buyer's discount is for the average queue, as in the paper, or the true one.")
            .WithDefault("averageQueue") with { Choices = ["averageQueue", TrueQueue] },
        new Field(
            "basePrices",
            FieldKind.Text,
            "Base prices",
            "The paper's fluid prices, those optimized for expected profit, or posted ones with no compensation for waiting.")
            .WithDefault("fluid") with { Choices = ["fluid", Optimized, Posted] },
        Field.Number(
            "minimumAsk",
            "Lowest ask",
            "The running market turns away a buyer whose ask would be lower. No limit unless given.",
            "{money}") with
        {
            Optional = true,
        },
        Count("samples", "Sampled paths", "Paths for the clairvoyant bound; 10,000 unless given, or fewer in a large market.") with
        {
            Optional = true,
            Minimum = 2,
        },
        new Field("seed", FieldKind.WholeNumber, "Seed", "Fixes the sampled paths.").WithDefault(1),
        Field.States(
            Field.Number("time", "Time", "Since the market opened, up to the horizon.", "{time}") with { Minimum = 0 },
            Count("waitingSellers", "Waiting sellers", "Sellers who have ordered and are not yet matched.").WithDefault(0),
            Count("waitingBuyers", "Waiting buyers", "Buyers ahead in the queue, for the true-queue rule.").WithDefault(0)),
    ];

    /// <summary>
    /// A live market quotes on the true queue, since the paper's ask rule can be gamed. It pays no buyer to wait unless told to,
    /// and has no use for the clairvoyant bound, which is the slow part of a solve.
    /// </summary>
    public Scenario ForLiveUse(Scenario scenario) =>
        scenario.With("askRule", TrueQueue).With("samples", 2).With("minimumAsk", scenario.Input.OptionalNumber("minimumAsk") ?? 0);

    public Demonstration Demonstrate() => MatchingDemonstration.Create();

    public static Scenario Write(MatchingMarket market) => Scenario.Of(Key, new JsonObject
    {
        ["buyerRate"] = market.BuyerRate,
        ["sellerRate"] = market.SellerRate,
        ["horizon"] = market.Horizon,
        ["valuation"] = market.Valuation.ToJson(),
        ["sellerCost"] = market.SellerCost.ToJson(),
        ["buyerWaitingCost"] = market.BuyerWaitingCost,
        ["sellerWaitingCost"] = market.SellerWaitingCost,
        ["askRule"] = market.AskRule == AskRule.TrueQueue ? TrueQueue : "averageQueue",
        ["basePrices"] = market.BasePrices.ToString().ToLowerInvariant(),
    });

    public SolvedScenario Solve(Scenario scenario, CancellationToken cancellation)
    {
        InputObject input = scenario.Input;
        MatchingMarket market = ReadMarket(scenario.Input);
        MatchingState[] states = input.Groups("at", state => ReadState(state, market));
        int samples = MatchingSolver.Samples(market, input.OptionalWholeNumber("samples"));
        int seed = input.WholeNumber("seed");
        double minimumAsk = input.OptionalNumber("minimumAsk") is { } given ? Require.Finite(given, "minimumAsk") : double.NegativeInfinity;
        var bound = new SampledBound(() => MatchingSolver.ClairvoyantBound(market, samples, seed, cancellation), samples, seed);
        return new SolvedMatching(scenario, MatchingSolver.Solve(market, cancellation), bound, minimumAsk, states);
    }

    public static MatchingMarket ReadMarket(InputObject input) => new()
    {
        BuyerRate = input.Number("buyerRate"),
        SellerRate = input.Number("sellerRate"),
        Horizon = input.Number("horizon"),
        Valuation = input.Distribution("valuation"),
        SellerCost = input.Distribution("sellerCost"),
        BuyerWaitingCost = input.Number("buyerWaitingCost"),
        SellerWaitingCost = input.Number("sellerWaitingCost"),
        AskRule = input.Text("askRule") == TrueQueue ? AskRule.TrueQueue : AskRule.AverageQueue,
        BasePrices = Enum.Parse<BasePrices>(input.Text("basePrices"), ignoreCase: true),
    };

    private static MatchingState ReadState(InputObject input, MatchingMarket market)
    {
        var state =
            new MatchingState(input.Number("time"), input.WholeNumber("waitingSellers"), input.WholeNumber("waitingBuyers"));
        MatchingSolution.RequireState(market, state.Time, state.WaitingSellers, state.WaitingBuyers);
        return state;
    }

    private static Field Count(string name, string label, string description) =>
        new(name, FieldKind.WholeNumber, label, description) { Minimum = 0 };
}

internal readonly record struct MatchingState(double Time, int WaitingSellers, int WaitingBuyers);

/// <summary>The clairvoyant bound, and how it is drawn. It is the slow part of a solve, and a simulation has no use for it.</summary>
internal sealed class SampledBound(Func<Estimate> draw, int samples, long seed)
{
    private readonly Lazy<Estimate> profit = new(draw);

    public Estimate Profit => profit.Value;

    public int Samples => samples;

    public long Seed => seed;
}
