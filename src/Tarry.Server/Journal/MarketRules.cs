using System.ComponentModel;

namespace Tarry.Server.Journal;

/// <summary>How a market is run, beside what prices it. As a change, it holds only what is to be set.</summary>
[GenerateSerializer, Immutable, Alias("tarry.rules")]
internal sealed record MarketRules(
    [property: Description("How long an order may wait before it is released; 0 for no limit.")] int? ReleaseAfterSeconds = null,
    [property: Description("A plan that multiplies or divides any price by more than this needs confirming.")] double? ConfirmFactor = null,
    [property: Description("Whether a plan's prices and pay follow a shortage of providers.")] bool? LivePrices = null,
    [property: Description("Whether zones that share a price also share their providers, however far apart.")] bool? DispatchByPool = null)
{
    public const int DefaultReleaseSeconds = 86_400;
    public const double DefaultConfirmFactor = 3;

    public static MarketRules None { get; } = new();

    /// <summary>For scenarios, and for plans that were published before markets had rules.</summary>
    public static MarketRules Original { get; } =
        new(ReleaseAfterSeconds: 0, DefaultConfirmFactor, LivePrices: false, DispatchByPool: true);

    public static MarketRules ForPlans { get; } = Original with { ReleaseAfterSeconds = DefaultReleaseSeconds, DispatchByPool = false };

    public MarketRules With(MarketRules? change) => change is null ? this : new(
        change.ReleaseAfterSeconds ?? ReleaseAfterSeconds,
        change.ConfirmFactor ?? ConfirmFactor,
        change.LivePrices ?? LivePrices,
        change.DispatchByPool ?? DispatchByPool);
}
