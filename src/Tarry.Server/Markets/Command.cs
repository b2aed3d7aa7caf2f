using Tarry.Server.Journal;

namespace Tarry.Server.Markets;

/// <summary>Something asked of a market. All but a quote may be sent again, when the first reply is lost, without happening twice.</summary>
[GenerateSerializer, Immutable, Alias("tarry.command")]
internal abstract record Command
{
    /// <summary>Creates or re-prices. While the definition is being solved the reply is 202, and the sender asks again.</summary>
    [GenerateSerializer, Immutable, Alias("tarry.price")]
    internal sealed record Price(Definition Definition) : Command;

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
    internal sealed record Accept(string Key, string QuoteId, long Number, string Option) : Command, IKeyed
    {
        public string Fingerprint(string market) => $"order {QuoteId} {Option}";
    }

    [GenerateSerializer, Immutable, Alias("tarry.cancel")]
    internal sealed record Cancel(string OrderId, long Number) : Command;

    /// <summary>A provider without an id is given one.</summary>
    [GenerateSerializer, Immutable, Alias("tarry.arrive")]
    internal sealed record Arrive(string Key, string? Provider, string? Zone) : Command, IKeyed
    {
        public string Fingerprint(string market) => $"arrive {market}\n{Provider}\n{Zone}";
    }

    [GenerateSerializer, Immutable, Alias("tarry.leave")]
    internal sealed record Leave(string Key, string Provider) : Command, IKeyed
    {
        public string Fingerprint(string market) => $"leave {market}\n{Provider}";
    }
}

/// <summary>A command whose reply is kept under its key, unless the request was at fault or could not be taken up.</summary>
internal interface IKeyed
{
    string Key { get; }

    /// <summary>Equal for the same request, however its JSON was laid out. It is stored, so its form is fixed.</summary>
    string Fingerprint(string market);
}
