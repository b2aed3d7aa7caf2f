namespace Tarry.Mechanisms;

// Journals store these by name. Add to them, but never rename one.
internal enum EventKind
{
    /// <summary>Nothing happens but the clock.</summary>
    TimePasses,

    /// <summary>Somebody wants a quote. It counts as an arrival and reserves nothing.</summary>
    Ask,

    /// <summary>Somebody takes an option that was offered, now or earlier.</summary>
    Accept,

    /// <summary>Somebody who accepted and still waits gives up.</summary>
    Cancel,

    /// <summary>A provider is free to serve: new, or back from a job, but not one who is free already.</summary>
    ProviderArrives,
    ProviderLeaves,
}

/// <summary>Only a matching market quotes sellers.</summary>
internal enum Side
{
    Buyer,
    Seller,
}

/// <summary>What somebody may say when asking for a quote. A mechanism ignores what it has no use for.</summary>
internal readonly record struct Request
{
    public Side Side { get; init; }

    /// <summary>The size of the job, such as the trip's length; the market's average if absent.</summary>
    public double? Units { get; init; }

    /// <summary>A stated valuation. The answer is the one option meant for it, or none, in place of a short menu.</summary>
    public double? Valuation { get; init; }

    /// <summary>A price that the buyer names.</summary>
    public double? Bid { get; init; }

    /// <summary>This period's demand, in customers, where the caller knows it.</summary>
    public double? Demand { get; init; }
}

/// <summary>Something that happens to a market.</summary>
/// <param name="Kind">What happens.</param>
/// <param name="Time">When, in the scenario's time unit since the market opened. It never goes back.</param>
/// <param name="Party">Who: a number above 0 that no other customer, seller or provider of this market has.</param>
internal readonly record struct MarketEvent(EventKind Kind, double Time, long Party = 0)
{
    /// <summary>With <see cref="EventKind.Ask"/>.</summary>
    public Request Request { get; init; }

    /// <summary>With <see cref="EventKind.Accept"/>: the option as it was quoted, so that a mechanism need not remember quotes.</summary>
    public MenuOption? Option { get; init; }
}
