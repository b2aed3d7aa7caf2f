using Tarry.Server.Journal;

namespace Tarry.Server.Markets;

/// <summary>
/// Something asked of a market. All but a quote may be sent again, when the first reply is lost, without happening twice.
/// </summary>
[GenerateSerializer, Immutable, Alias("tarry.command")]
internal abstract record Command
{
    /// <summary>Creates or re-prices. While the definition is being solved the reply is 202, and the sender asks again.</summary>
    [GenerateSerializer, Immutable, Alias("tarry.price")]
    internal sealed record Price(Definition Definition, bool Confirmed = false) : Command;

    /// <summary>Likewise with an earlier version's definition, which is null if there is none before.</summary>
    /// <param name="Key">The idempotency key.</param>
    /// <param name="Asked">The version that the caller named, if any.</param>
    /// <param name="From">The market's version when the definition was looked up.</param>
    /// <param name="Definition">What to publish.</param>
    /// <param name="Restores">The version that first had it.</param>
    [GenerateSerializer, Immutable, Alias("tarry.roll-back")]
    internal sealed record RollBack(string Key, int? Asked, int From, Definition? Definition, int Restores) : Command, IKeyed
    {
        public string Fingerprint(string market) => $"rollback {market} {Asked}";
    }

    [GenerateSerializer, Immutable, Alias("tarry.set-rules")]
    internal sealed record SetRules(MarketRules Change) : Command;

    [GenerateSerializer, Immutable, Alias("tarry.start-experiment")]
    internal sealed record StartExperiment(string Text) : Command;

    [GenerateSerializer, Immutable, Alias("tarry.describe-experiment")]
    internal sealed record DescribeExperiment : Command;

    [GenerateSerializer, Immutable, Alias("tarry.stop-experiment")]
    internal sealed record StopExperiment : Command;

    /// <summary>Takes snapshots, so that the entries before them can be archived.</summary>
    [GenerateSerializer, Immutable, Alias("tarry.save-state")]
    internal sealed record SaveState : Command;

    [GenerateSerializer, Immutable, Alias("tarry.close")]
    internal sealed record Close : Command;

    [GenerateSerializer, Immutable, Alias("tarry.describe")]
    internal sealed record Describe(bool InFull) : Command;

    /// <summary>Only lets the market see the time.</summary>
    [GenerateSerializer, Immutable, Alias("tarry.wake")]
    internal sealed record Wake : Command;

    [GenerateSerializer, Immutable, Alias("tarry.quote")]
    internal sealed record Quote(QuoteRequest Request) : Command;

    [GenerateSerializer, Immutable, Alias("tarry.accept")]
    internal sealed record Accept(string Key, string QuoteId, long Number, string Option) : Command, IKeyed, IAboutOrder
    {
        public string Fingerprint(string market) => $"order {QuoteId} {Option}";
    }

    [GenerateSerializer, Immutable, Alias("tarry.cancel")]
    internal sealed record Cancel(string OrderId, long Number) : Command, IAboutOrder;

    [GenerateSerializer, Immutable, Alias("tarry.assign")]
    internal sealed record Assign(string Key, string OrderId, long Number, string Provider) : Command, IKeyed, IAboutOrder
    {
        public string Fingerprint(string market) => $"assign {OrderId} {Provider}";
    }

    /// <summary>What is left out was as quoted.</summary>
    [GenerateSerializer, Immutable, Alias("tarry.complete")]
    internal sealed record Complete(string Key, string OrderId, long Number, double? Distance, double? Minutes)
        : Command, IKeyed, IAboutOrder
    {
        public bool IsMeasured => Distance is not null || Minutes is not null;

        public string Fingerprint(string market) => FormattableString.Invariant($"complete {OrderId} {Distance} {Minutes}");
    }

    /// <summary>Without an amount, all that is left of the charge.</summary>
    [GenerateSerializer, Immutable, Alias("tarry.refund")]
    internal sealed record Refund(string Key, string OrderId, long Number, double? Amount, string? Reason) : Command, IKeyed, IAboutOrder
    {
        public string Fingerprint(string market) => FormattableString.Invariant($"refund {OrderId} {Amount} {Reason}");
    }

    /// <summary>A provider without an id is given one.</summary>
    [GenerateSerializer, Immutable, Alias("tarry.arrive")]
    internal sealed record Arrive(string Key, string? Provider, string? Zone, Position? Location = null) : Command, IKeyed
    {
        public string Fingerprint(string market) => $"arrive {market}\n{Provider}\n{Zone}"
            + (Location is { } at ? FormattableString.Invariant($"\n{at.Latitude} {at.Longitude}") : "");
    }

    /// <summary>By zone, as the caller wrote them.</summary>
    [GenerateSerializer, Immutable, Alias("tarry.report-idle")]
    internal sealed record ReportIdle(Dictionary<string, double> Idle) : Command;

    [GenerateSerializer, Immutable, Alias("tarry.leave")]
    internal sealed record Leave(string Key, string Provider) : Command, IKeyed
    {
        public string Fingerprint(string market) => $"leave {market}\n{Provider}";
    }
}

internal interface IAboutOrder
{
    /// <summary>The sequence of the order's quote.</summary>
    long Number { get; }
}

/// <summary>A command whose reply is kept under its key, unless the request was at fault or could not be taken up.</summary>
internal interface IKeyed
{
    string Key { get; }

    /// <summary>Equal for the same request, however its JSON was laid out. It is stored, so its form is fixed.</summary>
    string Fingerprint(string market);
}
