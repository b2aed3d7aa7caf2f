using Tarry.Mechanisms;

namespace Tarry.Server.Journal;

/// <summary>One row of a journal: the event that clients read, and what a mechanism needs to be told it again.</summary>
internal sealed record Entry(LiveEvent Event)
{
    /// <summary>How many entries back a quote's menu may lie, so that retention need look no farther for what it must keep.</summary>
    public const int FarthestMenu = 10_000;

    /// <summary>The mechanism's number for the customer or provider, where that is not this entry's sequence.</summary>
    public long? Party { get; set; }

    public QuoteRequest? Request { get; set; }

    /// <summary>With a quote, one for each of its options; with an order, the one taken.</summary>
    public IReadOnlyList<OptionTerms>? Terms { get; set; }

    /// <summary>With a quote that is stored without options and terms: the earlier one that has the same. Reading fills them in.</summary>
    public long? MenuOf { get; set; }

    public Definition? Definition { get; set; }

    /// <summary>With experimentStarted: the text of its experiment.json.</summary>
    public string? Experiment { get; set; }

    /// <summary>One of a quote's options, as its mechanism offered it.</summary>
    public MenuOption? OptionOf(string id) =>
        (Event.Options ?? []).Zip(Terms ?? []).FirstOrDefault(pair => pair.First.Id == id).Second?.ToOption(id, Event.Side);
}

/// <summary>An option as its mechanism offered it, unrounded.</summary>
internal sealed record OptionTerms(
    double Price, double? Wait, double? Charge, double? LongWait, double? Service, double? Sharing, double[] Own)
{
    public static OptionTerms Of(MenuOption option) =>
        new(
            option.Price,
            option.ExpectedWait,
            option.ExpectedCharge,
            option.LongWait,
            option.ServiceProbability,
            option.SharingProbability,
            option.Terms);

    public MenuOption ToOption(string id, MarketSide? side) => new(id, Price, Wait)
    {
        Side = side == MarketSide.Seller ? Side.Seller : Side.Buyer,
        ExpectedCharge = Charge,
        LongWait = LongWait,
        ServiceProbability = Service,
        SharingProbability = Sharing,
        Terms = Own,
    };
}

/// <summary>What a caller said when asking for a quote, and the terms of the arm that the market then gave it.</summary>
[GenerateSerializer, Immutable, Alias("tarry.quote-request")]
internal sealed record QuoteRequest(
    MarketSide? Side = null,
    double? Units = null,
    double? Valuation = null,
    double? Bid = null,
    double? Demand = null,
    string? Zone = null,
    DateTime? Time = null,
    double? Minutes = null,
    string? Destination = null,
    bool? WaitAndSave = null,
    string? Customer = null,
    ArmTerms? Terms = null)
{
    public static QuoteRequest Plain { get; } = new();

    [Id(0), System.Text.Json.Serialization.JsonIgnore]
    public Position? Pickup { get; init; }

    [Id(1), System.Text.Json.Serialization.JsonIgnore]
    public Position? Dropoff { get; init; }

    public Mechanisms.Request ForMechanism() => new()
    {
        Side = Side == MarketSide.Seller ? Mechanisms.Side.Seller : Mechanisms.Side.Buyer,
        Units = Units,
        Valuation = Valuation,
        Bid = Bid,
        Demand = Demand,
    };
}

/// <summary>
/// The text of the scenario or plan that prices a market, and the time zone of a plan's hours where it was given separately.
/// </summary>
[GenerateSerializer, Immutable, Alias("tarry.definition")]
internal sealed record Definition(bool IsPlan, string Text, string? TimeZone = null);
